// Running costs and the survivor's annuity: figures from sums made elsewhere, identities and refusals.
import { expect, test } from "vitest";
import { openTables, value } from "../../pipeline/index.js";
import { lookalikeOf } from "../../pipeline/portfolio/lookalikes.js";
import { command, scratch, text } from "../support.js";

const tables = await openTables({ tables: ["dav2004r-1st", "dav2004r-b20", "dav1997"] });

const MAN = { table: "dav2004r-1st", interest: "2.75", sex: "male", born: 1976, age: 48, entryAge: 30 };
const ANNUITY = {
  annuityStart: 67,
  payment: 1000,
  paymentsPerYear: 12,
  guarantee: 10,
  alpha: 2.5,
  beta: 4,
  gamma: 1.5,
};
const COSTS = { gammaPaying: 1, gammaFree: 2 };
const SAVER = { ...MAN, ...ANNUITY, premiumYears: 25, ...COSTS };
const WIFE = { secondSex: "female", secondBorn: 1960, secondAge: 66 };
const HUSBAND = { table: "dav2004r-1st", basis: "aggregate", interest: "1", sex: "male", born: 1956, age: 70 };
const COUPLE = { ...HUSBAND, ...WIFE, product: "survivor-annuity" };
const WORKER = { table: "dav1997", interest: "2.75", sex: "male", age: 45, entryAge: 30, endAge: 65, payment: 12000 };

test("running costs go into the gross premium and the reserve", () => {
  expect(value(tables, SAVER)).toMatchObject({ grossPremium: "5036.70", reserve: "106697.17" });
  expect(value(tables, { ...SAVER, age: 60 }).reserve).toBe("192212.02");
});

test.each([
  ["an annuity in payment", { ...SAVER, age: 67 }],
  ["a disabled life", { ...WORKER, ...COSTS, disabledAt: 40 }],
])("%s has no running costs", (_, contract) =>
  expect(value(tables, contract).reserve).toBe(value(tables, { ...contract, gammaPaying: 0, gammaFree: 0 }).reserve),
);

test("a survivor's annuity is what a second life adds to an annuity", () => {
  const single = (contract) => Number(value(tables, contract).singlePremium);
  expect(value(tables, COUPLE).singlePremium).toBe("7.95215050");
  const terms = { basis: "select", annuityStart: 73, term: 20, paymentsPerYear: 12 };
  expect(single({ ...COUPLE, ...terms, secondShare: 0.6 })).toBeCloseTo(
    single({ ...HUSBAND, ...WIFE, ...terms, secondShare: 0.6 }) - single({ ...HUSBAND, ...terms }),
    7,
  );
});

test.each([
  [{ secondSex: undefined, secondBorn: undefined, secondAge: undefined }, /needs the second life/],
  [{ share: 1 }, /pays the first life nothing/],
  [{ guarantee: 5 }, /guarantee: this counts from the first payment/],
  [{ indexation: 2 }, /indexation: this counts from the first payment/],
  [{ refund: true }, /refund on top/],
  [{ annuityStart: 75, fund: 1000 }, /Rentenfaktor/],
  [{ term: 10, premiumYears: 11 }, /premiums would run to age 81/],
  [{ annuityStart: 60, premiumYears: 15, premium: 1 }, /premium years count from this age/],
])("a survivor's annuity is refused with %j", (terms, message) =>
  expect(() => value(tables, { ...COUPLE, ...terms })).toThrow(message),
);

const INSURED_COUPLE = { ...COUPLE, ...COSTS, interest: "2.75", entryAge: 60, payment: 500, paymentsPerYear: 12 };
const B20 = { table: "dav2004r-b20", runOff: 2 };

test.each([
  [{ ...SAVER, lumpSumRate: 0.3 }, B20],
  [{ ...SAVER, paidUp: true }, B20],
  [{ ...MAN, ...COSTS, age: 30, annuityStart: 67, price: 50000, refund: true }, B20],
  [{ ...MAN, ...COSTS, product: "endowment", endAge: 70, sum: 50000, premiumYears: 20 }, B20],
  [{ ...WORKER, ...COSTS, premiumYears: 25 }, undefined],
  [{ ...INSURED_COUPLE, premiumYears: 30, premiumsPerYear: 4, alpha: 2 }, B20],
  [{ ...INSURED_COUPLE, annuityStart: 75, endAge: 95, lumpSumRate: 0.2, secondShare: 0.6 }, B20],
])("the cash flows explain %j", (contract, reference) => {
  const { explanation } = value(tables, contract, { explain: true, reference, zzr: "1.57" });
  expect(explanation).toMatchObject({ isExplained: true, unexplained: [] });
  expect(explanation.schedules.at(-1).flows).toHaveProperty("gammaFree");
  expect(explanation.steps.map(({ name }) => name)).toContain("G1");
});

test.each([undefined, "31.03.2035", "31.03.2025"])(
  "at a balance date, a survivor's annuity up to %s has no accrual",
  (endAge) => {
    const dates = {
      born: "01.07.1956",
      secondBorn: "01.07.1960",
      entryAge: "01.07.2016",
      annuityStart: "01.07.2016",
      endAge,
    };
    const couple = {
      ...INSURED_COUPLE,
      ...dates,
      age: undefined,
      secondAge: undefined,
      paymentsPerYear: 4,
      gammaPaying: 0,
      gammaFree: 0,
    };
    const at = (terms) => value(tables, { ...couple, ...terms }, { balanceDate: "2024-11-30" });
    const alone = at({ product: "annuity", secondSex: undefined, secondBorn: undefined });
    expect(at({}).annuityAccrual).toBe("0.00");
    expect(Math.abs(at({ product: "annuity" }).reserve - alone.reserve - at({}).reserve)).toBeLessThan(0.016);
  },
);

test("a file gives the terms under German heads, and its cross-check covers them", async () => {
  const lines = [
    "Produkt;Geschlecht;Geburtsjahr;Alter;Eintrittsalter;Rentenbeginn;Rente;second_sex;second_born;second_age;Gamma beitragspflichtig;Gammakosten beitragsfrei",
    "Hinterbliebenenrente;m;1956;70;60;;6000;w;1960;66;0,5;0,25",
  ];
  const cwd = scratch({ "in.csv": `${lines.join("\n")}\n` });
  const flags = "--table dav2004r-1st --basis aggregate --interest 1 --out out.csv";
  expect((await command(`value --contracts in.csv ${flags}`.split(" "), { cwd })).status).toBe(0);
  const { reserve } = value(tables, { ...COUPLE, entryAge: 60, payment: 6000, gammaPaying: 0.5, gammaFree: 0.25 });
  expect(text(cwd, "out.csv")).toContain(`;${reserve.replace(".", ",")};`);
});

test.each([
  ["Kostensatz beitragsfreie Zeit", "gammaFree"],
  ["Kostensatz beitragspflichtige Zeit", "gammaPaying"],
])("%s is taken for %s", (head, field) => expect(lookalikeOf(head)).toEqual({ field }));
