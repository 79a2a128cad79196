import { type Fixed, ONE, sum, whole } from "../../../actuarial/fixed.js";
import { improvement } from "../../../actuarial/projection.js";
import { byAge } from "../../../model/dataset.js";
import { grundtafelIn, type Store, shiftIn } from "../../../model/store.js";
import type { ContractFields } from "../../../pricing/fields.js";
import { type Priced, priced, reserveOf } from "../../../pricing/value.js";
import type { CsvRow } from "../../../util/csv.js";
import { at, cached, range } from "../../../util/lists.js";
import type { PrintedCheck } from "../compare.js";
import { BOTH_SEXES, printedRows, printedTableName, rowsFor } from "../publication.js";

const FIRST: string = "dav2004r-1st";
const rowsOf = (file: string): CsvRow[] => printedRows("dav2004r", `reference/${file}.csv`);

/** Anhang 2: contracts start in 2005 at 2.75 %, and are paid yearly in advance. */
const contract = (store: Store, basis: ContractFields, sex: string, age: number, annuityStart: number): Priced =>
  priced(store, { ...basis, sex, born: 2005 - age, age, annuityStart, interest: "2.75" });

/** Each table in Anhang 2 A has these four columns. */
const COLUMNS: [column: string, basis: ContractFields & { table: string }, more: Partial<PrintedCheck>][] = [
  ["select", { table: FIRST, basis: "select" }, { projected: true }],
  ["aggregate", { table: FIRST, basis: "aggregate" }, { projected: true }],
  ["age_shift", { table: FIRST, basis: "age-shift" }, {}],
  [
    "dav1994r",
    { table: "dav1994r" },
    { projected: true, supplied: "dav1994r", tolerance: { units: 1, cause: "the trend of DAV 1994 R is rounded" } },
  ],
];

interface Sheet {
  file: string;
  mensTable: number;
  place(row: CsvRow): string;
  compute(price: (age: number, annuityStart: number) => Priced, row: CsvRow): Fixed;
}

const deferredPlace = (row: CsvRow): string =>
  `entry age ${row("entry_age")}, annuity from ${row("annuity_start_age")}`;
const deferredAges = (row: CsvRow): [number, number] => [Number(row("entry_age")), Number(row("annuity_start_age"))];

const SHEETS: Sheet[] = [
  {
    file: "annual-premiums",
    mensTable: 1,
    place: deferredPlace,
    compute: (price, row) => 100n * price(...deferredAges(row)).premium,
  },
  {
    file: "single-premiums",
    mensTable: 3,
    place: (row) => `age ${row("age")}`,
    compute: (price, row) => price(Number(row("age")), Number(row("age"))).single,
  },
  {
    file: "deferred-annuities",
    mensTable: 5,
    place: deferredPlace,
    compute: (price, row) => price(...deferredAges(row)).single,
  },
  {
    file: "reserves",
    mensTable: 7,
    place: (row) => `duration ${row("duration")}`,
    compute: (price, row) => reserveOf(price(30, 65), 30 + Number(row("duration"))),
  },
];

function premiums(store: Store): PrintedCheck[] {
  const known = new Map<string, Priced>();
  return SHEETS.flatMap(({ file, mensTable, place, compute }) => {
    const rows = rowsOf(file);
    return BOTH_SEXES.flatMap((sex) =>
      COLUMNS.map(([column, basis, more]) => ({
        id: `dav2004r/${file}/${sex}/${column}`,
        table: printedTableName(sex, mensTable, "Anhang 2 A, "),
        title: `${file.replace("-", " ")}, ${column === "dav1994r" ? "DAV 1994 R" : column.replace("_", " ")}`,
        needs: [basis.table],
        ...more,
        cells: rowsFor(rows, sex).map((row) => ({
          place: `${sex}, ${place(row)}`,
          printed: row(column),
          compute: () =>
            compute(
              (age, start) =>
                cached(known, `${column} ${sex} ${age} ${start}`, () => contract(store, basis, sex, age, start)),
              row,
            ),
        })),
      })),
    );
  });
}

const international = (store: Store): PrintedCheck => ({
  id: "dav2004r/international",
  table: "Anhang 2 B",
  title: "international comparison, DAV column",
  projected: true,
  needs: [FIRST],
  cells: rowsOf("international").map((row) => ({
    place: `${row("sex")}, ${deferredPlace(row)}, ${row("premium")} premium`,
    printed: row("select"),
    compute: () => {
      const { single, premium } = contract(store, { table: FIRST }, row("sex"), ...deferredAges(row));
      return row("premium") === "single" ? single : premium;
    },
  })),
});

function improvements(store: Store): PrintedCheck[] {
  const rows = rowsOf("improvement-percent");
  const columns = [
    ["trend_1st", "1st order", FIRST, ""],
    ["start_2nd", "2nd-order start trend", "dav2004r-2nd", ""],
    ["target_2nd", "2nd-order target trend", "dav2004r-2nd", "target_"],
  ] as const;
  return columns.map(([column, title, table, prefix]) => ({
    id: `dav2004r/improvement/${column}`,
    table: "Anhang 15 B",
    title: `improvement in percent, ${title}`,
    needs: [table],
    cells: rows.map((row) => ({
      place: `${row("sex")}, age ${row("age")}`,
      printed: row(column),
      compute: () => {
        const trend = byAge(store.read({ table, kind: "trend" }), prefix + row("sex"));
        const [from = 0, to = from] = row("age").split("-").map(Number);
        return (100n * sum(range(from, to).map((x) => improvement(at(trend, x))))) / BigInt(to - from + 1);
      },
    })),
  }));
}

export const ageShiftSet = (store: Store): PrintedCheck[] => [
  {
    id: "dav2004r/grundtafel",
    table: "Anhang 1 C, Table 1",
    title: "Grundtafel",
    needs: [FIRST],
    cells: BOTH_SEXES.flatMap((sex) =>
      rowsOf("grundtafel").map((row) => ({
        place: `${sex}, age ${row("age")}`,
        printed: row(sex),
        compute: () => grundtafelIn(store, FIRST, sex)[Number(row("age"))] ?? ONE,
      })),
    ),
  },
  {
    id: "dav2004r/age-shifts",
    table: "Anhang 1 C, Table 2",
    title: "age shifts",
    needs: [FIRST],
    cells: BOTH_SEXES.flatMap((sex) =>
      rowsOf("age-shift").map((row) => ({
        place: `${sex}, born ${row("birth_year")}`,
        printed: row(sex),
        compute: () => whole(shiftIn(store, FIRST, sex, Number(row("birth_year")))),
      })),
    ),
  },
];

export const dav2004rPrintedChecks = (store: Store): PrintedCheck[] => [
  ...ageShiftSet(store),
  ...premiums(store),
  international(store),
  ...improvements(store),
];
