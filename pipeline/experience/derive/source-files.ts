// The one rounding: estimates become source files, and the keys of a descriptor that name them.
import { csvOfColumns, csvOfRows, type NamedColumn } from "../../inputs/carried.js";
import type { Descriptor, FileSource } from "../../inputs/descriptor.js";
import { type BySex, forSex, type Sex, sexesOf } from "../../model/manifest.js";
import { at, range } from "../../util/lists.js";
import type { DerivedBase, DerivedDisability, RateCurve } from "./base/types.js";
import type { DerivedTrend, TrendSex } from "./trend/types.js";

const RATE_PLACES: number = 6;
const TREND_PLACES: number = 8;

export interface DerivedFiles {
  files: Record<string, string>;
  keys: Partial<Descriptor>;
}

const figure = (value: number, places: number = RATE_PLACES): string =>
  value.toFixed(places).replace(/^-(?=[0.]+$)/, "");

const column = (name: string, { firstAge, rates }: RateCurve, places?: number): NamedColumn => [
  name,
  { firstAge, values: rates.map((rate) => figure(rate, places)), end: "" },
];

const csvBySex = (curves: BySex<RateCurve>): string =>
  csvOfColumns(sexesOf(curves).map((sex) => column(sex, forSex(curves, sex))));

export function baseFiles({ sexes, aggregate, select, selection }: DerivedBase): DerivedFiles {
  const files: DerivedFiles["files"] = { "base.csv": csvBySex(aggregate) };
  const keys: DerivedFiles["keys"] = { base: { file: "base.csv" } };
  if (select) {
    files["select-base.csv"] = csvBySex(select);
    keys.selectBase = { file: "select-base.csv" };
  }
  if (selection) {
    files["selection-factors.csv"] = csvOfRows([
      ["first_year", "last_year", ...sexes],
      ...selection.map((row) => [row.firstYear, row.lastYear, ...sexes.map((sex) => figure(forSex(row.factors, sex)))]),
    ]);
    keys.selection = { file: "selection-factors.csv" };
  }
  return { files, keys };
}

export function trendFiles(trend: DerivedTrend, sexes: readonly TrendSex[], firstAge: number): DerivedFiles {
  const columns = (part: "start" | "target", prefix: string): NamedColumn[] =>
    sexes.flatMap((sex) => {
      const rates = trend.sexes[sex]?.[part]?.slice(firstAge);
      return rates ? [column(prefix + sex, { firstAge, rates }, TREND_PLACES)] : [];
    });
  const source = (prefix: string): FileSource => ({
    file: "trend.csv",
    ...Object.fromEntries(sexes.map((sex) => [sex, prefix + sex])),
  });
  const target = columns("target", "target_");
  return {
    files: { "trend.csv": csvOfColumns([...columns("start", ""), ...target]) },
    keys: { trend: { kind: "force", start: source(""), ...(target.length > 0 && { target: source("target_") }) } },
  };
}

export function disabilityFiles({ sexes, incidence, mortality, reactivation }: DerivedDisability): DerivedFiles {
  const years = forSex(mortality, at(sexes, 0)).map((_, k) => `year${k + 1}`);
  const rowsOf = (sex: Sex, curves: readonly RateCurve[]): (string | number)[][] => {
    const { firstAge, rates } = at(curves, 0);
    return range(firstAge, firstAge + rates.length - 1).map((age) => [
      sex,
      age,
      ...curves.map((curve) => (age < curve.firstAge ? "" : figure(at(curve.rates, age - curve.firstAge)))),
    ]);
  };
  const csvByYear = (curves: BySex<RateCurve[]>): string =>
    csvOfRows([["sex", "age", ...years], ...sexes.flatMap((sex) => rowsOf(sex, forSex(curves, sex)))]);
  return {
    files: {
      "incidence.csv": csvBySex(incidence),
      "disabled-mortality.csv": csvByYear(mortality),
      "reactivation.csv": csvByYear(reactivation),
    },
    keys: {
      disability: {
        incidence: { file: "incidence.csv" },
        years,
        mortality: { file: "disabled-mortality.csv" },
        reactivation: { file: "reactivation.csv" },
      },
    },
  };
}
