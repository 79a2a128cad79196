import { ageShifts, grundtafelOf, monotoneShifts, onMonotoneBase } from "../../../actuarial/age-shift.js";
import { type Fixed, fixed, mul, whole } from "../../../actuarial/fixed.js";
import { logisticRate } from "../../../actuarial/graduation.js";
import { marginFactor } from "../../../actuarial/margins.js";
import { loadTrend, type Mortality } from "../../../actuarial/projection.js";
import type { CsvRow } from "../../../util/csv.js";
import { range } from "../../../util/lists.js";
import type { PrintedCell, PrintedCheck } from "../compare.js";
import { type PrintedSex, printedRows } from "../publication.js";
import { atAge, cellsOf, numbersIn, ofBothSexes, ROUNDED_INPUT, SHIFT_SPANS } from "./columns.js";
import { dav2004rTrendRecipes } from "./dav2004r-trend.js";

/** The fluctuation margins are printed as 6.26 % and 7.22 %. */
const S: Record<PrintedSex, string> = { male: "0.0626091", female: "0.0721550" };

/** Anhang 9 gives the parameters α, β, b and c of the logistic model. */
const LOGISTIC: Record<PrintedSex, string[]> = {
  male: ["-2.4", "-0.7979071812", "-0.006", "-0.9795414181"],
  female: ["-2.7", "-0.7415144956", "-0.007", "-0.7587905969"],
};

export function dav2004rRecipes(): PrintedCheck[] {
  const base = printedRows("dav2004r", "base-1999.csv");
  const trend = printedRows("dav2004r", "trend.csv");
  const belowClosing = (rows: CsvRow[]): CsvRow[] => rows.slice(0, -1);
  const mortality = (sex: PrintedSex): Mortality =>
    onMonotoneBase({
      base: numbersIn(base, `aggregate_1st_${sex}`),
      trend: { baseYear: 1999, start: numbersIn(trend, `trend_1st_${sex}`) },
    });
  const grundtafel = (sex: PrintedSex): Fixed[] => grundtafelOf(mortality(sex), 1965, 1999);

  const firstOrder = (sex: PrintedSex): PrintedCell[] =>
    ["aggregate", "select"].flatMap((kind) =>
      cellsOf(belowClosing(base), `${kind}_1st_${sex}`, atAge(sex, `, ${kind}`), () =>
        numbersIn(base, `${kind}_2nd_${sex}`).map((q) => mul(q, marginFactor(fixed(S[sex]), fixed("0.1"), "down"))),
      ),
    );
  const tail = (sex: PrintedSex): PrintedCell[] => {
    const [alpha = 0n, beta = 0n, b = 0n, c = 0n] = LOGISTIC[sex].map(fixed);
    return cellsOf(base.slice(100, 121), `select_2nd_${sex}`, atAge(sex), () =>
      range(100, 120).map((x) => logisticRate({ alpha, beta, b, c }, x)),
    );
  };
  const loaded = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(belowClosing(trend), `trend_1st_${sex}`, atAge(sex), () =>
      numbersIn(trend, `start_2nd_${sex}`).map((F) => loadTrend(F, fixed("0.0025"))),
    );
  const grundtafelCells = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(printedRows("dav2004r", "reference/grundtafel.csv"), sex, atAge(sex), () => grundtafel(sex));
  const shifts = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(
      printedRows("dav2004r", "reference/age-shift.csv"),
      sex,
      (row) => `${sex}, born ${row("birth_year")}`,
      () => {
        const recipe = { ...SHIFT_SPANS, interest: fixed("0.0275") };
        return monotoneShifts(ageShifts(mortality(sex), grundtafel(sex), { ...recipe, rounding: "up" })).map(whole);
      },
    );

  return [
    ofBothSexes(
      "dav2004r/base",
      "Anhang 1 A",
      "1st-order base from the 2nd order and the margins",
      firstOrder,
      ROUNDED_INPUT,
    ),
    ofBothSexes("dav2004r/tail", "Anhang 1 A", "ages 100 to 120 from the logistic model", tail),
    ofBothSexes(
      "dav2004r/trend",
      "Anhang 1 B",
      "1st-order trend from the start trend and the loading",
      loaded,
      ROUNDED_INPUT,
    ),
    ...dav2004rTrendRecipes(),
    ofBothSexes("dav2004r/grundtafel", "Anhang 1 C, Table 1", "Grundtafel from cohort 1965", grundtafelCells),
    ofBothSexes("dav2004r/age-shifts", "Anhang 1 C, Table 2", "age shifts", shifts),
  ];
}
