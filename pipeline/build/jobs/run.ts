// The jobs, SQL and transfer script of a verified release, for one site (docs/mainframe.md).
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Verification } from "../../model/verification.js";
import { fingerprintOf, type Release, releaseAt } from "../../release/release.js";
import { checkFolder, type ResultFolder, writeFolder } from "../../release/result-folder.js";
import { targetOf } from "../../release/target.js";
import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { byText } from "../../util/text.js";
import { checkSiteFiles } from "../checks/site-files.js";
import { siteFilesOf } from "../deliveries/mainframe/delivery.js";
import type { JobsOptions } from "../options.js";
import { runVerify } from "../verify.js";
import { keysLeftOut, readSite, settingsAt } from "./site.js";

export interface JobsResult {
  /** False if the release failed verification. Nothing is written then. */
  ok: boolean;
  verification: Verification;
  dataSetPrefix: string;
  /** Paths from the folder `out`. */
  written: string[];
  warnings: string[];
}

/** A folder of earlier jobs is known by the column `fingerprint` in its transfer list. That list names its other files. */
function earlierFiles(folder: string): string[] {
  const list = join(folder, "transfer.csv");
  const [header = "", ...rows] = existsSync(list) ? readFileSync(list, "utf8").split("\n") : [];
  if (!/^file,data_set,.*,fingerprint$/.test(header)) return [];
  return ["transfer.csv", "transfer.ftp", ...rows.map((row) => row.replace(/,.*/, ""))];
}

/** The way from the jobs to the release's mainframe files. It holds as long as the two folders move together. */
function wayToRelease(out: string, dir: string): string {
  const way = relative(targetOf(out), join(targetOf(dir), "mainframe")).replaceAll(sep, "/");
  const [odd] = /[^\p{L}\p{M}\d _.:/()+=@-]/u.exec(way) ?? [];
  if (odd === undefined) return way;
  const remedy = `Rename that folder, or choose an ${optionName("out")} beside the release`;
  throw new InputError(dir, `the path to the release has ${quote(odd)}, which an FTP client may misread. ${remedy}.`);
}

function olderFormatWarnings({ manifest }: Release): string[] {
  const lacking = { 1: "subprograms and self-tests", 2: "self-tests" }[manifest.formatVersion as number];
  const remedy = "To get them, build the release again";
  return lacking
    ? [`Format ${manifest.formatVersion} has no ${lacking}, so there are no jobs for them. ${remedy}.`]
    : [];
}

export async function runJobs(dir: string, { site: file, out, expect, progress }: JobsOptions): Promise<JobsResult> {
  const site = readSite(file);
  const release = releaseAt(dir);
  const { manifest } = release;
  if (!manifest.config.formats.includes("mainframe"))
    throw new InputError(dir, 'this release has no mainframe files. Build it with "mainframe" among its formats.');
  const folder: ResultFolder = { out, what: "the jobs of a site", inputs: [file, dir], earlierFiles };
  checkFolder(folder);
  const way = wayToRelease(out, dir);
  const settings = settingsAt(site, manifest.config.mainframe, fingerprintOf(release));
  const verification = await runVerify(dir, { expect, progress });
  const result = { ok: verification.ok, verification, dataSetPrefix: settings.dataSetPrefix };
  if (!verification.ok) return { ...result, written: [], warnings: [] };

  const texts = siteFilesOf(release, settings, way);
  checkSiteFiles(release, { settings, way, texts });
  await writeFolder(folder, texts);
  const leftOut = keysLeftOut(site, manifest.config.mainframe).join(", ");
  const note = `${file} leaves out what the release's config set: ${leftOut}. The jobs have the defaults for these.`;
  return {
    ...result,
    written: Object.keys(texts).sort(byText),
    warnings: [...(leftOut ? [note] : []), ...olderFormatWarnings(release)],
  };
}
