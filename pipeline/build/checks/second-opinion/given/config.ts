// The user's config and options are resolved a second time, from docs/config.md. The defaults are that page's.
import { basename } from "node:path";
import type { TableChoice } from "../../../../model/manifest.js";
import { range } from "../../../../util/lists.js";
import type { Sources } from "../shipped/sources.js";

type Rates = readonly (string | number)[];
type Entry = { id: string; interest?: Rates; damping?: TableChoice["damping"] };
export type Keys = Record<string, unknown>;
export type GivenFile = Keys & { file: string };

/** A config or the options, as given. Only the keys that are looked into have a type. */
export interface Choices extends Keys {
  config?: string;
  tables?: readonly (string | Entry)[];
  descriptors?: (string | (Keys & { id: string }))[];
  interest?: Rates;
  formats?: readonly string[];
  actives?: { mortality?: string; fallback?: string; endAges?: number[] };
  supply?: Record<string, string | GivenFile>;
  mainframe?: Keys;
}

export interface Request {
  config: Choices;
  flags: Choices;
  /** The ids of the user's own tables. */
  described: string[];
  supplied: Map<string, GivenFile>;
  shipped: Sources;
}

const DEFAULT_TABLES: Map<string, Rates> = new Map([
  ["dav2004r-1st", [1, 2.75]],
  ["dav2004r-2nd", []],
  ["dav2004r-b", []],
  ["dav2004r-b20", []],
  ["dav2006hur-1st", [1, 2.75]],
  ["dav2006hur-2nd", []],
  ["dav1997", [1, 3.5, 4]],
  ["destatis2003-05", range(4, 48).map((quarters) => quarters / 4)],
]);

/** A rate has two places, and up to four where it needs them. */
export const percentOf = (rate: string | number): string =>
  Number.parseFloat(`${rate}`)
    .toFixed(4)
    .replace(/0{1,2}$/, "");

const entryOf = (table: string | Entry): Entry => (typeof table === "string" ? { id: table } : table);

function tables({ config, flags, described, supplied, shipped }: Request): TableChoice[] {
  const entries = config.tables?.map(entryOf);
  const chosen = (flags.tables?.map(entryOf) ?? entries)?.map(({ id }) => id);
  const joining = [...shipped.tables].flatMap(([id, { descriptor }]) =>
    descriptor.supply?.addToRelease && supplied.has(descriptor.supply.id) ? id : [],
  );
  return [...new Set([...(chosen ?? [...DEFAULT_TABLES.keys(), ...described]), ...joining])].sort().map((id) => {
    const entry = entries?.find((each) => each.id === id);
    const rates = flags.interest ?? entry?.interest ?? config.interest ?? DEFAULT_TABLES.get(id) ?? [];
    const interest = [...new Set(rates.map(percentOf))].sort((a, b) => Number(a) - Number(b));
    return { id, interest, damping: entry?.damping };
  });
}

function cohorts({ config, flags }: Request): Keys {
  const [from, to = from] = `${flags.cohorts ?? config.cohorts ?? "1900-2050"}`.match(/\d+/g)?.map(Number) ?? [];
  return { from, to };
}

function actives({ config, supplied, shipped }: Request): Keys {
  const { mortality: named, fallback = named ?? "destatis2003-05", endAges = [55, 60, 65, 67] } = config.actives ?? {};
  const mortality = named ?? "dav1994t";
  const needed = shipped.tables.get(mortality)?.descriptor.supply;
  return {
    mortality: needed && !supplied.has(needed.id) ? fallback : mortality,
    endAges: endAges.toSorted((a, b) => a - b),
  };
}

type Rule = (request: Request, key: string) => unknown;

/** A flag goes before the config, and the config before the default. */
const orElse =
  (standard: unknown): Rule =>
  ({ flags, config }, key) =>
    flags[key] ?? config[key] ?? standard;

const MAINFRAME: Keys = { forms: ["ebcdic"], codePage: "1141", dataSetPrefix: "TAFEL", db2Schema: "TAFEL" };

/** Each key of the manifest's config has its rule. */
const RULES: Record<string, Rule> = {
  name: orElse("default"),
  tables,
  cohorts,
  decimals: orElse(10),
  formats: ({ flags, config }) =>
    [...new Set(["csv", ...(flags.formats ?? config.formats ?? ["mainframe", "html"])])].sort(),
  csvDialect: orElse("standard"),
  interpolation: orElse("rates"),
  actives,
  supply: ({ supplied }) =>
    Object.fromEntries([...supplied].map(([id, source]) => [id, { ...source, file: basename(source.file) }])),
  mainframe: ({ config }) => ({ ...MAINFRAME, ...config.mainframe }),
};

/** These keys and options act through another key, or leave no trace in the manifest. */
const WITHOUT_RULE: string[] = ["$schema", "config", "descriptors", "interest", "language", "out", "progress"];

export const KNOWN_CONFIG_KEYS: string[] = [...Object.keys(RULES), ...WITHOUT_RULE];

export const dueConfig = (request: Request): Keys =>
  Object.fromEntries(Object.entries(RULES).map(([key, rule]) => [key, rule(request, key)]));
