import { join } from "node:path";
import { expect, test } from "vitest";
import { openTables, value, valueContracts } from "../../pipeline/index.js";
import { built, command, expectRefusal, parseRows, rows, scratch } from "../support.js";
import { tables } from "./shipped.js";
import { plainTopUp, sumsOn } from "./top-up-sums.js";

const TARIFF = { table: "dav2004r-2nd", interest: 2.75 };
const SAVER = { ...TARIFF, sex: "male", born: 1970, age: 45, entryAge: 30, annuityStart: 65, payment: 12000 };
const FUND = { ...TARIFF, sex: "female", born: 1970, age: 45, annuityStart: 65, fund: 100000 };
const B20 = { table: "dav2004r-b20" };
const cents = (amount) => Math.round(100 * amount);
const against = (contract, reference) => value(tables, contract, { reference });
const nearCent = (text, sum, what, within = 0.006) => expect(Math.abs(text - sum), what).toBeLessThan(within);

/** Seeded contracts at the end of 2014, with every term that yearly payments can have. */
function contracts(count, seed) {
  const below = (n) => {
    seed = (seed * 48271) % 2147483647;
    return seed % n;
  };
  const maybe = (terms) => (below(2) ? terms : {});
  return Array.from({ length: count }, (_, n) => {
    const age = 45 + below(25);
    const entryAge = age - below(14);
    const start = Math.max(entryAge + 3, 55 + below(12));
    const paidUp = below(5) === 0;
    const premiums = paidUp ? { paidUp } : maybe({ premiumYears: 1 + below(start - entryAge) });
    const refund = paidUp ? {} : maybe({ refund: true });
    const costs = maybe({ alpha: 2.5, beta: 3, gamma: 1.5, gammaPaying: 0.4, gammaFree: 0.7 });
    const life = { ...TARIFF, sex: below(2) ? "male" : "female", born: 2015 - age, age, entryAge };
    const common = { ...life, ...premiums, ...costs, ...maybe({ lumpSumRate: (1 + below(9)) / 10 }) };
    if (n % 5 === 4) {
      const product = ["term", "endowment", "pure-endowment"][below(3)];
      const endAge = Math.max(start, age + 2);
      return { ...common, product, endAge, sum: 100000, ...(product === "pure-endowment" && refund) };
    }
    const second = { secondSex: "female", secondBorn: 2018 - age, secondAge: age - 3, share: 0.9, secondShare: 0.6 };
    const terms = [{ guarantee: 1 + below(12) }, { indexation: 2 }, { term: 20 }].map(maybe);
    if (n % 15 === 3)
      return {
        ...common,
        ...second,
        ...terms[2],
        product: "survivor-annuity",
        share: 0,
        annuityStart: start,
        payment: 12000,
      };
    return Object.assign({ ...common, annuityStart: start, payment: 12000 }, ...terms, n % 5 === 3 ? second : refund);
  });
}

test("the reserves on the tariff and on the reference are plain sums, with the tariff's premium", () => {
  for (const [n, contract] of contracts(90, 2004).entries()) {
    const other = [{}, { interest: 1.75 }, { basis: "aggregate" }][n % 3];
    const on = (name) => ({ ...TARIFF, table: `dav2004r-${name}`, ...other });
    const between = (weight) => [
      [on("b"), 1 - weight],
      [on("b20"), weight],
    ];
    const [interpolate, current, previous] =
      n % 2 ? ["rates", [[on("b10"), 1]], [[on("b9"), 1]]] : ["reserves", between(0.5), between(0.45)];
    const values = against(contract, { balanceYear: 2014, interpolate, ...other });
    const [now, before] = [current, previous].map((reference) => plainTopUp(tables, contract, reference));
    const what = JSON.stringify([contract, other]);
    nearCent(values.reserveOld, now.old, what);
    nearCent(values.reserveReference, now.reference, what);
    nearCent(values.reservePrevious, Math.max(now.old, before.reference), what);
    nearCent(values.topUpYear, Math.max(0, now.reference - Math.max(now.old, before.reference)), what, 0.011);
  }
});

