// The printed start trend up to age 89 gives its own old ages and the target trend (DAV 2004 R, 4.1.4).
import { type Fixed, fixed } from "../../../actuarial/fixed.js";
import { meanImprovement, shapeTrend } from "../../../actuarial/trend-shape.js";
import { cached } from "../../../util/lists.js";
import type { PrintedCell, PrintedCheck } from "../compare.js";
import { type PrintedSex, printedRows } from "../publication.js";
import { atAge, cellsOf, numbersIn, ofBothSexes, ROUNDED_INPUT } from "./columns.js";

const START_LOADING: Record<PrintedSex, Fixed> = { male: fixed("0.003"), female: 0n };
const LAST_ESTIMATED: number = 89;
const LAST_AGE: number = 120;
/** Below this age the cap has cut the printed start trend, so the trend before it is lost. */
const FIRST_UNCAPPED: number = 23;

export function dav2004rTrendRecipes(): PrintedCheck[] {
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
