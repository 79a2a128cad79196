// The reserve at a balance date and the Zinszusatzreserve, against plain sums of cash flows and against identities.
import { describe, expect, test } from "vitest";
import { InputError, value } from "../../pipeline/index.js";
import { storeBehind } from "../../pipeline/inputs/store/handed-out.js";
import { appraise } from "../../pipeline/pricing/evaluate.js";
import { holdFigures } from "../../pipeline/pricing/schedule/plain-values.js";
import { settingOf } from "../../pipeline/pricing/setting.js";
import { tables } from "./shipped.js";
import { datedContracts, dateOf } from "./year-end-contracts.js";

const store = storeBehind(tables);
const SLOW = { timeout: 60_000 };
const contracts = datedContracts(5, 1);

/** A refused contract has no result. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Holds `check` on each case, and asks that most of them were valued. */
function expectAll(cases, check, leastValued = 0.7) {
  const findings = cases.map((each) => unlessRefused(() => check(each))).filter(Boolean);
  expect(findings.flat().slice(0, 4)).toEqual([]);
  expect(findings.length).toBeGreaterThan(leastValued * cases.length);
}

function unexplainedIn([fields, options]) {
  const setting = { ...settingOf(options), alwaysReserve: true };
  const { policy, values } = appraise(store, fields, setting);
  try {
    const { unexplained } = holdFigures(store, policy.terms, setting, values, fields);
    return unexplained.length > 0 ? [JSON.stringify({ fields, options, unexplained })] : [];
  } catch (error) {
    return [JSON.stringify({ fields, options, error: error.stack })];
  }
}

const REFERENCES = [{ table: "dav2004r-b20" }, { table: "dav2004r-1st", interest: "3", basis: "aggregate" }];
const referenceFor = ({ table }, n) => (table === "dav1997" ? { table, interest: "2" } : REFERENCES[n % 2]);
const withRounding = (contract, n) => (n % 5 || !contract.annuityStart ? contract : { ...contract, factorPlaces: 3 });
const withOption = (contract) => ({ ...contract, lumpSumRate: "0.3" });
const ON = { table: "dav2004r-1st", interest: "2.75", sex: "female" };

