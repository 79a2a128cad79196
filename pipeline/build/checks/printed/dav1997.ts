import { div, type Fixed, fixed, format, placesOf } from "../../../actuarial/fixed.js";
import { byAge, type Dataset, unitsOf, valueAt } from "../../../model/dataset.js";
import { type Store, whyAbsent } from "../../../model/store.js";
import { priced, reserveOf } from "../../../pricing/value.js";
import type { CsvRow } from "../../../util/csv.js";
import { NotAvailable, Refusal } from "../../../util/errors.js";
import { at, cached } from "../../../util/lists.js";
import type { PrintedCheck } from "../compare.js";
import { BOTH_SEXES, type PrintedSex, printedRows, printedTableName, rowsFor } from "../publication.js";

const BU: string = "dav1997";
const rowsOf = (file: string, sex: PrintedSex): CsvRow[] =>
  rowsFor(printedRows("dav1997", `reference/${file}.csv`), sex);
const placeOf = (row: CsvRow): string => `${row("sex")}, entry age ${row("entry_age")}, end age ${row("end_age")}`;

const disabledAnnuities = (store: Store, sex: PrintedSex, known: Map<string, Dataset> = new Map()): PrintedCheck => ({
  id: `dav1997/disabled-annuities/${sex}`,
  table: printedTableName(sex, 13),
  title: "disabled annuities at 4 %",
  tolerance: { units: 1, cause: "the printed rates are rounded" },
  needs: [BU],
  cells: rowsOf("disabled-annuities", sex).map((row) => ({
    place: placeOf(row),
    printed: row("dav1997_at_4"),
    compute: () => {
      const key = { table: BU, kind: "disabled", sex, interest: "4.00" } as const;
      const reason = whyAbsent(store.table(BU), { ...key, endAge: Number(row("end_age")) });
      if (reason) throw new NotAvailable(reason);
      const dataset = cached(known, sex, () => store.read(key));
      const firstRow = unitsOf(dataset, "entry_age").indexOf(Number(row("entry_age")));
      return valueAt(dataset, `annuity_due_${row("end_age")}`, firstRow);
    },
  })),
});

const activeValues = (store: Store, sex: PrintedSex, file: string, column: string, mensTable: number): PrintedCheck[] =>
  Object.entries({ dav1997_at_3_5: "3.50", dav1997_at_4: "4.00" }).map(([printed, interest]) => ({
    id: `dav1997/${file}/${sex}/${interest}`,
    table: printedTableName(sex, mensTable),
    title: `${file.replace("-", " ")} at ${interest} %`,
    needs: [BU],
    supplied: "dav1994t",
    cells: rowsOf(file, sex).map((row) => ({
      place: placeOf(row),
      printed: row(printed),
      compute: () => {
        const dataset = store.read({ table: BU, kind: "actives", sex, interest, endAge: Number(row("end_age")) });
        return at(byAge(dataset, column), Number(row("entry_age")));
      },
    })),
  }));

/** The old premium rests on tables that are not printed, so it is solved from the printed reserve at duration 0. */
function reserveAt(store: Store, sex: PrintedSex, age: number, endAge: number, first: string, duration: number): Fixed {
  const contract = priced(store, { table: BU, sex, age, endAge, interest: "4.00", payment: 1000 });
  const premium = div(1000n * contract.single - fixed(first), contract.valuation.premiums(age, contract.tariff));
  const printed = rowsOf("net-premiums", sex).find(
    (row) => Number(row("entry_age")) === age && Number(row("end_age")) === endAge,
  )?.("ix90_at_3_5");
  const solved = format(premium / 1000n, placesOf(printed ?? ""));
  if (solved !== printed)
    throw new Refusal(`the old premium is printed as ${printed}, but the reserve gives ${solved}`);
  return reserveOf({ ...contract, premium }, age + duration);
}

function reserves(store: Store): PrintedCheck[] {
  const column = "dav1997_at_4_old_premium";
  const all = printedRows("dav1997", "reference/reserves.csv");
  return Object.entries({ 19: 20, 20: 40 }).flatMap(([number, age]) =>
    Object.entries({ a: 65, b: 60, c: 55 }).map(([letter, endAge]) => ({
      id: `dav1997/reserves/${age}-${endAge}`,
      table: `Table ${number}${letter}`,
      title: "reserves on the new basis with the old premium",
      tolerance: { units: 1, cause: "the old premium is solved from the rounded reserve at duration 0" },
      needs: [BU],
      supplied: "dav1994t",
      cells: BOTH_SEXES.flatMap((sex) => {
        const rows = rowsFor(all, sex).filter(
          (row) => Number(row("entry_age")) === age && Number(row("term")) === endAge - age,
        );
        return rows.slice(1).map((row) => ({
          place: `${sex}, duration ${row("duration")}`,
          printed: row(column),
          compute: () => reserveAt(store, sex, age, endAge, at(rows, 0)(column), Number(row("duration"))),
        }));
      }),
    })),
  );
}

export const dav1997PrintedChecks = (store: Store): PrintedCheck[] => [
  ...BOTH_SEXES.flatMap((sex) => [
    disabledAnnuities(store, sex),
    ...activeValues(store, sex, "benefit-values", "benefit_value", 15),
    ...activeValues(store, sex, "net-premiums", "net_premium", 17),
  ]),
  ...reserves(store),
];
