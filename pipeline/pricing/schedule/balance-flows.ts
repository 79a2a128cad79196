// From the plain sums at two anniversaries to the reserve at the balance date between them.

import { div, type Fixed, mul, ONE, sum } from "../../actuarial/fixed.js";
import { discountOver } from "./bases.js";
import {
  amountDueAt,
  type ContractAtAge,
  isPremiumDue,
  type PlainContract,
  reserveFromFlows,
  viewOf,
} from "./contract-flows.js";
import type { PolicyYear } from "./policy-year.js";
import { hasFlowsAt } from "./stream.js";

/** One reserve, with what it is made from. */
export interface PlainReserve {
  reserve: Fixed;
  /** The contract at the age now. At a balance date these are the two anniversaries. */
  anniversaries: { view: ContractAtAge; reserve: Fixed }[];
  accrual: Fixed;
  /** In the last year of an annuity: each payment that is still due, by its years since the anniversary. */
  stillDue?: { s: Fixed; value: Fixed }[];
}

/** The part of the year that has been paid for and has not passed. In arrears it is negative. */
export const paidBeyond = (year: PolicyYear, perYear: number, arrears: boolean): Fixed =>
  (ONE * BigInt(year.paymentsMade(perYear, arrears))) / BigInt(perYear) - year.h;

export const isAnnuityPaid = ({ cover, from }: ContractAtAge): boolean =>
  cover.paysAnnuity === true && cover.isDue(from);

const annuityWithCosts = ({ priced, from }: ContractAtAge): Fixed =>
  mul(amountDueAt(priced, from), ONE + priced.tariff.gamma);

/** The rate of a guaranteed year's stream is 0, and the other streams pay nothing in such a year. */
function stillDueIn(view: ContractAtAge, year: PolicyYear): NonNullable<PlainReserve["stillDue"]> {
  const { cover, terms, from } = view;
  const { paymentsPerYear: m, arrears } = terms;
  const chanceOf = (s: Fixed): Fixed =>
    sum(
      cover.factors.flatMap(({ weight, streams }) =>
        streams
          .filter((stream) => hasFlowsAt(stream, from))
          .map(({ rate }) => {
            const living = ONE - mul(year.h, rate(from));
            return living === 0n ? 0n : mul(weight, div(ONE - mul(s, rate(from)), living));
          }),
      ),
    );
  return (terms.lastYear?.dues ?? []).slice(year.paymentsMade(m, arrears)).map((s) => ({
    s,
    value: mul(mul(annuityWithCosts(view), discountOver(cover.v(from), s - year.h)), chanceOf(s)) / BigInt(m),
  }));
}

/** A contract without dates stands, at 31 December, on the next day's anniversary. Nothing of that year is paid yet. */
export const isWithinYear = (year?: PolicyYear): year is PolicyYear =>
  year !== undefined && year.paymentsMade(1, false) > 0;

export const isContractRunning = ({ year }: PlainContract): boolean => (year?.standing ?? "running") === "running";

/** A contract that owes premiums, and has neither an entry nor a premium, is only an offer. */
export function inItsYear(contract: PlainContract, year?: PolicyYear): PlainContract {
  const { terms } = contract;
  if (!isWithinYear(year) || year.standing !== "running") return { ...contract, year };
  const hasNoEntry = (terms.entryAge ?? terms.premium ?? terms.price) === undefined;
  const isOffer = hasNoEntry && isPremiumDue(viewOf(contract, terms, terms.age), terms.age);
  return { ...contract, year: isOffer ? { ...year, standing: "not begun" } : year };
}

export const NO_RESERVE: PlainReserve = { reserve: 0n, anniversaries: [], accrual: 0n };

/** `viewAt` gives the contract at an age, on the table and the interest of this reserve. */
export function plainReserveOf(contract: PlainContract, viewAt: (age: number) => ContractAtAge): PlainReserve {
  const { terms, year } = contract;
  if (!isContractRunning(contract)) return NO_RESERVE;
  const anniversary = (age: number): PlainReserve["anniversaries"][number] => {
    const view = viewAt(age);
    return { view, reserve: reserveFromFlows(view) };
  };
  const last = anniversary(terms.age);
  if (!isWithinYear(year)) return { reserve: last.reserve, anniversaries: [last], accrual: 0n };
  const isPaid = isAnnuityPaid(last.view);
  if (isPaid && terms.age === terms.lastYear?.age) {
    const stillDue = stillDueIn(last.view, year);
    return { reserve: sum(stillDue.map(({ value }) => value)), anniversaries: [last], accrual: 0n, stillDue };
  }
  const next = anniversary(terms.age + 1);
  // The weights add up to what is paid while all lives are alive, which is nothing for a survivor's annuity.
  const paid = isPaid ? mul(annuityWithCosts(last.view), sum(last.view.cover.factors.map(({ weight }) => weight))) : 0n;
  const accrual = -mul(paid, paidBeyond(year, terms.paymentsPerYear, terms.arrears));
  const reserve = last.reserve + mul(year.h, next.reserve - last.reserve) + accrual;
  return { reserve, anniversaries: [last, next], accrual };
}

/** The Beitragsübertrag: the part of the gross premiums that pays for the time after the balance date. */
export function unearnedPremiumIn({ year }: PlainContract, { anniversaries: [last] }: PlainReserve): Fixed {
  if (!year || !last || !isPremiumDue(last.view, last.view.from)) return 0n;
  const { premium, tariff } = last.view.priced;
  return mul(premium, paidBeyond(year, tariff.perYear, false));
}
