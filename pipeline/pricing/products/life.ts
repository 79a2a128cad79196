// What the products on a life table share: the insured's rates, and the premiums on them.

import { shiftedRates } from "../../actuarial/age-shift.js";
import {
  type DecrementTable,
  decrementTable,
  type Life,
  plainLife,
  premiumAnnuity,
  ratioOfD,
} from "../../actuarial/annuity.js";
import { discount } from "../../actuarial/commutation.js";
import { type Fixed, mul, ONE } from "../../actuarial/fixed.js";
import { refundValue } from "../../actuarial/insurance.js";
import type { Phase } from "../../actuarial/projection.js";
import { interestRate } from "../../model/limits.js";
import type { TableInfo } from "../../model/manifest.js";
import { factorsIn, grundtafelIn, ratesIn, type Store, shiftIn } from "../../model/store.js";
import { InputError, NotAvailable } from "../../util/errors.js";
import { type Basis, refuseField } from "../cells.js";
import type { Person, Terms } from "../contract.js";
import { BYTES, onceByAge, sharedTable, sharedValue } from "../memory.js";
import { reductionFor, servedSex, type Valuation } from "./product.js";

/** A descriptor's factors are held against its base. A worsening trend can still take f · q to 1 in a later cohort. */
function checkSelection({ payment, factors, start }: Life, { id }: TableInfo, { sex, cohort }: Person): void {
  const year = factors.findIndex((factor, t) => {
    const q = payment.q[start + t] ?? ONE;
    return factor > ONE && q < ONE && mul(factor, q) >= ONE;
  });
  if (year < 0) return;
  throw new InputError(
    `table ${id}`,
    `the selection factor of year ${year + 1} takes the rate of ${sex} cohort ${cohort} to 1 or more at age ${start + year}. Correct the factor or the trend.`,
  );
}

export function lifeOf(
  store: Store,
  table: TableInfo,
  terms: Terms,
  person: Person,
  basis: Basis,
  start: number,
): Life {
  const { id } = table;
  const sex = servedSex(table, person.sex);
  const cohort =
    table.cohorts || (basis === "age-shift" && table.ageShift)
      ? (person.cohort ??
        refuseField(person === terms ? "born" : "secondBorn", `${id} goes by year of birth. Give it.`))
      : 0;
  const decrements = (name: string, rates: () => Fixed[]): DecrementTable =>
    sharedTable(store, `${id} ${sex} ${name} at ${terms.interest}`, BYTES.table, () =>
      decrementTable(
        sharedTable(store, `${id} ${sex} ${name}`, BYTES.column, rates),
        discount(interestRate(terms.interest)),
      ),
    );
  const ofPhase = (phase: Phase): DecrementTable =>
    decrements(`${cohort} ${phase}`, () => ratesIn(store, id, sex, cohort, phase));
  if (basis === "aggregate") return plainLife(ofPhase("A"), start);
  if (basis === "select") {
    if (!table.select) throw new NotAvailable(`${id} has no selection, only the aggregate basis`);
    const factors = factorsIn(store, id, sex);
    const life = { deferral: ofPhase("A"), payment: ofPhase("R"), factors, start };
    checkSelection(life, table, person);
    return life;
  }
  const shift = sharedTable(store, `${id} ${sex} ${cohort} shift`, BYTES.value, () => shiftIn(store, id, sex, cohort));
  return plainLife(
    decrements(`shift ${shift}`, () => shiftedRates(grundtafelIn(store, id, sex), shift, table.firstAge)),
    start,
  );
}

/** The years before a life's start: its premiums, their refund, and D(start)/D(age). */
export interface Deferral extends Pick<Valuation, "premiums" | "refund"> {
  toStart(age: number): Fixed;
}

/** Only premiums up to the start are cached, by their number in a year. Other terms are too many, and quick to compute. */
export function deferralOf({ deferral: rates, start }: Life, interest: string): Deferral {
  const usual: ((years: number) => Fixed)[] = [];
  const toStart = onceByAge((years) => ratioOfD(rates, start - years, start));
  return {
    toStart: (age) => toStart(start - age),
    premiums(age, { until, perYear }) {
      if (age >= until) return 0n;
      if (until !== start) return premiumAnnuity(rates, age, until, reductionFor(perYear, interest));
      usual[perYear] ??= onceByAge((years) =>
        premiumAnnuity(rates, start - years, start, reductionFor(perYear, interest)),
      );
      return usual[perYear](start - age);
    },
    refund: (age, { entryAge, until }) =>
      refundValue(rates, age, start, Math.min(age, until) - entryAge, Math.max(0, until - age)),
  };
}

/** A life on a table, with all that does not depend on its benefits. */
export interface Insured extends Deferral, Pick<Person, "sex" | "cohort"> {
  table: TableInfo;
  life: Life;
}

/** A Grundtafel has no calendar years, so on the age-shift basis no year of birth puts an age before the base year. */
export const inCalendar = (person: Person, basis: Basis): Pick<Person, "sex" | "cohort"> =>
  basis === "age-shift" ? { sex: person.sex } : person;

const INSURED_BYTES: number = 1500;

/** All benefits that start at the same age share one insured life. */
export function insuredOf(
  store: Store,
  table: TableInfo,
  terms: Terms,
  person: Person,
  basis: Basis,
  start: number,
): Insured {
  const { sex, cohort } = person;
  const key = `life ${table.id} ${sex} ${cohort} ${terms.interest} ${basis} ${start}`;
  return sharedValue(store, key, INSURED_BYTES, () => {
    const life = lifeOf(store, table, terms, person, basis, start);
    return { table, sex, cohort: inCalendar(person, basis).cohort, life, ...deferralOf(life, terms.interest) };
  });
}

export function refuseDisability({ disabledAt }: Terms, { id }: TableInfo): void {
  if (disabledAt !== undefined)
    refuseField("disabledAt", `this is for BU, and ${id} is a life table. Check the table.`);
}
