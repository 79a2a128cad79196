// What each graduation saw and gave at each age, beside the rate that was written.
import { csvOfRows } from "../../inputs/carried.js";
import type { Sex } from "../../model/manifest.js";
import type { Fit, FitPoint, RateCurve } from "./base/types.js";
import type { Estimates } from "./derivation.js";

export const RATES_BY_AGE: string = "rates-by-age.csv";

/** Exposure, deaths and the expected are in the recipe's weight. */
export interface GraduatedAge extends Omit<FitPoint, "residual"> {
  of: Fit["of"];
  sex: Sex;
  /** The rate in the source file. It differs where another graduation or the tail gives this age. */
  written: number | null;
}

/** The years after selection serve only to find the factors, and have no source file. */
function writtenCurve({ base, disability }: Estimates, { of, sex }: Fit, duration: number = 1): RateCurve | undefined {
  if (of === "ultimate") return undefined;
  if (of === "incidence") return disability?.incidence[sex];
  if (of === "mortality" || of === "reactivation") return disability?.[of][sex]?.[duration - 1];
  return (of === "select" ? base?.select : base?.aggregate)?.[sex];
}

export function graduatedAges(estimates: Estimates): GraduatedAge[] {
  return ((estimates.base ?? estimates.disability)?.fits ?? []).flatMap((fit) =>
    fit.points
      .toSorted((a, b) => (a.duration ?? 0) - (b.duration ?? 0))
      .map(({ residual: _, ...point }) => {
        const curve = writtenCurve(estimates, fit, point.duration);
        const written = curve?.rates[point.age - curve.firstAge];
        return {
          of: fit.of,
          sex: fit.sex,
          ...point,
          written: written === undefined ? null : Number(written.toFixed(6)),
        };
      }),
  );
}

const HEADS: string = "graduation,sex,age,duration,exposure,deaths,expected,raw,raw_low,raw_high,graduated,written";

export const csvOfGraduatedAges = (ages: readonly GraduatedAge[]): string =>
  csvOfRows([
    HEADS.split(","),
    ...ages.map(({ of, sex, age, duration, exposure, deaths, expected, raw, graduated, written }) => [
      of,
      sex,
      age,
      duration ?? "",
      ...[exposure, deaths, expected].map((sum) => Number(sum.toFixed(6))),
      ...[raw?.value, raw?.low, raw?.high, graduated, written].map((rate) => rate?.toFixed(6) ?? ""),
    ]),
  ]);
