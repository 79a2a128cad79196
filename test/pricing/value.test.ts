import { join } from "node:path";
import { expect, test } from "vitest";
import { value } from "../../pipeline/api/value.js";
import { actuarialAge } from "../../pipeline/pricing/dates.js";
import { parseDay } from "../../pipeline/readers/formats/dates.js";
import { built, command, copyOf, edit, expectRefusal, ROOT, rows, tafelwerk } from "../support.js";
import { tables } from "./shipped.js";

const SAVER = { table: "dav2004r-1st", sex: "male", born: 1970, age: 35, annuityStart: 65, interest: "2.75" };
const OWNER = { table: "destatis2003-05", sex: "female", age: 70, interest: 5 };
const run = (flags, ...more) => command(["value", ...flags.split(" "), ...more]);
const SAVER_FLAGS = "--table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65 --interest 2.75";

test("the premiums of the implementation slides, as strings with 8 places", () => {
  const values = JSON.parse(tafelwerk(`value ${SAVER_FLAGS} --json`.split(" ")).stdout);
  expect(values).toMatchObject({
    basis: "select",
    singlePremium: expect.stringMatching(/^8\.39[34]\d{5}$/),
    annualPremium: expect.stringMatching(/^0\.4094[67]\d{3}$/),
  });
  expect(Number(value(tables, { ...SAVER, basis: "aggregate" }).annualPremium).toFixed(5)).toBe("0.41068");
});

test("the reserves are the printed ones, and end with the last payment", () => {
  const { reserves } = value(tables, { ...SAVER, born: 1975, age: 30 }, { reserves: true });
  const printed = rows(ROOT, "sources/dav2004r/reference/reserves.csv").filter(({ sex }) => sex === "male");
  expect(reserves.slice(0, 36).map(({ reserve }) => Number(reserve).toFixed(3))).toEqual(
    printed.map((row) => row.select),
  );
  expect(reserves.at(-1)).toEqual({ age: 121, reserve: "1.00000000" });
  expect(value(tables, { ...SAVER, born: 1975, age: 50, entryAge: 30 }).reserve).toBe(reserves[20].reserve);
});

test.each([
  [{ price: 200000 }, { payment: "18304.96" }],
  [{ price: 200000, paymentsPerYear: 12 }, { payment: "1593.52" }],
  [{ price: 200000, annuityStart: 75 }, { payment: "30712.53" }],
  [{ price: 200000, term: 20 }, { payment: "19104.02" }],
  [{ payment: 2000, paymentsPerYear: 12 }, { price: "251016.00" }],
  [
    { payment: 24000, sex: "male", age: 55, secondSex: "female", secondAge: 50, secondShare: "0.7" },
    { price: "387580.80" },
  ],
  [{ arrears: true }, { singlePremium: "9.92600000" }],
])("the Destatis example %j", (terms, printed) =>
  expect(value(tables, { ...OWNER, factorPlaces: 3, ...terms })).toMatchObject(printed),
);

test("a temporary and a deferred annuity add up to the whole, and two lives may be named in either order", () => {
  const single = (terms) =>
    Number(value(tables, { ...OWNER, paymentsPerYear: 4, arrears: true, ...terms }).singlePremium);
  expect(single({ term: 9 }) + single({ annuityStart: 79 })).toBeCloseTo(single({}), 7);
  const couple = { table: "dav2004r-1st", interest: 1, term: 25 };
  const he = {
    sex: "male",
    born: 1970,
    age: 55,
    share: "0.6",
    secondSex: "female",
    secondBorn: 1975,
    secondAge: 50,
    secondShare: "0.8",
    annuityStart: 65,
  };
  const she = {
    sex: "female",
    born: 1975,
    age: 50,
    share: "0.8",
    secondSex: "male",
    secondBorn: 1970,
    secondAge: 55,
    secondShare: "0.6",
    annuityStart: 60,
  };
  const [a, b] = [he, she].map((terms) => value(tables, { ...couple, ...terms }));
  expect([a.singlePremium, a.annualPremium]).toEqual([b.singlePremium, b.annualPremium]);
});

test.each([
  ["31.12.1960", "2025-06-29", 64],
  ["31.12.1960", "2025-06-30", 65],
  ["1960-01-15", "14.7.2025", 65],
  ["1960-01-15", "15.7.2025", 66],
  ["1960-02-29", "2025-02-28", 65],
])("born %s, the actuarial age on %s is %i", (born, date, age) =>
  expect(actuarialAge(parseDay(born, ""), parseDay(date, ""))).toBe(age),
);

