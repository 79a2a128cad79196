// A contract as a plain sum: each payment, times the chance that it is made, times its discount. It follows
// docs/values.md and docs/contracts.md, and shares no code with the valuation or with `--explain`.
import { disability, mortality } from "./cash-flows-rates.js";

const percent = (given) => Number(given ?? 0) / 100;

/**
 * The m payments of a year to a living person count as two: this share at the year's end, and the rest at its start.
 * That is what k(m) means.
 */
function lateShare(m, i, arrears) {
  return (m - 1) / (2 * m) + ((m * m - 1) / (6 * m * m)) * i * (1 - i / 2) + (arrears ? 1 / m : 0);
}

/** The same function of whole ages, worked out once for each. */
function tabulated(ofAge) {
  const known = [];
  return (age) => (known[age] ??= ofAge(age));
}

function livesOf(tables, contract, start) {
  const first = mortality(tables, contract, contract, start);
  if (!contract.secondSex) return [tabulated(first)];
  const older = contract.secondAge - contract.age;
  const second = mortality(tables, contract, { sex: contract.secondSex, born: contract.secondBorn }, start + older);
  return [first, (firstAge) => second(firstAge + older)].map(tabulated);
}

/** The contract's terms with their defaults, and its rates. Ages are those of the first life. */
export function termsOf(tables, contract) {
  const { age, entryAge = age } = contract;
  const isForSurvivor = contract.product === "survivor-annuity";
  const product = contract.table === "dav1997" ? "BU" : isForSurvivor ? "annuity" : (contract.product ?? "annuity");
  const start = product === "annuity" ? (contract.annuityStart ?? entryAge) : contract.endAge;
  const bu = product === "BU" && disability(tables, contract, "destatis2003-05");
  const growth = 1 + percent(contract.indexation);
  return {
    product,
    isForSurvivor,
    entryAge,
    start,
    end: contract.endAge ?? start + (contract.term ?? 150),
    bu,
    // For each life, the chance by age of leaving within the year. An active leaves by death or by disability.
    lives: bu ? [(at) => 1 - (1 - bu.q(at)) * (1 - bu.i(at))] : livesOf(tables, contract, start),
    share: isForSurvivor ? 0 : (contract.share ?? 1),
    secondShare: contract.secondShare ?? 1,
    i: percent(contract.interest),
    m: contract.paymentsPerYear ?? 1,
    arrears: contract.arrears ?? false,
    guarantee: contract.guarantee ?? 0,
    premiumYears: contract.premiumYears ?? Math.max(start - entryAge, 0),
    premiumsPerYear: contract.premiumsPerYear ?? 1,
    paidUp: contract.paidUp ?? false,
    refund: contract.refund ?? false,
    alpha: percent(contract.alpha),
    beta: percent(contract.beta),
    gamma: percent(contract.gamma),
    gammaPaying: percent(contract.gammaPaying),
    gammaFree: percent(contract.gammaFree),
    // The annuity of the current year is 1, or that of the first year while it is deferred.
    annuityAt: tabulated((at) => growth ** (at - Math.max(start, age))),
    discount: tabulated((years) => (1 + percent(contract.interest)) ** -years),
  };
}

/** The same benefits for one premium at entry. */
export const boughtAtOnce = (terms) => ({ ...terms, premiumYears: 1, premiumsPerYear: 1, isBought: true });

/** The BU annuity of 1 a year, at the age `from`, of a life that became disabled at `since`. */
export function disabledAnnuity({ bu, m, i, end }, since, from = since, until = end) {
  const late = lateShare(m, i, false);
  let sum = 0;
  for (let age = from, disabled = 1; age < until; age++) {
    sum += (1 - late) * disabled * (1 + i) ** (from - age);
    disabled *= bu.staysDisabled(age, since);
    sum += late * disabled * (1 + i) ** (from - age - 1);
  }
  return sum;
}

const allAlive = (alive) => alive.reduce((chance, one) => chance * one, 1);

/** The share of the annuity that is expected to be due, given each life's chance of being alive. */
function shareDue({ share, secondShare, isForSurvivor }, [first, second]) {
  if (second === undefined) return first;
  return (isForSurvivor ? 0 : first * second) + share * first * (1 - second) + secondShare * (1 - first) * second;
}

