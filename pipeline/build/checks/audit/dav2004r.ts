// The printed start trend up to age 89 gives its own old ages and the target trend (DAV 2004 R, 4.1.4).
import { ageShifts, grundtafelOf, monotoneShifts, onMonotoneBase } from "../../../actuarial/age-shift.js";
import { type Fixed, fixed, mul, whole } from "../../../actuarial/fixed.js";
import { logisticRate } from "../../../actuarial/graduation.js";
import { marginFactor } from "../../../actuarial/margins.js";
import { loadTrend, type Mortality } from "../../../actuarial/projection.js";
import { meanImprovement, shapeTrend } from "../../../actuarial/trend-shape.js";
import type { CsvRow } from "../../../util/csv.js";
import { cached, range } from "../../../util/lists.js";
import type { PrintedCell, PrintedCheck } from "../compare.js";
import { type PrintedSex, printedRows } from "../publication.js";
import { atAge, cellsOf, numbersIn, ofBothSexes, ROUNDED_INPUT, SHIFT_SPANS } from "./columns.js";

const START_LOADING: Record<PrintedSex, Fixed> = { male: fixed("0.003"), female: 0n };
const LAST_ESTIMATED: number = 89;
const LAST_AGE: number = 120;
/** Below this age the cap has cut the printed start trend, so the trend before it is lost. */
const FIRST_UNCAPPED: number = 23;

function dav2004rTrendRecipes(): PrintedCheck[] {
  const rows = printedRows("dav2004r", "trend.csv");
  const known = new Map<PrintedSex, ReturnType<typeof shapeTrend>>();
  const derived = (sex: PrintedSex, kind: string): Fixed[] => {
    const { start, target } = cached(known, sex, () => {
      // The printed start trend holds the start loading already, so that comes off first.
      const [startLoading, loading] = [START_LOADING[sex], -START_LOADING[sex]];
      const shape = { loading, startLoading, cap: fixed("0.03"), oldAges: fixed("0.01"), target: fixed("0.75") };
      const printed = numbersIn(rows.slice(0, LAST_ESTIMATED + 1), `start_2nd_${sex}`);
      return shapeTrend(printed, shape, LAST_AGE - LAST_ESTIMATED);
    });
    return (kind === "start" ? start : target)?.trend ?? [];
  };
  const fromAge =
    (kind: string, first: number) =>
    (sex: PrintedSex): PrintedCell[] =>
      cellsOf(rows.slice(first, LAST_AGE + 1), `${kind}_2nd_${sex}`, atAge(sex), () => derived(sex, kind).slice(first));
  const means = (sex: PrintedSex): PrintedCell[] => {
    const printed = printedRows("dav2004r", "reference/mean-improvement-percent.csv");
    return cellsOf(
      printed,
      sex,
      (row) => `${sex}, ${row("trend")} trend`,
      () => printed.map((row) => 100n * meanImprovement(derived(sex, row("trend")).slice(60, 90))),
    );
  };

  return [
    ofBothSexes(
      "dav2004r/start-trend",
      "Anhang 1 B",
      "start trend at ages 90 to 120 from its run-off to 1 %",
      fromAge("start", LAST_ESTIMATED + 1),
      { units: 2, cause: "the slope comes from rounded figures" },
    ),
    ofBothSexes(
      "dav2004r/target-trend",
      "Anhang 1 B",
      "target trend at ages 23 to 120 from the start trend",
      fromAge("target", FIRST_UNCAPPED),
      ROUNDED_INPUT,
    ),
    ofBothSexes("dav2004r/mean-improvement", "Section 4.1.4.4", "mean improvement at ages 60 to 89", means),
  ];
}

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
