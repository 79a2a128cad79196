// The safety margin that the written table has, and the one that 95 % would need on the study's portfolio.
import { type Fixed, fixed } from "../../actuarial/fixed.js";
import { fluctuationMargin, normalQuantile } from "../../actuarial/margins.js";
import type { Descriptor } from "../../inputs/descriptor.js";
import type { Sex } from "../../model/manifest.js";
import { disabilityIn, ratesIn, type Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import { ratedSexIn } from "../analysis/expected.js";
import { asNumber, rounded, total } from "../analysis/ratios.js";
import type { Weight } from "../analysis/types.js";
import type { StudyCell } from "../cells.js";
import { observedAges } from "./base/raw.js";
import { lastAgeOfCurve, rateAt } from "./base/standard.js";
import type { RateCurve } from "./base/types.js";
import type { Estimated } from "./estimate.js";
import type { Recipe } from "./recipe.js";

export interface SexMargin {
  sex: Sex;
  /** The events that the estimated rates expect in an average year of the cells. */
  eventsPerYear: number;
  /** The events that the table expects in its base year, over those of the estimated rates. 1 is no margin. */
  factor: number;
  /** The s that 95 % needs, by lives and, where the cells have amounts, by amounts. */
  needed: number;
  neededByAmount?: number;
}

export interface SafetyMargin {
  /** The keys of the descriptor that put a margin on the base, or on the incidence. */
  keys: string[];
  sentence: string;
  confidence: number;
  /** The calendar years of the cells. Cells without a year count as one. */
  years?: number;
  sexes: SexMargin[];
}

const CONFIDENCE: string = "0.95";
const MARGIN_KEYS = ["margin", "factor", "factorByAge"] as const;

const asFixed = (value: number): Fixed =>
  fixed(value.toLocaleString("en", { useGrouping: false, maximumFractionDigits: 12 }));

/** The table's rates as a build loads them, so with all keys of its descriptor. */
function loadedRates(store: Store, id: string, ours: Sex): (age: number) => Fixed | undefined {
  const table = store.table(id);
  const { cohorts, baseYear = 0 } = table;
  const sex = ratedSexIn(table, ours) ?? ours;
  if (cohorts)
    return (age) => (baseYear - age < cohorts.from ? undefined : ratesIn(store, id, sex, baseYear - age)[age]);
  const rates = table.disability ? disabilityIn(store, id, sex).incidence : ratesIn(store, id, sex);
  return (age) => rates[age];
}

function marginOn(
  cells: readonly StudyCell[],
  years: number,
  curve: RateCurve,
  loaded: (age: number) => Fixed | undefined,
): Omit<SexMargin, "sex"> | undefined {
  const ages = { from: curve.firstAge, to: lastAgeOfCurve(curve) };
  const q = (age: number): Fixed => fixed(rateAt(curve, age).toFixed(6));
  const lives = observedAges(cells, ages, "count").filter(({ exposure }) => exposure > 0);
  const compared = lives.filter(({ age }) => age < ages.to && loaded(age) !== undefined);
  const events = (rows: typeof lives, rate: typeof loaded): number =>
    total(rows, ({ age, exposure }) => exposure * asNumber(rate(age) ?? 0n));
  if (!(events(compared, q) > 1e-6)) return undefined;
  const neededBy = (weight: Weight): number | undefined => {
    const rows = observedAges(cells, ages, weight);
    if (!(events(rows, q) > 1e-6)) return undefined;
    const sums = (key: "exposure" | "exposureSquared"): Fixed[] => rows.map((row) => asFixed(row[key]));
    const [rates, u] = [rows.map(({ age }) => q(age)), normalQuantile(fixed(CONFIDENCE))];
    return rounded(asNumber(fluctuationMargin(rates, sums("exposure"), u, sums("exposureSquared"), years)));
  };
  const neededByAmount = neededBy("amount");
  return {
    eventsPerYear: rounded(events(lives, q) / years),
    factor: rounded(events(compared, loaded) / events(compared, q)),
    needed: neededBy("count") ?? 0,
    ...(neededByAmount !== undefined && { neededByAmount }),
  };
}

function sentenceOf(recipe: Recipe, descriptor: Descriptor, estimated: Estimated, keys: readonly string[]): string {
  const { from, trend } = recipe;
  const own = estimated.base ?? estimated.disability;
  const rates = estimated.disability ? "incidence" : "base";
  const scaled = [
    ...new Set(own?.fits.flatMap(({ credibility }) => (credibility && credibility.z < 1 ? credibility.table : []))),
  ];
  const named = keys.map((key) => `"${key}"`).join(" and ");
  const isLoaded = [trend?.loading, trend?.startLoading, descriptor.trendLoading]
    .flatMap((loading = "0") => (typeof loading === "object" ? Object.values(loading) : loading))
    .some((loading) => Number(loading) !== 0);
  return [
    !own &&
      `The base is that of ${from}, with any safety margin that it has. Without cells of a base, no margin is measured here.`,
    keys.length > 0 && `The ${rates} has a safety margin from ${named} in the descriptor.`,
    own && keys.length === 0 && `The table has no safety margin on its ${rates}.`,
    estimated.disability && "Death and reactivation of the disabled have none.",
    scaled.length > 0 &&
      `The data are not fully credible, so the rates keep some of the level of ${scaled.join(" and ")}, and of any margin in it.`,
    isLoaded && "The trend has a loading, which is not measured here.",
    own && from && `The trend keeps any loading that it has in ${from}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function safetyMarginOf(
  recipe: Recipe,
  descriptor: Descriptor,
  estimated: Estimated,
  store: Store,
): SafetyMargin {
  const { base, disability, cells } = estimated;
  const keys = MARGIN_KEYS.filter((key) => descriptor[key] !== undefined);
  const head = { keys, sentence: sentenceOf(recipe, descriptor, estimated, keys), confidence: Number(CONFIDENCE) };
  const curves = base?.aggregate ?? disability?.incidence;
  if (!curves) return { ...head, sexes: [] };
  const portfolio = at(cells, 0).filter(({ duration = 0 }) => !disability || duration === 0);
  const years = new Set(portfolio.map(({ year }) => year)).size;
  const sexes = (Object.entries(curves) as [Sex, RateCurve][]).flatMap(([sex, curve]) => {
    const own = portfolio.filter((cell) => cell.sex === sex);
    const margin = marginOn(own, years, curve, loadedRates(store, descriptor.id, sex));
    return margin ? { sex, ...margin } : [];
  });
  return { ...head, years, sexes };
}
