// The Zinszusatzreserve: check values, identities, and the plain sums of the cash flows.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError, openTables, value, valueContracts } from "../../pipeline/index.js";
import { scratch } from "../support.js";
import { contractsOf, PRODUCTS, TABLES } from "./cash-flows-contracts.js";

const tables = await openTables({ tables: [...TABLES, "dav2004r-b20"] });

const TARIFF = { table: "dav2004r-1st", interest: 2.75, payment: 1000, paymentsPerYear: 12 };
const SAVER = { ...TARIFF, sex: "male", guarantee: 10, alpha: 2.5, beta: 4, gamma: 1.5 };
const A = { ...SAVER, born: 1976, age: 48, entryAge: 30, annuityStart: 67 };
const DATED_A = { ...SAVER, born: "1976-04-01", entryAge: "2006-04-01", annuityStart: "2043-04-01" };
const WOMAN = { ...TARIFF, sex: "female", born: 1950, age: 74, annuityStart: 65 };
const YEAR_END = { balanceDate: "2024-12-31", zzr: 1.57 };
const B20 = { table: "dav2004r-b20" };

/** Printed amounts in units of their last place. */
const units = (text) => Number(text.replace(".", ""));
const raised = ({ reserve, zzr }) => Math.max(0, units(reserve)) + units(zzr);

