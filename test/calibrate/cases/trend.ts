// The Poisson trend, on histories of 2,000 deaths and more.
import { countPeriods } from "../../../pipeline/experience/derive/trend/counts.js";
import { fitTrend } from "../../../pipeline/experience/derive/trend/fit.js";
import { range } from "../../../pipeline/util/lists.js";
import { randomFrom } from "../../experience/simulate.js";
import type { Finding } from "../run.js";

interface History {
  name: string;
  deaths: number;
  years: number;
  /** How many years the lives' mean age rises each year. */
  ageing?: number;
  /** The standard deviation of a shock that strikes all ages of a year. */
  shock?: number;
}

export const HISTORIES: History[] = [
  { name: "2,000 deaths in 20 years", deaths: 2000, years: 20 },
  { name: "2,000 deaths in 10 years", deaths: 2000, years: 10 },
  { name: "closed block, 5,000 deaths in 15 years", deaths: 5000, years: 15, ageing: 0.8 },
  { name: "50,000 deaths in 15 years", deaths: 50_000, years: 15 },
  { name: "50,000 deaths in 20 years that vary by 3 %", deaths: 50_000, years: 20, shock: 0.03 },
];

const trueF = (age: number) => 0.008 + 0.014 * Math.exp(-(((age - 68) / 16) ** 2));
const mean = (values: number[]) => values.reduce((a, b) => a + b, 0) / values.length;

function poissonCount(expected: number, random: () => number): number {
  const wait = () => -Math.log(random());
  let count = 0;
  for (let waited = wait(); waited < expected; waited += wait()) count++;
  return count;
}

/** One seeded history, fitted. `error` is that of the mean improvement. */
export function trendRun({ deaths, years, ageing = 0, shock = 0 }: History, seed: number, model = "poisson") {
  const random = randomFrom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const shapes = range(0, years - 1).flatMap((t) => {
    const level = Math.exp(shock * normal());
    return range(60, 89).map((age) => ({
      year: 2000 + t,
      age,
      lives: Math.exp(-(((age - 72 - ageing * (t - years / 2)) / (ageing ? 9 : 14)) ** 2)),
      force: -level * Math.log(1 - 0.009 * Math.exp(0.1 * (age - 60) - trueF(age) * t)),
    }));
  });
  const size = deaths / shapes.length / mean(shapes.map(({ lives, force }) => lives * force));
  const cells = shapes.map(({ year, age, lives, force }) => {
    const exposure = size * lives;
    return { sex: "male", by: [], year, age, exposure, deaths: poissonCount(exposure * force, random) };
  });
  const remarks = { notes: [], warnings: [] as string[] };
  const source = { file: "history" };
  const periods = countPeriods({ cells, notes: [], warnings: [] }, { source, path: "history", sex: "male" }, remarks);
  const settings = { sex: "male", source, smoothing: 0, shape: {}, placeOf: String };
  const { means } = fitTrend(periods, settings, { model, isScaled: false, closingAge: 90 }, remarks);
  const truth = mean(range(means.ages.from, means.ages.to).map((age) => 1 - Math.exp(-trueF(age))));
  const { low, high } = means.poisson;
  return {
    means,
    error: means.poisson.mean - truth,
    isCovered: low <= truth && truth <= high,
    warnings: remarks.warnings,
  };
}

export default async function calibrateTrend(runs: number): Promise<Finding[]> {
  return HISTORIES.flatMap((history, n) => {
    const results = range(1, runs).map((run) => trendRun(history, 100_000 * n + run));
    const percent = (test: (result: (typeof results)[number]) => boolean) => (100 * results.filter(test).length) / runs;
    const bias = 100 * mean(results.map(({ error }) => error));
    const chance = 100 * Math.sqrt(mean(results.map(({ error }) => error ** 2)) / runs);
    const coverage = percent(({ isCovered }) => isCovered);
    // Lee–Carter is indeed biased on such data, so only a warning of the log-linear model can be a false alarm.
    const alarms = percent(({ warnings }) => warnings.some((text) => text.startsWith('"log-linear"')));
    const hasOthers = results.some(({ means }) => !Number.isNaN(means.logLinear));
    const finding = (figure: string, measured: string, aim: string, isMet: boolean): Finding => ({
      portfolio: history.name,
      figure,
      measured,
      aim,
      isMet,
    });
    return [
      finding(
        "bias of the `poisson` trend",
        `${bias.toFixed(2)} ± ${chance.toFixed(2)} points`,
        "within 0.1",
        Math.abs(bias) <= 0.1,
      ),
      finding("coverage of its interval", `${coverage.toFixed(1)} %`, "92–98 %", coverage >= 92 && coverage <= 98),
      ...(hasOthers
        ? [finding("warnings that `log-linear` differs", `${alarms.toFixed(1)} %`, "at most 8 %", alarms <= 8)]
        : []),
    ];
  });
}
