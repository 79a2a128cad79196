import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { openTables, value } from "../../pipeline/index.js";
import { WARNINGS } from "../../pipeline/pricing/warnings.js";
import { command, expectRefusal, rows, scratch } from "../support.js";
import { tables } from "./shipped.js";

const SAVER = { table: "dav2004r-1st", sex: "male", born: 1980, age: 40, annuityStart: 65, interest: "2" };
const OWNER = { table: "destatis2003-05", sex: "female", age: 70, interest: "5" };
const COVER = { table: "destatis2003-05", sex: "male", age: 40, endAge: 65, interest: "2" };
const WORKER = { table: "dav1997", sex: "male", age: 30, endAge: 60, interest: "4" };
const SPOUSE = { secondSex: "female", secondBorn: 1983, secondAge: 37, secondShare: "0.6" };
const COSTS = { alpha: "2.5", beta: "4", gamma: "1.5" };

const number = (key) => (contract) => Number(value(tables, contract)[key]);
const [single, annual, gross, reserve] = ["singlePremium", "annualPremium", "grossPremium", "reserve"].map(number);
const reservesOf = (contract) =>
  new Map(value(tables, contract, { reserves: true }).reserves.map((each) => [each.age, Number(each.reserve)]));

describe("by hand, on a table with the rates 0.1, 0.2, 0.5 and 1 at 0 %", () => {
  let small: typeof tables;
  beforeAll(async () => {
    const dir = scratch({
      "q.csv": "age,male\n0,0.1\n1,0.2\n2,0.5\n3,1\n",
      "small.table.json": JSON.stringify({
        id: "small",
        title: "Small",
        shortName: "SMALL",
        provenance: "invented",
        base: { file: "q.csv", male: "male" },
      }),
      "config.json": JSON.stringify({ descriptors: ["small.table.json"], tables: ["small"] }),
    });
    small = await openTables({ config: join(dir, "config.json") });
  });

  // Of 100 lives, 90, 72 and 36 reach the ages 1, 2 and 3.
  test.each([
    [{}, { singlePremium: "2.98000000" }],
    [{ guarantee: 2 }, { singlePremium: "3.08000000" }],
    [{ guarantee: 6, paymentsPerYear: 12, arrears: true }, { singlePremium: "6.00000000" }],
    [{ annuityStart: 1, guarantee: 2 }, { singlePremium: "2.16000000" }],
    // 1 + 0.9 · 1.1 + 0.72 · 1.21 + 0.36 · 1.331, and the same amounts a year later.
    [{ indexation: 10 }, { singlePremium: "3.34036000" }],
    [{ indexation: 10, arrears: true }, { singlePremium: "2.12760000" }],
    [{ indexation: 10, annuityStart: 0, age: 2, payment: 100 }, { reserve: "155.00" }],
    [{ endAge: 2 }, { singlePremium: "1.90000000" }],
    [{ annuityStart: 2, premiumYears: 1 }, { annualPremium: "1.08000000" }],
    // 1.08 / (1.9 − 0.28/4)
    [{ annuityStart: 2, premiumsPerYear: 2 }, { annualPremium: "0.59016393" }],
    // 1.08 / (1.9 − 0.1 − 2 · 0.18), and 1.08 / (1 − 0.28).
    [
      { annuityStart: 2, refund: true },
      { grossPremium: "0.75000000", grossSinglePremium: "1.50000000" },
    ],
    [
      { annuityStart: 2, refund: true, price: 150, entryAge: 0, age: 1 },
      { payment: "100.00", reserve: "150.00" },
    ],
    // 1000 · 1.1 · 1.08 / (0.9 · 1.9 − 0.02 · 2), of which 0.04 are spent at entry.
    [
      { annuityStart: 2, alpha: 2, beta: 10, gamma: 10, payment: 1000, entryAge: 0 },
      { premium: "568.42", grossPremium: "711.38", reserve: "-28.46", price: "1350.00" },
    ],
    // 10 000 / (12 · 1.1 · (1.5 − 11/24))
    [{ annuityStart: 2, gamma: 10 }, { annuityFactor: "727.27" }],
    [
      { product: "term", endAge: 2, sum: 1000 },
      { price: "280.00", premium: "147.37" },
    ],
    [{ product: "term", endAge: 4 }, { singlePremium: "1.00000000" }],
    [{ product: "pure-endowment", endAge: 2, price: 720 }, { sum: "1000.00" }],
    [{ product: "pure-endowment", endAge: 2, refund: true }, { grossPremium: "0.50000000" }],
    [
      { product: "endowment", endAge: 2 },
      { singlePremium: "1.00000000", annualPremium: "0.52631579" },
    ],
  ])("%j", (terms, expected) =>
    expect(value(small, { table: "small", sex: "male", age: 0, interest: 0, ...terms })).toMatchObject(expected),
  );
});