describe("the plain sums give", () => {
  const MIXED = { balanceYear: 2015, interpolate: "reserves" };
  test.each([
    [
      "the Zinszusatzreserve",
      ({ plain }, n) => [withRounding({ ...plain, interest: "2.75" }, n), { zzr: n % 2 ? "1.57" : "0" }],
    ],
    [
      "that with a top-up",
      ({ plain }, n) => [withOption(plain), { zzr: "1.57", reference: n % 3 ? referenceFor(plain, n) : MIXED }],
    ],
    ["the figures at a balance date", ({ dated, balanceDate }, n) => [withRounding(dated, n), { balanceDate }]],
    [
      "the top-up and the Zinszusatzreserve there",
      ({ dated, balanceDate }, n) => [
        withOption(dated),
        { balanceDate, zzr: "1.57", reference: n % 3 ? referenceFor(dated, n) : undefined },
      ],
    ],
    [
      "those of a contract without dates",
      ({ plain, year }, n) => [plain, { balanceDate: n % 2 ? `${year - 1}-12-31` : `${year}-05-14`, zzr: "1" }],
    ],
    [
      "nothing before the entry and after the end",
      ({ dated, atAge, plain }, n) => [
        dated,
        {
          balanceDate: n % 2 ? atAge(plain.entryAge, 0, -1) : atAge(plain.endAge ?? plain.age, 0, (n % 3) - 1),
          zzr: "1",
        },
      ],
    ],
    [
      "those of a contract whose entry is off its anniversary or missing, or whose other ages are no dates",
      ({ dated, plain, atAge, balanceDate }, n) => {
        const { annuityStart, endAge, disabledAt, entryAge } = plain;
        const changes = [
          { entryAge: atAge(entryAge, -7, 3) },
          { entryAge: undefined },
          { annuityStart, endAge, disabledAt },
          { entryAge: atAge(entryAge, 4), endAge },
        ];
        return [
          { ...dated, ...changes[n % 4] },
          { balanceDate, zzr: "1" },
        ];
      },
    ],
  ])("%s, for every product and term", SLOW, (_, caseOf) => expectAll(contracts.map(caseOf), unexplainedIn));

  test("the figures on awkward days", SLOW, () => {
    const starts = ["2016-02-29", "2015-02-28", "2015-01-30", "2015-01-31", "2015-08-31", "2015-03-01"];
    const days = [2024, 2025].flatMap((year) =>
      [-32, -31, -30, -3, -2, -1, 0, 29, 30].map((n) => dateOf(year, 3, 1, n)),
    );
    const lives = [
      { born: "1950-08-31" },
      { born: "1952-02-29" },
      { born: 1950 },
      { table: "destatis2003-05", age: 74 },
    ];
    const ways = [{ paymentsPerYear: 12 }, { paymentsPerYear: 4, arrears: true }, { paymentsPerYear: 52 }];
    const ends = [undefined, "2025-02-28", "2025-03-31", "2026-01-30", undefined];
    const cases = starts.flatMap((annuityStart) =>
      days.flatMap((balanceDate) => lives.map((life) => ({ annuityStart, balanceDate, life }))),
    );
    const caseOf = ({ annuityStart, balanceDate, life }, n) => [
      { ...ON, ...life, ...ways[n % 3], annuityStart, endAge: ends[n % 5], payment: 1000 },
      { balanceDate },
    ];
    expectAll(cases.map(caseOf), unexplainedIn, 0.99);
  });

  test("the figures at a table's last age, or the contract is refused", () => {
    const last = store.table("destatis2003-05").lastAge.male;
    const old = { table: "destatis2003-05", interest: "2", sex: "male", born: `${2024 - last}-07-01` };
    const annuity = { ...old, annuityStart: "2020-07-01", payment: 100, paymentsPerYear: 12 };
    const capital = ["term", "endowment", "pure-endowment"].map((product) => ({
      ...old,
      product,
      entryAge: "2000-07-01",
      endAge: last + 1,
      sum: 1000,
    }));
    const others = [
      {},
      { guarantee: 10 },
      { endAge: last + 1 },
      { endAge: "2025-02-28" },
      { endAge: last + 5 },
      { secondSex: "female", secondBorn: 1940 },
    ];
    const lives = [...others.map((terms) => ({ ...annuity, ...terms })), ...capital];
    const asked = [{}, { zzr: "1" }, { reference: { table: old.table, interest: "1" } }];
    const cases = lives.flatMap((life) =>
      ["2024-06-30", "2024-12-31", "2025-06-30"].flatMap((balanceDate) =>
        asked.map((more) => [life, { balanceDate, ...more }]),
      ),
    );
    expectAll(cases, unexplainedIn, 0.5);
  });

  test("a fund's top-up", () => {
    const fund = { ...ON, born: "1970-04-01", annuityStart: "2035-04-01", fund: 50000, lumpSumRate: "0.3" };
    const cases = [fund, { ...fund, inherited: true }, { ...fund, entryAge: "2025-04-01" }].flatMap((each) =>
      ["2024-12-31", "2035-03-31"].map((balanceDate) => [
        each,
        { balanceDate, reference: { table: "dav2004r-2nd", interest: "1" } },
      ]),
    );
    expectAll(cases, unexplainedIn, 0.99);
  });
});

describe("for every product and term", () => {
  const reserveOf = (contract, options) =>
    Number(appraise(store, contract, { ...settingOf(options), alwaysReserve: true }).values.reserve);
  const differs = (found, wanted, tolerance, about) =>
    Math.abs(found - wanted) <= tolerance ? [] : [JSON.stringify({ found, wanted, about })];
  /** An indexed annuity is given by this year's payment, so it has another amount in each year. */
  const level = contracts
    .filter(({ plain }) => !plain.indexation)
    .map((each) => ({ ...each, whole: { ...each.dated, endAge: each.plain.endAge } }));
  const lastYearOf = ({ annuityStart, term, endAge }) => (endAge ?? annuityStart + (term ?? Infinity)) - 1;

  test("the reserve on the day before an anniversary is that of the anniversary", () => {
    expectAll(level, ({ plain, whole, atAge }) => {
      const older = { ...plain, age: plain.age + 1, secondAge: plain.secondAge && plain.secondAge + 1 };
      const [born, secondBorn] = [plain.born, plain.secondBorn];
      return differs(
        reserveOf({ ...whole, born, secondBorn }, { balanceDate: atAge(older.age, 0, -1) }),
        reserveOf(older, {}),
        0,
        whole,
      );
    });
  });

  test("the reserve moves in a line between payments, and steps by (1 + γ) times each", () => {
    // With anniversaries on the 15th, each of the days around a due date is one day by 30E/360 too.
    expectAll(
      level.filter(({ plain }) => plain.age !== lastYearOf(plain)),
      ({ plain, year }) => {
        const { age, gamma = 0, paymentsPerYear: m = 1, arrears, product = "annuity" } = plain;
        const contract = {
          ...plain,
          age: undefined,
          secondAge: undefined,
          entryAge: dateOf(year - age + plain.entryAge, 1, 15),
        };
        const { payment = 1 / m } = value(tables, plain);
        const isPaid = product === "annuity" && age >= (plain.annuityStart ?? plain.disabledAt);
        const reserves = [12, 13, 14, 15, 16].map((day) => reserveOf(contract, { balanceDate: dateOf(year, 7, day) }));
        const moves = reserves.slice(1).map((reserve, n) => reserve - reserves[n]);
        const step = isPaid && m > 1 ? (1 + gamma / 100) * payment : 0;
        const tolerance = plain.payment || plain.price || plain.sum ? 0.03 : 3e-8;
        return moves.flatMap((move, n) =>
          differs(moves[0] - move, n === (arrears ? 1 : 2) ? step : 0, tolerance, contract),
        );
      },
    );
  });

  test("a reference rate that is not below the contract's gives no Zinszusatzreserve", () => {
    expectAll(contracts, ({ dated, balanceDate }) =>
      ["5", dated.interest].flatMap((zzr) =>
        differs(Number(value(tables, dated, { balanceDate, zzr }).zzr), 0, 0, dated),
      ),
    );
  });
});

