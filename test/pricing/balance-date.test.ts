import { join } from "node:path";
import { expect, test } from "vitest";
import { openTables, value, valueContracts } from "../../pipeline/index.js";
import { policyYearOf } from "../../pipeline/pricing/balance/policy-year.js";
import { parseDay } from "../../pipeline/readers/formats/dates.js";
import { parseRows, scratch, text } from "../support.js";

const tables = await openTables({ tables: ["dav2004r-1st", "dav2004r-b20", "destatis2003-05", "dav1997"] });
const YEAR_END = { balanceDate: "2024-12-31" };
const ON = { table: "dav2004r-1st", interest: "2.75" };
const MONTHLY = { payment: 1000, paymentsPerYear: 12 };
const COSTS = { guarantee: 10, alpha: 2.5, beta: 4, gamma: 1.5 };
const A = {
  ...ON,
  ...MONTHLY,
  ...COSTS,
  sex: "male",
  born: "1976-04-01",
  entryAge: "2006-04-01",
  annuityStart: "2043-04-01",
};
const WOMAN = { ...ON, sex: "female", born: "1950-07-01", annuityStart: "2015-07-01", payment: 12000 };
const QUARTERLY = {
  ...WOMAN,
  born: "1950-05-01",
  annuityStart: "2015-05-01",
  payment: 3000,
  paymentsPerYear: 4,
  arrears: true,
};
const ENDING = { ...ON, ...MONTHLY, sex: "male", born: "1955-07-01", annuityStart: "2020-07-01", endAge: "2025-03-31" };
const ENDOWMENT = {
  table: "destatis2003-05",
  interest: "2.75",
  product: "endowment",
  sum: 100000,
  sex: "male",
  born: "1970-03-01",
  entryAge: "2010-03-01",
  endAge: 65,
};
const at = (contract, balanceDate = YEAR_END.balanceDate, options = {}) =>
  value(tables, contract, { balanceDate, ...options });
const amounts = ({ reserve, annuityAccrual, unearnedPremium }) => [reserve, annuityAccrual, unearnedPremium];

test.each([
  ["a deferred annuity with costs", A, ["85383.49", "0.00", "950.69"]],
  ["a yearly annuity", WOMAN, ["182256.79", "-6000.00", "0.00"]],
  ["a monthly annuity", { ...WOMAN, ...MONTHLY }, ["182702.92", "0.00", "0.00"]],
  ["a quarterly annuity in arrears", QUARTERLY, ["181761.94", "2000.00", "0.00"]],
  ["an annuity that ends between anniversaries", ENDING, ["2991.54", "0.00", "0.00"]],
])("%s has the reserve, accrual and unearned premium of the plain sums", (_, contract, expected) => {
  expect(amounts(at(contract))).toEqual(expected);
});

test("an endowment has the reserve and the unearned premium of LifeInsureR", () => {
  expect(amounts(at(ENDOWMENT, "2020-12-31"))).toEqual(["35363.40", "0.00", "499.11"]);
});

const undated = ({ born, entryAge, annuityStart, endAge, ...terms }, ages) => ({
  ...terms,
  born: Number(born.slice(0, 4)),
  ...ages,
});

test("the result has the two anniversaries, and says that the unearned premium is gross", () => {
  expect(at(A)).toMatchObject({
    age: 48,
    notes: [expect.stringContaining("collection costs")],
    balance: {
      last: { date: "2024-04-01", age: 48, reserve: "80822.92" },
      next: { date: "2025-04-01", age: 49, reserve: "86903.68" },
      h: "0.75000000",
    },
  });
  expect(at({ ...A, born: 1976 }).reserve).toBe("85383.49");
});

test.each([
  [{ age: 49, entryAge: 30, annuityStart: 67 }],
  [{ age: 49, entryAge: 49, annuityStart: 67 }],
  [{ age: 49, indexation: 2 }],
  [{ age: 48, annuityStart: 40, endAge: 49 }],
])("a contract without dates has at 31 December the reserve of its age, and a warning: %o", (ages) => {
  const contract = undated(A, { entryAge: ages.annuityStart ?? 49, guarantee: 0, ...ages });
  const result = at(contract);
  expect(amounts(result)).toEqual([value(tables, contract).reserve, "0.00", "0.00"]);
  expect(result.warnings).toEqual([expect.stringContaining("1 January")]);
});

test("the reserve on the eve of an anniversary includes its indexation", () => {
  const raised = undated(WOMAN, { age: 75, annuityStart: 65, indexation: 2, payment: 12240 });
  expect(at({ ...WOMAN, indexation: 2 }, "2025-06-30").reserve).toBe(value(tables, raised).reserve);
});