test.each([false, true])("a guarantee is an annuity certain and then a deferred one (arrears: %s)", (arrears) => {
  const monthly = { ...OWNER, paymentsPerYear: 12, arrears };
  const root = 1.05 ** (-1 / 12);
  const certain = ((1 - 1.05 ** -10) / (12 * (1 - root))) * (arrears ? root : 1);
  expect(single({ ...monthly, guarantee: 10 })).toBeCloseTo(certain + single({ ...monthly, annuityStart: 80 }), 7);
  const couple = { ...monthly, secondSex: "male", secondAge: 74, share: "0.5", secondShare: "0.7" };
  expect(single({ ...couple, guarantee: 10 })).toBeCloseTo(certain + single({ ...couple, annuityStart: 80 }), 7);
  expect(reserve({ ...monthly, guarantee: 15, annuityStart: 65 })).toBe(single({ ...monthly, guarantee: 10 }));
});

test.each([{}, { basis: "aggregate" }, { basis: "age-shift" }, { guarantee: 10, term: 20 }, SPOUSE])(
  "growth at the rate of interest is a level annuity at 0 %%: %j",
  (terms) => {
    const now = { ...SAVER, ...terms, annuityStart: 40 };
    expect(single({ ...now, indexation: 2 })).toBeCloseTo(single({ ...now, interest: 0 }), 7);
  },
);

test("an annuity that grows is given by its amount now", () => {
  const old = { ...SAVER, born: 1950, age: 62, annuityStart: 65, indexation: 3, payment: 1000 };
  const now = { ...old, entryAge: 62, age: 67, payment: "1060.90" };
  expect(value(tables, now, { reserves: true }).reserves).toEqual(value(tables, old, { reserves: true }).reserves);
  expect(value(tables, { ...now, payment: undefined, price: value(tables, old).price }).payment).toBe("1060.90");
});

test("an end age is a term, and terms of 0 are none", () => {
  const hurt = { table: "dav2006hur-1st", sex: "male", born: 1985, age: 42, interest: 1, paymentsPerYear: 12 };
  expect(value(tables, { ...hurt, endAge: 67 })).toEqual(value(tables, { ...hurt, term: 25 }));
  expect(value(tables, { ...hurt, annuityStart: 30, endAge: 42 }).reserve).toBe("0.00000000");
  const none = { guarantee: 0, indexation: "0,0", alpha: "0 %", refund: "nein", paidUp: "N", product: "Rente" };
  expect(value(tables, { ...SAVER, ...none, premiumYears: 25 })).toEqual(value(tables, SAVER));
  expect(gross({ ...SAVER, beta: "2.125e0%" })).toBe(gross({ ...SAVER, beta: 2.125 }));
  expect(gross({ ...SAVER, alpha: "25 ‰" })).toBe(gross({ ...SAVER, alpha: "2,5" }));
});

test("an endowment is 1 − d · ä, and the sum of its parts", () => {
  const [term, pure, both] = ["term", "pure-endowment", "endowment"].map((product) => single({ ...COVER, product }));
  expect(both).toBeCloseTo(1 - (0.02 / 1.02) * single(COVER), 7);
  expect(term + pure).toBeCloseTo(both, 7);
});

test.each([
  [{ annuityStart: 65, payment: 1000, refund: true, guarantee: 10, indexation: 2 }, 0],
  [{ product: "pure-endowment", endAge: 65, sum: 1000, refund: true }, 0],
  [{ product: "term", endAge: 65, sum: 100000 }, 100000],
  [{ product: "endowment", endAge: 65, sum: 1000 }, 1000],
])("the reserves of %j start at −α · N · premium, and follow from year to year", (terms, onDeath) => {
  const life = { ...COVER, endAge: undefined };
  const contract = { ...life, ...terms, ...COSTS, premiumYears: 15 };
  const [premium, reserves] = [gross(contract), reservesOf(contract)];
  expect(reserves.get(40)).toBeCloseTo(-0.025 * 15 * premium, 1);
  for (let age = 40; age < 65; age++) {
    const q = single({ ...life, age, endAge: age + 1, product: "term", interest: 0 });
    const death = 1.015 * onDeath + ("refund" in terms ? Math.min(age - 39, 15) * premium : 0);
    const saved = (reserves.get(age) + (age < 55 ? 0.96 * premium : 0)) * 1.02;
    expect(saved).toBeCloseTo(q * death + (1 - q) * reserves.get(age + 1), 1);
  }
});

