// What a contract's own table, basis and year of entry decide.
import { join } from "node:path";
import { expect, test } from "vitest";
import { value, valueContracts } from "../../pipeline/index.js";
import { TOP_UP_WARNINGS } from "../../pipeline/pricing/top-up/warnings.js";
import { WARNINGS } from "../../pipeline/pricing/warnings.js";
import { scratch } from "../support.js";
import { owed, premiumsOf, termsOf } from "./cash-flows.js";
import { tables } from "./shipped.js";

const MAN = { table: "dav2004r-1st", interest: "2.75", sex: "male", born: 1960, age: 65, payment: 12000 };
const INJURED = { ...MAN, table: "dav2006hur-1st", annuityStart: 40 };

test.each([{}, { interpolate: "reserves", interest: "1" }, { basis: "aggregate" }])(
  "the balance year gives a contract on DAV 2006 HUR no top-up: %j",
  (choice) => {
    const reference = { balanceYear: 2020, runOff: 2, ...choice };
    const values = value(tables, INJURED, { reference, explain: true, zzr: "1.57" });
    const { reserve, zzr } = value(tables, INJURED, { zzr: "1.57" });
    expect(values).toMatchObject({ reserve, zzr, topUp: "0.00", topUpYear: "0.00" });
    expect(values.runOff.map(({ topUp }) => topUp)).toEqual(["0.00", "0.00", "0.00"]);
    expect([values.explanation.isExplained, values.warnings]).toEqual([true, [TOP_UP_WARNINGS.hurExempt]]);
  },
);

test("a named reference does, with a warning", () => {
  const { topUp, warnings } = value(tables, INJURED, { reference: { table: "dav2004r-b20" } });
  expect(topUp).toBe("12935.83");
  expect(warnings).toContain(TOP_UP_WARNINGS.hurToppedUp);
});

test("the least reserve does not count rows on DAV 2006 HUR", async () => {
  const lines = [
    "table,sex,born,age,annuity_start,payment",
    "dav2006hur-1st,m,1960,65,40,12000",
    "dav2004r-b20,m,1960,65,60,12000",
  ];
  const cwd = scratch({ "in.csv": `${lines.join("\n")}\n` });
  const { floor } = await valueContracts(tables, join(cwd, "in.csv"), {
    out: join(cwd, "out.csv"),
    defaults: { interest: "2.75" },
    reference: { balanceYear: 2024 },
  });
  const { reserve } = value(tables, { ...MAN, table: "dav2004r-b20", annuityStart: 60 });
  expect(floor).toMatchObject({ contracts: 1, reserve, floor: reserve, lacking: { rows: 1 } });
});

test.each(["select", "aggregate", "age-shift"])(
  "on the same basis a table does not differ from itself: %s",
  (basis) => {
    const against = (choice) =>
      value(tables, { ...MAN, annuityStart: 64, basis }, { reference: { table: MAN.table, ...choice }, explain: true });
    const same = against({ basis: "same" });
    expect([same.reserveReference, same.warnings, same.explanation.isExplained]).toEqual([
      same.reserveOld,
      undefined,
      true,
    ]);
    expect(against({}).reserveReference).toBe(against({ basis: "select" }).reserveReference);
    expect(against({}).warnings).toEqual(basis === "select" ? undefined : [WARNINGS.selectReference]);
    expect(against({ basis: "select" }).warnings).toBeUndefined();
  },
);

test.each([{}, { secondSex: "female", secondBorn: 1963, secondAge: 52 }])(
  "the age-shift basis values an entry before the base year: %j",
  (second) => {
    const contract = { ...MAN, ...second, basis: "age-shift", age: 55, entryAge: 25, annuityStart: 65, beta: 3 };
    const values = value(tables, contract, { explain: true, reserves: true });
    const terms = termsOf(tables, contract);
    const { gross } = premiumsOf(terms);
    expect(Number(values.grossPremium)).toBeCloseTo(12000 * gross, 2);
    expect(Number(values.reserve)).toBeCloseTo(12000 * owed(terms, gross, 55), 2);
    expect([values.reserves[0].age, values.explanation.isExplained]).toEqual([25, true]);
  },
);

const DATED = { born: "01.03.1976", age: undefined, date: "2024-12-31" };
const UNBORN = { table: "destatis2003-05", born: undefined };

test.each([
  [{ entryAge: 38, alpha: 4 }, undefined],
  [{ entryAge: 38, alpha: 4.1 }, "earlierZillmer"],
  [{ entryAge: 39, alpha: 2.5 }, undefined],
  [{ entryAge: 39, alpha: 4 }, "zillmer"],
  [{ alpha: 4 }, "zillmer"],
  // Both dates give the entry age 39.
  [{ ...DATED, entryAge: "01.12.2014", alpha: 4 }, undefined],
  [{ ...DATED, entryAge: "01.01.2015", alpha: 4 }, "zillmer"],
  [{ ...UNBORN, entryAge: 30, date: "2024-12-31", alpha: 4 }, undefined],
  [{ ...UNBORN, entryAge: 30, alpha: 4 }, "zillmer"],
])("the Zillmer limit is that of the year of entry: %j", (terms, kind) => {
  const { warnings } = value(tables, { ...MAN, born: 1976, age: 48, annuityStart: 67, ...terms });
  expect(warnings?.find((text) => text.includes("Zillmer"))).toBe(WARNINGS[kind]);
});
