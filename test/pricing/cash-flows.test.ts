// Each product in each combination of terms, against the plain sums of cash-flows.ts.
import { describe, expect, test } from "vitest";
import { openTables, value } from "../../pipeline/index.js";
import { annuityFactorOf, boughtAtOnce, disabledAnnuity, owed, premiumsOf, termsOf } from "./cash-flows.js";
import { combinations, contractsOf, PRODUCTS, TABLES } from "./cash-flows-contracts.js";

const tables = await openTables({ tables: TABLES });

const premiumGiven = (contract) => contract.premium ?? contract.instalment;

/** What docs/contracts.md refuses among these contracts, and the message's words. Everything else must be valued. */
const REFUSALS = [
  [/refund: on two lives/, (contract) => contract.refund && contract.secondSex],
  [
    /entryAge: the premium years/,
    (contract) => !contract.entryAge && contract.premiumYears && premiumGiven(contract) && !contract.paidUp,
  ],
  [
    /entryAge: the refund counts from/,
    (contract) => !contract.entryAge && contract.refund && (premiumGiven(contract) || contract.paidUp),
  ],
  [
    /a paid-up contract repays the premiums that were paid/,
    ({ age }, { paidUp, refund, start, entryAge, premiumYears }) =>
      paidUp && refund && age < start && entryAge + premiumYears > age,
  ],
];

/** Half a unit of the figure's last place, and what doubles lose in a sum of this size. */
const roundingOf = (figure, size) => 0.5 / 10 ** (figure.length - 1 - figure.indexOf(".")) + 1e-12 * size;

function expectFigure(name, figure, expected, size = Math.abs(expected)) {
  if (figure === undefined || !(Math.abs(Number(figure) - expected) <= roundingOf(figure, size)))
    throw new Error(`${name} is ${figure}, and the cash flows give ${expected}`);
}

/** The contract as it runs: its terms, the year's benefit, and the premium for a benefit of 1. */
function policyOf(contract, tariff) {
  const { price, sum, payment, instalment } = contract;
  if (price) {
    const terms = boughtAtOnce(tariff);
    const { gross } = premiumsOf(terms);
    return { terms, amount: price / gross, premium: gross };
  }
  const amount = sum ?? (payment ? payment * tariff.m : 1);
  if (tariff.premiumYears === 0) return { terms: tariff, amount, premium: 0 };
  const given = instalment ? instalment * tariff.premiumsPerYear : contract.premium;
  return { terms: tariff, amount, premium: given ? given / amount : premiumsOf(tariff).gross };
}

function expectPremiums(contract, tariff, { amount }, values) {
  const { single, net, gross } = premiumsOf(tariff);
  const grossSingle = premiumsOf(boughtAtOnce(tariff)).gross;
  const inMoney = contract.sum ?? contract.payment ?? contract.price;
  // The premiums without an amount are for an annuity that is 1 when the contract first pays.
  const first = tariff.annuityAt(Math.max(tariff.start, tariff.entryAge));
  const [singleKey, netKey] = tariff.bu ? ["benefitValue", "netPremium"] : ["singlePremium", "annualPremium"];

  expectFigure(singleKey, values[singleKey], single / first);
  if (tariff.alpha || tariff.beta || tariff.gamma || tariff.gammaPaying || tariff.gammaFree || tariff.refund)
    expectFigure("grossSinglePremium", values.grossSinglePremium, grossSingle / first);
  if (inMoney) expectFigure("price", values.price, amount * grossSingle);
  if (contract.price) expectFigure("payment", values.payment, amount / tariff.m);
  if (tariff.isForSurvivor) expect(values.annuityFactor).toBeUndefined();
  else if (tariff.product === "annuity") expectFigure("annuityFactor", values.annuityFactor, annuityFactorOf(tariff));

  if (tariff.premiumYears === 0) return expect(values[netKey]).toBeUndefined();
  // A paid-up contract shows the premiums of its entry, if that is known.
  if (contract.paidUp && !contract.entryAge) return expect(values[netKey]).toBeUndefined();
  expectFigure(netKey, values[netKey], net / first);
  if (contract.price) return expect(values.grossPremium).toBeUndefined();
  expectFigure("grossPremium", values.grossPremium, inMoney ? amount * gross : gross / first);
  if (inMoney && !contract.paidUp) {
    const given = contract.instalment ? contract.instalment * tariff.premiumsPerYear : contract.premium;
    expectFigure("premium", values.premium, given ?? amount * net);
  }
}

