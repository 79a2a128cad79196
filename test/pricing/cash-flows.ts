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
  const terms = {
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
    newlyDisabled: tabulated((at) => disabledAnnuity(terms, at)),
  };
  return terms;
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

/** A year's payments of 1 in all that are certain, at the year's start. */
function certainYear({ m, i, arrears }) {
  let sum = 0;
  for (let n = 0; n < m; n++) sum += (1 + i) ** (-(arrears ? n + 1 : n) / m) / m;
  return sum;
}

/** The share of the annuity that is expected to be due, given each life's chance of being alive. */
function shareDue({ share, secondShare, isForSurvivor, lives }, first, second) {
  if (lives.length === 1) return first;
  return (isForSurvivor ? 0 : first * second) + share * first * (1 - second) + secondShare * (1 - first) * second;
}

/**
 * The present values at the age `from` of what falls due in the years before `until`: the benefits, premiums of 1 a
 * year, their refund, and costs of 1 in the years with premiums and in those without.
 * `alive` has 1 or 0 for each life at that age.
 */
export function presentValues(terms, from, { until = terms.end + 1, alive = terms.lives.map(() => 1) } = {}) {
  const { product, entryAge, start, end, m, i, arrears, premiumYears, lives, bu } = terms;
  const sums = { benefits: 0, premiums: 0, refund: 0, paying: 0, free: 0 };
  const latePayments = lateShare(m, i, arrears);
  const latePremiums = lateShare(terms.premiumsPerYear, i, false);
  const certain = terms.guarantee && certainYear(terms);
  let guaranteed = 1;
  // A single life counts as a couple whose second life never leaves.
  let [first, second = 1] = alive;
  for (let age = from; age < until; age++) {
    const isGuaranteed = age >= start && age < start + terms.guarantee;
    if (first === 0 && (second === 0 || lives.length === 1) && !isGuaranteed) break;
    const nextFirst = first * (1 - lives[0](age));
    const nextSecond = lives.length === 1 ? 1 : second * (1 - lives[1](age));
    // The chance that all are alive, and the discount, at the year's start and at its end.
    const now = first * second;
    const next = nextFirst * nextSecond;
    const v = terms.discount(age - from);
    const vNext = terms.discount(age + 1 - from);
    const year = age - entryAge + 1;
    if (year <= premiumYears) sums.premiums += (1 - latePremiums) * now * v + latePremiums * next * vNext;
    if (age < (terms.isForSurvivor ? end : start)) {
      const costs = terms.annuityAt(start) * now * v;
      if (year <= premiumYears) sums.paying += costs;
      else sums.free += costs;
    }
    if (terms.refund && age < start) sums.refund += Math.min(year, premiumYears) * (now - next) * vNext;
    if (product === "BU") {
      if (age === end) break;
      // A claim begins in the middle of the year, and its annuity half a month later.
      const claim = (terms.newlyDisabled(age) + terms.newlyDisabled(age + 1)) / 2 - 1 / 24;
      sums.benefits += (now * bu.i(age) * (1 - bu.q(age) / 2) * claim * v) / Math.sqrt(1 + i);
    } else if (product !== "annuity") {
      if (age < end && product !== "pure-endowment") sums.benefits += (now - next) * vNext;
      if (age === end && product !== "term") sums.benefits += now * v;
    } else if (age >= start && age < end) {
      const due = shareDue(terms, first, second);
      if (age === start) guaranteed = due;
      const ofYear = isGuaranteed
        ? guaranteed * certain * v
        : (1 - latePayments) * due * v + latePayments * shareDue(terms, nextFirst, nextSecond) * vNext;
      sums.benefits += terms.annuityAt(age) * ofYear;
    }
    first = nextFirst;
    second = nextSecond;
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
