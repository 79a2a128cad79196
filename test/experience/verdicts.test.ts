import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareWithTable } from "../../pipeline/experience/analysis/compare.js";
import { answers } from "../../pipeline/experience/analysis/questions.js";
import { verdictLine } from "../../pipeline/experience/analysis/worst.js";
import { readCells } from "../../pipeline/experience/cell-files/read.js";
import { fitTests } from "../../pipeline/experience/derive/fit-tests.js";
import { cellsCsv } from "../../pipeline/experience/study/cells-csv.js";
import { thinYears } from "../../pipeline/experience/study/records/thin-years.js";
import { range } from "../../pipeline/util/lists.js";
import { scratch } from "../support.js";
import {
  annuitants,
  asExpected,
  BU,
  closedBlock,
  drawn,
  experienceOf,
  FACTORS,
  grid,
  SECOND,
  store,
  withSelection,
} from "./verdict-portfolios.js";

const ask = (cells, table, event = "death") =>
  Object.fromEntries(answers(experienceOf(cells), store, [table], event).map((answer) => [answer.question, answer]));
const times = (cells, factorOf) => cells.map((cell) => ({ ...cell, deaths: cell.deaths * factorOf(cell) }));

test("a BU incidence has its level judged against the 2nd order, and its margin against the 1st", () => {
  const actives = grid(range(30, 55), [2015], 20_000);
  const first = asExpected(actives, BU, "disability");
  expect(ask(asExpected(actives, BU, "disability", "i_2nd"), BU, "disability")).toMatchObject({
    level: { verdict: "holds" },
    margin: { verdict: "holds", figures: { shareLeft: 1, column: "i_2nd" } },
  });
  expect(ask(first, BU, "disability")).toMatchObject({
    level: { verdict: "unsafe" },
    margin: { verdict: "open", figures: { left: 0 } },
  });
  expect(
    ask(
      times(first, () => 1.1),
      BU,
      "disability",
    ).margin.verdict,
  ).toBe("unsafe");
});

test("the disabled who die as the 1st order says leave no margin", () => {
  expect(ask(asExpected(grid(range(30, 55), [2015], 2000, [2]), BU), BU).level.verdict).toBe("open");
});

test("one unsafe sex decides, though the total is right", () => {
  const cells = times(asExpected(grid([70, 80], [2015], 100_000), SECOND), ({ sex }) => (sex === "male" ? 1.06 : 0.9));
  const given = ask(cells, SECOND);
  expect(given.level.figures.ratio.value).toBeCloseTo(1, 1);
  expect(given.level).toMatchObject({ verdict: "unsafe", bySex: [{ verdict: "safe" }, { verdict: "unsafe" }] });
  expect(given.level.sentence).toMatch(/^For women alone\. No: .* For all together\. Yes/);
  expect(verdictLine(Object.values(given))).toMatch(`Worst verdict: unsafe (level of ${SECOND} for women).`);
});

test("a cell without a year of birth holds two cohorts, also once it is in cells.csv", async () => {
  const file = `${scratch({ "own.csv": "sex,year,age,exposure,deaths\nmale,2015,70,2000,20\n" })}/own.csv`;
  const expected = (experience) => compareWithTable(experience, store, SECOND, "death").expected;
  const halves = [1944, 1945].map((birthYear) => ({ ...grid([70], [2015], 1000)[0], birthYear }));
  const own = await readCells(file, {});
  expect(expected(own)).toBeCloseTo(expected(experienceOf(halves)), 5);
  writeFileSync(file, [...cellsCsv(own)].join(""));
  expect(expected(await readCells(file, {}))).toBe(expected(own));
});

test("where all start at 65, the study and the derivation say that the factors cannot be told", () => {
  const cells = annuitants([65], 20_000);
  expect(ask(cells, SECOND).selection).toMatchObject({
    verdict: "lacking",
    sentence: expect.stringMatching(/share no ages/),
  });
  expect(withSelection(cells, 65).warnings.filter((warning) => /cannot be told/.test(warning))).toHaveLength(2);
  expect(withSelection(annuitants(range(60, 70), 2000), 65).warnings.join()).not.toMatch(/cannot be told/);
});

test("the intervals of derived factors cover the truth", () => {
  const truth = annuitants(range(60, 70), 400);
  const covered = range(1, 50).flatMap((seed) =>
    withSelection(drawn(truth, seed), 65).selection.filter(
      ({ intervals: { male } }, n) => male.low < FACTORS[n] && FACTORS[n] < male.high,
    ),
  );
  expect(covered.length).toBeGreaterThanOrEqual(90);
});

test("the tests of a fit pool sparse ages", () => {
  const ages = range(1, 82).map((age) => ({ deaths: Number(age % 4 === 0), expected: 0.25, variance: 0.25 }));
  expect(fitTests(ages, 0).chiSquared).toMatchObject({ degrees: 4, statistic: expect.closeTo(0.25 / 5.5, 12) });
  expect(fitTests(ages.slice(0, 10), 0).signs.p).toBeNull();
});

test("a block that grows old is not warned of late reports, but a short last year is", () => {
  const warnings = (factorOf) => thinYears(times(closedBlock(20_000), factorOf), { from: 2010, to: 2029 }, "death");
  expect(warnings(() => 1)).toEqual([]);
  expect(warnings(({ year }) => (year === 2029 ? 0.6 : 1))).toEqual([
    expect.stringMatching(/^2029 .* not be reported yet/),
  ]);
  expect(warnings(({ year }) => (year === 2017 ? 0.2 : 1))).toEqual([expect.stringMatching(/^2017 .* be missing/)]);
});