test.each([SAVER, { ...SAVER, ...SPOUSE }, { ...COVER, product: "endowment" }, WORKER])(
  "each premium term and cost takes effect on %j",
  (contract) => {
    const changes = [{}, { premiumYears: 10 }, { premiumsPerYear: 12 }, { alpha: 1 }, { beta: 1 }, { gamma: 2 }];
    const [plain, ...others] = changes.map((terms) => gross({ ...contract, ...terms }));
    for (const premium of others) expect(premium).toBeGreaterThan(plain);
    const { singlePremium, benefitValue } = value(tables, contract);
    expect(value(tables, { ...contract, paidUp: true }).reserve).toBe(singlePremium ?? benefitValue);
    expect(annual({ ...contract, ...COSTS })).toBe(annual(contract));
  },
);

test("instalments are the year's premium in parts", () => {
  const held = { ...SAVER, entryAge: 30, payment: 12000, premiumsPerYear: "monatlich" };
  expect(value(tables, { ...held, instalment: 500 })).toEqual(value(tables, { ...held, premium: 6000 }));
});

test("the top-up keeps the costs and the refund", () => {
  const held = { ...SAVER, ...COSTS, table: "dav2004r-b", entryAge: 25, payment: 12000, refund: true, premium: 5000 };
  const { reserveOld, reserveReference } = value(tables, held, { reference: { table: "dav2004r-b20" } });
  expect(Number(reserveOld)).toBe(reserve(held));
  expect(Number(reserveReference)).toBe(reserve({ ...held, table: "dav2004r-b20" }));
});

test("a monthly BU annuity is less by k(12) · (1 − nE)", () => {
  const disabled = number("disabledAnnuity");
  const claim = { ...WORKER, age: 43, disabledAt: 40 };
  const nE = disabled({ ...claim, endAge: 61 }) - disabled(claim);
  const k = 11 / 24 + (143 / 864) * 0.04 * 0.98;
  expect(disabled({ ...claim, paymentsPerYear: 12 })).toBeCloseTo(disabled(claim) - k * (1 - nE), 7);
  expect(gross({ ...WORKER, paymentsPerYear: 12 })).toBeLessThan(gross(WORKER));
});

test.each([
  [SAVER, undefined],
  [{ ...SAVER, ...COSTS, refund: true }, undefined],
  [{ ...SAVER, alpha: 4 }, [WARNINGS.zillmer]],
  [{ ...SAVER, annuityStart: undefined, product: "term", endAge: 65 }, [WARNINGS.annuityTable]],
  [{ ...SAVER, annuityStart: undefined, product: "pure-endowment", endAge: 65 }, undefined],
  [{ ...COVER, product: "term" }, undefined],
  [{ ...SAVER, payment: 12000, premium: 400 }, [WARNINGS.farPremium]],
  [{ ...SAVER, payment: 12000, premium: 4800 }, undefined],
  [{ ...SAVER, payment: 12000, premium: 400, entryAge: 30 }, [WARNINGS.farPremium]],
  [{ ...SAVER, payment: 12000, premium: 4800, entryAge: 30 }, undefined],
  [{ ...SAVER, payment: 1000, premium: 4800, entryAge: 30 }, [WARNINGS.farPremium]],
  [{ ...SAVER, born: 1960, age: 60, payment: 12000, premium: 3000, entryAge: 30 }, undefined],
  [{ ...SAVER, born: 1960, age: 60, payment: 12000, premium: 250, entryAge: 30 }, [WARNINGS.farPremium]],
  [{ ...SAVER, payment: 12000, premium: 0 }, undefined],
  [{ ...OWNER, payment: 12000, premium: 400 }, [WARNINGS.idlePremium]],
  [{ ...WORKER, paymentsPerYear: 12 }, [WARNINGS.monthlyDisability]],
])("the warnings of %j", (contract, warnings) => expect(value(tables, contract).warnings).toEqual(warnings));

const TERM = { ...COVER, product: "term" };

