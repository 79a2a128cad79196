// A release carries its inputs, as docs/artifacts.md describes them.
import type { SourceRecord } from "../../../model/manifest.js";
import { InputError } from "../../../util/errors.js";
import type { InputFiles } from "./contract.js";

export const MANIFEST: string = "manifest.json";
export const DESCRIPTORS: string = "inputs/descriptors.json";

export interface CarriedSource {
  /** The figures are sums of a study's cells over so many years. */
  studyYears?: number;
  file: string;
  /** Each original also has the options that it was read with. */
  originals: (SourceRecord & Record<string, unknown>)[];
}

/** The keys are those of schemas/table.schema.json, with a CarriedSource for each source. */
export interface CarriedDescriptor extends Record<string, unknown> {
  id: string;
  origin: "shipped" | "supplied" | "own";
}

/** A table's chain has the descriptors from its oldest ancestor down to its own. */
export type Chains = Record<string, CarriedDescriptor[]>;

export function readChains(files: InputFiles): Chains {
  const text = files.bytes(DESCRIPTORS).toString("utf8");
  const isChain = (chain: unknown): boolean =>
    Array.isArray(chain) && chain.length > 0 && chain.every((each) => typeof each?.id === "string");
  try {
    const chains: Chains = JSON.parse(text);
    if (Object.values(chains).every(isChain)) return chains;
  } catch {}
  throw new InputError(DESCRIPTORS, "the file is damaged. Restore it, or build the release again.");
}

/** The cells of a carried CSV file are returned column by column. */
export function readCarried(files: InputFiles, path: string): Map<string, string[]> {
  const lines = files.bytes(path).toString("utf8").trimEnd().split("\n");
  const [header = [], ...rows] = lines.map((line) => line.split(","));
  const bad = rows.findIndex(
    (cells) => cells.length !== header.length || !cells.every((cell) => /^(-?\d+(\.\d+)?)?$/.test(cell)),
  );
  if (bad >= 0)
    throw new InputError(`${path}:${bad + 2}`, "the row is damaged. Restore the file, or build the release again.");
  return new Map(header.map((name, c) => [name, rows.map((cells) => cells[c] ?? "")]));
}