test.each([
  ["2015-01-31", "2024-02-28", 1, 1],
  ["2015-01-31", "2024-02-29", 2, 1],
  ["2015-01-31", "2024-03-29", 2, 1],
  ["2015-01-31", "2024-03-30", 2, 2],
  ["2016-02-29", "2025-02-27", 12, 12],
  ["2016-02-29", "2025-02-28", 1, 0],
  ["2015-12-31", "2024-12-31", 1, 0],
])("from %s, by %s, %i monthly payments are made in advance and %i in arrears", (origin, date, advance, arrears) => {
  const { made } = policyYearOf(parseDay(origin, ""), parseDay(date, ""));
  expect([made(12, false), made(12, true)]).toEqual([advance, arrears]);
});

test.each([
  ["2025-03-31", false, 3],
  ["2025-04-01", false, 3],
  ["2025-04-02", false, 4],
  ["2025-03-30", true, 2],
  ["2025-03-31", true, 3],
  ["2025-06-30", true, 6],
  ["2025-07-01", false, 6],
])("an annuity up to %s (in arrears: %s) has %i payments left", (endAge, arrears, left) => {
  expect(at({ ...ENDING, interest: "0", guarantee: 5, endAge, arrears }).reserve).toBe(`${left}000.00`);
});

test("earlier reserves include the payments after the last anniversary, and the premium pays for them", () => {
  const certain = { ...ENDING, interest: "0", guarantee: 5 };
  expect(at(certain, "2022-12-31").reserve).toBe("27000.00");
  expect(at({ ...certain, guarantee: 1, annuityStart: "2024-07-01" }).reserve).toBe("3000.00");
  const { reserves } = at({ ...ENDING, entryAge: "2000-07-01" }, "2010-12-31", { reserves: true });
  expect(Math.abs(reserves[0].reserve)).toBe(0);
  expect(reserves.at(-1)).toEqual({ age: 70, reserve: "0.00" });
});

test("in the last year, a survivor's annuity and the first life's add up to the annuity on both", () => {
  const both = { ...ENDING, endAge: "2027-03-31", secondSex: "female", secondBorn: "1958-03-03" };
  const reserve = (contract) => Number(at(contract, "2025-06-30").reserve);
  const survivor = reserve({ ...both, product: "survivor-annuity" });
  expect(survivor).toBeGreaterThan(0);
  expect(survivor + reserve({ ...ENDING, endAge: both.endAge })).toBeCloseTo(reserve(both), 1);
});

const BU = {
  ...ON,
  table: "dav1997",
  sex: "male",
  born: "1970-04-01",
  entryAge: "2000-04-01",
  endAge: 60,
  payment: 12000,
};

test("BU has an unearned premium while the life is active, and an accrual once it is disabled", () => {
  const active = at(BU);
  expect(Number(active.unearnedPremium)).toBeCloseTo(active.grossPremium / 4, 1);
  expect(active.annuityAccrual).toBe("0.00");
  expect(amounts(at({ ...BU, disabledAt: "2024-11-15" })).slice(1)).toEqual(["-3000.00", "0.00"]);
  const ending = at({ ...BU, ...MONTHLY, disabledAt: 50, endAge: "2025-01-31" });
  expect(ending.reserve).toBe("1000.00");
});

test.each([
  ["not begun", { ...A, entryAge: "2025-04-01" }],
  ["not begun", { ...WOMAN, entryAge: "2025-01-01", annuityStart: "2025-01-01" }],
  ["not begun", { ...A, payment: undefined, guarantee: 0, fund: 5000, entryAge: "2025-02-01" }],
  ["ended", { ...ENDING, endAge: "2024-12-31" }],
  ["ended", { ...ENDING, endAge: undefined, term: 4 }],
  ["ended", { ...ENDING, secondSex: "female", secondBorn: 1960, endAge: "2021-10-15" }],
  ["ended", { ...ENDOWMENT, table: ON.table, endAge: "2024-03-01" }],
])("a contract that has %s holds nothing", (status, contract) => {
  const result = at(contract, "2024-12-31", { reference: { table: "dav2004r-b20" } });
  expect([result.balance.status, result.topUp, ...amounts(result)]).toEqual([status, "0.00", "0.00", "0.00", "0.00"]);
});

test("a contract with neither an entry nor a premium has not begun, and gets no top-up by guess", () => {
  const offer = { ...A, entryAge: undefined };
  expect(at(offer)).toMatchObject({ reserve: "0.00", warnings: [expect.stringContaining("not begun")] });
  expect(() => at(offer, "2024-12-31", { reference: { table: "dav2004r-b20" } })).toThrow("entryAge");
});

test("a sum that matures with the balance date is still held", () => {
  expect(at({ ...ENDOWMENT, entryAge: "2010-01-01", endAge: "2024-12-31" }).reserve).toBe("100000.00");
});

const STRICTER = { table: "dav2004r-1st", interest: "1" };

test("on the eve of the annuity's start the reference still has the lump-sum share", () => {
  const on = (lumpSumRate) => at({ ...A, lumpSumRate }, "2043-03-31", { reference: STRICTER });
  expect(on(1).topUp).toBe("0.00");
  expect(Number(on(0.25).topUp)).toBeCloseTo(0.75 * on(0).topUp, 1);
});

