import { basename, dirname, join } from "node:path";
import { fixed } from "../actuarial/fixed.js";
import { interestName, LIMITS, yearSpan } from "../model/limits.js";
import type { Format, ResolvedConfig, TableChoice } from "../model/manifest.js";
import { decodeText } from "../readers/formats/encoding.js";
import { readInput } from "../readers/formats/files.js";
import { checked, type Document, parseJson, shippedDocument, withoutComments } from "../readers/formats/json.js";
import { noteNamed } from "../readers/formats/run-files.js";
import { InputError, quote, suggest } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { shippedPath } from "../util/package.js";
import { byText } from "../util/text.js";
import type { Descriptor, FileSource, Supply } from "./descriptor.js";
import type { ConfigOptions } from "./options.js";
import { addDescriptors, entryOf, type Registry, shippedRegistry } from "./registry.js";
import { locate, openSources, type Sources } from "./sources.js";

const MOST_TABLES: number = 200;

type GivenFile = [id: string, file: SuppliedFile, place: string];
type Rates = (string | number)[];
type TableEntry = { id: string; interest?: Rates; damping?: TableChoice["damping"] };

/** A supplied file and how to read it; `selectBase` and `trend` choose those columns where a table has them. */
export interface SuppliedFile extends FileSource, Pick<Supply, "selectBase" | "trend" | "tail"> {}

/** schemas/release.schema.json. The default release has every key, and stands in for those that a config lacks. */
interface ConfigFile
  extends Pick<ResolvedConfig, "name" | "decimals" | "formats" | "csvDialect" | "interpolation" | "mainframe"> {
  tables: (string | TableEntry)[];
  descriptors: (string | Descriptor)[];
  cohorts: string | number;
  interest?: Rates;
  language?: "en" | "de";
  actives: { mortality?: string; endAges: number[]; fallback?: string };
  supply: Record<string, string | SuppliedFile>;
}

export interface Settings {
  config: ResolvedConfig;
  registry: Registry;
  supplied: Record<string, SuppliedFile>;
  sources: Sources;
  placeOf: Document<unknown>["placeOf"];
  /** The config as the user wrote it, for the second opinion. */
  configText?: string;
  /** The report's language stays out of the resolved config, so that it changes no fingerprint. */
  language?: ConfigFile["language"];
}

async function readConfig(file: string | undefined): Promise<Document<Partial<ConfigFile>> & { written?: string }> {
  if (file === undefined) return { value: {}, placeOf: (...path) => `the default release, ${path.join(".")}` };
  const written = await decodeText(file, readInput(file));
  const text = withoutComments(written);
  return { ...checked<Partial<ConfigFile>>("release", parseJson(file, text), file, text), written };
}

/** `place` is a function, since finding a key's line means parsing the config again. */
function interestNames(rates: Rates, place: () => string): string[] {
  if (rates.length > LIMITS.interestRates) {
    throw new InputError(
      place(),
      `there are more than ${LIMITS.interestRates} rates. Split them over several releases.`,
    );
  }
  try {
    const names = new Set(rates.map((rate) => interestName(rate, "")));
    return [...names].sort((a, b) => (fixed(a) < fixed(b) ? -1 : 1));
  } catch (error) {
    throw error instanceof InputError ? new InputError(place(), error.problem) : error;
  }
}

/** The supplied files by the id under which a descriptor asks for them. A user may also give that descriptor's id. */
function suppliedFiles(registry: Registry, given: GivenFile[]): Record<string, SuppliedFile> {
  const ids = [...registry.values()].flatMap(({ descriptor }) => descriptor.supply?.id ?? []);
  const entries = given.map(([name, file, place]): [string, SuppliedFile] => {
    const id = registry.get(name)?.descriptor.supply?.id ?? name;
    if (!ids.includes(id)) throw new InputError(place, `${quote(name)} cannot be supplied. ${suggest(name, ids)}`);
    return [id, file];
  });
  return Object.fromEntries(entries.sort(([a], [b]) => byText(a, b)));
}

const asEntry = (table: string | TableEntry): TableEntry => (typeof table === "string" ? { id: table } : table);

/** Redirects the reading of files: `diff` builds from a copy of a git ref, and `derive` from unwritten files. */
interface Whereabouts {
  /** The folder of the shipped tables. */
  shipped?: string;
  relocate?(file: string): string;
  /** Files that `derive` is about to write, by their paths. */
  pending?: Readonly<Record<string, string>>;
}

