// The rules for the scripts and jobs of a release rest on what the data files were found to hold.
import type { JobSettings, Manifest } from "../../../../../model/manifest.js";
import { NotAvailable } from "../../../../../util/errors.js";
import type { FileRule, Files } from "../../contract.js";
import { refuse, tableOf } from "../common.js";
import { holdStatement } from "./db2.js";
import { FORMAT_2_JOBS, FORMAT_2_SCRIPTS, format2ScriptOf, holdFormat2Job } from "./db2-format-2.js";
import { holdJob, JOBS } from "./db2-jobs.js";
import { hostOf, targetOf } from "./host.js";
import { ALLOCATION, holdAllocation } from "./jobs.js";
import type { Contents } from "./records.js";
import { SCRIPTS, scriptOf } from "./register.js";
import { type Staging, stageLoadOf, tagOf } from "./scripts.js";
import { holdComments } from "./status.js";
import { holdTransferScript, TRANSFER_SCRIPT, transferOrder } from "./transfer.js";

export function operationRules(manifest: Manifest, files: Files, sound: ReadonlyMap<string, Contents>): FileRule[] {
  const host = hostOf(manifest.config.mainframe);
  const { fingerprint }: JobSettings = manifest.config.mainframe;
  const paths = transferOrder(manifest, files);
  const forDb2 = paths.filter((path) => path.endsWith(host.forms.includes("ebcdic") ? ".dat" : ".txt"));
  const tag = tagOf(manifest, forDb2);

  function contentsOf(path: string): Contents {
    const contents = sound.get(path);
    if (!contents) throw new NotAvailable("the data files that they describe did not pass");
    return contents;
  }
  const staging = (): Staging => ({
    host,
    name: manifest.config.name,
    fingerprint,
    tag,
    loaded: forDb2.map(contentsOf),
  });

  /** Each table's comment starts with its id and a comma, and has its notes. */
  function holdCaptions(path: string, comments: string): void {
    const ids = manifest.tables.map(({ id }) => id.replace(/\W/g, "\\$&"));
    const [, ...captions] = comments.split(new RegExp(`^ (?:${ids.join("|")}), [a-z-]+$`, "m"));
    for (const [n, file] of forDb2.entries()) {
      const { table = "", member } = targetOf(file, host);
      const place = `${path}, the comment on ${member}`;
      holdComments(place, captions[n] ?? "", tableOf(manifest, table), member, manifest.formatVersion);
    }
  }

  const scriptRule = (path: string, due: (staging: Staging) => string[]): FileRule => [
    path,
    () => {
      const comments = holdStatement(path, files, due(staging()), "By the data files");
      if (!comments.includes(`Release tag ${tag}.`)) refuse(path, `its comment must say "Release tag ${tag}."`);
      if (/(CREATE|STAGE)\.sql$/.test(path)) holdCaptions(path, comments);
    },
  ];
  const sqlRule = (script: string, due: (staging: Staging) => string[]): FileRule =>
    scriptRule(`mainframe/${script}.sql`, due);
  const hasRegister = manifest.formatVersion > 2;
  return [
    [TRANSFER_SCRIPT, () => holdTransferScript(paths, host, files)],
    ...(hasRegister
      ? SCRIPTS.map((script) => sqlRule(script, (found) => scriptOf(script, found)))
      : FORMAT_2_SCRIPTS.map((script) => sqlRule(script, (found) => format2ScriptOf(script, found)))),
    scriptRule("mainframe/STAGE.load", stageLoadOf),
    [ALLOCATION, () => holdAllocation(paths, contentsOf, host, files, manifest.formatVersion)],
    ...(hasRegister
      ? JOBS.map((job): FileRule => [`mainframe/${job}.jcl`, () => holdJob(job, staging(), files)])
      : FORMAT_2_JOBS.map((job): FileRule => [`mainframe/${job}.jcl`, () => holdFormat2Job(job, staging(), files)])),
  ];
}
