// The files of a site are laid over those of the release, and must then pass the rules of a build with the site's names.
import { FORMAT_VERSION, type JobSettings, type Manifest } from "../../../../../model/manifest.js";
import type { Files } from "../../contract.js";
import type { Findings } from "../../findings.js";
import { decodeTable } from "../../table.js";
import { refuse, tableOf } from "../common.js";
import { holdDb2Files, mainframeCheck, type Sound } from "./check.js";
import { hostOf, targetOf } from "./host.js";
import { holdDriverJob, holdLinkJob, holdModelTestJob, holdPricingJob } from "./jobs.js";
import { stemOf } from "./names.js";
import { operationRules } from "./operations.js";
import { FOLDER, holdTransferList, TRANSFER_LIST, TRANSFER_SCRIPT } from "./transfer.js";

export interface SiteFiles {
  settings: JobSettings;
  /** The way leads from the site's folder to the release's folder mainframe. */
  way: string;
  /** The key is a file's path in the site's folder. */
  texts: Record<string, string>;
}

const isSigned = (path: string): boolean => /\.(dat|txt|cpy|cbl|cases)$/.test(path);

/** A file of the release must be named by its way, and one of the site without it. */
function plainName(place: string, name: string, { way }: SiteFiles): string {
  if (isSigned(name) !== name.startsWith(`${way}/`)) refuse(place, `${name} is taken from the wrong folder`);
  return isSigned(name) ? name.slice(way.length + 1) : name;
}

/** Checks what only a site's file has, and gives the file as a build would have it. */
function asInRelease(path: string, text: string, site: SiteFiles): string {
  const { fingerprint } = site.settings;
  const named = `Release fingerprint ${fingerprint}`;
  const [first, ...lines] = text.replace(/\n$/, "").split("\n");
  if (path === TRANSFER_SCRIPT) {
    if (first !== `!echo ${named}`) refuse(path, `it must start with !echo ${named}`);
    const plain = (_: string, quoted?: string, bare: string = ""): string =>
      `put ${plainName(path, quoted ?? bare, site)}`;
    return lines.map((line) => line.replace(/^put (?:"([^"]+)"|(\S+))/, plain)).join("\n");
  }
  if (path === TRANSFER_LIST) {
    const without = (cell: string | undefined, line: string = ""): string =>
      line.endsWith(`,${cell}`) ? line.slice(0, line.lastIndexOf(",")) : refuse(path, `${line} must end with ${cell}`);
    const rows = lines.map((line) =>
      without(fingerprint, line).replace(/^[^,]+/, (name) => plainName(path, name, site)),
    );
    return [without("fingerprint", first), ...rows].join("\n");
  }
  if (![first, ...lines].includes(`${path.endsWith(".jcl") ? "//*" : "--"} ${named}.`))
    refuse(path, `a comment must say "${named}."`);
  return text;
}

/** The counts and totals come from the release's data files, which are decoded for it. */
function contentsIn(manifest: Manifest, files: Files): Sound {
  const sound: Sound = new Map();
  const findings: Findings = new Map();
  const review = { manifest, files, formats: { mainframe: mainframeCheck(sound) }, findings };
  for (const table of manifest.tables) decodeTable(review, table);
  const [failure] = [...findings.values()].flatMap(({ failures }) => failures);
  return failure ? refuse(failure.place, failure.problem ?? "it does not decode") : sound;
}

/** Each program that the release has must have its job. */
function holdProgramJobs(manifest: Manifest, files: Files): void {
  const host = hostOf(manifest.config.mainframe);
  for (const table of manifest.tables) {
    for (const form of host.forms) {
      const stem = stemOf(table, form);
      const has = (ending: string): boolean => Object.hasOwn(manifest.artifacts, stem + ending);
      if (has("PV.cbl")) holdPricingJob(table, host, files);
      if (has("PC.cases")) holdModelTestJob(`${stem}PD.jcl`, table, host, files);
      if (has("QS.cbl")) holdLinkJob(`${stem}QL.jcl`, table, form, host, files);
      if (has("QD.cbl")) holdDriverJob(`${stem}QD.jcl`, table, form, host, files);
    }
  }
}

export function holdSiteFiles(release: Manifest, released: Files, site: SiteFiles): void {
  const own = new Map(
    Object.entries(site.texts).map(([name, text]) => [FOLDER + name, asInRelease(FOLDER + name, text, site)]),
  );
  const unread = new Set(own.keys());
  const files: Files = {
    open: released.open,
    bytes(path) {
      if (isSigned(path)) return released.bytes(path);
      unread.delete(path);
      return Buffer.from(own.get(path) ?? refuse(path, "the file is missing"));
    },
  };
  const signed = Object.entries(release.artifacts).filter(([path]) => isSigned(path));
  const manifest: Manifest = {
    ...release,
    formatVersion: FORMAT_VERSION,
    config: { ...release.config, mainframe: site.settings },
    artifacts: Object.fromEntries([...signed, ...[...own.keys()].map((path) => [path, ""])]),
  };
  const sound = contentsIn(release, released);
  for (const { path, book } of sound.values()) {
    const { table = "" } = targetOf(path, hostOf(site.settings));
    holdDb2Files(book, tableOf(manifest, table), manifest, files);
  }
  holdProgramJobs(manifest, files);
  holdTransferList(manifest, files);
  // The allocation reads every member for its size, which vouches for none.
  const rules = operationRules(manifest, files, sound);
  for (const path of unread) if (!rules.some(([ruled]) => ruled === path)) refuse(path, "no check reads this file");
  for (const [, rule] of rules) rule();
}