/** Seeded contracts of a product that can be valued, about `count` for each stage. */
function someOf(product, count) {
  const isValued = (contract) => {
    try {
      return Boolean(value(tables, contract));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const spread = (sets) => {
    const step = 2 * Math.floor(sets.length / count / 2) + 1;
    return sets.filter((_, n) => n % step === 0);
  };
  return product.stages.flatMap((stage) => contractsOf(product, stage, 15, spread).filter(isValued));
}

test("the reserve and the ZZR add up to the check values", () => {
  expect(raised(value(tables, A, { zzr: 1.57 }))).toBe(101093_62);
  expect(raised(value(tables, WOMAN, { zzr: "1.57" }))).toBe(205970_22);
  const dated = value(tables, DATED_A, YEAR_END);
  expect([dated.reserve, raised(dated)]).toEqual(["85383.49", 106515_76]);
  expect(dated.notes.join()).toContain("a reading");
});

test("a run that does not ask has no ZZR, and one that asks changes nothing else", () => {
  const { zzr, ...others } = value(tables, A, { zzr: 1.57 });
  expect(value(tables, A)).toStrictEqual(others);
});

test("a negative reserve counts as 0, on either side", () => {
  const young = { ...A, born: 1994, age: 30 };
  expect(units(value(tables, young).reserve)).toBeLessThan(0);
  expect(value(tables, young, { zzr: 2.74 }).zzr).toBe("0.00");
  const { steps } = value(tables, young, { zzr: 0, explain: true }).explanation;
  const lowered = steps.find(({ name }) => name === "reserveLowered").value;
  expect(Number(value(tables, young, { zzr: 0 }).zzr)).toBeCloseTo(Number(lowered), 2);
});

describe.each(PRODUCTS)("$name", (product) => {
  const contracts = someOf(product, 8);

  test("a rate that is not below the contract's gives 0", () => {
    for (const contract of contracts)
      for (const zzr of [contract.interest, 5.5]) expect(units(value(tables, contract, { zzr }).zzr)).toBe(0);
  });

  test("with at most 15 years left it is the contract at the lower rate, with the same premium", () => {
    const endOf = ({ endAge, annuityStart, term = Infinity }) => endAge ?? annuityStart + term;
    const short = contracts.filter((each) => endOf(each) - each.age <= 15);
    expect(short.length).toBeGreaterThan(0);
    for (const contract of short) {
      const { table, basis } = contract;
      const reference = { table, basis, interest: "-0.9" };
      // A top-up keeps the premium, and needs the entry for that.
      const entered = { entryAge: contract.age, ...contract };
      const values = value(tables, entered, { zzr: -0.9 });
      const { reserveReference } = value(tables, entered, { reference });
      expect(raised(values), JSON.stringify(contract)).toBe(
        Math.max(0, units(values.reserve), units(reserveReference)),
      );
    }
  });

  test("it is what the plain sums give", () => {
    for (const contract of contracts) {
      const { explanation } = value(tables, contract, { zzr: -0.9, explain: true });
      expect(explanation.unexplained, JSON.stringify(contract)).toEqual([]);
    }
  });
});

const SECOND = { secondSex: "female", secondBorn: 1979, secondShare: 0.6 };
const BU = { table: "dav1997", interest: 2.75, sex: "male", payment: 1000, paymentsPerYear: 12 };
const DATED_BU = { ...BU, born: "1980-05-01", entryAge: "2010-05-01", endAge: "2047-05-01" };
const PENSIONER = { ...TARIFF, sex: "male", born: "1955-07-01", annuityStart: "2020-07-01", indexation: 2 };

test.each([
  ["a lump sum beyond the 15 years", { ...DATED_A, lumpSumRate: 0.4 }, B20],
  ["a lump sum within them", { ...DATED_A, annuityStart: "2036-04-01", lumpSumRate: 0.4, indexation: 1 }, B20],
  ["a lump sum next year", { ...DATED_A, annuityStart: "2025-04-01", lumpSumRate: 0.4 }, B20],
  ["a lump sum on two lives", { ...DATED_A, ...SECOND, annuityStart: "2036-04-01", lumpSumRate: 0.4 }, B20],
  [
    "a reference with its own interest",
    { ...DATED_A, table: "dav2004r-2nd", interest: 1.5 },
    { table: TARIFF.table, interest: "1.6" },
  ],
  ["rounded factors", { ...DATED_A, ...SECOND, factorPlaces: 3 }],
  ["running costs", { ...DATED_A, premiumYears: 25, premiumsPerYear: 12, gammaPaying: 1, gammaFree: 2, refund: true }],
  ["a guarantee beyond the 15 years", { ...PENSIONER, guarantee: 25 }],
  ["a life near the table's end", { ...PENSIONER, born: "1912-07-01", annuityStart: "2000-07-01" }],
  ["an annuity's last year", { ...PENSIONER, endAge: "2025-03-31" }, B20],
  ["an end within the 15 years", { ...PENSIONER, endAge: "2031-03-31" }],
  ["an end in the sixteenth year", { ...PENSIONER, endAge: "2040-03-31" }],
  ["an end beyond that", { ...PENSIONER, ...SECOND, endAge: "2045-03-31" }],
  ["an active life in BU", { ...DATED_BU, premiumsPerYear: 12 }],
  ["a disabled life", { ...DATED_BU, disabledAt: "2022-09-01", endAge: "2046-12-31" }],
])("at a balance date, the plain sums agree for %s", (_, contract, reference) => {
  const { zzr, explanation } = value(tables, contract, { ...YEAR_END, reference, explain: true });
  expect(explanation.unexplained).toEqual([]);
  expect(units(zzr)).toBeGreaterThan(0);
});

test("on the day before an anniversary it is that of the anniversary", () => {
  const dated = value(tables, DATED_A, { balanceDate: "2024-03-31", zzr: 1.57 });
  expect(dated.zzr).toBe(value(tables, A, { zzr: 1.57 }).zzr);
});

test("with a reference, each side is the larger of its two reserves", () => {
  const weak = { ...WOMAN, table: "dav2004r-2nd" };
  const strong = raised(value(tables, WOMAN, { zzr: 1.57 }));
  expect(raised(value(tables, weak, { zzr: 1.57, reference: { table: WOMAN.table } }))).toBe(strong);
  expect(raised(value(tables, WOMAN, { zzr: 1.57, reference: { table: weak.table } }))).toBe(strong);
});

test("a fund has none, and says so", () => {
  const fund = {
    table: "dav2004r-1st",
    interest: 2.75,
    sex: "male",
    born: 1970,
    age: 55,
    annuityStart: 65,
    fund: 5000,
  };
  expect(value(tables, fund, { zzr: 1.57 })).toMatchObject({
    zzr: "0.00",
    warnings: [expect.stringMatching(/fund earns no/)],
  });
});

test("a rate that is none is refused by its name", () => {
  expect(() => value(tables, A, { zzr: "low" })).toThrow(/zzr.*not an interest rate/);
  expect(() => value(tables, A, { zzr: 157 })).toThrow(/zzr.*outside/);
});

test("a file gets the column and its total only if it asks", async () => {
  const dir = scratch();
  const [file, out] = [join(dir, "in.csv"), join(dir, "out.csv")];
  writeFileSync(
    file,
    "sex,born,annuity_start,interest\nf,1950-07-01,2015-07-01,2.75\nf,1950-07-01,2015-07-01,0.9\nf,1940-07-01,2005-07-01,4\n",
  );
  const defaults = { ...TARIFF, interest: undefined };
  const { totals, notes } = await valueContracts(tables, file, { out, defaults, ...YEAR_END });
  const [head, ...rows] = readFileSync(out, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const column = rows.map((row) => units(row[head.indexOf("zzr")]));
  expect(column.map(Math.sign)).toEqual([1, 0, 1]);
  expect(units(totals.zzr)).toBe(column[0] + column[2]);
  expect(notes.join()).toContain("a reading");
  await valueContracts(tables, file, { out, defaults, balanceDate: YEAR_END.balanceDate });
  expect(readFileSync(out, "utf8")).not.toContain("zzr");
});
