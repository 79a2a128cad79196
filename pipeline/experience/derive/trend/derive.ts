// The trend of a recipe: from a history of mortality to the start and the target trend of both sexes.
import type { Span } from "../../../actuarial/age-shift.js";
import { checkChoice, InputError } from "../../../util/errors.js";
import { choicesOf } from "./choices.js";
import { fitTrend } from "./fit.js";
import { historyReader } from "./history.js";
import { inKeys, type TrendRemarks } from "./period.js";
import { settingsOf, type TrendSettings } from "./settings.js";
import type { DerivedTrend, SexTrend, TrendContext, TrendRecipe } from "./types.js";

/** Cells outside these years are not read, so a fault in them does no harm. */
function yearsToRead(both: readonly TrendSettings[]): Span | undefined {
  const ends = both.flatMap(({ years = [] }) => years.flatMap(({ from, to }) => [from, to]));
  return both.every(({ years }) => years) ? { from: Math.min(...ends), to: Math.max(...ends) } : undefined;
}

export async function deriveTrend(recipe: TrendRecipe, context: TrendContext): Promise<DerivedTrend> {
  const { model = "log-linear", scaled = false } = recipe;
  checkChoice(context.placeOf("model"), model, ["log-linear", "lee-carter"]);
  const [men, women] = [settingsOf(recipe, "male", context), settingsOf(recipe, "female", context)];
  const remarks: TrendRemarks = { notes: [], warnings: [] };
  const read = historyReader(remarks);
  const paths = new Map<string, string>();
  const locate = (file: string): string => {
    const path = context.locate(file);
    paths.set(file, path);
    return path;
  };

  const trendOf = async (settings: TrendSettings): Promise<SexTrend> => {
    const { source, sex, isOwnSource: isOwn } = settings;
    const path = locate(source.file);
    const exposuresPath = source.exposures === undefined ? undefined : locate(source.exposures);
    try {
      const history = await read({ source, path, exposuresPath, sex, isOwn, years: yearsToRead([men, women]) });
      return fitTrend(history, settings, { model, isScaled: scaled, closingAge: context.lastAge }, remarks);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = !error.place || error.place.startsWith("--") ? context.placeOf("history") : error.place;
      throw new InputError(place, inKeys(error.problem));
    }
  };
  const sexes = { male: await trendOf(men), female: await trendOf(women) };
  return {
    model,
    sexes,
    files: [...paths].map(([file, path]) => ({ file, path })),
    choices: choicesOf(recipe, { model, sexes }),
    notes: [...new Set(remarks.notes)].map(inKeys),
    warnings: [...new Set(remarks.warnings)].map(inKeys),
  };
}
