// From a recipe's data to its estimates.

import type { Store } from "../../model/store.js";
import { InputError } from "../../util/errors.js";
import { readCells } from "../cell-files/read.js";
import type { Experience, StudyCell } from "../cells.js";
import { deriveBase } from "./base/base.js";
import { deriveDisability } from "./base/disability.js";
import { lastAgeOfCurve } from "./base/standard.js";
import type { BaseContext, CellSource } from "./base/types.js";
import type { Estimates } from "./derivation.js";
import { type OpenRecipe, recipeName } from "./recipe.js";
import { deriveTrend } from "./trend/derive.js";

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

export async function estimate(open: OpenRecipe, store: Store): Promise<Estimated> {
  const { recipe, placeOf, locate } = open;
  const result: Estimated = { cells: [], notes: [], warnings: [] };
  const years = new Set<number>();
  const read = async (source: CellSource): Promise<Experience> => {
    const experience = await cellsOf(source, open);
    for (const key of ["notes", "warnings"] as const)
      result[key].push(...experience[key].map((text) => `${recipeName(source.file)}: ${text}`));
    for (const { year } of experience.cells) if (year !== undefined) years.add(year);
    result.cells.push(experience.cells);
    return experience;
  };
  const within = (part: string): BaseContext => ({ store, placeOf: (...keys) => placeOf(part, ...keys) });

  if (recipe.base) result.base = deriveBase(recipe.base, await read(recipe.base.experience), within("base"));
  if (recipe.disability) {
    const { incidence, mortality, reactivation } = recipe.disability;
    const experiences = {
      incidence: await read(incidence.experience),
      mortality: await read(mortality.experience),
      reactivation: await read(reactivation.experience),
    };
    result.disability = deriveDisability(recipe.disability, experiences, within("disability"));
  }
  if (recipe.trend) {
    const lastAges = result.base
      ? Object.values(result.base.aggregate).map(lastAgeOfCurve)
      : Object.values(store.table(recipe.from ?? "").lastAge);
    const { sexes } = result.base ?? store.table(recipe.from ?? "");
    const context = { locate, placeOf: within("trend").placeOf, lastAge: Math.max(...lastAges), sexes };
    result.trend = await deriveTrend(recipe.trend, context);
    result.notes.push(...result.trend.notes);
    for (const year of Object.values(result.trend.sexes).flatMap((each) => each.years)) years.add(year);
  }
  for (const part of [result.base, result.disability, result.trend]) result.warnings.push(...(part?.warnings ?? []));
  return years.size > 0 ? { ...result, lastYear: Math.max(...years) } : result;
}
