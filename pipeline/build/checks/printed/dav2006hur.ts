import { annuitiesDue, discount } from "../../../actuarial/commutation.js";
import type { Fixed } from "../../../actuarial/fixed.js";
import { interestRate } from "../../../model/limits.js";
import { grundtafelIn, type Store, shiftIn } from "../../../model/store.js";
import { priced } from "../../../pricing/value.js";
import { at } from "../../../util/lists.js";
import type { PrintedCheck } from "../compare.js";
import { BOTH_SEXES, type PrintedSex, printedRows, printedTableName, rowsFor } from "../publication.js";

const HUR: string = "dav2006hur-1st";

interface Case {
  sex: PrintedSex;
  year: number;
  age: number;
  interest: string;
}

const annuity = (store: Store, table: string, basis: string, { sex, year, age, interest }: Case): Fixed =>
  priced(store, { table, basis, sex, born: year - age, age, interest }).single;

/**
 * Tables 10, 11, 14 and 15 do two things that `value` does not: they give the cohorts before the first one its
 * shift, and they read a technical age y < 0 as age 0 with |y| payments fewer.
 */
function shiftedAsPrinted(store: Store, each: Case): Fixed {
  const { sex, year, age, interest } = each;
  const cohort = Math.max(year - age, store.table(HUR).ageShift?.cohorts.from ?? 0);
  const y = age + shiftIn(store, HUR, sex, cohort);
  if (y >= 0) return annuity(store, HUR, "age-shift", { ...each, year: cohort + age });
  return at(annuitiesDue(grundtafelIn(store, HUR, sex).slice(0, y), discount(interestRate(interest))), 0);
}

function singlePremiums(store: Store, sex: PrintedSex): PrintedCheck[] {
  const rows = rowsFor(printedRows("dav2006hur", "reference/single-premiums-2006.csv"), sex);
  const columns = [
    ["generation", 6, "generation table", HUR, "aggregate"],
    ["dav2004r_aggregate", 6, "DAV 2004 R aggregate", "dav2004r-1st", "aggregate"],
    ["age_shift", 8, "age shift", HUR, "age-shift"],
  ] as const;
  return columns.map(([column, mensTable, title, table, basis]) => ({
    id: `dav2006hur/single-premiums/${sex}/${column}`,
    table: printedTableName(sex, mensTable),
    title: `single premiums 2006, ${title}`,
    projected: basis === "aggregate",
    needs: [table],
    cells: rows.map((row) => ({
      place: `${sex}, age ${row("age")}`,
      printed: row(column),
      compute: () => annuity(store, table, basis, { sex, year: 2006, age: Number(row("age")), interest: "2.75" }),
    })),
  }));
}

function annuities(store: Store, sex: PrintedSex, year: number, mensTable: number): PrintedCheck[] {
  const rows = rowsFor(printedRows("dav2006hur", "reference/annuities.csv"), sex).filter(
    (row) => Number(row("start_year")) === year,
  );
  const check = (column: string, title: string, compute: (each: Case) => Fixed): PrintedCheck => ({
    id: `dav2006hur/annuities-${year}/${sex}/${column}`,
    table: printedTableName(sex, mensTable),
    title: `annuities ${year}, ${title}`,
    needs: [HUR],
    cells: rows.map((row) => ({
      place: `${sex}, age ${row("age")}, ${row("interest_percent")} %`,
      printed: row(column),
      compute: () => compute({ sex, year, age: Number(row("age")), interest: row("interest_percent") }),
    })),
  });
  return [
    {
      ...check("generation", "generation table", (each) => annuity(store, HUR, "aggregate", each)),
      projected: true,
      tolerance: { units: 7, cause: "the printed values were computed on a base rounded to 5 places" },
    },
    check("age_shift", "age shift", (each) => shiftedAsPrinted(store, each)),
  ];
}

export const dav2006hurPrintedChecks = (store: Store): PrintedCheck[] =>
  BOTH_SEXES.flatMap((sex) => [
    ...singlePremiums(store, sex),
    ...annuities(store, sex, 2007, 10),
    ...annuities(store, sex, 2017, 14),
  ]);
