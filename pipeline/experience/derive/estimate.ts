// From a recipe's data to its estimates.

import type { Descriptor } from "../../inputs/descriptor.js";
import type { Store } from "../../model/store.js";
import { InputError } from "../../util/errors.js";
import { cached } from "../../util/lists.js";
import { readCells } from "../cell-files/read.js";
import type { Experience, StudyCell } from "../cells.js";
import type { DeriveOptions } from "../options.js";
import { assemble } from "./assemble.js";
import { deriveDisability } from "./base/disability.js";
import type { BaseContext, CellSource, DerivedBase } from "./base/types.js";
import type { Estimates } from "./derivation.js";
import { closingAgeOf, fitLifeTable, fitWithout, heldOutYears, type LifeContext } from "./life-table.js";
import { bareFileName, type OpenRecipe } from "./recipe.js";
import { trialLoad } from "./tables.js";
import { deriveTrend } from "./trend/derive.js";
import type { DerivedTrend } from "./trend/types.js";

export interface Estimated extends Estimates {
  /** The last calendar year that any of the data cover. */
  lastYear?: number;
  /** The cells of the base, or those of the incidence, the mortality and the reactivation. */
  cells: StudyCell[][];
  notes: string[];
  warnings: string[];
}

/** On the command line a reader's remedy names a flag of `study`, so a hint says how a recipe writes it. */
async function cellsOf({ file, exposures, ...options }: CellSource, { locate }: OpenRecipe): Promise<Experience> {
  try {
    return await readCells(locate(file), { ...options, exposures: exposures && locate(exposures) });
  } catch (error) {
    if (!(error instanceof InputError) || !/(^| )--/.test(error.message)) throw error;
    const hint = 'In a recipe a flag is a key beside "file", such as "sex", "years" or "columns": {"FIELD": "HEADER"}.';
    throw new InputError(error.place, `${error.problem} ${hint}`);
  }
}

/** Of the user's `edits` of an earlier descriptor, only the damping acts on the estimates, as it is part of the trend. */
export async function estimate(
  open: OpenRecipe,
  store: Store,
  { reference, options, edits = {} }: { reference: string; options: DeriveOptions; edits?: Partial<Descriptor> },
): Promise<Estimated> {
  const { recipe, placeOf, locate } = open;
  const result: Estimated = { cells: [], notes: [], warnings: [] };
  const years = new Set<number>();
  const read = async (source: CellSource): Promise<Experience> => {
    const experience = await cellsOf(source, open);
    for (const key of ["notes", "warnings"] as const)
      result[key].push(...experience[key].map((text) => `${bareFileName(source.file)}: ${text}`));
    for (const { year } of experience.cells) if (year !== undefined) years.add(year);
    result.cells.push(experience.cells);
    return experience;
  };
  const within = (part: string): BaseContext => ({ store, placeOf: (...keys) => placeOf(part, ...keys) });

  const trends = new Map<number, Promise<DerivedTrend>>();
  const trendFor = async (base?: DerivedBase): Promise<DerivedTrend | undefined> => {
    const { trend, from = "" } = recipe;
    if (!trend) return undefined;
    const lastAge = base ? closingAgeOf(base) : Math.max(...Object.values(store.table(from).lastAge));
    const { sexes } = base ?? store.table(from);
    return cached(trends, lastAge, () =>
      deriveTrend(trend, { locate, placeOf: within("trend").placeOf, lastAge, sexes }),
    );
  };
  const load: LifeContext["load"] = async (estimates, others) => {
    // A safety margin is no part of the estimate.
    const bare = { ...open, recipe: { ...recipe, margin: undefined } };
    const { descriptor, files } = await assemble(bare, estimates, recipe.from ? store.table(recipe.from) : undefined);
    if (edits.damping) descriptor.damping = edits.damping;
    return trialLoad(descriptor, files, others, options);
  };

  if (recipe.base) {
    const experience = await read(recipe.base.experience);
    const hasTrend = Boolean(recipe.trend ?? recipe.from);
    const context = { ...within("base"), id: recipe.id, reference, hasTrend, trendFor, load };
    const heldOut = recipe.base.holdOut && heldOutYears(recipe.base.holdOut, experience, context);
    Object.assign(result, await fitLifeTable(recipe.base, experience, context));
    if (heldOut) {
      const { holdOut, notes, warnings } = await fitWithout(heldOut, recipe.base, experience, context);
      result.holdOut = holdOut;
      result.notes.push(...notes);
      result.warnings.push(...warnings);
    }
  } else result.trend = await trendFor();
  if (recipe.disability) {
    const { incidence, mortality, reactivation } = recipe.disability;
    const experiences = {
      incidence: await read(incidence.experience),
      mortality: await read(mortality.experience),
      reactivation: await read(reactivation.experience),
    };
    result.disability = deriveDisability(recipe.disability, experiences, within("disability"));
  }
  if (result.trend) {
    result.notes.push(...result.trend.notes);
    for (const year of Object.values(result.trend.sexes).flatMap((each) => each.years)) years.add(year);
  }
  for (const part of [result.base, result.disability, result.trend]) result.warnings.push(...(part?.warnings ?? []));
  return years.size > 0 ? { ...result, lastYear: Math.max(...years) } : result;
}
