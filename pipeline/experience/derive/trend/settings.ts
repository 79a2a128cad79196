// A trend's recipe as it holds for one sex, checked, and the choices that took effect.

import type { Span } from "../../../actuarial/age-shift.js";
import { fixed } from "../../../actuarial/fixed.js";
import type { TrendShape } from "../../../actuarial/trend-shape.js";
import { InputError, quote } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import type { Choice } from "../base/types.js";
import { runsText } from "../spans.js";
import { PEOPLE, TREND_SEXES } from "./period.js";
import type { DerivedTrend, HistorySource, PerTrendSex, TrendContext, TrendRecipe, TrendSex } from "./types.js";

const AS_IMPROVEMENT: string = 'Write 0.5 % as "0.005"';

/** The bounds of each figure catch a 75 that was meant as 0.75. `unset` is how the report words its default. */
const FIGURES = {
  smoothing: { lowest: 0, highest: 1000, unset: "none", remedy: 'The weights sum to 1, so "0.25" smooths well' },
  loading: { lowest: -0.05, highest: 0.05, unset: "0", remedy: AS_IMPROVEMENT },
  startLoading: { lowest: -0.05, highest: 0.05, unset: "0", remedy: AS_IMPROVEMENT },
  cap: { lowest: 0, highest: 0.2, unset: "none", remedy: AS_IMPROVEMENT },
  oldAges: { lowest: -0.05, highest: 0.05, unset: "as at the last fitted age", remedy: AS_IMPROVEMENT },
  target: { lowest: 0, highest: 2, unset: "none", remedy: 'Write 75 % as "0.75"' },
} as const;

type FigureKey = keyof typeof FIGURES;
type Key = FigureKey | "years" | "ages" | "model";

export interface TrendSettings {
  sex: TrendSex;
  source: HistorySource;
  isOwnSource: boolean;
  years?: Span[];
  ages?: Span;
  smoothing: number;
  shape: TrendShape;
  placeOf(key: Key): string;
}

const forTrendSex = (value: PerTrendSex<string> | undefined, sex: TrendSex): string | undefined =>
  typeof value === "object" ? value[sex] : value;

/** Lists every choice of a trend, for the report. */
export function choicesOf(recipe: TrendRecipe, { model, sexes }: Pick<DerivedTrend, "model" | "sexes">): Choice[] {
  const fitted = TREND_SEXES.filter((sex) => sexes[sex]);
  const choice = (key: keyof TrendRecipe, textFor: (sex: TrendSex) => string): Choice => {
    const texts = fitted.map(textFor);
    const value =
      new Set(texts).size === 1 ? at(texts, 0) : fitted.map((sex) => `${PEOPLE[sex]}: ${textFor(sex)}`).join("; ");
    return { key, value, isDefault: recipe[key] === undefined };
  };
  const historyOf = (sex: TrendSex): string => {
    const { file, ...options } = "file" in recipe.history ? recipe.history : recipe.history[sex];
    return [file, ...Object.entries(options).map(([key, value]) => `${key} ${JSON.stringify(value)}`)].join(", ");
  };
  return [
    choice("history", historyOf),
    choice("years", (sex) => runsText(sexes[sex]?.years.map(Math.floor) ?? [])),
    choice("ages", (sex) => runsText(sexes[sex]?.ages ?? [])),
    choice("model", () => model),
    choice("scaled", () => String(recipe.scaled ?? false)),
    ...(Object.keys(FIGURES) as FigureKey[]).map((key) =>
      choice(key, (sex) => forTrendSex(recipe[key], sex) ?? FIGURES[key].unset),
    ),
  ];
}

function spansIn(text: string, pattern: RegExp, place: string, example: string): Span[] {
  const spans = text.split(",").map((part) => {
    const [, from, to = from] = pattern.exec(part.trim()) ?? [];
    if (Number(from) <= Number(to)) return { from: Number(from), to: Number(to) };
    throw new InputError(place, `${quote(text)} is not a range. Write it as ${example}.`);
  });
  return spans.sort((a, b) => a.from - b.from);
}

export function settingsOf(recipe: TrendRecipe, sex: TrendSex, context: TrendContext): TrendSettings {
  const placeOf = (key: Key): string =>
    recipe[key] === undefined
      ? context.placeOf()
      : context.placeOf(key, ...(typeof recipe[key] === "object" ? [sex] : []));
  const figure = (key: FigureKey): string | undefined => {
    const text = forTrendSex(recipe[key], sex);
    const { lowest, highest, remedy } = FIGURES[key];
    if (text === undefined || (/^-?\d+(\.\d{1,36})?$/.test(text) && Number(text) >= lowest && Number(text) <= highest))
      return text;
    throw new InputError(placeOf(key), `${quote(text)} is not a decimal from ${lowest} to ${highest}. ${remedy}.`);
  };
  const shape: TrendShape = {};
  for (const key of ["loading", "startLoading", "cap", "oldAges", "target"] as const) {
    const text = figure(key);
    if (text !== undefined) shape[key] = fixed(text);
  }
  if (shape.cap !== undefined && shape.oldAges !== undefined && shape.oldAges > shape.cap)
    throw new InputError(placeOf("oldAges"), 'the old ages would run off to more than the "cap". Lower their limit.');

  const spans = (key: "years" | "ages", pattern: RegExp, example: string): Span[] | undefined => {
    const text = forTrendSex(recipe[key], sex);
    return text === undefined ? undefined : spansIn(text, pattern, placeOf(key), example);
  };
  const [ages, more] = spans("ages", /^(\d{1,3}) ?[-–] ?(\d{1,3})$/, '"0-89"') ?? [];
  if (more) throw new InputError(placeOf("ages"), 'the ages can have no gap. Write one range, such as "0-89".');
  const { history } = recipe;
  if (!("file" in history || sex in history))
    throw new InputError(context.placeOf("history"), `the table has ${PEOPLE[sex]} too. Add a history for "${sex}".`);
  return {
    sex,
    source: "file" in history ? history : history[sex],
    isOwnSource: !("file" in history),
    years: spans("years", /^(\d{4})(?: ?[-–] ?(\d{4}))?$/, '"1992-2019", or with a gap as "1992-2019, 2023"'),
    ages,
    smoothing: Number(figure("smoothing") ?? 0),
    shape,
    placeOf,
  };
}
