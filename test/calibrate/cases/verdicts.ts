// The study's intervals, verdicts and warnings, the selection factors of a derived table, and the tests of its fit.
import { compareWithTable } from "../../../pipeline/experience/analysis/compare.js";
import { answers } from "../../../pipeline/experience/analysis/questions.js";
import { total } from "../../../pipeline/experience/analysis/ratios.js";
import type { StudyCell, StudyEvent } from "../../../pipeline/experience/cells.js";
import { thinYears } from "../../../pipeline/experience/study/records/thin-years.js";
import { range } from "../../../pipeline/util/lists.js";
import {
  annuitants,
  asExpected,
  BU,
  closedBlock,
  derivedFrom,
  drawn,
  experienceOf,
  FACTORS,
  FIRST,
  grid,
  POPULATION,
  SECOND,
  store,
  withSelection,
} from "../../experience/verdict-portfolios.js";

type Row = { portfolio: string; figure: string; measured: string; aim: string; isMet: boolean };

const share = (flags: boolean[]) => flags.filter(Boolean).length / flags.length;
const row = (portfolio: string, figure: string, value: number, low: number, high: number): Row => ({
  portfolio,
  figure,
  measured: `${(100 * value).toFixed(1)} %`,
  aim: low === 0 ? `at most ${high} %` : high === 100 ? `at least ${low} %` : `${low}–${high} %`,
  isMet: value >= low / 100 && value <= high / 100,
});
const covers = (interval: { low: number | null; high: number | null } | null | undefined, truth: number) =>
  (interval?.low ?? Infinity) <= truth && truth <= (interval?.high ?? 0);
const sized = (name: string, cells: StudyCell[]) =>
  `${name}, ${Number(total(cells, ({ deaths }) => deaths).toPrecision(2)).toLocaleString("en")} events`;
const drawsOf = (cells: StudyCell[], runs: number) => range(1, runs).map((seed) => drawn(cells, seed));
const asked = (cells: StudyCell[], table: string, event: StudyEvent = "death") =>
  answers(experienceOf(cells), store, [table], event);

function ofStudy(runs: number): Row[] {
  const truth = asExpected(grid([70, 75, 80], range(2012, 2016), 1500, [1, 3, 6]), SECOND);
  const [name, draws] = [sized("annuitants", truth), drawsOf(truth, runs)];
  const ratios = draws.map((cells) => compareWithTable(experienceOf(cells), store, SECOND, "death"));
  const given = draws.flatMap((cells) => asked(cells, SECOND));
  const factors = given.flatMap((answer) => (answer.question === "selection" ? (answer.figures?.factors ?? []) : []));
  const alarms = (question: string) =>
    share(
      given
        .filter((each) => each.question === question)
        .map(({ verdict }) => verdict === "unsafe" || verdict === "differs"),
    );
  const population = asExpected(grid([70, 80], [2015], 10_000), POPULATION);
  const differs = drawsOf(population, runs).map((cells) => asked(cells, POPULATION)[0]?.verdict === "differs");
  return [
    row(name, "coverage of actual/expected by counts", share(ratios.map((each) => covers(each, 1))), 92, 98),
    row(name, "coverage of actual/expected by amounts", share(ratios.map((each) => covers(each.amounts, 1))), 92, 98),
    row(
      name,
      "coverage of a study's selection factors",
      share(factors.map((each) => covers(each.observed, each.factor))),
      92,
      98,
    ),
    ...["level", "selection", "trend"].map((question) =>
      row(name, `false alarms of the ${question}`, alarms(question), 0, 8),
    ),
    row(
      sized("a table without a safe side", population),
      "false alarms of the level, to either side",
      share(differs),
      0,
      15,
    ),
  ];
}

