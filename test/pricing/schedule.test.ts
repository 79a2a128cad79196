import fc from "fast-check";
import { expect, test } from "vitest";
import { abs, fixed, format, placesOf, sum } from "../../pipeline/actuarial/fixed.js";
import { InputError, rates, value } from "../../pipeline/index.js";
import { command, expectRefusal } from "../support.js";
import { tables } from "./shipped.js";

const total = (texts) => sum(texts.map((text) => fixed(text ?? "0")));

function expectSchedule(schedule) {
  const { years, flows, presentValue, printRounding, factorRounding, unrounded, finalRounding, reserve } = schedule;
  expect(schedule.unexplained).toBeUndefined();
  expect(years.filter((year) => total(Object.values(year.flows)) !== fixed(year.presentValue))).toEqual([]);
  for (const part in flows) expect(total(years.map((year) => year.flows[part]))).toBe(fixed(flows[part]));
  expect(total(years.map((year) => year.presentValue))).toBe(fixed(presentValue));
  expect(total([presentValue, printRounding, factorRounding])).toBe(fixed(unrounded));
  expect(total([unrounded, finalRounding])).toBe(fixed(reserve));
  // The roundings are no more than roundings: half a unit for each number that was printed.
  const halfUnit = fixed(`0.${"0".repeat(placesOf(unrounded))}5`);
  expect(abs(fixed(printRounding))).toBeLessThanOrEqual(halfUnit * BigInt(years.length * 10 + 2));
  expect(abs(fixed(finalRounding))).toBeLessThanOrEqual(100n * halfUnit);
  if (years.length > 0) expect(years[0].reserve).toBe(reserve);
}

const RESULTS = /premium|price|benefitValue|disabledAnnuity|annuityFactor|topUp|reserve[A-Z]/i;

function expectExplained(contract, options = {}) {
  const values = value(tables, contract, { ...options, reserves: contract.fund === undefined });
  const { explanation, ...same } = value(tables, contract, { ...options, explain: true });
  expect(same).toEqual({ ...values, reserves: undefined });
  explanation.schedules.forEach(expectSchedule);
  const now = explanation.schedules.find(({ purpose }) => purpose === "now");
  const differs = ({ age, reserve }) => now.years.some((year) => year.age === age && year.reserve !== reserve);
  expect((values.reserves ?? []).filter(differs)).toEqual([]);
  for (const [name, result] of Object.entries(same)) {
    if (!RESULTS.test(name) || result === undefined || name in contract || "instalment" in contract) continue;
    const step = explanation.steps.find((each) => each.name === name);
    expect(step && format(fixed(step.value), placesOf(result)), name).toBe(result);
  }
}

const some = (...choices) => fc.constantFrom(...choices);
const maybe = (...choices) => fc.constantFrom(...choices.map(() => undefined), undefined, ...choices);
const given = (contract) => Object.fromEntries(Object.entries(contract).filter(([, term]) => term !== undefined));
const common = {
  sex: some("male", "female"),
  interest: some("0", "1", "2.75", "4"),
  age: fc.integer({ min: 35, max: 64 }),
  alpha: maybe("2.5"),
  beta: maybe("3"),
  gamma: maybe("1.5"),
};
const paid = some(
  ...[{}, { entryAge: 30 }, { entryAge: 33, premiumYears: 12 }, { entryAge: 32, premiumsPerYear: 12 }],
  ...[{ entryAge: 30, paidUp: true, premiumYears: 4 }, { paidUp: true }],
);
const amounts = (key) =>
  some(
    {},
    { [key]: "1234.56" },
    { [key]: "987.65", premium: "2400" },
    { price: "54321" },
    { [key]: "500", instalment: "99.99", premiumsPerYear: 4 },
  );
const annuityTerms = {
  paymentsPerYear: maybe(2, 12),
  arrears: maybe(true),
  guarantee: maybe(5, 10),
  indexation: maybe("1.5"),
  factorPlaces: maybe(3),
};
const lives = some({}, {}, { secondSex: "female", secondAge: 50, secondBorn: 1975, secondShare: "0.6", share: "0.9" });
const onTables = some(...["select", "aggregate", "age-shift"].map((basis) => ({ table: "dav2004r-1st", basis })), {
  table: "destatis2003-05",
});
const deferred = fc.record({
  ...annuityTerms,
  annuityStart: some(65, 67),
  refund: maybe(true),
  endAge: maybe(85),
  lumpSumRate: maybe("0.3"),
});
const joined = (...parts) =>
  fc.tuple(fc.record(common), ...parts).map((each) => {
    const contract = given(Object.assign({}, ...each));
    return { ...contract, born: 2025 - Number(contract.age) };
  });
const references = some(
  {},
  { reference: { table: "dav2004r-b20", previous: "dav2004r-b", interest: "1.25" } },
  { reference: { balanceYear: 2012, interpolate: "reserves" } },
);