test("a fund is its own reserve, and has the top-up of its Rentenfaktor", () => {
  const fund = { ...A, payment: undefined, fund: 50000 };
  const result = at(fund, "2024-12-31", { reference: STRICTER });
  expect(result).toMatchObject({ reserveOld: "50000.00", annuityAccrual: "0.00", unearnedPremium: "0.00" });
  expect(result.topUp).toBe(value(tables, undated(fund, { age: 48, annuityStart: 67 }), { reference: STRICTER }).topUp);
  expect(() => at(fund, "2043-04-01")).toThrow("became an annuity");
});

test("the run-off is each later balance date's top-up, for those who live to see it", () => {
  const contract = { ...WOMAN, ...MONTHLY, endAge: "2027-03-31" };
  const topUpIn = (year, more) => Number(at({ ...contract, ...more }, `${year}-12-31`, { reference: STRICTER }).topUp);
  const runOff = (more) =>
    at({ ...contract, ...more }, "2024-12-31", { reference: { ...STRICTER, runOff: 3 } }).runOff.map(({ topUp }) =>
      Number(topUp),
    );
  const years = [2024, 2025, 2026, 2027];
  // Guaranteed payments go on after a death.
  expect(runOff({ guarantee: 12 })).toEqual(years.map((year) => topUpIn(year, { guarantee: 12 })));
  const [now, next] = runOff();
  expect(now).toBe(topUpIn(2024));
  expect(next / topUpIn(2025)).toBeGreaterThan(0.98);
  expect(next / topUpIn(2025)).toBeLessThan(1);
});

test.each([
  [{ ...A, date: "2024-06-30" }, {}, "this is not the balanceDate"],
  [A, { reference: { balanceYear: 2023 } }, "does not lie in the balance year"],
  [A, { balanceDate: "31.02.2024" }, "is not a date"],
  [{ ...A, age: 52 }, {}, "the dates give age 49"],
  [{ ...A, entryAge: "2044-01-01" }, {}, "before the entry"],
  [{ ...ENDING, endAge: "2019-01-01" }, {}, "not after the annuity's start"],
  [{ ...ENDOWMENT, endAge: "2035-08-31" }, {}, "between two anniversaries"],
  [{ ...BU, endAge: "2030-08-31" }, {}, "between two anniversaries"],
  [{ ...BU, disabledAt: "2025-02-01" }, {}, "after the balance date"],
])("what does not fit a balance date is refused with its reason (%#)", (contract, options, message) => {
  expect(() => at(contract, "2024-12-31", options)).toThrow(message);
});

const FILE = `Nr;Geschlecht;Geburtsdatum;Rentenbeginn;Rentenende;Rente;Zahlweise;Stichtag
1;m;01.06.1955;01.06.2020;31.05.2025;1000,00;12;31.12.2024
2;m;01.08.1955;01.08.2020;31.07.2025;1000,00;12;31.12.2024
`;

async function valuedFile(content, options) {
  const dir = scratch({ "in.csv": content });
  const asked = { defaults: ON, columns: { end_age: "Rentenende" }, out: join(dir, "out.csv"), ...options };
  const summary = await valueContracts(tables, join(dir, "in.csv"), asked);
  return { summary, rows: parseRows(text(dir, "out.csv"), ";") };
}

test("without a balance date, dates become whole ages with a warning, and the columns stay", async () => {
  const { summary, rows } = await valuedFile(FILE, {});
  expect(rows.map(({ reserve }) => reserve)).toEqual(["0,00", "11814,90"]);
  expect(rows[0]).not.toHaveProperty("annuity_accrual");
  expect(summary.warnings).toMatchObject([{ rows: 2, message: expect.stringContaining("balanceDate") }]);
});

test("a file at a balance date has the payments that are still due, its totals, and counts what has ended", async () => {
  const more = "3;w;01.07.1950;01.07.2015;;12000,00;1;\n4;m;01.08.1950;01.08.2015;31.07.2020;1000,00;12;\n";
  const { summary, rows } = await valuedFile(FILE + more, YEAR_END);
  expect(rows.map(({ reserve }) => reserve)).toEqual(["4971,86", "6941,03", "182256,79", "0,00"]);
  expect(summary).toMatchObject({
    warnings: [],
    balance: { date: "2024-12-31", notBegun: 0, ended: 1 },
    totals: { reserve: "194169.68", annuityAccrual: "-6000.00", unearnedPremium: "0.00" },
  });
  expect(summary.notes.join()).toMatch(/0 not begun, 1 ended.*collection costs/);
});

test("an entry that is moved to an anniversary of the annuity's start is warned of, while the annuity is deferred", () => {
  const isWarned = (contract) => /is moved to one/.test(value(tables, contract, YEAR_END).warnings ?? "");
  expect(isWarned({ ...A, entryAge: "2024-12-01" })).toBe(true);
  const others = [A, { ...A, entryAge: "2025-02-01" }, { ...WOMAN, entryAge: "2001-02-01" }];
  expect(others.map(isWarned)).toEqual([false, false, false]);
});