test("on a release, the values are those of its commutation files", async () => {
  const release = await built([
    "--tables",
    "dav2004r-1st,dav1997",
    "--cohorts",
    "1970",
    "--interest",
    "4",
    "--decimals",
    "6",
    "--formats",
    "csv",
  ]);
  const on = (flags, dir = release) => run(`${flags} --sex male --interest 4 --json`, "--release", dir);
  const life = JSON.parse((await on("--table dav2004r-1st --born 1970 --age 65")).stdout);
  expect(life.singlePremium).toBe(
    rows(release, "commutation/dav2004r-1st/4.00/male/1970-R.csv")[65].annuity_due_select,
  );
  const actives = rows(release, "commutation/dav1997/4.00/male/actives-destatis2003-05-60.csv")[30 - 15];
  const active = JSON.parse((await on("--table dav1997 --age 30 --end-age 60 --reserves")).stdout);
  expect(active).toMatchObject({
    benefitValue: actives.benefit_value,
    netPremium: actives.net_premium,
    disabledAnnuity: actives.disabled_annuity,
  });
  expect([active.reserves[0], active.reserves.at(-1)]).toEqual([30, 60].map((age) => ({ age, reserve: "0.00000000" })));
  const disabled = rows(release, "commutation/dav1997/4.00/male/disabled.csv").find(
    (row) => row.entry_age === "30" && row.age === "33",
  );
  expect(JSON.parse((await on("--table dav1997 --age 33 --disabled-at 30 --end-age 60")).stdout).disabledAnnuity).toBe(
    disabled.annuity_due_60,
  );

  expectRefusal(await on("--table dav2004r-1st --born 1971 --age 65"), /built only for the cohorts 1970-1970/);
  const changed = copyOf(release);
  edit(join(changed, "tables/dav2004r-1st/male/1970.csv"), /^70,0\.00/m, "70,0.01");
  expectRefusal(await on("--table dav2004r-1st --born 1970 --age 65", changed), /differs from its checksum/);
});

test("a contract older than its table has a reserve once no premium of its entry is needed", () => {
  const old = { ...SAVER, born: 1950, entryAge: 30, age: 70 };
  expect(value(tables, old)).toMatchObject({ reserve: value(tables, { ...old, entryAge: undefined }).singlePremium });
  expect(value(tables, old)).not.toHaveProperty("singlePremium");
  expect(() => value(tables, { ...old, age: 60 })).toThrow(/before 1999/);
});

test.each([
  [{ age: 20 }, /is 20 in 1990, before 1999, the base year/],
  [{ age: 122 }, /age 122 is outside dav2004r-1st, which has the ages 0-121/],
  [{ annuityStart: 130 }, /age 130 is outside/],
  [{ table: "dav2006hur-1st", basis: "select" }, /has no selection/],
  [{ born: 2021, basis: "age-shift" }, /only for the cohorts 1910-2020, not for 2021/],
  [{ table: "dav2004r-2nd", basis: "age-shift" }, /has no age-shift set/],
  [{ sex: "unisex" }, /no rates for unisex/],
  [{ born: undefined }, /born: dav2004r-1st goes by year of birth/],
  [{ born: "01/02/1970" }, /not a date/],
  [{ born: "30.02.1970" }, /not a date/],
  [{ born: "1970-01-01", date: "2025-01-01" }, /the two dates give age 55/],
  [{ payment: 1, price: 1 }, /Give one of them/],
  [{ annuity_start: 65 }, /annuity_start: this key is unknown. Did you mean "annuityStart"/],
  [{ date: "2025-01-01" }, /born in 1970 is not 35 in 2025/],
  [{ secondSex: "female", secondBorn: 1940, secondAge: 60 }, /ages in different years/],
  [{ premium: 5000 }, /payment: the premium is an amount of money/],
  [{ payment: "1.000" }, /may mean thousands/],
  [{ endAge: 65 }, /endAge: this is not above the annuity's start/],
  [{ table: "dav1997", endAge: 65 }, /annuityStart: this is for life annuities/],
])("%j is refused", (terms, message) => expect(() => value(tables, { ...SAVER, ...terms })).toThrow(message));

test("a reference is checked, and may be changed between calls", () => {
  const [contract, reference] = [{ ...SAVER, table: "dav2004r-b", entryAge: 30 }, { table: "dav2004r-b" }];
  expect(value(tables, contract, { reference }).topUp).toBe("0.00000000");
  reference.table = "dav2004r-b20";
  expect(Number(value(tables, contract, { reference }).topUp)).toBeGreaterThan(0.1);
  expect(() => value(tables, contract, { reference: { ...reference, basis: "agregate" } })).toThrow(
    /Did you mean "aggregate"/,
  );
  expect(() => value(tables, contract, { reference: { ...reference, interest: "50" } })).toThrow(
    /outside −1 % to 20 %/,
  );
});

test("the command names the flag", async () => {
  expectRefusal(
    await run(SAVER_FLAGS, "--payments-per-year", "0"),
    /--payments-per-year: "0" is not a whole number from 1 to 365/,
  );
  expectRefusal(await run(SAVER_FLAGS, "--table", "dav2004r-1s"), /Did you mean "dav2004r-1st"/);
  expectRefusal(await run(SAVER_FLAGS, "--balance-year", "2025"), /only for 2004 to 2024/);
});