function ofMargins(runs: number): Row[] {
  const actives = grid([35, 45, 55], [2015], 30_000);
  const [first, second] = [asExpected(actives, BU, "disability"), asExpected(actives, BU, "disability", "i_2nd")];
  const lives = grid([70, 80], [2015], 100_000);
  const men = asExpected(lives, FIRST).filter(({ sex }) => sex === "male");
  const mixed = [...men, ...asExpected(lives, SECOND).filter(({ sex }) => sex === "female")];
  const rate = (truth: StudyCell[], table: string, question: string, verdict: string) =>
    share(
      drawsOf(truth, runs).map((cells) =>
        asked(cells, table, table === BU ? "disability" : "death").some(
          (each) => each.question === question && each.verdict === verdict,
        ),
      ),
    );
  return [
    row(sized("BU at the 2nd order", second), "false alarms of the level", rate(second, BU, "level", "unsafe"), 0, 8),
    row(sized("BU at the 2nd order", second), "false alarms of the margin", rate(second, BU, "margin", "unsafe"), 0, 8),
    row(sized("BU at the 1st order", first), "the margin is said to hold", rate(first, BU, "margin", "holds"), 0, 8),
    row(
      sized("only women have a margin", mixed),
      "the margin is said to hold",
      rate(mixed, FIRST, "margin", "holds"),
      0,
      8,
    ),
  ];
}

function ofCellsWithoutCohort(): Row {
  const younger = grid(range(65, 95), range(2010, 2019), 1000);
  const older = asExpected(
    younger.map((cell) => ({ ...cell, birthYear: (cell.birthYear ?? 0) - 1 })),
    SECOND,
  );
  const cells = [...asExpected(younger, SECOND), ...older].map((cell) => ({ ...cell, birthYear: undefined }));
  const { ratio } = compareWithTable(experienceOf(cells), store, SECOND, "death");
  return row("cells without a year of birth", "actual/expected", ratio ?? 0, 99.8, 100.2);
}

function ofFactors(runs: number): Row[] {
  const cases = [
    ["starts at 60 to 70, shared ages only", range(60, 70), 400, "poisson", 65],
    ["starts at 60 to 70, shared ages only", range(60, 70), 400, "whittaker", 65],
    ["starts at 60 to 70, all ages", range(60, 70), 400, "poisson", 60],
    ["all start at 65", [65], 4000, "poisson", 65],
  ] as const;
  return cases.flatMap(([kind, starts, entrants, method, from]) => {
    const truth = annuitants([...starts], entrants);
    const bases = drawsOf(truth, runs).map((cells) => withSelection(cells, from, method));
    const factors = bases.flatMap(({ selection = [] }) =>
      selection.map((each, n) => ({ ...each, truth: FACTORS[n] ?? 0 })),
    );
    const warned = share(bases.map(({ warnings }) => warnings.some((warning) => warning.includes("cannot be told"))));
    const name = `${sized(kind, truth)}, ${method}`;
    const mean = total(factors, (each) => (each.factors.male ?? 0) / each.truth) / factors.length;
    return [
      row(name, "selection factors over the truth", mean, 95, 105),
      row(name, "their coverage", share(factors.map((each) => covers(each.intervals?.male, each.truth))), 92, 98),
      from > (starts[0] ?? 0)
        ? row(name, "false warnings of no shared ages", warned, 0, 8)
        : row(name, "warned of no shared ages", warned, 95, 100),
    ];
  });
}

function ofSparseCells(runs: number): Row[] {
  const truth = asExpected(grid(range(20, 90), [2015], 60), POPULATION);
  const graduation = { method: "relative", table: POPULATION };
  const fits = drawsOf(truth, runs).flatMap((cells) => derivedFrom(cells, { graduation, old: undefined }).fits);
  const tests = (["chiSquared", "signs", "runs"] as const).map((test) =>
    row(
      sized("sparse cells", truth),
      `false alarms of the ${test === "chiSquared" ? "χ²" : test} test`,
      share(fits.map(({ tests }) => (tests[test].p ?? 1) < 0.05)),
      0,
      8,
    ),
  );
  const years = { from: 2010, to: 2029 };
  const steady = asExpected(grid([70, 80], range(years.from, years.to), 200), SECOND);
  const warned = (cells: StudyCell[]) =>
    share(drawsOf(cells, runs).map((each) => thinYears(each, years, "death").length > 0));
  return [
    ...tests,
    row(sized("a steady portfolio", steady), "false warnings of late reports", warned(steady), 0, 8),
    row(sized("a closed block", closedBlock(3000)), "false warnings of late reports", warned(closedBlock(3000)), 0, 8),
  ];
}

export default async (runs: number): Promise<Row[]> => [
  ...ofStudy(runs),
  ...ofMargins(runs),
  ofCellsWithoutCohort(),
  ...ofFactors(runs),
  ...ofSparseCells(runs),
];
