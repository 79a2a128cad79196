// How often a margin at 95 % holds in a later year of the portfolio whose study gave it. The rates are the true ones.
import { fixed, format } from "../../../pipeline/actuarial/fixed.js";
import { fluctuationMargin, normalQuantile } from "../../../pipeline/actuarial/margins.js";
import { openSources } from "../../../pipeline/inputs/sources.js";
import { readStudySums } from "../../../pipeline/inputs/study-sums.js";
import { byAgeOf } from "../../../pipeline/inputs/table.js";
import { range } from "../../../pipeline/util/lists.js";
import { randomFrom } from "../../experience/simulate.js";

const AGES = range(60, 89);
const RATES = range(0, 89).map((age) => Number((0.004 * 1.1 ** (age - 60)).toFixed(6)));
/** So many lives at each age give 100 deaths a year. */
const LIVES = 152;
const STUDY_YEARS = range(2015, 2019);
const LATER_YEARS = 25;
const U = normalQuantile(fixed("0.95"));

function cellsOf(amounts, random) {
  const rows = STUDY_YEARS.flatMap((year) =>
    AGES.map((age, n) => {
      const sums = [0, 0, 0];
      for (const amount of amounts[n]) {
        const lived = random() < RATES[age] ? random() : 1;
        sums[0] += lived;
        sums[1] += lived * amount;
        sums[2] += lived * amount * amount;
      }
      return ["male", year, age, "", ...sums.map((sum) => sum.toFixed(8))].join();
    }),
  );
  return ["sex,year,age,deaths,exposure,exposure_amount,exposure_amount_squared", ...rows].join("\n");
}

async function marginOf(cells, weight) {
  const sources = openSources("sources", undefined, { "cells.csv": cells });
  const margin = { portfolio: { file: "cells.csv" }, weight };
  const { sums, squares, years } = await readStudySums(sources, ".", margin, ["male"]);
  const rates = RATES.map((q) => fixed(q.toFixed(6)));
  return Number(format(fluctuationMargin(rates, byAgeOf(sums.male), U, squares && byAgeOf(squares.male), years), 8));
}

/** With σ = 0 all amounts are equal, and the margin is taken by lives. */
async function sharesHeld(sigma, runs) {
  const random = randomFrom(27 + 10 * sigma);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const held = { down: 0, up: 0 };
  for (let run = 0; run < runs; run++) {
    const amounts = AGES.map(() => Array.from({ length: LIVES }, () => 3000 * Math.exp(sigma * normal())));
    const s = await marginOf(cellsOf(amounts, random), sigma > 0 ? "amount" : "count");
    const expected = AGES.reduce((sum, age, n) => sum + RATES[age] * amounts[n].reduce((a, b) => a + b), 0);
    for (let year = 0; year < LATER_YEARS; year++) {
      let actual = 0;
      for (const [n, age] of AGES.entries())
        for (const amount of amounts[n]) if (random() < RATES[age]) actual += amount;
      held.down += Number(actual >= (1 - s) * expected);
      held.up += Number(actual <= (1 + s) * expected);
    }
  }
  return Object.entries(held).map(([direction, count]) => [direction, (100 * count) / (runs * LATER_YEARS)]);
}

export default async function calibrate(runs: number) {
  const findings = [];
  for (const sigma of [0, 0.5, 1, 1.5]) {
    const most = sigma <= 1 ? 97 : 100;
    for (const [direction, share] of await sharesHeld(sigma, runs))
      findings.push({
        portfolio: `100 deaths a year${sigma > 0 ? `, lognormal amounts with σ = ${sigma}` : ""}`,
        figure: `a margin ${direction} at 95 % holds, by ${sigma > 0 ? "amounts" : "lives"}`,
        measured: `${share.toFixed(1)} %`,
        aim: sigma <= 1 ? "93–97 %" : "at least 93 %",
        isMet: share >= 93 && share <= most,
      });
  }
  return findings;
}