describe("the explanation", () => {
  const A = {
    ...ON,
    sex: "male",
    born: "1976-04-01",
    entryAge: "2006-04-01",
    annuityStart: "2043-04-01",
    payment: 1000,
    paymentsPerYear: 12,
    guarantee: 10,
    alpha: 2.5,
    beta: 4,
    gamma: 1.5,
  };
  const explain = (contract, options) =>
    value(tables, contract, { balanceDate: "2024-12-31", explain: true, ...options }).explanation;
  const centsOf = ({ steps }) => Object.fromEntries(steps.map(({ name, value }) => [name, Number(value).toFixed(2)]));

  test("goes from the two anniversaries to the balance date, and on to the Zinszusatzreserve", () => {
    const explanation = explain(A, { zzr: "1.57" });
    expect(centsOf(explanation)).toMatchObject({
      "V(48)": "80822.92",
      "V(49)": "86903.68",
      h: "0.75",
      reserve: "85383.49",
      unearnedPremium: "950.69",
      "V(48) at 1.57 %": "101093.62",
      reserveLowered: "106515.76",
      zzr: "21132.27",
    });
    const lowered = explanation.schedules
      .filter(({ purpose }) => purpose === "zzr")
      .map(({ age, lowered }) => [age, lowered.until]);
    expect(lowered).toEqual([
      [48, 63],
      [49, 64],
    ]);
    expect(explanation.steps.find(({ name }) => name === "v at 1.57 %").formula).toContain("i = 1.57 %");
    expect(explanation.isExplained).toBe(true);
  });

  test("has each payment of an annuity's last year", () => {
    const ending = {
      ...ON,
      sex: "male",
      born: "1955-07-01",
      annuityStart: "2020-07-01",
      endAge: "2025-03-31",
      payment: 1000,
      paymentsPerYear: 12,
    };
    const cents = centsOf(explain(ending));
    expect(Object.keys(cents).filter((name) => name.startsWith("P("))).toEqual([
      "P(0.5)",
      "P(0.583333)",
      "P(0.666667)",
    ]);
    expect(cents).toMatchObject({ "P(0.5)": "1000.00", reserve: "2991.54" });
  });

  test("has a step for each new figure of every product, and leaves nothing unexplained", SLOW, () => {
    const some = contracts.filter((_, n) => n % 4 === 0);
    expectAll([...some.entries()], ([n, { dated, atAge, plain, balanceDate }]) => {
      const date = [
        balanceDate,
        balanceDate,
        balanceDate,
        atAge(plain.entryAge, 0, -1),
        atAge(plain.endAge ?? plain.age),
      ][n % 5];
      const options = {
        balanceDate: date,
        zzr: "1.57",
        explain: true,
        reference: n % 2 ? referenceFor(dated, n >> 1) : undefined,
      };
      const { explanation, ...values } = value(tables, dated, options);
      const names = ["annuityAccrual", "unearnedPremium", "zzr", options.reference ? "topUp" : "reserve"];
      const isShown = (name) =>
        explanation.steps.some(
          (step) => step.name === name && step.result === values[name] && Math.abs(step.value - step.result) < 0.00501,
        );
      return explanation.isExplained && names.every(isShown)
        ? []
        : [JSON.stringify({ dated, options, names: names.filter((name) => !isShown(name)) })];
    });
  });
});
