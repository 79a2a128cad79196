import { format } from "../actuarial/fixed.js";
import type { Store } from "../model/store.js";
import type { Day } from "../readers/formats/dates.js";
import { optionName } from "../util/option-names.js";
import { termsAtBalanceDate } from "./balance/position.js";
import {
  addBalanceAmounts,
  BALANCE_WARNINGS,
  type BalanceAmounts,
  type BalanceSheetDay,
  balanceSheetDayOf,
  COLLECTION_COSTS_NOTE,
  markIfOffer,
  wholeAgesWarning,
} from "./balance/shown.js";
import { refuseField, yearIn } from "./cells.js";
import { type Terms, termsOf } from "./contract.js";
import { dayInCell } from "./dates.js";
import { type ContractFields, DATED_AGES } from "./fields.js";
import { type Reference, yearlyReferences } from "./reference.js";
import { annuityBehindFund, isUnitLinked } from "./top-up/fund.js";
import type { ReservesNow } from "./top-up/reserves.js";
import { type RunOffYear, runOffOf, runOffYears, whyNoRunOff } from "./top-up/run-off.js";
import type { PricedContract } from "./top-up/side.js";
import { addTopUp, amountPlacesOf, type TopUp, tariffReserve } from "./top-up/top-up.js";
import { addTopUpWarnings } from "./top-up/warnings.js";
import { type ContractValues, contractValuesOf, priceOf, type SkippedValues } from "./value.js";
import { addWarning, fieldWarningsOf } from "./warnings.js";
import { addZzr, type InterestReserve, ZZR_READING_NOTE } from "./zzr/zzr.js";

export interface Setting {
  /** Adds the reserve for each year. */
  reserves?: boolean;
  /** A contract that starts now has a reserve too, so that a total can cover it. */
  alwaysReserve?: boolean;
  skipped?: SkippedValues;
  /** Adds the top-up against this basis. */
  reference?: Reference;
  /** The end of this year is the valuation date of a contract that gives neither a date nor an age. */
  balanceYear?: number;
  /** The reserve is that at the end of this day, and not at an anniversary. */
  balanceDate?: Day;
  /** Adds the Zinszusatzreserve for this reference rate, in percent. */
  zzr?: string;
}

export interface Evaluation extends ContractValues, BalanceAmounts, TopUp, InterestReserve {
  runOff?: RunOffYear[];
  /** With a balance date: the two anniversaries around it. */
  balance?: BalanceSheetDay;
  /** What there is to say of the method. */
  notes?: string[];
}

/** A balance sheet stands between two years, and the tables count a life born in τ as x years old in τ + x. */
function atYearEnd(fields: ContractFields, year: number): ContractFields {
  const dated = { ...fields };
  const [born, secondBorn] = [yearIn(fields.born), yearIn(fields.secondBorn)];
  if (born !== undefined) dated.age ??= year + 1 - born;
  if (secondBorn !== undefined) dated.secondAge ??= year + 1 - secondBorn;
  if (dated.age === undefined || (dated.secondBorn !== undefined && dated.secondAge === undefined))
    dated.date ??= `${year}-12-31`;
  return dated;
}

/** True where a given age lies in another year than the balance sheet. That may be meant, so it is only pointed out. */
export const isOffYear = ({ born, age }: ContractValues, { balanceYear, balanceDate }: Setting): boolean =>
  !balanceDate && born !== undefined && balanceYear !== undefined && Math.abs(born + age - balanceYear) > 1;

function valuesOfFund(store: Store, given: Terms, { reserves, reference, skipped }: Setting): Appraisal {
  if (reserves)
    refuseField(
      "fund",
      `its future value is not known, so it has no reserves by age. Leave out ${optionName("reserves")}.`,
    );
  const terms = annuityBehindFund(store, given);
  const policy = { store, terms, old: priceOf(store, terms) };
  // The premiums of an annuity of 1 say nothing about a fund.
  const { singlePremium, grossSinglePremium, ...values } = contractValuesOf(store, terms, policy.old, {
    reserve: false,
    skipped,
  });
  if (given.inherited && reference) addTopUpWarnings(values, "inheritedFund");
  if (given.premium && !given.paidUp) addTopUpWarnings(values, "fundPremiums");
  return { policy, values };
}

function valuesOfPolicy(store: Store, terms: Terms, { reserves, reference, skipped }: Setting): Appraisal {
  const old = priceOf(store, terms);
  const values = contractValuesOf(store, terms, old, {
    reserve: !reference && !terms.balance,
    reserves,
    skipped,
  });
  return { policy: { store, terms, old }, values };
}

/** An appraisal has a contract's values without the run-off, and the priced contract for a portfolio's totals. */
export interface Appraisal {
  values: Evaluation;
  policy: PricedContract;
  /** Today's reserve on another basis is available only with a reference. */
  reserveOn?: ReservesNow;
}

function termsIn(fields: ContractFields, { balanceDate, balanceYear }: Setting): Terms {
  if (balanceDate) return termsAtBalanceDate(fields, balanceDate);
  return termsOf(balanceYear === undefined ? fields : atYearEnd(fields, balanceYear));
}

function dateWarningOf(fields: ContractFields, { balance }: Terms): string | undefined {
  if (balance?.isEntryMoved) return BALANCE_WARNINGS.movedEntry;
  if (balance) return balance.origin ? undefined : BALANCE_WARNINGS.noAnniversary;
  return DATED_AGES.some((field) => dayInCell(fields[field], field)) ? wholeAgesWarning() : undefined;
}

export function appraise(store: Store, fields: ContractFields, setting: Setting): Appraisal {
  const { reference, zzr } = setting;
  const terms = termsIn(fields, setting);
  const hasFund = isUnitLinked(terms);
  const { policy, values } = (hasFund ? valuesOfFund : valuesOfPolicy)(store, terms, setting);
  for (const warning of fieldWarningsOf(fields, terms, setting.balanceYear)) addWarning(values, warning);
  markIfOffer(values, policy);
  const dateWarning = dateWarningOf(fields, terms);
  if (dateWarning) addWarning(values, dateWarning);
  const reserveOn = reference && addTopUp(values, policy, reference);
  if (hasFund || terms.balance || zzr || setting.alwaysReserve)
    values.reserve ??= format(tariffReserve(policy), amountPlacesOf(policy));
  if (terms.balance) addBalanceAmounts(values, policy);
  if (zzr) addZzr(values, policy, zzr, reference);
  return { policy, values, reserveOn };
}

export function evaluate(store: Store, fields: ContractFields, setting: Setting): Evaluation {
  const { policy, values } = appraise(store, fields, setting);
  const { balance } = policy.terms;
  if (balance && setting.balanceDate) {
    values.balance = balanceSheetDayOf(policy, balance, setting.balanceDate);
    if (Number(values.unearnedPremium) > 0) values.notes = [...(values.notes ?? []), COLLECTION_COSTS_NOTE];
    if (setting.zzr) values.notes = [...(values.notes ?? []), ZZR_READING_NOTE];
  }
  if (!setting.reference?.runOff) return values;
  const reason = whyNoRunOff(policy);
  if (reason) refuseField("runOff", `${reason}, so this contract has no run-off.`);
  const [references, places] = [yearlyReferences(setting.reference), amountPlacesOf(policy)];
  values.runOff = runOffYears(runOffOf(policy, references, places), references, places, setting.balanceYear);
  return values;
}
