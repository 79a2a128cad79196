// The base of a steady and of a closed portfolio, under the true trend.
import { rateCells } from "../../../pipeline/experience/analysis/expected.js";
import { eventSumsOf, total } from "../../../pipeline/experience/analysis/ratios.js";
import { assemble } from "../../../pipeline/experience/derive/assemble.js";
import { closingAgeOf, fitLifeTable, fitWithout } from "../../../pipeline/experience/derive/life-table.js";
import { namedTables, trialLoad } from "../../../pipeline/experience/derive/tables.js";
import { range } from "../../../pipeline/util/lists.js";
import { blockOf, TRUE_TREND, trueRate } from "../../experience/blocks.js";
import { randomFrom } from "../../experience/simulate.js";
import type { Finding } from "../run.js";

const [id, other] = ["haus", "destatis2003-05"];
const recipe = { experience: { file: "cells.csv" }, graduation: { ages: "60-98" }, old: { table: other } };
const open = { recipe: { id, base: recipe, trend: { history: { file: "" } } }, placeOf: () => "", locate: String };

async function contextOf() {
  const trendFor = async (base) => {
    const male = { start: [...range(1, closingAgeOf(base)).map(() => TRUE_TREND), 0], years: [] };
    return { sexes: { male } } as never;
  };
  const load = async (estimates, others) => {
    const { descriptor, files } = await assemble(open, estimates);
    return trialLoad(descriptor, files, others, {});
  };
  const store = await namedTables(id, "", new Map([[other, ""]]), {});
  return { store, placeOf: open.placeOf, id, reference: id, hasTrend: true, trendFor, load };
}

const poissonFrom = (random: () => number) => (mean: number) => {
  let deaths = 0;
  const wait = () => -Math.log(random());
  for (let used = wait(); used < mean; used += wait()) deaths++;
  return deaths;
};

const mean = (values: number[]) => total(values, (value) => value) / values.length;
const percent = (share: number) => `${(100 * share).toFixed(1)} %`;
const covers = ({ low, high }, truth: number) => Number(low <= truth && truth <= high);

export default async function calibrate(runs: number): Promise<Finding[]> {
  const context = await contextOf();
  const findings: Finding[] = [];
  for (const [name, isClosed, lives] of [
    ["steady", false, 1000],
    ["closed", true, 2000],
  ] as const) {
    const [errors, raw, heldOut, studies, deaths] = [[], [], [], [], []];
    // Each draw is fitted twice, so the two portfolios share the runs.
    for (const seed of range(1, Math.ceil(runs / 2))) {
      const experience = blockOf({ isClosed, lives, draw: poissonFrom(randomFrom(isClosed ? -seed : seed)) });
      const fitted = await fitLifeTable(recipe, experience, context);
      const [{ points }] = fitted.base.fits;
      const truth = (age: number) => trueRate(age, fitted.base.baseYear);
      errors.push(points.map(({ age, graduated }) => graduated / truth(age) - 1));
      raw.push(...points.map((point) => covers(point.raw, truth(point.age))));
      deaths.push(total(points, (point) => point.deaths));
      const { store } = await context.load(fitted, []);
      const { actual, expected } = eventSumsOf(rateCells(experience.cells, store, id, "death").rated, "count");
      studies.push(actual / expected);
      const { holdOut } = await fitWithout({ from: 2017, to: 2019 }, recipe, experience, context);
      heldOut.push(covers(holdOut.rows[0].own, 1));
    }
    const portfolio = `${name}, 20 years, ${Math.round(mean(deaths) / 1000)},000 deaths`;
    const bias = Math.max(...errors[0].map((_, n) => Math.abs(mean(errors.map((run) => run[n])))));
    const add = (figure: string, value: number, low: number, high: number) =>
      findings.push({
        portfolio,
        figure,
        measured: percent(value),
        aim: `${low}–${high} %`,
        isMet: 100 * value >= low && 100 * value <= high,
      });
    add("the base's largest bias at an age, 60–98", bias, 0, 2);
    add("a study of the same lives against the table", mean(studies), 99, 101);
    add("coverage of the raw rates' intervals", mean(raw), 92, 98);
    add("coverage of the hold-out's interval", mean(heldOut), 92, 98);
  }
  return findings;
}