test("the run-off is the expected top-up over who is alive, on each year's table", () => {
  for (const [n, contract] of contracts(40, 2024).entries()) {
    const other = n % 2 ? { interest: 1.75 } : {};
    const on = (year) => [[{ ...TARIFF, table: `dav2004r-b${Math.min(10 + year, 20)}`, ...other }, 1]];
    const { runOff, topUp } = against(contract, { balanceYear: 2014, runOff: 24, ...other });
    const { expectedTopUp } = plainTopUp(tables, contract, on(0));
    expect(runOff[0]).toMatchObject({ balanceYear: 2014, reference: "dav2004r-b10", topUp });
    for (const year of [1, 4, 11, 24])
      nearCent(runOff[year].topUp, expectedTopUp(on(year), year), JSON.stringify([contract, other, year]), 0.021);
  }
});

test("a run-off ends at 0, and goes on past the end of the tariff's table", () => {
  const pensioner = { table: "destatis2003-05", interest: 2.75, sex: "female", born: 1920, age: 95, annuityStart: 65 };
  const { runOff, topUp } = against({ ...pensioner, payment: 1000 }, { ...B20, runOff: 30 });
  expect(runOff.at(-1).topUp).toBe("0.00");
  expect(runOff.slice(1).reduce((sum, { change }) => sum + cents(change), 0)).toBe(-cents(topUp));
  const on = sumsOn(tables, { ...pensioner, entryAge: 65, payment: 1000 }, { ...B20, interest: 2.75 });
  nearCent(runOff[18].topUp, on.px(0, 18) * on.benefits(on.all, 18), "the whole reserve", 0.011);
});

test("the reference reserve at entry is what the slides' two premiums differ by", () => {
  // "Beitragsniveau zum Versicherungsbeginn 2005": 4.094,70 on the select basis, 4.106,80 on the aggregate one.
  const contract = { ...SAVER, table: "dav2004r-1st", age: 35, entryAge: 35, payment: 10000 };
  const { topUp } = against(contract, { table: contract.table, basis: "aggregate" });
  const on = sumsOn(tables, contract, contract);
  // Each is printed to 10 cents.
  nearCent(topUp / on.income(on.all, 0), 4106.8 - 4094.7, "per premium", 0.1);
});

test.each(["rates", "trends", "reserves"])("the years' parts add up to the top-up, on %s", (interpolate) => {
  const contract = { ...SAVER, guarantee: 10, refund: true, paymentsPerYear: 12, premiumsPerYear: 12, alpha: 2.5 };
  const years = Array.from({ length: 21 }, (_, n) => against(contract, { balanceYear: 2004 + n, interpolate }));
  expect(years.every(({ topUpYear }) => topUpYear > 0)).toBe(true);
  expect(years.reduce((sum, { topUpYear }) => sum + cents(topUpYear), 0)).toBe(cents(years[20].topUp));
});

