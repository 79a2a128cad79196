// The last year of an annuity that ends, payment by payment.

import { discount, selectRate } from "../../actuarial/commutation.js";
import { div, exp, type Fixed, ln, mul, ONE, sum } from "../../actuarial/fixed.js";
import { interestRate } from "../../model/limits.js";
import type { TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { cached, range } from "../../util/lists.js";
import { paysAnnuity, refuseField } from "../cells.js";
import type { Person, Terms } from "../contract.js";
import { onceByAge } from "../memory.js";
import { annuityStartOf, endOf, jointWeightOf } from "../products/annuity.js";
import { sharedDisabledExits } from "../products/disability.js";
import { insuredOf } from "../products/life.js";
import { type Product, servedSex, type Valuation } from "../products/product.js";

/** An annuity is a weighted sum of annuities on one life each, or on the joint life. The ages are the first life's. */
interface PaidLife {
  weight: Fixed;
  q(age: number): Fixed;
}

function paidLivesOf(store: Store, terms: Terms): PaidLife[] {
  const table = store.table(terms.table);
  const { second, disabledAt = terms.age, basis = table.select ? "select" : "aggregate" } = terms;
  if (table.disability) {
    const exits = sharedDisabledExits(store, table.id, servedSex(table, terms.sex), disabledAt);
    return [{ weight: ONE, q: (age) => exits[age] ?? ONE }];
  }
  const ratesFor = (person: Person): PaidLife["q"] => {
    const gap = person.age - terms.age;
    const { life } = insuredOf(store, table, terms, person, basis, annuityStartOf(terms) + gap);
    return (age) => {
      const x = age + gap;
      if (x < life.start) return life.deferral.q[x] ?? ONE;
      return selectRate(life.payment.q[x] ?? ONE, life.factors, x - life.start);
    };
  };
  const qx = ratesFor(terms);
  if (!second) return [{ weight: ONE, q: qx }];
  const qy = ratesFor(second);
  return [
    { weight: terms.share, q: qx },
    { weight: second.share, q: qy },
    { weight: jointWeightOf(terms, second), q: (age) => ONE - mul(ONE - qx(age), ONE - qy(age)) },
  ];
}

const knownDiscounts: Map<string, Map<Fixed, Fixed>> = new Map();

/** v^t, for a part of a year. */
const discountOver = (t: Fixed, interest: string): Fixed =>
  cached(
    cached(knownDiscounts, interest, () => new Map<Fixed, Fixed>(), 100),
    t,
    () => exp(mul(t, ln(discount(interestRate(interest))))),
    2000,
  );

const isGuaranteed = (terms: Terms): boolean => annuityStartOf(terms) + (terms.guarantee ?? 0) >= endOf(terms);

/** Σ v^(s − h) · (1 − s·q)/(1 − h·q) / m, over the payments after the first `made`. Each is due s years after the anniversary. */
function paymentsLeft(terms: Terms, rate: Fixed, h: Fixed, made: number): Fixed {
  const { paymentsPerYear: m, lastPayments = m, arrears, interest } = terms;
  const q = isGuaranteed(terms) ? 0n : rate;
  const alive = ONE - mul(h, q);
  if (alive <= 0n) return 0n;
  const payments = range(made, lastPayments - 1).map((k) => {
    const s = (ONE * BigInt(arrears ? k + 1 : k)) / BigInt(m);
    return mul(discountOver(s - h, interest), ONE - mul(s, q));
  });
  return div(sum(payments), alive) / BigInt(m);
}

/** What is still due of an annuity of 1 a year at the time h of its last year, on the table and the interest of `terms`. */
export const restOfLastYear = (store: Store, terms: Terms, h: Fixed, made: number): Fixed =>
  sum(paidLivesOf(store, terms).map(({ weight, q }) => mul(weight, paymentsLeft(terms, q(endOf(terms) - 1), h, made))));

/** The value of the last year's payments at an earlier anniversary, for an annuity that is 1 a year there. */
function lastYearFrom(age: number, terms: Terms, lives: readonly PaidLife[]): Fixed {
  const [start, last] = [annuityStartOf(terms), endOf(terms) - 1];
  const v = discount(interestRate(terms.interest));
  const [growth, isCertain] = [ONE + (terms.indexation ?? 0n), isGuaranteed(terms)];
  const onLife = ({ weight, q }: PaidLife): Fixed => {
    let value = mul(weight, paymentsLeft(terms, q(last), 0n, 0));
    for (let x = last - 1; x >= age; x--) {
      const survival = isCertain && x >= start ? ONE : ONE - q(x);
      value = mul(mul(value, x >= start ? mul(v, growth) : v), survival);
    }
    return value;
  };
  return sum(lives.map(onLife));
}

/** An annuity that ends between two anniversaries is valued as one that ends at the earlier of them, plus the later payments. */
export function valuationCutShort(store: Store, table: TableInfo, terms: Terms, product: Product): Valuation {
  const { disabledAt, guarantee } = terms;
  const isCover = !paysAnnuity(terms.product) || (table.disability && disabledAt === undefined);
  // A cover that is not in force has no reserve, wherever it ends.
  if (isCover && terms.balance?.status !== "in force") return product.valuation(store, table, terms);
  if (isCover)
    refuseField(
      "endAge",
      "this lies between two anniversaries, where only an annuity can end, and not a cover. Give the end age, or check the date of entry.",
    );
  const last = endOf(terms) - 1;
  const whole = product.valuation(store, table, terms);
  const wholeYears = product.valuation(store, table, {
    ...terms,
    endAge: last,
    term: undefined,
    guarantee: guarantee && Math.min(guarantee, last - annuityStartOf(terms)),
  });
  const lives = paidLivesOf(store, terms);
  const benefit = onceByAge((age) => {
    if (age > last || age < (disabledAt ?? 0)) return whole.benefit(age);
    return wholeYears.benefit(age) + lastYearFrom(age, terms, lives);
  });
  const lastYear = (age: number, interest: string): Fixed => lastYearFrom(age, { ...terms, interest }, lives);
  return {
    ...whole,
    inForce: () => whole.inForce(),
    cutShort: { wholeYears, last, lastYear },
    benefit,
    disabledAnnuity: whole.disabledAnnuity && benefit,
    monthlyAnnuity: undefined,
  };
}