/** What falls due from one age until another, in money. A price is no longer due: its reserve is that once it is paid. */
function owedBy({ price, disabledAt }, { terms, amount, premium }) {
  const running = price ? { ...terms, paidUp: true } : terms;
  return (from, options = {}) =>
    from >= disabledAt
      ? amount * (1 + terms.gamma) * disabledAnnuity(terms, disabledAt, from, options.until)
      : amount * owed(running, premium, from, options);
}

/** A year on, the delivered reserve is held if no life has left. Otherwise only the cash flows know what remains. */
function expectRecursion({ disabledAt }, terms, due, [now, next], size) {
  // In this year the contract's state changes, so the two reserves are not of one order.
  if (next.age === disabledAt) return;
  const q =
    now.age >= disabledAt
      ? [1 - terms.bu.staysDisabled(now.age, disabledAt)]
      : terms.lives.map((life) => life(now.age));
  let held = 0;
  for (const gone of combinations([...q.keys()])) {
    const alive = q.map((_, life) => (gone.includes(life) ? 0 : 1));
    const chance = alive.reduce((product, one, life) => product * (one ? 1 - q[life] : q[life]), 1);
    if (gone.length === 0) held += chance * Number(next.reserve);
    else if (!terms.bu) held += chance * due(next.age, { alive });
  }
  const v = 1 / (1 + terms.i);
  const expected = due(now.age, { until: next.age }) + v * held;
  if (!(Math.abs(Number(now.reserve) - expected) <= roundingOf(now.reserve, size) * (1 + v)))
    throw new Error(`the reserve at ${now.age} is ${now.reserve}, and the recursion gives ${expected}`);
}

function expectReserves(contract, policy, { reserve, reserves }) {
  const { terms, amount, premium } = policy;
  const due = owedBy(contract, policy);
  const size = amount * (1 + premiumsOf(terms).single + premium * terms.premiumYears);
  if (contract.entryAge || contract.paidUp || premiumGiven(contract))
    expectFigure("reserve", reserve, due(contract.age), size);

  const from = contract.paidUp ? contract.age : terms.entryAge;
  expect(reserves.at(-1).age).toBeGreaterThanOrEqual(Math.min(terms.end, 100));
  for (const [year, row] of reserves.entries()) {
    if (row.age !== from + year) throw new Error(`the reserve at ${from + year} is given for age ${row.age}`);
    expectFigure(`the reserve at ${row.age}`, row.reserve, due(row.age), size);
    if (year > 0) expectRecursion(contract, terms, due, [reserves[year - 1], row], size);
  }

  const atEntry = (expected) => expectFigure("the reserve at entry", reserves[0].reserve, expected, size);
  if (contract.price) atEntry(contract.price * (1 - terms.alpha - terms.beta));
  else if (terms.premiumYears > 0 && !contract.paidUp && !premiumGiven(contract) && contract.disabledAt !== from)
    atEntry(-terms.alpha * terms.premiumYears * amount * premium);
}

function expectCashFlows(contract) {
  const tariff = termsOf(tables, contract);
  const valued = () => value(tables, contract, { reserves: true });
  const reasons = REFUSALS.filter(([, applies]) => applies(contract, tariff)).map(([words]) => words.source);
  if (reasons.length > 0) {
    expect(valued).toThrow(new RegExp(reasons.join("|")));
    return;
  }
  const values = valued();
  const policy = policyOf(contract, tariff);
  // A life that is disabled from its entry never had a premium.
  if (contract.disabledAt !== tariff.entryAge) expectPremiums(contract, tariff, policy, values);
  expectReserves(contract, policy, values);
  if (tariff.bu) {
    const { age, disabledAt = age } = contract;
    expectFigure("disabledAnnuity", values.disabledAnnuity, disabledAnnuity(tariff, disabledAt, age));
  }
}

describe.each(PRODUCTS)("$name", (product) => {
  test.each(product.stages)("%s, equals its cash flows in each combination of terms", (stage) => {
    const seed = 10 * PRODUCTS.indexOf(product) + product.stages.indexOf(stage);
    const faults = contractsOf(product, stage, seed).flatMap((contract) => {
      try {
        expectCashFlows(contract);
        return [];
      } catch (error) {
        return [`${error.message}: ${JSON.stringify(contract)}`];
      }
    });
    expect(faults.slice(0, 3), `${faults.length} contracts differ`).toEqual([]);
  });
});
