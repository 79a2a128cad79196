// What holds for every field of a contract, also for one that is added later.
import { expect, test } from "vitest";
import { InputError, value } from "../../pipeline/index.js";
import { lookalikeOf } from "../../pipeline/portfolio/lookalikes.js";
import { benefitTermsBut, FIELD_NAMES } from "../../pipeline/pricing/fields.js";
import { command, rows, scratch } from "../support.js";
import { contractsOf, PRODUCTS } from "./cash-flows-contracts.js";
import { tables } from "./shipped.js";

const few = (sets) => sets.filter((_, n) => n % 7 === 0);
const drawn = PRODUCTS.flatMap((product) => product.stages.flatMap((stage) => contractsOf(product, stage, 1, few)));
/** Two values that the drawn contracts give to a field. A switch has one. */
const samplesOf = (field) =>
  [...new Set(drawn.map((contract) => contract[field]))].filter((each) => each && each !== 1).slice(0, 2);

test("the test against summed cash flows draws every term", () => {
  // A date only gives the age, and the last three belong to the top-up, which has its own sums.
  const elsewhere = ["date", "factorPlaces", "lumpSumRate", "fund", "inherited"];
  expect(FIELD_NAMES.filter((field) => samplesOf(field).length === 0)).toEqual(elsewhere);
});

const LIFE = { table: "dav2004r-1st", sex: "male", born: 1990, age: 30, interest: "2" };
const CONTRACTS = {
  annuity: { ...LIFE, annuityStart: 35 },
  ...Object.fromEntries(
    ["term", "endowment", "pure-endowment"].map((id) => [id, { ...LIFE, product: id, endAge: 99 }]),
  ),
  BU: { table: "dav1997", sex: "male", age: 30, endAge: 67, interest: "2" },
};

test.each(Object.keys(CONTRACTS))("%s: each term of the benefits changes the value, or is refused", (name) => {
  for (const field of benefitTermsBut("basis")) {
    const singles = [CONTRACTS[name][field], ...samplesOf(field)].flatMap((given) => {
      try {
        const { singlePremium, benefitValue } = value(tables, { ...CONTRACTS[name], [field]: given });
        return singlePremium ?? benefitValue;
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
    expect(new Set(singles).size, field).toBe(singles.length);
  }
});

test.each(["Sterbegeld", "Sterbegeldhöhe", "DisabledAt2", "death grant"])(
  "%s is not passed through unasked",
  (header) => expect(lookalikeOf(header)).toBeDefined(),
);

const DATED = { ...LIFE, born: "20.05.1975", age: undefined, date: "2024-12-31", payment: 1000 };

test("a date gives the actuarial age on that day", () => {
  const byDates = { entryAge: "01.12.2005", annuityStart: "2040-06-01", endAge: "19.11.2060" };
  const byAges = { entryAge: 31, annuityStart: 65, endAge: 85 };
  const warnings = [expect.stringMatching(/balance.?date/i)];
  expect(value(tables, { ...DATED, ...byDates })).toEqual({ ...value(tables, { ...DATED, ...byAges }), warnings });
  expect(() => value(tables, { ...DATED, entryAge: "01.01.1970" })).toThrow(/before the birth/);
  expect(() => value(tables, { ...DATED, annuityStart: "31.02.2040" })).toThrow(/31\.02\.2040/);
});

test("a cover up to the last day of a month ends with that month", () => {
  const cover = { ...DATED, born: "1970-01-01", entryAge: "2000-07-01", annuityStart: 55 };
  expect(value(tables, { ...cover, endAge: "2030-06-30" })).toEqual(value(tables, { ...cover, endAge: 61 }));
});

test.each([
  [{ entryAge: "2025-02-01" }, /after the valuation date/],
  [{ table: "dav1997", endAge: 65, disabledAt: "2025-02-01" }, /after the valuation date/],
  [{ entryAge: 30, endAge: "2024-12-01" }, /ended before the valuation date/],
])("a date on the wrong side of the valuation date is refused, even at the same age: %j", (terms, message) =>
  expect(() => value(tables, { ...DATED, ...terms })).toThrow(message),
);

test.each([
  { born: 1975, age: 50 },
  { date: undefined, age: 49 },
])("but not where the age now may follow another rule: %j", (life) =>
  expect(() => value(tables, { ...DATED, ...life, annuityStart: "2040-06-01" })).toThrow(/is a date.*Give the age/),
);

test("a file may mix ages and dates, and a date with slashes decides the order for all columns", async () => {
  const lines = [
    "sex,born,entry_age,Rentenbeginn,Rente",
    "m,1975-05-06,30,65,1000",
    "m,06/05/1975,01/06/2005,30/06/2040,1000",
  ];
  const cwd = scratch({ "in.csv": `${lines.join("\n")}\n` });
  const flags = "--table dav2004r-b --interest 2.75 --balance-year 2024 --out out.csv";
  expect((await command(`value --contracts in.csv ${flags}`.split(" "), { cwd })).status).toBe(0);
  const [byAges, byDates] = rows(cwd, "out.csv");
  expect([byDates.reserve, Number(byDates.reserve) > 0]).toEqual([byAges.reserve, true]);
});

test("a contract from before the base year is told to bring its premium", () =>
  expect(() => value(tables, { ...DATED, entryAge: 20, annuityStart: 65 })).toThrow(
    /before 1999.*Give the contract's premium/,
  ));