/** Joins options, config and the default release, in that order of precedence. */
export async function readSettings(
  options: ConfigOptions,
  { shipped = shippedPath("sources"), relocate, pending }: Whereabouts = {},
): Promise<Settings> {
  if (options.tables && (options.tables.length === 0 || options.tables.length > MOST_TABLES))
    throw new InputError(optionName("tables"), `this is not a list of 1 to ${MOST_TABLES} tables. Correct it.`);
  const defaultsFile = join(shipped, "release.json");
  const defaultsText = readInput(defaultsFile).toString("utf8");
  const defaults = shippedDocument<ConfigFile>("release", defaultsFile, defaultsText).value;
  const { value: own, placeOf, written: configText } = await readConfig(options.config);
  const file: ConfigFile = { ...defaults, ...own };
  const folder = dirname(options.config ?? ".");
  const sources = openSources(shipped, relocate, pending);
  const registry = shippedRegistry(shipped);
  await addDescriptors(registry, sources, file.descriptors, folder, placeOf);

  const supplied = suppliedFiles(registry, [
    ...Object.entries(file.supply).map(([id, source]): GivenFile => {
      const parts = typeof source === "string" ? { file: source } : source;
      return [id, { ...parts, file: locate(folder, parts.file) }, placeOf("supply", id)];
    }),
    ...Object.entries(options.supply ?? {}).map(([id, file]): GivenFile => [id, { file }, optionName("supply")]),
  ]);
  for (const source of Object.values(supplied)) noteNamed(source.file);

  const entries = (own.tables ?? []).map(asEntry);
  for (const [n, { id }] of entries.entries()) {
    entryOf(registry, id, placeOf("tables", n));
    if (entries.findIndex((entry) => entry.id === id) < n)
      throw new InputError(placeOf("tables", n), `${id} is given twice. Keep one.`);
  }
  for (const id of options.tables ?? []) entryOf(registry, id, optionName("tables"));
  const all = [...registry.values()];
  // Without a list of tables, a config gets the default ones and all that it describes.
  const described = own.tables ? [] : all.filter((entry) => !entry.shipped);
  const addedBySupply = all.filter(({ descriptor: { supply } }) => supply?.addToRelease && supplied[supply.id]);
  const listed = options.tables ?? [
    ...file.tables.map((table) => asEntry(table).id),
    ...described.map(({ descriptor }) => descriptor.id),
  ];
  const ids = new Set([...listed, ...addedBySupply.map(({ descriptor }) => descriptor.id)]);

  const tables = [...ids].sort(byText).map((id): TableChoice => {
    const n = entries.findIndex((entry) => entry.id === id);
    const entry = entries[n];
    const standard = defaults.tables.map(asEntry).find((candidate) => candidate.id === id);
    const rates = options.interest ?? entry?.interest ?? file.interest ?? standard?.interest ?? [];
    const place = (): string =>
      options.interest
        ? optionName("interest")
        : entry?.interest
          ? placeOf("tables", n, "interest")
          : placeOf("interest");
    const { damping } = entryOf(registry, id, "").descriptor;
    if (entry?.damping && !(typeof damping === "object" && damping.configurable)) {
      const remedy = `Describe a table of your own with "from": "${id}" and that damping`;
      throw new InputError(placeOf("tables", n, "damping"), `T1 and T2 of ${id} are fixed. ${remedy}.`);
    }
    return { id, interest: interestNames(rates, place), damping: entry?.damping };
  });

  const actives = { ...defaults.actives, ...own.actives };
  const preferred = actives.mortality ?? "";
  const awaited = registry.get(preferred)?.descriptor.supply?.id;
  // A mortality that the config names without a fallback is never replaced by another.
  const mayFallBack =
    awaited !== undefined && !supplied[awaited] && (own.actives?.fallback !== undefined || !own.actives?.mortality);
  const config: ResolvedConfig = {
    name: file.name,
    tables,
    cohorts: yearSpan(
      options.cohorts ?? file.cohorts,
      options.cohorts === undefined ? placeOf("cohorts") : optionName("cohorts"),
    ),
    decimals: options.decimals ?? file.decimals,
    formats: [...new Set<Format>(["csv", ...(options.formats ?? file.formats)])].sort(),
    csvDialect: file.csvDialect,
    interpolation: options.interpolation ?? file.interpolation,
    actives: {
      mortality: (mayFallBack && actives.fallback) || preferred,
      endAges: actives.endAges.toSorted((a, b) => a - b),
    },
    supply: Object.fromEntries(
      Object.entries(supplied).map(([id, source]) => [id, { ...source, file: basename(source.file) }]),
    ),
    mainframe: { ...defaults.mainframe, ...own.mainframe },
  };
  return { config, registry, supplied, sources, placeOf, configText, language: file.language };
}
