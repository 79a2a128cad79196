// At build time, the manifest's config and the carried descriptors are held against what the user gave.
import { dirname, resolve } from "node:path";
import type { Manifest } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import { sha256 } from "../../../../util/hash.js";
import { type CheckTally, judge, newTally } from "../../tally.js";
import type { InputFiles } from "../contract.js";
import { type CarriedDescriptor, DESCRIPTORS, MANIFEST, readChains } from "../inputs.js";
import { keyDifferences } from "../shipped/differences.js";
import { openSources, type Sources } from "../shipped/sources.js";
import { type Choices, dueConfig, type GivenFile, type Keys } from "./config.js";
import { dueFor, suppliedSources } from "./descriptors.js";
import { flagsIn } from "./flags.js";

/** What the user gave. Each file is as the build read it, since a pipe can be read only once. */
export interface Given {
  options: Choices;
  /** The words of the command line, which go before the options that were made of them. */
  words?: readonly string[];
  configText?: string;
  text(file: string): Promise<string>;
  bytes(file: string): Buffer;
}

type OwnTables = Map<string, { descriptor: Keys; folder: string }>;

const STRING_OR_COMMENT: RegExp = /("(?:\\.|[^"\\])*")|\/\/[^\n]*|\/\*.*?\*\//gs;

async function ownTablesOf(config: Choices, folder: string, { text }: Given): Promise<OwnTables> {
  const own: OwnTables = new Map();
  for (const entry of config.descriptors ?? []) {
    if (typeof entry !== "string") own.set(entry.id, { descriptor: entry, folder });
    else {
      const file = resolve(folder, entry);
      for (const descriptor of [JSON.parse(await text(file))].flat())
        own.set(descriptor.id, { descriptor, folder: dirname(file) });
    }
  }
  return own;
}

/** A flag replaces the config's whole entry. A table's id stands for the id of the file that it asks for. */
function suppliedOf(config: Choices, folder: string, flags: Choices, shipped: Sources): Map<string, GivenFile> {
  const entries = ({ supply = {} }: Choices, start: string): [string, GivenFile][] =>
    Object.entries(supply).map(([id, entry]) => {
      const source = typeof entry === "string" ? { file: entry } : entry;
      return [shipped.tables.get(id)?.descriptor.supply?.id ?? id, { ...source, file: resolve(start, source.file) }];
    });
  return new Map([...entries(config, folder), ...entries(flags, ".")]);
}

/** The check holds the manifest's config, and each carried descriptor that is the user's or has a supplied file. */
export async function checkGiven(manifest: Manifest, files: InputFiles, given: Given): Promise<CheckTally> {
  const { options, words, configText = "{}" } = given;
  const flags = words ? flagsIn(words) : options;
  const config: Choices = JSON.parse(configText.replace(STRING_OR_COMMENT, (_, string = " ") => string));
  const folder = dirname(flags.config ?? ".");
  const shipped = openSources();
  const supplied = suppliedOf(config, folder, flags, shipped);
  const tally = newTally();
  const hold = (place: string, found: unknown, due: unknown, name: string): void =>
    judge(tally, place, keyDifferences(found, due, "your request", [name]).slice(0, 3).join("; "));
  const checksumIn = (start: string) => (file: string) => sha256(given.bytes(resolve(start, file)));

  function dueDescriptor(found: CarriedDescriptor, own: OwnTables): unknown {
    const supply = shipped.tables.get(found.id)?.descriptor.supply;
    const file = supply && supplied.get(supply.id);
    if (file) return { ...found, ...Object(dueFor(suppliedSources(file, supply, found), found, checksumIn("."))) };
    const table = own.get(found.id);
    if (!table) return undefined;
    const due: Keys = { ...table.descriptor, origin: "own" };
    const configured = manifest.config.tables.find(({ id }) => id === found.id)?.damping;
    if (configured) due.damping = { ...Object(due.damping), ...configured };
    return dueFor(due, found, checksumIn(table.folder));
  }

  try {
    const own = await ownTablesOf(config, folder, given);
    const due = dueConfig({ config, flags, described: [...own.keys()], supplied, shipped });
    hold(MANIFEST, manifest.config, due, "config");
    const carried = Object.values(readChains(files)).flat();
    for (const found of new Map(carried.map((each) => [JSON.stringify(each), each])).values()) {
      const due = dueDescriptor(found, own);
      if (due || found.origin !== "shipped") hold(DESCRIPTORS, found, due, found.id);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    judge(tally, error.place, error.problem);
  }
  return tally;
}
