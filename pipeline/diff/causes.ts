import type { Manifest, TableInfo } from "../model/manifest.js";
import type { Cause } from "./types.js";

type Flat = Map<string, string>;

/** A config's values by their dotted path. Tables go by their id, and a list of plain values is one value. */
function flatten(value: unknown, path: string, into: Flat): Flat {
  if (Array.isArray(value)) into.set(path, value.join(", ") || "none");
  else if (typeof value !== "object" || value === null) into.set(path, String(value));
  else for (const [key, inner] of Object.entries(value)) flatten(inner, path ? `${path}.${key}` : key, into);
  return into;
}

function configOf({ config, tables: infos }: Manifest, shared: ReadonlySet<string>): Flat {
  const { tables, cohorts, ...rest } = config;
  const common = tables.filter(({ id }) => shared.has(id)).map(({ id, ...choice }) => [id, choice]);
  const flat = flatten(
    { ...rest, cohorts: `${cohorts.from}-${cohorts.to}`, tables: Object.fromEntries(common) },
    "",
    new Map(),
  );
  for (const { id } of tables) flat.set(`tables.${id}`, "built");
  for (const { id, shortName } of infos) if (shared.has(id)) flat.set(`tables.${id}.shortName`, shortName);
  return flat;
}

function sourcesOf({ sources }: Manifest): Flat {
  const flat: Flat = new Map();
  for (const { name, sha256 } of sources) flat.set(name, `${flat.get(name) ?? ""} ${sha256.slice(0, 12)}`.trim());
  return flat;
}

const differences = (kind: Cause["kind"], before: Flat, after: Flat): Cause[] =>
  [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => before.get(name) !== after.get(name))
    .map((name) => ({ kind, name, old: before.get(name), new: after.get(name) }));

/** The steps that only one of two tables has. A descriptor that stands in the config itself shows up only here. */
export function lineageCauses(before: TableInfo, after: TableInfo): Cause[] {
  const only = (a: TableInfo, b: TableInfo): string | undefined =>
    a.lineage
      .filter((line) => !b.lineage.includes(line))
      .map((line) => line.replace(`${a.id}: `, ""))
      .join("; ") || undefined;
  const cause: Cause = { kind: "lineage", name: after.id, old: only(before, after), new: only(after, before) };
  return cause.old === cause.new ? [] : [cause];
}

export function causesOf(before: Manifest, after: Manifest): Cause[] {
  const pairs = before.tables.flatMap((old) =>
    after.tables.filter(({ id }) => id === old.id).map((now) => [old, now] as const),
  );
  const shared = new Set(pairs.map(([{ id }]) => id));
  const tool = ({ tool, formatVersion }: Manifest): Flat =>
    flatten({ version: tool.version, formatVersion }, "", new Map());
  // A source that only one side has follows from its config, and is named last.
  const sources = differences("source", sourcesOf(before), sourcesOf(after));
  return [
    ...differences("tool", tool(before), tool(after)),
    ...sources.filter((cause) => cause.old && cause.new),
    ...differences("config", configOf(before, shared), configOf(after, shared)),
    ...pairs.flatMap(([old, now]) => lineageCauses(old, now)),
    ...sources.filter((cause) => !(cause.old && cause.new)),
  ];
}
