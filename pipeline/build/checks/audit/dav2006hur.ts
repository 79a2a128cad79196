import { ageShifts } from "../../../actuarial/age-shift.js";
import { fitPolynomial } from "../../../actuarial/fitting.js";
import { exp, type Fixed, fixed, ln, mul, ONE, round, whole } from "../../../actuarial/fixed.js";
import { marginFactor } from "../../../actuarial/margins.js";
import { cohortRates, loadTrend, type Projection } from "../../../actuarial/projection.js";
import { range } from "../../../util/lists.js";
import type { PrintedCell, PrintedCheck } from "../compare.js";
import { BOTH_SEXES, type PrintedSex, printedRows } from "../publication.js";
import { atAge, cellsOf, numbersIn, ofBothSexes, ROUNDED_INPUT, SHIFT_SPANS } from "./columns.js";

/** Section 4 gives the fluctuation margins. A margin of 5 % for error comes on top. */
const S: Record<PrintedSex, string> = { male: "0.1022203", female: "0.0799158" };
const marginOf = (sex: PrintedSex): Fixed => marginFactor(fixed(S[sex]), fixed("0.05"), "down");

/** The Grundtafel is cohort 1948 from this age on, and a straight line in ln q below it. */
const JOIN: number = 64;

export function dav2006hurRecipes(): PrintedCheck[] {
  const base = printedRows("dav2006hur", "base-2001.csv");
  const grundtafel = printedRows("dav2006hur", "grundtafel.csv");
  const withMargin = (sex: PrintedSex): Fixed[] =>
    numbersIn(base, `2nd_${sex}`).map((q) => (q === ONE ? q : mul(q, marginOf(sex))));
  const projection = (sex: PrintedSex, rates: Fixed[]): Projection => {
    const start = numbersIn(printedRows("dav2004r", "trend.csv"), `start_2nd_${sex}`).map((F) =>
      round(loadTrend(F, fixed("0.00025")), 8),
    );
    return { base: rates, trend: { baseYear: 2001, start } };
  };

  const firstOrder = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(base.slice(0, -1), `1st_${sex}`, atAge(sex), () => withMargin(sex));
  const old = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(grundtafel.slice(JOIN), sex, atAge(sex), () =>
      cohortRates(projection(sex, numbersIn(base, `1st_${sex}`)), 1948).slice(JOIN),
    );
  const young = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(grundtafel.slice(0, JOIN), sex, atAge(sex), () => {
      const line = fitPolynomial(numbersIn(grundtafel.slice(0, JOIN), sex).map(ln), 0, 1);
      return range(0, JOIN - 1).map((x) => exp(line(x)));
    });
  const shifts = (sex: PrintedSex): PrintedCell[] =>
    cellsOf(
      printedRows("dav2006hur", "age-shift.csv"),
      sex,
      (row) => `${sex}, born ${row("birth_year")}`,
      () => {
        const fivePlaces = withMargin(sex).map((q) => round(q, 5));
        const recipe = { ...SHIFT_SPANS, interest: 0n, rounding: "nearest" } as const;
        return ageShifts(projection(sex, fivePlaces), numbersIn(grundtafel, sex), recipe).map(whole);
      },
    );

  return [
    ofBothSexes(
      "dav2006hur/base",
      "Table 2",
      "1st-order base from the 2nd order and the margins",
      firstOrder,
      ROUNDED_INPUT,
    ),
    ofBothSexes("dav2006hur/grundtafel-old", "Table 4", "Grundtafel from age 64: cohort 1948", old, {
      units: 4,
      cause: "it was computed on a base rounded to 5 places",
    }),
    ofBothSexes("dav2006hur/grundtafel-young", "Table 4", "Grundtafel below 64: a straight line in ln q", young, {
      units: 1,
      cause: "the publication's fit is not recoverable, so the line is fitted to the printed rates",
    }),
    ofBothSexes("dav2006hur/age-shifts", "Table 5", "age shifts", shifts),
  ];
}

/** This check shows that the total margin in the text of section 4.2 is a misprint. */
export const totalMarginCheck = (printedAt: (id: string, place: string) => string): PrintedCheck => ({
  id: "dav2006hur/total-margin",
  table: "Section 4.2",
  title: "total margin in percent",
  cells: BOTH_SEXES.map((sex) => ({
    place: sex,
    printed: printedAt("dav2006hur/total-margin", sex),
    compute: () => 100n * (ONE - marginOf(sex)),
  })),
});
