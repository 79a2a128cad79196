import type { Manifest, TableInfo } from "../../model/manifest.js";
import type { Release } from "../../release/release.js";
import { differences, type Flat, flatten } from "./flat.js";
import { inputChanges } from "./inputs.js";
import { type Cause, isInterestCause } from "./types.js";

function configOf({ config, tables: infos }: Manifest, shared: ReadonlySet<string>): Flat {
  const { tables, cohorts, ...rest } = config;
  const common = tables.filter(({ id }) => shared.has(id)).map(({ id, ...choice }) => [id, choice]);
  const flat = flatten({ ...rest, cohorts: `${cohorts.from}-${cohorts.to}`, tables: Object.fromEntries(common) });
  for (const { id } of tables) flat.set(`tables.${id}`, "built");
  for (const { id, shortName } of infos) if (shared.has(id)) flat.set(`tables.${id}.shortName`, shortName);
  return flat;
}

function sourcesOf({ sources }: Manifest): Flat {
  const flat: Flat = new Map();
  for (const { name, sha256 } of sources) flat.set(name, `${flat.get(name) ?? ""} ${sha256.slice(0, 12)}`.trim());
  return flat;
}

/** These keys of a config can move a rate by more than rounding. */
const MOVING_CONFIG: RegExp = /^(interpolation$|actives\.mortality$|supply\.|tables\..+\.damping\.)/;
/** These keys of a descriptor only name or describe its table. */
const DESCRIBING_KEY: RegExp = /\.(title|shortName|origin|provenance|notes|derivation)(\.|$)/;

function movesRate({ kind, name, old, new: now, figures }: Cause): boolean {
  if (figures) return figures.length > 0;
  if (kind === "source") return Boolean(old && now);
  if (kind === "descriptor") return !DESCRIBING_KEY.test(name);
  return kind === "lineage" || (kind === "config" && MOVING_CONFIG.test(name));
}

/** A short list shows only the first causes. So those that move a rate lead, then the interest, the rounding and the tool. */
function weightiestFirst(causes: readonly Cause[]): Cause[] {
  const ranks: ((cause: Cause) => boolean)[] = [
    movesRate,
    isInterestCause,
    ({ kind, name }) => kind === "tool" || name === "decimals",
    () => true,
  ];
  const rankOf = (cause: Cause): number => ranks.findIndex((fits) => fits(cause));
  return causes.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** Two tables that are compared with each other differ by their steps and their interest. */
export function pairCauses(before: TableInfo, after: TableInfo): Cause[] {
  const interestOf = ({ interest }: TableInfo): Flat => flatten(interest, `tables.${after.id}.interest`);
  return [...lineageCauses(before, after), ...differences("config", interestOf(before), interestOf(after))];
}

/** The cause lists the steps that only one of the two tables has. */
function lineageCauses(before: TableInfo, after: TableInfo): Cause[] {
  const only = (a: TableInfo, b: TableInfo): string | undefined =>
    a.lineage
      .filter((line) => !b.lineage.includes(line))
      .map((line) => line.replace(`${a.id}: `, ""))
      .join("; ") || undefined;
  const cause: Cause = { kind: "lineage", name: after.id, old: only(before, after), new: only(after, before) };
  return cause.old === cause.new ? [] : [cause];
}

export function causesOf(oldRelease: Release, newRelease: Release): Cause[] {
  const [before, after] = [oldRelease.manifest, newRelease.manifest];
  const pairs = before.tables.flatMap((old) =>
    after.tables.filter(({ id }) => id === old.id).map((now) => [old, now] as const),
  );
  const shared = new Set(pairs.map(([{ id }]) => id));
  const tool = ({ tool, formatVersion }: Manifest): Flat => flatten({ version: tool.version, formatVersion });
  const inputs = inputChanges(oldRelease, newRelease);
  const sources = differences("source", sourcesOf(before), sourcesOf(after)).map((cause): Cause => {
    const figures = inputs?.figures.get(cause.name);
    return figures ? { ...cause, figures } : cause;
  });
  // A file is named last if only one side has it, or if none of its figures changed.
  const isTelling = ({ old, new: now, figures }: Cause): boolean => Boolean(inputs ? figures?.length : old && now);
  const config = differences("config", configOf(before, shared), configOf(after, shared));
  const isNamed = ({ name, old, new: now }: Cause): boolean =>
    config.some((cause) => cause.name === `tables.${name}` && cause.old === old && cause.new === now);
  return weightiestFirst([
    ...differences("tool", tool(before), tool(after)),
    ...sources.filter(isTelling),
    ...config,
    ...(inputs?.keys.filter((cause) => !isNamed(cause)) ?? pairs.flatMap(([old, now]) => lineageCauses(old, now))),
    ...sources.filter((cause) => !isTelling(cause)),
  ]);
}
