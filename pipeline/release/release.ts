import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { columnsOf, pathOf } from "../model/catalog.js";
import { FORMAT_VERSION, type Manifest } from "../model/manifest.js";
import { damageIn } from "../model/shape.js";
import { makeStore, type Store } from "../model/store.js";
import { checked } from "../readers/formats/json.js";
import { noteInput } from "../readers/formats/run-files.js";
import { asInputError, InputError, quote } from "../util/errors.js";
import { parseCsv } from "./csv.js";
import { type FolderReader, sourceFrom } from "./folder.js";

export const MANIFEST: string = "manifest.json";
export const SUMS: string = "SHA256SUMS";
export const DIGESTS: string = "DIGESTS";
export const VERIFICATION: string = "verification.json";
export const REPORT: string = "report.html";
export const INPUTS: string = "inputs";
export const DESCRIPTORS: string = `${INPUTS}/descriptors.json`;

/** The files that are no artifacts: the inputs, and those that speak about the artifacts. */
export const recordsOf = ({ config, inputs = {} }: Pick<Manifest, "config" | "inputs">): string[] => [
  ...Object.keys(inputs),
  MANIFEST,
  DIGESTS,
  VERIFICATION,
  SUMS,
  ...(config.formats.includes("html") ? [REPORT] : []),
];

/** Every file that belongs to a release. */
export const listedIn = (manifest: Manifest): Set<string> =>
  new Set([...Object.keys(manifest.artifacts), ...recordsOf(manifest)]);

/** A release on disk. Its store reads the CSV files, as their consumer would. */
export interface Release {
  dir: string;
  manifest: Manifest;
  source: FolderReader;
  store: Store;
}

export function readManifest(dir: string, remedy: string = "Restore it, or build the release again"): Manifest {
  const file = join(dir, MANIFEST);
  let text: string;
  try {
    if (!statSync(dir).isDirectory()) throw new InputError(dir, "this is a file. Name the folder of a release.");
    if (!existsSync(file)) throw new InputError(dir, `this is not a release: it has no ${MANIFEST}. Check the path.`);
    text = readFileSync(file, "utf8");
  } catch (error) {
    throw asInputError(error);
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError(file, `the file is damaged or cut off: it is not valid JSON. ${remedy}.`);
  }
  const version: unknown = Object(value).formatVersion;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const known = `this tafelwerk reads formats up to version ${FORMAT_VERSION}`;
    throw new InputError(file, `the release has format version ${version}, but ${known}. Install a newer tafelwerk.`);
  }
  const { value: manifest, placeOf } = checked<Manifest>("manifest", value, file, text);
  for (const [n, { sexes, lastAge }] of manifest.tables.entries()) {
    const sex = sexes.find((each) => lastAge[each] === undefined);
    if (sex) throw new InputError(placeOf("tables", n, "lastAge"), `there is no last age for ${sex}. ${remedy}.`);
  }
  return manifest;
}

export function releaseAt(
  dir: string,
  manifest: Manifest = readManifest(dir),
  source: FolderReader = sourceFrom(dir),
): Release {
  noteInput(dir);
  const store = makeStore(manifest.tables, (table, key) => {
    const path = pathOf(table, key);
    const dataset = parseCsv(path, source.bytes(path), key, columnsOf(table, key.kind));
    const damage = damageIn(table, dataset);
    if (damage) throw new InputError(path, `${damage}. Restore the file, or build the release again.`);
    return dataset;
  });
  return { dir, manifest, source, store };
}

const DIGITS: number = 24;

const grouped = (digits: string): string => digits.replace(/(.{4})(?=.)/g, "$1-");

/** The first 96 bits of the manifest's SHA-256. The manifest holds the checksum of every artifact and input. */
export const fingerprintOf = ({ source }: Pick<Release, "source">): string =>
  grouped(source.hash(MANIFEST).slice(0, DIGITS));

/** A fingerprint as someone typed it from paper: in either case, with or without its hyphens. */
export function readFingerprint(text: string, place: string): string {
  const digits = text.replace(/[\s-]/g, "").toLowerCase();
  if (digits.length === DIGITS && /^[0-9a-f]+$/.test(digits)) return grouped(digits);
  throw new InputError(
    place,
    `${quote(text)} is not a fingerprint. Give all ${DIGITS} hexadecimal digits that the build printed.`,
  );
}
