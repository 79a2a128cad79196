import { expect, test } from "vitest";
import { compareWithTable } from "../../pipeline/experience/analysis/compare.js";
import { answers, tablesForAnswers } from "../../pipeline/experience/analysis/questions.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { range } from "../../pipeline/util/lists.js";
import { scratch } from "../support.js";
import { simulateCells } from "./simulate.js";

const [FIRST, SECOND] = ["dav2004r-1st", "dav2004r-2nd"];
const descriptors = [
  { id: "best", from: SECOND, factor: "0.9" },
  { id: "tariff", from: FIRST, unisex: { maleShare: "0.4" } },
];
const tables = [
  FIRST,
  SECOND,
  "dav2004r-b20",
  "dav2006hur-1st",
  "dav2006hur-2nd",
  "dav1997",
  "destatis2003-05",
  "best",
  "tariff",
];
const { store } = await openStore({ config: `${scratch({ "release.json": { descriptors, tables } })}/release.json` });

const simulated = (more = {}) => simulateCells(store, { table: SECOND, exposure: 200, ...more });
const withCells = (experience, change) => ({
  ...experience,
  cells: experience.cells.map((cell) => ({ ...cell, ...change(cell) })),
});
const ask = (experience, table = FIRST, event = "death") =>
  Object.fromEntries(answers(experience, store, [table], event).map((answer) => [answer.question, answer]));
const verdicts = (...question) => Object.values(ask(...question)).map(({ verdict }) => verdict);
function expectWithin({ low, high }, value) {
  expect(low).toBeLessThan(value);
  expect(high).toBeGreaterThan(value);
}

test("deaths from the 2nd order bear out its level, selection and trend, and the 1st order's margin", () => {
  expect(verdicts(simulated())).toEqual(["holds", "holds", "holds", "holds"]);
  const { level, margin } = ask(simulated());
  expect(level).toMatchObject({
    table: SECOND,
    weight: "amount",
    sentence: expect.stringMatching(/^Yes: deaths by amounts/),
  });
  expect(margin.table).toBe(FIRST);
  expect(margin.figures.shareLeft).toBeCloseTo(1, 1);
});

test("where the table is right, each interval and test errs about once in twenty", () => {
  const errors = { count: 0, amount: 0, selection: 0, trend: 0 };
  for (const seed of range(1, 200)) {
    const experience = simulated({ seed, years: { from: 2010, to: 2014 } });
    const result = compareWithTable(experience, store, SECOND, "death");
    const { selection, trend } = ask(experience);
    errors.count += Number(result.low > 1 || result.high < 1);
    errors.amount += Number(result.amounts.low > 1 || result.amounts.high < 1);
    errors.selection += Number(selection.verdict !== "holds");
    errors.trend += Number(trend.verdict.endsWith("safe"));
  }
  // The central 99 % of a binomial count with n = 200 and p = 0.05.
  for (const count of Object.values(errors)) expectWithin({ low: 2, high: 20 }, count);
});

test("a level of 85 % is found, uses up part of the margin, and is not taken for selection or trend", () => {
  const experience = simulated({ level: 0.85 });
  expect(verdicts(experience)).toEqual(["unsafe", "holds", "holds", "holds"]);
  const { level, margin } = ask(experience);
  expectWithin(level.figures.ratio, 0.85);
  expect(margin.figures.built - margin.figures.left).toBeCloseTo(1 - level.figures.ratio.value, 5);
  expect(ask(simulated({ level: 1.15 })).level.verdict).toBe("safe");
});

test("a margin that is gone is unsafe, and one that is just used up is open", () => {
  expect(ask(simulated({ level: 0.7 })).margin).toMatchObject({
    verdict: "unsafe",
    sentence: expect.stringMatching(/^Nothing is left/),
  });
  const { verdict, figures } = ask(simulated({ table: FIRST })).margin;
  expect(verdict).toBe("open");
  expect(figures.shareLeft).toBeCloseTo(0, 1);
});

test("the margin against chance is u/√(the deaths expected in a year) where all amounts are equal", () => {
  const experience = withCells(simulated(), () => ({ amounts: undefined }));
  const yearly = compareWithTable(experience, store, SECOND, "death").expected / 10;
  expect(ask(experience).margin).toMatchObject({
    weight: "count",
    figures: { fluctuation: expect.closeTo(1.644854 / Math.sqrt(yearly), 5) },
  });
});

test("no selection effect is found and is safe; a stronger one is unsafe", () => {
  const { verdict, figures } = ask(simulated({ factors: [] })).selection;
  expect(verdict).toBe("safe");
  expect(figures.factors.map(({ sex, years }) => `${sex} ${years}`)).toEqual([
    "male 1",
    "male 2-5",
    "female 1",
    "female 2-5",
  ]);
  for (const { observed, factor } of figures.factors) expect(observed.low).toBeGreaterThan(factor);
  for (const { observed } of figures.factors)
    expect(Math.abs(observed.value - 1)).toBeLessThan(observed.high - observed.low);
  expect(ask(simulated({ factors: [0.4, 0.6, 0.6, 0.6, 0.6] })).selection.verdict).toBe("unsafe");
});

