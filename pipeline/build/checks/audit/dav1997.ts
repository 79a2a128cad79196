import { div, type Fixed, fixed, max, mul, ONE, round } from "../../../actuarial/fixed.js";
import { gompertzContinuation, monotoneCubic, whittakerHenderson } from "../../../actuarial/graduation.js";
import { fluctuationMargin, marginFactor } from "../../../actuarial/margins.js";
import type { CsvRow } from "../../../util/csv.js";
import { at, range } from "../../../util/lists.js";
import type { PrintedCheck } from "../compare.js";
import { BOTH_SEXES, type PrintedSex, printedRows, rowsFor } from "../publication.js";
import { atAge, cellsOf, numbersIn, ROUNDED_INPUT } from "./columns.js";

const FIRST_AGE: number = 15;
const LAST_GRADUATED: Record<PrintedSex, number> = { male: 61, female: 56 };
const CONTINUED_FROM: number = 14;

const rowsOf = (file: string, sex: PrintedSex): CsvRow[] =>
  rowsFor(printedRows("dav1997", `${file}.csv`), sex).filter((row) => Number(row("age")) < 70);
const ratesIn = (rows: readonly CsvRow[], column: string): Fixed[] =>
  numbersIn(rows, column).map((rate) => rate / 1000n);
const perMille = (rates: readonly Fixed[]): Fixed[] => rates.map((rate) => 1000n * rate);

/** Each incidence table has a printed number and a smoothing weight g for each sex. */
const INCIDENCES: [file: string, title: string, Record<PrintedSex, [table: string, g: string]>][] = [
  ["incidence", "2nd order", { male: ["1a", "0.2"], female: ["1b", "0.6"] }],
  ["incidence-buzob", "BUZoB", { male: ["21a", "0.8"], female: ["22a", "2"] }],
  ["incidence-bv", "BV", { male: ["21b", "0.75"], female: ["22b", "2.3"] }],
];

const secondOrders = (sex: PrintedSex): PrintedCheck[] =>
  INCIDENCES.flatMap(([file, title, bySex]) => {
    const [number, g] = bySex[sex];
    const rows = rowsOf(file, sex);
    const last = LAST_GRADUATED[sex];
    const observed = rows.slice(0, last - FIRST_AGE + 1);
    const graduated = (): Fixed[] =>
      whittakerHenderson(ratesIn(observed, "raw"), numbersIn(observed, "insured_annuity"), fixed(g));
    const continued = (): Fixed[] =>
      range(last, 69).map(gompertzContinuation(graduated().slice(-CONTINUED_FROM), last - CONTINUED_FROM + 1));
    return [
      {
        id: `dav1997/${file}/${sex}/graduated`,
        table: `Table ${number}`,
        title: `${title}, Whittaker–Henderson`,
        tolerance: ROUNDED_INPUT,
        cells: cellsOf(observed.slice(0, -1), "second_order", atAge(sex), () => perMille(graduated())),
      },
      {
        id: `dav1997/${file}/${sex}/continued`,
        table: `Table ${number}`,
        title: `${title}, Gompertz continuation`,
        tolerance: { units: 5, cause: "the raw rates are rounded" },
        cells: cellsOf(rows.slice(last - FIRST_AGE), "second_order", atAge(sex), () => perMille(continued())),
      },
    ];
  });

function firstOrder(sex: PrintedSex): PrintedCheck {
  const rows = rowsOf("incidence", sex);
  const recipe = (): Fixed[] => {
    const rates = ratesIn(rows, "second_order");
    // The publication takes u(0.95) as 1.645, and carries s on as 0.0763 for men and 0.112955 for women.
    const s = round(fluctuationMargin(rates, numbersIn(rows, "actives"), fixed("1.645")), sex === "male" ? 4 : 6);
    const loaded = rates.map((i) => mul(i, marginFactor(s, fixed("0.1"), "up")));
    // The men's rates dip after age 20, and are lifted to their running maximum.
    return perMille(sex === "male" ? loaded.map((i, n) => loaded.slice(20 - FIRST_AGE, n).reduce(max, i)) : loaded);
  };
  return {
    id: `dav1997/incidence/${sex}/first-order`,
    table: sex === "male" ? "Table 1a" : "Table 1b",
    title: "1st order from the 2nd and the model portfolio",
    tolerance: { units: 2, cause: "the 2nd order is printed rounded" },
    cells: cellsOf(rows, "first_order", atAge(sex), recipe),
  };
}