const KINDS = {
  "deferred annuities": [joined(onTables, deferred, lives, paid, amounts("payment")), references],
  "annuities in payment": [
    joined(
      onTables,
      fc.record({
        ...annuityTerms,
        age: some(65, 66, 72, 80, 99),
        annuityStart: some(65),
        entryAge: maybe(65),
        term: maybe(15, 40),
      }),
      lives,
      some({}, { payment: "321.09" }, { price: "100000" }),
    ),
    references,
  ],
  "insurances of a sum": [
    joined(
      fc.record({ table: some("destatis2003-05"), product: some("term", "endowment"), endAge: some(64, 67) }),
      some({}, {}, { product: "pure-endowment" }, { product: "pure-endowment", refund: true }),
      paid,
      amounts("sum"),
    ),
    some({}, { reference: { table: "dav2004r-1st" } }),
  ],
  BU: [
    joined(
      fc.record({
        table: some("dav1997"),
        endAge: some(64, 65),
        disabledAt: maybe(33, 35),
        paymentsPerYear: maybe(12),
      }),
      paid,
      amounts("payment"),
    ),
    some({}, { reference: { table: "dav1997", interest: "0.5" } }),
  ],
  funds: [
    joined(
      onTables,
      fc.record({
        ...annuityTerms,
        annuityStart: some(67),
        fund: some("25000"),
        inherited: maybe(true),
        lumpSumRate: maybe("0.3"),
      }),
    ),
    references,
  ],
};

const RUNS = 40;

test.each(Object.entries(KINDS))("the cash flows of %s add up to every value", (_, [contracts, options]) => {
  const isValued = (contract, setting) => {
    try {
      return Boolean(value(tables, contract, setting));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  fc.assert(
    fc.property(contracts, options, (contract, setting) => {
      fc.pre(isValued(contract, setting));
      expectExplained(contract, setting);
    }),
    { numRuns: RUNS },
  );
});

test("a guarantee outlasts the table, and a contract may be older than it", () => {
  expectExplained({ table: "destatis2003-05", sex: "male", age: 95, interest: "3", guarantee: 30, payment: "100" });
  expectExplained({
    table: "dav2004r-1st",
    sex: "male",
    born: 1930,
    age: 90,
    entryAge: 40,
    annuityStart: 65,
    interest: "3",
  });
});

test("a year shows the delivered rate, and the cash flows as one would work them by hand", () => {
  const life = { table: "destatis2003-05", sex: "male" } as const;
  const contract = { ...life, age: 70, term: 2, interest: "5", payment: "100", paymentsPerYear: 12 };
  const [{ years }] = value(tables, contract, { explain: true }).explanation.schedules;
  const [q70, q71] = [70, 71].map((x) => Number(rates(tables, life).find(({ age }) => age === x).q));
  const k = 11 / 24 + (143 / 864) * 0.05 * 0.975;
  const benefit = (1200 * (1 - q70)) / 1.05;
  expect(years).toHaveLength(2);
  expect(years[1]).toMatchObject({
    rate: q71.toFixed(10),
    survival: (1 - q70).toFixed(10),
    discount: "0.9523809524",
    amountDue: "1200.0000",
    flows: { benefit: benefit.toFixed(4), withinYear: (-benefit * k * (1 - (1 - q71) / 1.05)).toFixed(4) },
  });
});

test("the reserve with a premium in cents is the one that --premium gives", () => {
  const contract = { table: "dav2004r-1st", sex: "male", born: 1975, age: 50, entryAge: 30, annuityStart: 65 } as const;
  const terms = { ...contract, interest: "2.75", payment: "1000", beta: "3", refund: true };
  const { explanation, grossPremium, reserve } = value(tables, terms, { explain: true });
  const step = explanation.steps.find(({ name }) => name === "withRoundedPremium");
  const rounded = value(tables, { ...terms, premium: grossPremium }).reserve;
  expect(rounded).not.toBe(reserve);
  expect(format(fixed(step.value), 2)).toBe(rounded);
});

test("the command prints the same schedule as text and as JSON, for one contract only", async () => {
  const flags =
    "value --table dav1997 --sex male --age 62 --entry-age 60 --end-age 65 --interest 4 --payment 1000 --explain".split(
      " ",
    );
  const { explanation, reserve } = JSON.parse((await command([...flags, "--json"])).stdout);
  const { stdout } = await command(flags);
  expect(explanation.schedules.map(({ purpose }) => purpose)).toEqual(["entry", "now"]);
  for (const { age, rate, presentValue } of explanation.schedules[1].years)
    expect(stdout).toMatch(new RegExp(`^ +${age} .* ${rate} .* ${presentValue} `, "m"));
  expect(stdout).toMatch(new RegExp(`= reserve at age 62 +${reserve}\n`));
  expectRefusal(await command([...flags, "--contracts", "any.csv"]), /--explain: this is for one contract/);
});
