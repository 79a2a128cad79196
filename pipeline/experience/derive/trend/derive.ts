// The trend of a recipe: from a history of mortality to the start and the target trend of both sexes.

import type { Span } from "../../../actuarial/age-shift.js";
import { readInput } from "../../../readers/formats/files.js";
import type { Candidate } from "../../../readers/rates/candidate.js";
import { candidatesOf } from "../../../readers/rates/read.js";
import { checkChoice, InputError } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import { readCells } from "../../cell-files/read.js";
import type { Experience } from "../../cells.js";
import { countPeriods, holdsCounts } from "./counts.js";
import { fitTrend } from "./fit.js";
import { lifeTablePeriods } from "./life-tables.js";
import { type HistoryRequest, inKeys, type Period, sexToRead, TREND_SEXES, type TrendRemarks } from "./period.js";
import { choicesOf, settingsOf, type TrendSettings } from "./settings.js";
import type { DerivedTrend, SexTrend, TrendContext, TrendRecipe } from "./types.js";

async function open(request: HistoryRequest): Promise<Experience | Candidate[]> {
  const { path, source, exposuresPath: exposures, years } = request;
  if (!(await holdsCounts(request))) return candidatesOf(path, readInput(path), source);
  const { columns, sheet, encoding, decimal } = source;
  return readCells(path, { exposures, years, columns, sheet, encoding, decimal, sex: sexToRead(request) });
}

/** A function that gives the periods of a history, ascending by year. */
function historyReader(remarks: TrendRemarks): (request: HistoryRequest) => Promise<Period[]> {
  const opened = new Map<string, ReturnType<typeof open>>();
  return async (request) => {
    const file = await cached(opened, JSON.stringify([request.source, sexToRead(request)]), () => open(request));
    const periods = Array.isArray(file)
      ? lifeTablePeriods(file, request, remarks)
      : countPeriods(file, request, remarks);
    return periods.sort((a, b) => a.year - b.year);
  };
}

/** Cells outside these years are not read, so a fault in them does no harm. */
function yearsToRead(all: readonly TrendSettings[]): Span | undefined {
  const ends = all.flatMap(({ years = [] }) => years.flatMap(({ from, to }) => [from, to]));
  return all.every(({ years }) => years) ? { from: Math.min(...ends), to: Math.max(...ends) } : undefined;
}

export async function deriveTrend(recipe: TrendRecipe, context: TrendContext): Promise<DerivedTrend> {
  const { model = "log-linear", scaled = false } = recipe;
  checkChoice(context.placeOf("model"), model, ["log-linear", "lee-carter", "poisson"]);
  const own = TREND_SEXES.filter((sex) => context.sexes?.includes(sex));
  const wanted = (own.length > 0 ? own : TREND_SEXES).map((sex) => settingsOf(recipe, sex, context));
  const remarks: TrendRemarks = { notes: [], warnings: [] };
  const read = historyReader(remarks);

  const trendOf = async (settings: TrendSettings): Promise<SexTrend> => {
    const { source, sex, isOwnSource: isOwn } = settings;
    const path = context.locate(source.file);
    const exposuresPath = source.exposures === undefined ? undefined : context.locate(source.exposures);
    try {
      const history = await read({ source, path, exposuresPath, sex, isOwn, years: yearsToRead(wanted) });
      return fitTrend(history, settings, { model, isScaled: scaled, closingAge: context.lastAge }, remarks);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = !error.place || error.place.startsWith("--") ? context.placeOf("history") : error.place;
      throw new InputError(place, inKeys(error.problem));
    }
  };
  const sexes: DerivedTrend["sexes"] = {};
  for (const settings of wanted) sexes[settings.sex] = await trendOf(settings);
  return {
    model,
    sexes,
    choices: choicesOf(recipe, { model, sexes }),
    notes: [...new Set(remarks.notes)].map(inKeys),
    warnings: [...new Set(remarks.warnings)].map(inKeys),
  };
}
