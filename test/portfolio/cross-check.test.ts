import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import * as terminal from "../../pipeline/commands/terminal.js";
import { valueCommand } from "../../pipeline/commands/value.js";
import * as exposure from "../../pipeline/experience/study/records/spell.js";
import { CheckFailed, openTables, study, value, valueContracts } from "../../pipeline/index.js";
import * as rows from "../../pipeline/portfolio/row.js";
import * as sums from "../../pipeline/portfolio/sums.js";
import * as policyYears from "../../pipeline/pricing/balance/policy-year.js";
import * as tariffs from "../../pipeline/pricing/tariff.js";
import * as valuations from "../../pipeline/pricing/valuation.js";
import { snakeCase } from "../../pipeline/readers/persons/header.js";
import { contractsOf, PRODUCTS } from "../pricing/cash-flows-contracts.js";

const tables = await openTables();
const folder = mkdtempSync(join(tmpdir(), "cross-check-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

let files = 0;
function run(contracts, options = {}) {
  const [file, out] = [join(folder, `${++files}.csv`), join(folder, `${files}-out.csv`)];
  const keys = [...new Set(contracts.flatMap((each) => Object.keys(each).filter((key) => each[key] !== undefined)))];
  const lines = [keys.map(snakeCase), ...contracts.map((each) => keys.map((key) => each[key] ?? ""))];
  writeFileSync(file, lines.map((cells) => `${cells.join(",")}\n`).join(""));
  return { out, result: valueContracts(tables, file, { out, ...options }) };
}

/** Contracts for one in `n` of each product's combinations of terms. */
const oneIn = (n) =>
  PRODUCTS.flatMap((product) =>
    product.stages.flatMap((stage, seed) =>
      contractsOf(product, stage, seed, (sets) => sets.filter((_, index) => index % n === seed)),
    ),
  );
const annuity = {
  table: "dav2004r-1st",
  sex: "male",
  born: 1970,
  age: 50,
  entryAge: 35,
  annuityStart: 67,
  interest: "2.75",
  payment: 100,
  gamma: 1,
};

test("random contracts of every product pass, and the bound on combinations is told", async () => {
  const { crossCheck } = await run(oneIn(7)).result;
  expect(crossCheck).toMatchObject({ combinations: 200, boundReached: true, sampled: 30, totals: ["reserve"] });
  expect(crossCheck.lines).toHaveLength(crossCheck.rows);
}, 60_000);

test.each([
  { balanceYear: 2015, interpolate: "reserves", runOff: 2 },
  { table: "dav2004r-1st", interest: "1" },
])(
  "a top-up passes: %j",
  async (reference) => {
    const funds = [{ inherited: true }, { lumpSumRate: 30 }].map((terms) => ({
      ...annuity,
      payment: undefined,
      fund: 5000,
      ...terms,
    }));
    const { crossCheck } = await run([...funds, { ...annuity, lumpSumRate: 40 }, ...oneIn(41)], { reference }).result;
    expect(crossCheck.rows).toBeGreaterThan(20);
    expect(crossCheck.totals).toContain("topUp");
  },
  60_000,
);

test("it holds the first of each combination and the largest reserve, the same ones each time", async () => {
  const contracts = Array.from({ length: 500 }, () => ({ ...annuity }));
  contracts[200].guarantee = 5;
  contracts[300].payment = 9000;
  const { crossCheck } = await run(contracts).result;
  expect(crossCheck).toMatchObject({ combinations: 2, boundReached: false, largestReserveLine: 302 });
  expect(crossCheck.lines).toEqual(expect.arrayContaining([2, 202, 302]));
  expect((await run(contracts).result).crossCheck).toEqual(crossCheck);
});

async function expectFailure({ out, result }, message) {
  await expect(result).rejects.toThrow(CheckFailed);
  await expect(result).rejects.toThrow(message);
  expect(existsSync(out)).toBe(false);
}

const dated = { ...annuity, age: undefined, entryAge: "2005-04-01", annuityStart: "2037-04-01" };

test.each([
  ["top_up_year", annuity, { reference: { balanceYear: 2015 } }],
  ["zzr", dated, { balanceDate: "2024-12-31", zzr: "1.57" }],
])("a wrong last digit in any computed column up to %s fails the run", async (last, contract, options) => {
  const right = run([contract], options);
  await right.result;
  const heads = readFileSync(right.out, "utf8")
    .split("\n")[0]
    .split(",")
    .slice(Object.values(contract).filter(Boolean).length, -1);
  expect(heads).toContain(last);
  const { valueRow } = rows;
  for (const head of heads) {
    vi.spyOn(rows, "valueRow").mockImplementation((plan, row) => {
      const valued = valueRow(plan, row);
      const name = plan.outputs.find((output) => snakeCase(output) === head);
      valued.values[name] = valued.values[name].replace(/\d$/, (digit) => digit ^ 1);
      return valued;
    });
    await expectFailure(run([contract], options), new RegExp(`2.* ${head} is `));
  }
});

test("a balance date that is placed a day off fails the run", async () => {
  const { sharedPolicyYear } = policyYears;
  vi.spyOn(policyYears, "sharedPolicyYear").mockImplementation((origin, date) =>
    sharedPolicyYear(origin, { ...date, day: 29 }),
  );
  await expectFailure(run([dated], { balanceDate: "2024-12-31" }), /reserve is .*unearned_premium is /);
});

test("a valuation that is shared by contracts that differ fails the run", async () => {
  const { valuationOf } = valuations;
  vi.spyOn(valuations, "valuationOf").mockImplementation((store, terms) =>
    valuationOf(store, { ...terms, cohort: 1970 }),
  );
  await expectFailure(run([annuity, { ...annuity, born: 1971 }]), /3: single_premium is /);
});

test("a wrong premium is not explained, and the command exits with 1", async () => {
  expect(value(tables, annuity, { explain: true }).explanation.isExplained).toBe(true);
  const { grossOf } = tariffs;
  vi.spyOn(tariffs, "grossOf").mockImplementation((...given) => (grossOf(...given) * 101n) / 100n);
  // The tables above remember the right premium.
  const { explanation } = value(await openTables({ tables: [annuity.table] }), annuity, { explain: true });
  expect(explanation.isExplained).toBe(false);
  expect(explanation.unexplained.map(({ name }) => name)).toContain("reserve");
  for (const output of ["printJson", "complain"]) vi.spyOn(terminal, output).mockImplementation(() => {});
  expect(await valueCommand({ ...annuity, explain: true, json: true })).toBe(1);
});

test("an active life's disabled annuity follows from the TI and RI that its trace shows", () => {
  const contract = { table: "dav1997", sex: "male", age: 50, endAge: 60, interest: "4" };
  const { years } = value(tables, contract, { explain: true }).explanation.schedules[0];
  const summed = years.reduceRight((later, { disabledRates: { mortality, reactivation } }, t) => {
    const year = Math.min(t, mortality.length - 1);
    return 1 + (later * (1 - mortality[year]) * (1 - reactivation[year])) / 1.04;
  }, 0);
  expect(summed).toBeCloseTo(Number(years[0].inputs.disabledAnnuity), 9);
});

test("a study says what it reconciled, and writes nothing where a day is lost", async () => {
  const [file, out] = [join(folder, "records.csv"), join(folder, "study")];
  const records = ["male,1950-03-01,2019-07-01,2020-03-01,death,1200", "female,1952-02-29,2020-12-31,,,600.50"];
  writeFileSync(file, ["sex,born,entry,exit,cause,amount", ...records].join("\n"));
  const { reconciled } = (await study(file, { years: "2020-2021" })).records;
  expect(reconciled).toEqual({ days: 61 + 366, events: 1, withAmounts: true });
  const { spellOf } = exposure;
  vi.spyOn(exposure, "spellOf").mockImplementation((...given) => {
    const spell = spellOf(...given);
    return { ...spell, last: spell.last && { ...spell.last, number: spell.last.number - 1 } };
  });
  await expectFailure(
    { out, result: study(file, { years: "2020-2021", out }) },
    "days of male lives are 60 in the cells, but 61",
  );
});

test("a total that lacks a row fails the run", async () => {
  const real = sums.sums;
  vi.resetModules();
  vi.doMock("../../pipeline/portfolio/sums.js", () => ({
    ...sums,
    sums(plan) {
      const tally = real(plan);
      return { ...tally, add: (row) => row.line > 2 && tally.add(row) };
    },
  }));
  const faulty = await import("../../pipeline/index.js");
  vi.doUnmock("../../pipeline/portfolio/sums.js");
  await run([annuity, annuity]).result;
  const result = faulty.valueContracts(await faulty.openTables(), join(folder, `${files}.csv`), {
    out: join(folder, "total.csv"),
  });
  await expect(result).rejects.toThrow(/the total of reserve is /);
});