test("--previous changes no other value, and a higher one is pointed out", () => {
  const { reservePrevious, topUpYear, warnings, ...rest } = against(SAVER, { ...B20, previous: "dav2004r-1st" });
  expect(rest).toEqual(against(SAVER, B20));
  expect([reservePrevious, topUpYear]).toEqual([against(SAVER, { table: "dav2004r-1st" }).reserve, "0.00"]);
  expect(warnings).toEqual([expect.stringMatching(/Last year's reference asks for more/)]);
});

test("the lump-sum rate: 0 changes nothing, 1 leaves a pure endowment of the tariff's capital", () => {
  const paidUp = { ...SAVER, paidUp: true, guarantee: 5 };
  expect(against({ ...SAVER, lumpSumRate: 0 }, B20)).toEqual(against(SAVER, B20));
  const sum = value(tables, { ...paidUp, age: 65 }).reserve;
  const capital = { ...SAVER, annuityStart: undefined, payment: undefined, product: "pure-endowment", endAge: 65, sum };
  const { reserveReference } = against({ ...capital, paidUp: true }, B20);
  nearCent(against({ ...paidUp, lumpSumRate: 1 }, B20).reserveReference, Number(reserveReference), "K = 1", 0.011);
  expect(against({ ...SAVER, age: 65, lumpSumRate: 1 }, B20)).toEqual(against({ ...SAVER, age: 65 }, B20));
});

test("a fund's top-up is the slides' formula", () => {
  for (const [own, other] of [
    ["2nd", "b20"],
    ["1st", "b"],
  ])
    for (const lumpSumRate of [0, 0.4, 1])
      for (const inherited of [false, true]) {
        const contract = { ...FUND, table: `dav2004r-${own}`, guarantee: 10, lumpSumRate, inherited };
        const reference = { table: `dav2004r-${other}`, interest: 2.25 };
        const [old, ref] = [contract, reference].map((on) => sumsOn(tables, { ...contract, payment: 1 }, on));
        const F = ref.benefits(ref.all, 20) / old.benefits(old.all, 20);
        const EF = inherited ? ref.px(0, 20) / old.px(0, 20) : 1;
        const values = against(contract, reference);
        const factor = Math.max(Math.max(F * (1 - lumpSumRate) + lumpSumRate, 1) * EF, 1) - 1;
        nearCent(values.topUp, factor * 100000, JSON.stringify(contract));
        expect(values.reserveOld).toBe("100000.00");
        expect(/it is read as/.test(values.warnings)).toBe(inherited);
      }
  expect(value(tables, FUND).reserve).toBe("100000.00");
  expect(against({ ...FUND, entryAge: 20, premium: 1200 }, B20)).toMatchObject({
    topUp: against(FUND, B20).topUp,
    warnings: [expect.stringMatching(/future premiums/)],
  });
});

test.each([
  [{ ...FUND, payment: 100 }, B20, /fund: this contract has a fixed amount too/],
  [{ ...FUND, age: 70 }, B20, /fund: it became an annuity at age 65/],
  [{ ...FUND, annuityStart: undefined }, B20, /annuityStart: the fund becomes an annuity/],
  [{ ...FUND, product: "endowment" }, B20, /fund: only a life annuity/],
  [FUND, { ...B20, runOff: 5 }, /a fund's future value is not known/],
  [{ ...SAVER, lumpSumRate: 30 }, B20, /lumpSumRate: a share lies between 0 and 1/],
  [{ ...SAVER, endAge: 80 }, { table: "dav1997" }, /the reference dav1997 is one for BU/],
  [SAVER, { ...B20, runOff: 1.5 }, /not a number of years/],
  [SAVER, { ...B20, previous: "dav2004r-b21" }, /dav2004r-b21/],
])("%j against %j is refused", (contract, reference, message) =>
  expect(() => against(contract, reference)).toThrow(message),
);

const FILE = `sex,born,entry_age,annuity_start,end_age,product,payment,sum,fund,lump_sum_rate
m,1970,30,65,,,12000,,0,30 %
w,1945,65,65,,,6000,,,
w,1970,,65,,,0,,50000,
m,1970,30,,65,endowment,,80000,,
`;
const FLAGS = "value --contracts in.csv --table dav2004r-b --interest 2.75 --balance-year 2014";
const run = (flags, file = FILE) => command(`${FLAGS} ${flags}`.split(" "), { cwd: scratch({ "in.csv": file }) });

async function valued(reference, from = tables) {
  const dir = scratch({ "in.csv": FILE });
  const options = { out: join(dir, "out.csv"), defaults: { table: "dav2004r-b", interest: 2.75 }, reference };
  return { ...(await valueContracts(from, join(dir, "in.csv"), options)), rows: rows(options.out) };
}

test("HUR's floor lies between the annuities' reserves on B and B20, and interpolated rates fall below it", async () => {
  const annuities = async (table) =>
    (await valued({ table, balanceYear: 2014 })).rows.slice(0, 3).reduce((sum, row) => sum + +row.reserve_reference, 0);
  const { floor } = await valued({ balanceYear: 2014 });
  nearCent(floor.floor, ((await annuities("dav2004r-b")) + (await annuities("dav2004r-b20"))) / 2, "floor", 0.031);
  expect(floor).toMatchObject({ contracts: 3, lacking: { rows: 1, reasons: [{ lines: [5] }] } });
  expect(cents(floor.shortfall)).toBe(cents(floor.floor) - cents(floor.reserve));
  expect(Number(floor.shortfall)).toBeGreaterThan(0);
  const onReserves = await valued({ balanceYear: 2014, interpolate: "reserves" });
  expect(onReserves.floor).toMatchObject({ floor: floor.floor, reserve: floor.floor, shortfall: "0.00" });
});

test("a file's run-off is that of its contracts, and says what it lacks", async () => {
  const reference = { balanceYear: 2014, interpolate: "reserves", runOff: 3 };
  const { runOff, totals, rows } = await valued(reference);
  expect(runOff).toMatchObject({ contracts: 3, lacking: { rows: 1, topUp: rows[2].top_up } });
  expect(cents(runOff.years[0].topUp) + cents(runOff.lacking.topUp)).toBe(cents(totals.topUp));
  const singles = [
    { sex: "male", born: 1970, entryAge: 30, annuityStart: 65, payment: 12000, lumpSumRate: 0.3 },
    { sex: "female", born: 1945, entryAge: 65, annuityStart: 65, payment: 6000 },
    { sex: "male", born: 1970, entryAge: 30, endAge: 65, product: "endowment", sum: 80000 },
  ].map((contract) => against({ ...contract, ...TARIFF, table: "dav2004r-b" }, reference).runOff[3]);
  expect(cents(runOff.years[3].topUp)).toBe(singles.reduce((sum, { topUp }) => sum + cents(topUp), 0));
  expect(runOff.years[3].reference).toBe("dav2004r-b + 65 % towards dav2004r-b20");
});

test("the command prints this year's part, the floor with its warning, and the run-off", async () => {
  const { status, stdout, stderr } = await run("--run-off 2", `${FILE}x,1970,30,65,,,1,,,\n`);
  expect(status).toBe(2);
  expect(Object.keys(parseRows(stdout)[0]).join()).toMatch(/reserve,top_up,.*reserve_previous,top_up_year,error$/);
  expect(stderr).toMatch(/reserve is \d+\.\d\d under the least/);
  expect(stderr).toMatch(/Least reserve of 3 annuity contracts.*\nThe least reserve by DAV 2006 HUR lacks 2 rows/);
  expect(stderr).toMatch(/\n2016 +dav2004r-b12 +[\d.]+ +[\d.]+\nThe run-off lacks 2 rows/);
  expectRefusal(await command(["value", "--previous", "dav2004r-b"]), /--previous: this needs --reference/);
});

test("tables that lack last year's reference or the floor's still give the top-up, and say so", async () => {
  const few = await openTables({ tables: ["dav2004r-b", "dav2004r-b10"] });
  const { totals, warnings, floor, rows } = await valued({ balanceYear: 2014 }, few);
  expect(totals.topUp).toBe((await valued({ balanceYear: 2014 })).totals.topUp);
  expect(rows[0]).not.toHaveProperty("top_up_year");
  expect(warnings).toContainEqual(expect.objectContaining({ kind: "previousMissing", rows: 4 }));
  expect([floor.floor, floor.lacking.reasons[0].message]).toEqual([undefined, expect.stringMatching(/dav2004r-b20/)]);
});

test("a release with just B and B20 gives the top-up of 2024", async () => {
  const release = await built(
    "--tables dav2004r-b,dav2004r-b20 --cohorts 1970 --interest 2.75 --formats csv".split(" "),
  );
  const flags = "--table dav2004r-b --interest 2.75 --sex male --born 1970 --entry-age 30 --annuity-start 65";
  const args = ["value", "--release", release, ...flags.split(" "), "--balance-year", "2024"];
  expect(await command(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/top up +0\.\d{8}\n$/) });
  expectRefusal(await command([...args, "--previous", "dav2004r-b19"]), /dav2004r-b19 is not in this release/);
});