/**
 * The present values at the age `from` of what falls due in the years before `until`: the benefits, premiums of 1 a
 * year, their refund, and costs of 1 in the years with premiums and in those without.
 * `alive` has 1 or 0 for each life at that age.
 */
export function presentValues(terms, from, { until = terms.end + 1, alive = terms.lives.map(() => 1) } = {}) {
  const { product, entryAge, start, end, m, i, arrears, premiumYears } = terms;
  const sums = { benefits: 0, premiums: 0, refund: 0, paying: 0, free: 0 };
  const pay = (what, at, expected) => {
    sums[what] += expected * (Number.isInteger(at) ? terms.discount(at - from) : (1 + i) ** (from - at));
  };
  const latePayments = lateShare(m, i, arrears);
  const latePremiums = lateShare(terms.premiumsPerYear, i, false);
  let guaranteed = 1;
  let now = alive;
  for (let age = from; age < until; age++) {
    const next = now.map((chance, life) => chance * (1 - terms.lives[life](age)));
    const dying = allAlive(now) - allAlive(next);
    const year = age - entryAge + 1;
    if (year <= premiumYears) {
      pay("premiums", age, (1 - latePremiums) * allAlive(now));
      pay("premiums", age + 1, latePremiums * allAlive(next));
    }
    if (age < (terms.isForSurvivor ? end : start))
      pay(year <= premiumYears ? "paying" : "free", age, terms.annuityAt(start) * allAlive(now));
    if (terms.refund && age < start) pay("refund", age + 1, Math.min(year, premiumYears) * dying);
    if (product === "BU") {
      if (age === end) break;
      // A claim begins in the middle of the year, and its annuity half a month later.
      const claim = (disabledAnnuity(terms, age) + disabledAnnuity(terms, age + 1)) / 2 - 1 / 24;
      pay("benefits", age + 0.5, now[0] * terms.bu.i(age) * (1 - terms.bu.q(age) / 2) * claim);
    } else if (product !== "annuity") {
      if (age < end && product !== "pure-endowment") pay("benefits", age + 1, dying);
      if (age === end && product !== "term") pay("benefits", age, now[0]);
    } else if (age >= start && age < end) {
      const annuity = terms.annuityAt(age);
      if (age === start) guaranteed = shareDue(terms, now);
      if (age < start + terms.guarantee) {
        for (let n = 0; n < m; n++) pay("benefits", age + (arrears ? n + 1 : n) / m, (guaranteed * annuity) / m);
      } else {
        pay("benefits", age, (1 - latePayments) * annuity * shareDue(terms, now));
        pay("benefits", age + 1, latePayments * annuity * shareDue(terms, next));
        if (next.every((chance) => chance === 0)) break;
      }
    }
    now = next;
  }
  return sums;
}

/** What the insurer expects to pay, less what it keeps of the premiums. */
export function owed(terms, premium, from, options = {}) {
  const { benefits, premiums, refund, paying, free } = presentValues(terms, from, options);
  const costs =
    (terms.paidUp && !terms.isBought ? terms.gammaFree : terms.gammaPaying) * paying + terms.gammaFree * free;
  return (
    (1 + terms.gamma) * benefits + costs + premium * refund - (terms.paidUp ? 0 : premium * (1 - terms.beta) * premiums)
  );
}

/** The premiums that make the contract fair at entry. `kept` is what a premium of 1 leaves for the benefits. */
export function premiumsOf(terms) {
  const { benefits, premiums, refund, paying, free } = presentValues(terms, terms.entryAge);
  const costs = terms.gammaPaying * paying + terms.gammaFree * free;
  const kept = (1 - terms.beta) * premiums - terms.alpha * terms.premiumYears - refund;
  return { single: benefits, net: benefits / premiums, gross: ((1 + terms.gamma) * benefits + costs) / kept, kept };
}

/** The monthly annuity that 10 000 buy at the annuity's start. */
export function annuityFactorOf(terms) {
  const monthly = presentValues({ ...terms, m: 12 }, terms.start).benefits / terms.annuityAt(terms.start);
  return 10000 / (12 * (1 + terms.gamma) * monthly);
}
