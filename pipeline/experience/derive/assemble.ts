// How a base, a trend and the table in "from" make one descriptor.
import type { Descriptor } from "../../inputs/descriptor.js";
import type { TableInfo } from "../../model/manifest.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import type { DerivedBase } from "./base/types.js";
import type { Estimates } from "./derivation.js";
import { marginFiles } from "./margin.js";
import { bareFileName, dataOf, type OpenRecipe } from "./recipe.js";
import { baseFiles, type DerivedFiles, disabilityFiles, trendFiles } from "./source-files.js";
import type { DerivedTrend } from "./trend/types.js";

/** These are the damping periods of the shipped DAV 2004 R, 2nd order. */
const USUAL_DAMPING = { t1: 5, t2: 10 } as const;

interface Part extends DerivedFiles {
  /** What is kept of the table in "from", and what is not. */
  notes?: string[];
}

type Assembly = { descriptor: Descriptor } & Required<Omit<Part, "keys">>;

/** Refuses an unsuitable table in "from" before any data are read. */
export function checkParent({ recipe, placeOf }: OpenRecipe, { id, kind, sexes, baseYear }: TableInfo): void {
  const refuse = (key: string, problem: string): never => {
    throw new InputError(placeOf(key), problem);
  };
  if (kind === "disability") refuse("from", `${id} is a BU table. Name a life table.`);
  if (recipe.base && kind === "period")
    refuse("from", `${id} has no trend to give. Name a generation table, or drop this key for a period table.`);
  if (recipe.base) return;
  if (sexes.includes("unisex"))
    refuse("from", `${id} is unisex, and a trend goes by sex. Name a table by sex, and add "unisex" to the result.`);
  if (baseYear === undefined && recipe.baseYear === undefined)
    refuse("from", `${id} does not say which year its rates are of. Add "baseYear" beside "from".`);
  if (baseYear !== undefined && recipe.baseYear !== undefined)
    refuse("baseYear", `the base of ${id} is that of ${baseYear}. Drop this key.`);
}

function basePart(base: DerivedBase, { recipe, placeOf }: OpenRecipe, parent?: TableInfo): Part {
  const { files, keys } = baseFiles(base);
  if (!parent && !recipe.trend) return { files, keys };
  const { baseYear } = base;
  if (baseYear === undefined)
    throw new InputError(
      placeOf("base"),
      'the cells have no years, and a trend needs one to start from. Add "baseYear".',
    );
  if (!parent) return { files, keys: { ...keys, baseYear } };

  const notes = [`The trend is that of ${parent.id}, from ${baseYear} on. No margin on its base is kept.`];
  const { damping } = parent.trend ?? {};
  if (damping)
    notes.push(
      `Its damping keeps its calendar years: the start trend holds to ${damping.from + damping.t1}, and the target trend from ${damping.from + damping.t2}.`,
    );
  // An aggregate base has the selection in it already, so the parent's factors would count it twice.
  if (parent.select && !keys.selectBase) keys.selectBase = keys.base;
  if (parent.selection && !keys.selection) {
    keys.selection = "none";
    notes.push(`Its selection factors belong to its own select base, and are not kept.`);
  }
  return { files, keys: { ...keys, baseYear }, notes };
}

function trendPart(trend: DerivedTrend, { recipe, placeOf }: OpenRecipe, base?: DerivedBase, parent?: TableInfo): Part {
  const { sexes, firstAge } = base ? { ...base, ...at(Object.values(base.aggregate), 0) } : (parent as TableInfo);
  const bySex = sexes.filter((sex) => sex !== "unisex");
  if (bySex.length < sexes.length)
    throw new InputError(
      placeOf("trend"),
      'the base is unisex, and a trend goes by sex. Derive the base by sex, and add "unisex" to the descriptor.',
    );
  const { files, keys } = trendFiles(trend, bySex, firstAge);
  const damped = parent?.trend?.damping;
  const { t1, t2 } = damped ?? USUAL_DAMPING;
  if (keys.trend?.target) keys.damping = { t1, t2, ...(damped && { from: damped.from }), configurable: true };
  // A mixture of tables reports no single trend, but its parts may be damped.
  else if (damped || (parent?.cohorts && !parent.trend)) keys.damping = "none";
  if (!parent) return { files, keys };
  const baseYear = recipe.baseYear ?? parent.baseYear;
  return {
    files,
    keys: { baseYear, ...keys },
    notes: [
      `The base, with any margin and selection factors, is that of ${parent.id}. The new trend acts on it from ${baseYear} on${parent.cohorts ? ", in the place of its trend and that trend's loading" : ""}.`,
    ],
  };
}

export async function assemble(
  open: OpenRecipe,
  { base, trend, disability }: Estimates,
  parent?: TableInfo,
): Promise<Assembly> {
  const { id, title, from } = open.recipe;
  const parts: Part[] = [
    ...(base ? [basePart(base, open, parent)] : []),
    ...(trend ? [trendPart(trend, open, base, parent)] : []),
    ...(disability ? [disabilityFiles(disability)] : []),
    await marginFiles(open, (base ?? disability ?? parent)?.sexes ?? []),
  ];
  const provenance = `derived from ${[...new Set(dataOf(open).map(bareFileName))].join(", ")}`.slice(0, 1000);
  const head: Descriptor = { id, ...(title && { title }), provenance, ...(from && { from }) };
  return {
    descriptor: Object.assign(head, ...parts.map(({ keys }) => keys)),
    files: Object.assign({}, ...parts.map(({ files }) => files)),
    notes: parts.flatMap(({ notes }) => notes ?? []),
  };
}
