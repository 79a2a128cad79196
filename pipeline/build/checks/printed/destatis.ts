import { tailSums } from "../../../actuarial/age-vector.js";
import { survivorsOf } from "../../../actuarial/commutation.js";
import { div, type Fixed, mul, ONE } from "../../../actuarial/fixed.js";
import { byAge } from "../../../model/dataset.js";
import type { Sex } from "../../../model/manifest.js";
import { ratesIn, type Store } from "../../../model/store.js";
import type { Tolerance } from "../../../model/verification.js";
import type { ContractFields } from "../../../pricing/fields.js";
import { priced } from "../../../pricing/value.js";
import type { CsvRow } from "../../../util/csv.js";
import { at, cached } from "../../../util/lists.js";
import type { PrintedCell, PrintedCheck } from "../compare.js";
import { printedRows } from "../publication.js";

const TABLE: string = "destatis2003-05";
const ROUNDED: Tolerance = { units: 1, cause: "q is printed rounded, and the tail is not printed" };
const SUM: Tolerance = { units: 250, cause: "the tail above age 100 is not printed" };
const rowsOf = (file: string): CsvRow[] => printedRows("destatis2003-05", file);

type ByName = Record<string, Fixed[]>;
type Commuted = (sex: string, interest: string, column: string) => Fixed[];

function lifeTable(store: Store): PrintedCheck[] {
  const rows = rowsOf("life-table.csv");
  const known = new Map<string, ByName>();
  const functionsOf = (sex: string): ByName =>
    cached(known, sex, () => {
      const q = ratesIn(store, TABLE, sex as Sex);
      const l = survivorsOf(q);
      const d = l.map((alive, x) => mul(alive, at(q, x)));
      const years = l.map((alive, x) => alive - at(d, x) / 2n);
      const left = tailSums(years);
      const expectancy = left.map((total, x) => div(total, at(l, x)));
      const p = q.map((rate) => ONE - rate);
      return { p, l, d, person_years: years, person_years_left: left, life_expectancy: expectancy };
    });
  // Person-years at age 0 rest on infant deaths by month, which are not printed.
  const columns: [column: string, title: string, fromAge: number, tolerance?: Tolerance][] = [
    ["p", "probability of survival", 0],
    ["l", "survivors", 0, ROUNDED],
    ["d", "deaths", 0],
    ["person_years", "person-years", 1],
    ["person_years_left", "person-years left", 1, ROUNDED],
    ["life_expectancy", "life expectancy", 0],
  ];
  return columns.map(([column, title, fromAge, tolerance]) => ({
    id: `destatis/life-table/${column}`,
    table: "Life table",
    title,
    tolerance,
    needs: [TABLE],
    cells: rows
      .filter((row) => Number(row("age")) >= fromAge)
      .map((row) => ({
        place: `${row("sex")}, age ${row("age")}`,
        printed: row(column),
        compute: () => at(functionsOf(row("sex"))[column] ?? [], Number(row("age"))),
      })),
  }));
}

function commutations(commuted: Commuted): PrintedCheck[] {
  const rows = rowsOf("reference/commutation.csv");
  const columns: [printed: string, delivered: string, tolerance: Tolerance][] = [
    ["l", "survivors", ROUNDED],
    ["D", "D", { units: 3, cause: "q is printed rounded" }],
    ["N", "N", SUM],
    ["annuity_due", "annuity_due", ROUNDED],
    ["annuity_due_monthly", "annuity_due_monthly", ROUNDED],
  ];
  return [...new Set(rows.map((row) => row("interest_percent")))].flatMap((interest) => {
    const page = rows.filter((row) => row("interest_percent") === interest);
    return columns.map(([printed, delivered, tolerance]) => ({
      id: `destatis/commutation/${interest}/${delivered}`,
      table: `Commutation at ${interest} %`,
      title: delivered.replaceAll("_", " "),
      tolerance,
      needs: [TABLE],
      cells: page.map((row) => ({
        place: `${row("sex")}, age ${row("age")}`,
        printed: row(printed),
        compute: () => at(commuted(row("sex"), interest, delivered), Number(row("age"))),
      })),
    }));
  });
}

const reduction = (commuted: Commuted, interest: string): Fixed =>
  at(commuted("male", interest, "annuity_due"), 0) - at(commuted("male", interest, "annuity_due_monthly"), 0);

/** A worked example describes its contract in words such as "woman 70; deferred 5 years; price 200000". */
function contractOf(description: string, quantity: string): ContractFields {
  const number = (pattern: RegExp): number | undefined => Number(pattern.exec(description)?.[1]) || undefined;
  const [first, second] = [...description.matchAll(/(man|woman) (\d+)(?: keeps (\d+)%)?/g)].map(
    ([, who, age, kept]) => ({
      sex: who === "man" ? "male" : "female",
      age: Number(age),
      share: Number(kept ?? 0) / 100,
    }),
  );
  const monthly = quantity.includes("monthly") || description.includes("a month");
  return {
    table: TABLE,
    interest: "5.00",
    sex: first?.sex,
    age: first?.age,
    paymentsPerYear: monthly ? 12 : 1,
    ...(second && { share: first?.share, secondSex: second.sex, secondAge: second.age, secondShare: second.share }),
    annuityStart: (first?.age ?? 0) + (number(/deferred (\d+)/) ?? 0),
    term: number(/at most (\d+)/),
    price: number(/price (\d+)/),
    payment: number(/(\d+) a (?:year|month)/),
    factorPlaces: quantity.startsWith("annuity") ? undefined : 3,
  };
}

function workedExamples(store: Store, commuted: Commuted): PrintedCheck[] {
  const cellOf = (row: CsvRow): PrintedCell => ({
    place: `${row("section")}, ${row("case")}, ${row("quantity")}`,
    printed: row("printed"),
    compute: () => {
      const quantity = row("quantity");
      if (quantity === "k12") return reduction(commuted, "5.00");
      const fields = contractOf(row("case"), quantity);
      if (/^[DN]$/.test(quantity)) return at(commuted(String(fields.sex), "5.00", quantity), Number(fields.age));
      const { single, annuity } = priced(store, fields);
      if (quantity.endsWith("payment")) return annuity / BigInt(fields.paymentsPerYear ?? 1);
      return quantity === "price" ? mul(annuity, single) : single;
    },
  });
  const rows = rowsOf("reference/worked-examples.csv");
  const cells = (sums: boolean): PrintedCell[] => rows.filter((row) => (row("quantity") === "N") === sums).map(cellOf);
  const common = { table: "Section 3", needs: [TABLE] };
  return [
    { id: "destatis/worked-examples", title: "worked examples", ...common, cells: cells(false) },
    { id: "destatis/worked-examples/N", title: "worked examples, N", ...common, tolerance: SUM, cells: cells(true) },
  ];
}

export function destatisPrintedChecks(store: Store): PrintedCheck[] {
  const known = new Map<string, Fixed[]>();
  const commuted: Commuted = (sex, interest, column) =>
    cached(known, `${sex} ${interest} ${column}`, () =>
      byAge(store.read({ table: TABLE, kind: "commutation", sex: sex as Sex, interest }), column),
    );
  const reductions: PrintedCheck = {
    id: "destatis/monthly-reduction",
    table: "Section 5",
    title: "k(12)",
    needs: [TABLE],
    cells: rowsOf("reference/monthly-reduction.csv").map((row) => ({
      place: `${row("interest_percent")} %`,
      printed: row("k12"),
      compute: () => reduction(commuted, row("interest_percent")),
    })),
  };
  return [...lifeTable(store), ...commutations(commuted), ...workedExamples(store, commuted), reductions];
}
