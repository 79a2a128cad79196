// A base and its trend, which need each other: the trend ends at the base's closing age, and projects the base's cells.
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { calendarYearsOf, type Experience } from "../cells.js";
import { deriveBase, isProjected } from "./base/base.js";
import { projectionFactorOf } from "./base/project.js";
import { lastAgeOfCurve } from "./base/standard.js";
import type { BaseContext, BaseRecipe, DerivedBase } from "./base/types.js";
import type { Estimates } from "./derivation.js";
import { type HoldOut, holdOutOf } from "./hold-out.js";
import { spanText } from "./spans.js";
import type { TrialTable } from "./tables.js";
import type { DerivedTrend } from "./trend/types.js";

export interface LifeContext extends BaseContext {
  id: string;
  reference: string;
  /** Whether the table has a trend, from the recipe or from the table in "from". */
  hasTrend: boolean;
  /** The recipe's own trend, if it has one. */
  trendFor(base: DerivedBase): Promise<DerivedTrend | undefined>;
  /** The table of these estimates, beside the `others`. */
  load(estimates: Estimates, others: string[]): Promise<TrialTable>;
}

export const closingAgeOf = ({ aggregate }: DerivedBase): number =>
  Math.max(...Object.values(aggregate).map(lastAgeOfCurve));

export async function fitLifeTable(
  recipe: BaseRecipe,
  experience: Experience,
  context: LifeContext,
): Promise<{ base: DerivedBase; trend?: DerivedTrend }> {
  const projects = isProjected(recipe, experience, context);
  const pooled = deriveBase(recipe, experience, context);
  const draft = { base: pooled, trend: await context.trendFor(pooled) };
  if (!projects || pooled.baseYear === undefined) return draft;
  const { mortality } = await context.load(draft, []);
  const factorOf = projectionFactorOf(mortality, pooled.baseYear, at(calendarYearsOf(experience.cells), 0) - 1);
  // The rate enters the projection only in the second order, so each round gains about two digits.
  const round = (start: DerivedBase): DerivedBase => deriveBase(recipe, experience, context, { start, factorOf });
  const base = round(round(pooled));
  return { base, trend: await context.trendFor(base) };
}

/** Refuses a "holdOut" that the cells cannot give. */
export function heldOutYears(count: number, experience: Experience, { placeOf }: BaseContext): HoldOut["years"] {
  const years = calendarYearsOf(experience.cells);
  const place = placeOf("holdOut");
  if (years.length < 2) throw new InputError(place, "this needs cells of two calendar years or more. Drop this key.");
  if (count >= years.length)
    throw new InputError(
      place,
      `the cells have ${years.length} years, so none would be left to fit. Give at most ${years.length - 1}.`,
    );
  return { from: at(years, years.length - count), to: at(years, years.length - 1) };
}

/** The second fit changes no rate, so its refusal is only a warning. */
export async function fitWithout(
  years: HoldOut["years"],
  recipe: BaseRecipe,
  experience: Experience,
  context: LifeContext,
): Promise<{ holdOut?: HoldOut; notes: string[]; warnings: string[] }> {
  const { id, reference } = context;
  const cells = experience.cells.filter(({ year = 0 }) => year < years.from);
  // A table has no rates before its base year.
  const baseYear = (recipe.baseYear ?? Infinity) < years.from ? recipe.baseYear : undefined;
  try {
    const fitted = await fitLifeTable({ ...recipe, baseYear }, { ...experience, cells }, context);
    const { store } = await context.load(fitted, [reference]);
    const trendYears = Object.values(fitted.trend?.sexes ?? {}).flatMap((each) => each.years);
    const seen = `The trend's history reaches into ${spanText(years)}, so the hold-out tests the base alone. The trend's "years" can end earlier.`;
    return {
      holdOut: holdOutOf(experience.cells, years, fitted.base, { store, id, reference }),
      notes: trendYears.some((year) => year >= years.from) ? [seen] : [],
      warnings: [],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      notes: [],
      warnings: [`The hold-out was not run, as the fit without ${spanText(years)} fails: ${error.problem}`],
    };
  }
}
