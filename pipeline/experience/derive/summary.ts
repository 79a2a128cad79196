// The main figures of a derivation, and every choice behind it.
import type { Descriptor } from "../../inputs/descriptor.js";
import type { TableInfo } from "../../model/manifest.js";
import { total } from "../analysis/ratios.js";
import type { Choice, Fit } from "./base/types.js";
import { graduatedAges } from "./by-age.js";
import type { Estimates, FitSummary, FullDerivation } from "./derivation.js";
import { joinsOf } from "./joins.js";
import { type Recipe, withBareNames } from "./recipe.js";

type Summary = Pick<
  FullDerivation,
  "table" | "baseYear" | "fits" | "byAge" | "joins" | "selection" | "holdOut" | "trend" | "choices"
>;

function fitSummary({ points, ...fit }: Fit): FitSummary {
  const ages = points.map(({ age }) => age);
  return {
    ...fit,
    ages: { from: Math.min(...ages), to: Math.max(...ages) },
    exposure: total(points, ({ exposure }) => exposure),
    deaths: total(points, ({ deaths }) => deaths),
  };
}

function choicesOf(recipe: Recipe, estimates: Estimates, descriptor: Descriptor, kept: readonly string[]): Choice[] {
  const text = (value: unknown): string => (typeof value === "string" ? value : (JSON.stringify(value) ?? "removed"));
  const shown = new Set([...(descriptor.damping ? ["damping"] : []), ...kept]);
  if (descriptor.selection === "none") shown.add("selection");
  const keys = new Map(Object.entries(descriptor));
  return [
    ...(["from", "baseYear"] as const).flatMap((key) =>
      recipe[key] === undefined ? [] : { key, value: text(recipe[key]), isDefault: false },
    ),
    ...(["base", "disability", "trend"] as const).flatMap(
      (part) => estimates[part]?.choices.map((choice) => ({ ...choice, key: `${part}.${choice.key}` })) ?? [],
    ),
    ...[...shown].map((key) => ({
      key: `descriptor.${key}`,
      // A file that a kept key names may lie in any folder.
      value: text(withBareNames({ value: keys.get(key) }).value),
      isDefault: !kept.includes(key),
    })),
  ];
}

export function derivationSummaryOf(
  recipe: Recipe,
  estimates: Estimates,
  descriptor: Descriptor,
  { id, title, kind, sexes, firstAge, lastAge, baseYear }: TableInfo,
  kept: readonly string[],
): Summary {
  const { base, disability, trend } = estimates;
  const year = baseYear ?? base?.baseYear;
  const means = Object.entries(trend?.sexes ?? {}).map(([sex, each]) => [sex, each.means] as const);
  const own = means.filter(([sex]) => !base || base.sexes.some((each) => each === sex));
  const summary: Summary = {
    table: { id, title, kind, sexes, firstAge, lastAge },
    ...(year !== undefined && { baseYear: year }),
    fits: (base ?? disability)?.fits.map(fitSummary) ?? [],
    byAge: graduatedAges(estimates),
    joins: base ? joinsOf(base) : [],
    ...(base?.selection && { selection: base.selection }),
    ...(estimates.holdOut && { holdOut: estimates.holdOut }),
    ...(trend && { trend: { model: trend.model, means: Object.fromEntries(own) } }),
    choices: choicesOf(recipe, estimates, descriptor, kept),
  };
  // The last digits of an estimate say nothing.
  return JSON.parse(JSON.stringify(summary), (key, value: unknown) => {
    // JSON has turned the mean of a model that was not fitted into null.
    if (value === null && (key === "logLinear" || key === "leeCarter")) return Number.NaN;
    return typeof value === "number" ? Number(value.toPrecision(10)) : value;
  });
}