test("a level that depends on age is not taken for selection, though new annuitants are younger", () => {
  const experience = withCells(simulated(), (cell) => {
    const exposure = cell.age < 75 === (cell.duration === 6) ? 1000 : 20_000;
    const { expected } = compareWithTable({ cells: [{ ...cell, exposure }], by: [] }, store, SECOND, "death");
    return { exposure, deaths: expected * (cell.age < 75 ? 1.3 : 0.8), amounts: undefined };
  });
  const { verdict, figures } = ask(experience).selection;
  expect(verdict).toBe("holds");
  for (const { observed, factor } of figures.factors) expect(observed.value).toBeCloseTo(factor, 2);
});

test.each([
  [0.02, "unsafe"],
  [-0.02, "safe"],
])("a further improvement of %d a year is found", (faster, verdict) => {
  const { trend } = ask(simulated({ faster }));
  expect(trend.verdict).toBe(verdict);
  expect(Math.abs(trend.figures.faster.value - faster)).toBeLessThan(
    trend.figures.faster.high - trend.figures.faster.low,
  );
});

test("thin data are called thin, unless what they show is beyond chance", () => {
  expect(verdicts(simulated({ exposure: 0.1 }))).toEqual(["thin", "thin", "thin", "thin"]);
  expect(verdicts(simulated({ exposure: 4 }))).toEqual(["thin", "holds", "thin", "thin"]);
  expect(ask(simulated({ exposure: 4, level: 0.5 })).level.verdict).toBe("unsafe");
  expect(ask(simulated({ years: { from: 2018, to: 2019 } })).trend.sentence).toMatch(/too thin.*3 calendar years/);
});

test("what the cells lack is named", () => {
  expect(ask(withCells(simulated(), () => ({ duration: undefined }))).selection.sentence).toMatch(/no durations/);
  const undated = withCells(simulated(), () => ({ year: undefined, birthYear: undefined }));
  expect(verdicts(undated)).toEqual(["lacking", "lacking", "lacking", "lacking"]);
  expect(ask(undated, "destatis2003-05").trend.sentence).toMatch(/no calendar years/);
});

test("fewer events are safe for a BU incidence, unsafe for the disabled, and depend on the use for a population table", () => {
  const few = withCells(simulated({ level: 0.02, exposure: 2000 }), ({ age }) => ({ age: age - 30 }));
  expect(ask(few, "dav1997", "disability").level.verdict).toBe("safe");
  expect(ask(few, "dav1997", "death").level.verdict).toBe("unsafe");
  expect(ask(few, "dav1997", "reactivation").level.verdict).toBe("unsafe");
  expect(ask(few, "destatis2003-05").level).toMatchObject({
    verdict: "differs",
    sentence: expect.stringMatching(/unsafe for annuities/),
  });
});

test("each table gets its questions once, from itself and `tablesForAnswers`", () => {
  const experience = simulated({ exposure: 1 });
  const asked = (...ids) => {
    const needed = [...ids, ...tablesForAnswers(ids)];
    const limited = { ...store, tables: store.tables.filter(({ id }) => needed.includes(id)) };
    const given = answers(experience, limited, ids, "death");
    expect(given.filter(({ verdict }) => verdict === "lacking")).toEqual([]);
    return given.map(({ question, table }) => `${question} ${table}`).sort();
  };
  const four = [`level ${SECOND}`, `margin ${FIRST}`, `selection ${SECOND}`, `trend ${SECOND}`];
  for (const ids of [[FIRST], [SECOND], [FIRST, SECOND]]) expect(asked(...ids)).toEqual(four);
  expect(asked("dav2004r-b20")).toEqual([...four, "margin dav2004r-b20"].sort());
  expect(asked("tariff")).toEqual([...four, "margin tariff"].sort());
  expect(asked("best")).toEqual([...four, "level best", "selection best", "trend best"].sort());
  expect(asked("dav2006hur-1st")).toEqual(["level dav2006hur-2nd", "margin dav2006hur-1st", "trend dav2006hur-2nd"]);
  expect(asked("destatis2003-05")).toEqual(["level destatis2003-05", "trend destatis2003-05"]);
  expect(tablesForAnswers([FIRST])).toEqual([SECOND]);
});

test("a release without the other order says which table it takes", () => {
  const limited = { ...store, tables: [store.table(FIRST)] };
  const given = answers(simulated(), limited, [FIRST], "death");
  expect(given.map(({ sentence }) => sentence)).toEqual(Array(2).fill(expect.stringContaining(`it takes ${SECOND}`)));
});
