// Every choice of a trend, for the report.
import type { Choice } from "../base/types.js";
import { PEOPLE } from "./period.js";
import { type FigureKey, forTrendSex } from "./settings.js";
import type { DerivedTrend, TrendRecipe, TrendSex } from "./types.js";
import { runsText } from "./window.js";

const UNSET: Record<FigureKey, string> = {
  smoothing: "none",
  loading: "0",
  startLoading: "0",
  cap: "none",
  oldAges: "as at the last fitted age",
  target: "none",
};

export function choicesOf(recipe: TrendRecipe, { model, sexes }: Pick<DerivedTrend, "model" | "sexes">): Choice[] {
  const choice = (key: keyof TrendRecipe, textFor: (sex: TrendSex) => string): Choice => {
    const [male, female] = [textFor("male"), textFor("female")];
    const value = male === female ? male : `${PEOPLE.male}: ${male}; ${PEOPLE.female}: ${female}`;
    return { key, value, isDefault: recipe[key] === undefined };
  };
  const historyOf = (sex: TrendSex): string => {
    const { file, ...options } = "file" in recipe.history ? recipe.history : recipe.history[sex];
    return [file, ...Object.entries(options).map(([key, value]) => `${key} ${JSON.stringify(value)}`)].join(", ");
  };
  return [
    choice("history", historyOf),
    choice("years", (sex) => runsText(sexes[sex].years.map(Math.floor))),
    choice("ages", (sex) => runsText(sexes[sex].ages)),
    choice("model", () => model),
    choice("scaled", () => String(recipe.scaled ?? false)),
    ...(Object.keys(UNSET) as FigureKey[]).map((key) =>
      choice(key, (sex) => forTrendSex(recipe[key], sex) ?? UNSET[key]),
    ),
  ];
}