type Knot = [age: number, value: Fixed];

interface Select {
  file: string;
  title: string;
  tables: Record<PrintedSex, string>;
  /** The factors turn the men's graduated 2nd order into each sex's 1st order. */
  factors: Record<PrintedSex, string[]>;
  /** The age groups give the inner knots, and `extend` adds the outer ones. */
  extend(groups: Knot[]): Knot[];
}

const valueAt = (knots: Knot[], n: number): Fixed => at(knots, n)[1];

const SELECTS: Select[] = [
  {
    file: "disabled-mortality",
    title: "disabled mortality",
    tables: { male: "Table 6", female: "Table 8" },
    factors: { male: ["0.70"], female: ["0.78", "0.67"] },
    extend: (groups) => [
      [15, div(mul(valueAt(groups, 0), fixed("2.0307")), fixed("5.3795"))],
      ...groups,
      [69, valueAt(groups, groups.length - 1)],
    ],
  },
  {
    file: "reactivation",
    title: "reactivation",
    tables: { male: "Table 10", female: "Table 12" },
    factors: { male: ["0.68"], female: ["0.90", "0.71"] },
    // The knot at age 15 has the value that the line through ages 22 and 27 takes at 20.
    extend: (groups) => [[15, valueAt(groups, 0) - (2n * (valueAt(groups, 1) - valueAt(groups, 0))) / 5n], ...groups],
  },
];

function selectTable(sex: PrintedSex, { file, title, tables, factors, extend }: Select): PrintedCheck {
  const groups = printedRows("dav1997", `reference/${file}-graduated-male.csv`);
  const factor = factors[sex].map(fixed).reduce(mul, ONE);
  const cells = range(1, 6).flatMap((year) => {
    const rows = rowsOf(file, sex).slice(year - 1);
    return cellsOf(rows, `year${year}`, atAge(sex, `, year ${year}`), () => {
      const curve = monotoneCubic(
        extend(groups.map((row) => [Number(row("age_from")) + 2, fixed(row(`year${year}`))])),
      );
      return perMille(rows.map((row) => mul(curve(Number(row("age"))), factor)));
    });
  });
  const tolerance = { units: 8, cause: "the knots are printed rounded" };
  const id = `dav1997/${file}/${sex}`;
  return { id, table: tables[sex], title: `${title} by monotone cubic interpolation`, tolerance, cells };
}

export const dav1997Recipes = (): PrintedCheck[] =>
  BOTH_SEXES.flatMap((sex) => [
    ...secondOrders(sex),
    firstOrder(sex),
    ...SELECTS.map((select) => selectTable(sex, select)),
  ]);

/** These checks show that two figures which no recipe covers are misprints. */
export function dav1997MisprintChecks(): PrintedCheck[] {
  const women = rowsOf("incidence", "female");
  const aged62 = women.filter((row) => row("age") === "62");
  const paidShare = (): Fixed[] => aged62.map((row) => div(fixed(row("paid_annuity")), fixed(row("insured_annuity"))));
  return [
    {
      id: "dav1997/raw-rate",
      table: "Table 1b",
      title: "raw rate as paid over insured annuity",
      cells: cellsOf(aged62, "raw", atAge("female"), () => perMille(paidShare())),
    },
    {
      id: "dav1997/comparison-column",
      table: "Table 22b",
      title: "column (7) as the 2nd order of Table 1b",
      cells: cellsOf(rowsOf("incidence-bv", "female").slice(0, 1), "buzmb", atAge("female"), () =>
        numbersIn(women, "second_order"),
      ),
    },
  ];
}
