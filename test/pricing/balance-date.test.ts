import { expect, test } from "vitest";
import { openTables, value } from "../../pipeline/index.js";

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
