// Each commutation sheet rests on sheets of rates of the same table.
import { InputError } from "../../../../util/errors.js";
import { at, cachedFor, range } from "../../../../util/lists.js";
import type { Sheet, SheetColumn, SheetKey, SheetKind } from "../contract.js";
import { columnOf, type Room } from "../sheets/cells.js";
import { formFor, type Outline } from "../sheets/forms.js";
import { activeColumns, type DisabilityBasis, disabledColumns } from "./disability.js";
import { interestOf } from "./interest.js";
import { fillLife } from "./life.js";
import { fromColumn, ONE, roundInto, times, type Wide } from "./wide.js";

/** The key names a sheet of the same table without a rate of interest. A missing sheet throws NotAvailable. */
export type RatesOf = (key: SheetKey) => Sheet;

function lifeRates({ id, select }: Outline, { kind, sex = "unisex", cohort }: SheetKey, ratesOf: RatesOf): SheetColumn {
  if (kind === "commutation-grundtafel") return columnOf(ratesOf({ table: id, kind: "grundtafel" }), sex);
  const name = kind === "commutation-select" ? "qR" : select ? "qA" : "q";
  return columnOf(ratesOf({ table: id, kind: "rates", sex, cohort }), name);
}

export function commutationForm(table: Outline, key: SheetKey, ratesOf: RatesOf, room: Room): Sheet {
  if (key.kind !== "commutation-grundtafel") return formFor(table, key, room);
  return formFor(table, key, room, table.firstAge + lifeRates(table, key, ratesOf).whole.indexOf(1));
}

const knownFactors: WeakMap<SheetColumn, Wide[]> = new WeakMap();

function factorsOf({ id, selection, firstAge, lastAge }: Outline, key: SheetKey, ratesOf: RatesOf): Wide[] {
  if (!selection) return [];
  const { sex = "unisex" } = key;
  const sheet = ratesOf({ table: id, kind: "selection-factors" });
  const column = columnOf(sheet, sex);
  return cachedFor(knownFactors, column, () => {
    const [first, last] = [columnOf(sheet, "first_year").whole, columnOf(sheet, "last_year").whole];
    const factors = fromColumn(column);
    const years = range(1, Math.min(Math.max(...last), (lastAge[sex] ?? 0) - firstAge + 1));
    return years.map((k) => factors.find((_, row) => (first[row] ?? 0) <= k && k <= (last[row] ?? 0)) ?? ONE);
  });
}

const knownRates: WeakMap<Sheet, Pick<DisabilityBasis, "incidence" | "staysDisabled">> = new WeakMap();

function disabilityBasis(
  { id, firstAge }: Outline,
  { sex, interest = "" }: SheetKey,
  ratesOf: RatesOf,
): DisabilityBasis {
  const sheet = (kind: SheetKind): Sheet => ratesOf({ table: id, kind, sex });
  const columns = (kind: SheetKind): Wide[][] => sheet(kind).columns.slice(1).map(fromColumn);
  const rates = cachedFor(knownRates, sheet("incidence"), () => {
    const reactivation = columns("reactivation");
    return {
      incidence: at(columns("incidence"), 0),
      staysDisabled: columns("disabled-mortality").map((year, k) =>
        year.map((dies, row) => times(ONE - dies, ONE - at(at(reactivation, k), row))),
      ),
    };
  });
  return { firstAge, v: interestOf(interest).v, ...rates };
}

/** The form is filled with the numbers that are due. `activeMortality` gives q for the rows of an `actives` sheet. */
export function commute(table: Outline, form: Sheet, ratesOf: RatesOf, activeMortality: () => Wide[]): Sheet {
  const { key } = form;
  if (!table.disability) {
    fillLife(form, {
      firstAge: table.firstAge,
      rates: lifeRates(table, key, ratesOf),
      interest: interestOf(key.interest ?? ""),
      factors: key.kind === "commutation-select" ? factorsOf(table, key, ratesOf) : undefined,
    });
    return form;
  }
  const basis = disabilityBasis(table, key, ratesOf);
  if (key.kind === "actives" && form.rows > at(basis.staysDisabled, 0).length)
    throw new InputError("", `the end age ${key.endAge} lies past the rates of the disabled`);
  const columns =
    key.kind === "actives"
      ? activeColumns(basis, activeMortality())
      : disabledColumns(basis, table.actives?.endAges ?? []);
  for (const column of form.columns) if (!column.index) roundInto(column, columns[column.name] ?? []);
  return form;
}