test.each([
  [SAVER, { sum: 1000 }, "sum"],
  [SAVER, { term: 10, endAge: 80 }, "endAge"],
  [SAVER, { term: 10, guarantee: 11 }, "guarantee"],
  [SAVER, { disabledAt: 40 }, "disabledAt"],
  [SAVER, { ...SPOUSE, refund: true }, "refund"],
  [SAVER, { premiumYears: 26 }, "premiumYears"],
  [SAVER, { premiumYears: 10, price: 1000 }, "premiumYears"],
  [SAVER, { premiumYears: 10, premium: 1 }, "entryAge"],
  [SAVER, { refund: true, premium: 1 }, "entryAge"],
  [SAVER, { refund: true, paidUp: true, entryAge: 30 }, "premiumYears"],
  [SAVER, { refund: true, price: 1000, premium: 10, entryAge: 30 }, "refund"],
  [SAVER, { instalment: 1 }, "premiumsPerYear"],
  [SAVER, { instalment: 1, premiumsPerYear: 12, premium: 1 }, "instalment"],
  [SAVER, { alpha: 25 }, "alpha"],
  [SAVER, { indexation: "ja" }, "indexation"],
  [SAVER, { product: "whole-life" }, "product"],
  [OWNER, { refund: true }, "refund"],
  [OWNER, { premiumYears: 5 }, "premiumYears"],
  [OWNER, { premiumsPerYear: 12 }, "premiumsPerYear"],
  [TERM, { endAge: undefined }, "endAge"],
  [TERM, { secondSex: "female", secondAge: 40 }, "secondSex"],
  [WORKER, { secondSex: "female", secondAge: 40 }, "secondSex"],
  ...Object.entries({
    payment: 1,
    term: 25,
    annuityStart: 60,
    paymentsPerYear: 12,
    arrears: true,
    guarantee: 5,
    indexation: 1,
    factorPlaces: 3,
    basis: "select",
    refund: true,
  }).map(([field, given]) => [TERM, { [field]: given }, field]),
  ...Object.entries({ product: "term", sum: 1, arrears: true, guarantee: 5, indexation: 1, refund: true, term: 5 }).map(
    ([field, given]) => [WORKER, { [field]: given }, field],
  ),
])("%j is refused with %j, even if its valuation is known", (contract, terms, field) => {
  value(tables, contract);
  expect(() => value(tables, { ...contract, ...terms })).toThrow(new RegExp(`^${field}: (?!.*[Ll]eave)`));
});

test("costs that no premium covers are refused", () =>
  expect(() => value(tables, { ...SAVER, interest: 20, alpha: 20, beta: 50 })).toThrow(/use up the whole premium/));

test("the command shows the gross premium, warns and names the flag", async () => {
  const flags = "value --table destatis2003-05 --sex male --age 40 --end-age 65 --interest 2 --product term".split(" ");
  const { stdout, stderr } = await command([...flags, "--sum", "100000", "--alpha", "4"]);
  expect(stdout).toMatch(
    new RegExp(`gross premium +${value(tables, { ...TERM, sum: 100000, alpha: 4 }).grossPremium}`),
  );
  expect(stderr).toContain(WARNINGS.zillmer);
  expectRefusal(await command([...flags, "--premium-years", "30"]), /--premium-years: premiums would run to age 70/);
});

test("the German heads of a paid-up contract are read", async () => {
  const cwd = scratch({
    "in.csv":
      "Geschlecht,Geburtsjahr,Eintrittsalter,Rentenbeginn,Rente,Beitragszahlungsdauer,beitragsfrei,Rentengarantiezeit\nm,1970,30,65,12000,20,ja,0\nm,1970,30,65,12000,20,ja,10\n",
  });
  const flags = "value --contracts in.csv --out out.csv --table dav2004r-b --interest 2.75 --balance-year 2024";
  await command(flags.split(" "), { cwd });
  const [plain, guaranteed] = rows(cwd, "out.csv").map((row) => row.reserve);
  expect(plain).toBe("168174.57");
  expect(Number(guaranteed)).toBeGreaterThan(Number(plain));
});

test("a premium that is headed net is not taken for the gross one in silence", async () => {
  const cwd = scratch({ "in.csv": "Rente,Nettobeitrag,beta\n12000,4800,0\n12000,4800,4\n" });
  const flags = "--table dav2004r-1st --sex male --born 1980 --age 40 --entry-age 30 --annuity-start 65 --interest 2";
  const { stdout } = await command(`value --contracts in.csv --out out.csv --json ${flags}`.split(" "), { cwd });
  expect(JSON.parse(stdout).warnings).toMatchObject([{ kind: "netPremium", lines: [3] }]);
});
