// The reserve by bands of age, as a plot and as its figures.

import { barX, ruleX } from "@observablehq/plot";
import { formatUnits } from "../../actuarial/fixed.js";
import { figure } from "../../pages/figure.js";
import { type HtmlContent, html, section, table } from "../../pages/html.js";
import { countIn } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { LEAST_IN_BAND } from "./gather.js";
import type { FinishedRun } from "./sink.js";
import { amountIn, checkedTable, sumLabel } from "./totals.js";

const words = WORDS.valuation;
const UNITS = [
  { size: 1e6, word: words.millions },
  { size: 1e3, word: words.thousands },
];

export function reserveByAge({ bands, plan, language }: FinishedRun): HtmlContent {
  if (bands.length === 0) return false;
  const shown = bands.map(({ from, to, contracts, reserve }) => ({
    ages: contracts < LEAST_IN_BAND ? words.allAges[language] : `${from}–${to}`,
    contracts,
    reserve: formatUnits(reserve, plan.places),
  }));
  const largest = Math.max(...shown.map(({ reserve }) => Math.abs(Number(reserve))));
  const unit = UNITS.find(({ size }) => largest >= size);
  const [age, reserve] = [words.age[language], sumLabel(language, "reserve")];
  const plot = figure(
    words.bands[language](LEAST_IN_BAND),
    {
      height: 70 + 16 * shown.length,
      marginLeft: 76,
      x: { label: unit ? `${reserve} ${unit.word[language]}` : reserve, grid: true, ticks: 5 },
      y: { label: age, type: "band", domain: shown.map(({ ages }) => ages), labelAnchor: "top" },
      marks: [
        barX(shown, { y: "ages", x: (band) => Number(band.reserve) / (unit?.size ?? 1), fill: "#0072b2" }),
        ruleX([0]),
      ],
    },
    undefined,
    language,
  );
  const rows = shown.map((band) => [band.ages, countIn(language, band.contracts), amountIn(language, band.reserve)]);
  const figures = table([age, `${words.contracts[language]}#`, `${reserve}#`], rows, [30, 25, 45]);
  return section(words.byAge[language], html`<div class="beside">${plot}${checkedTable("bands", figures)}</div>\n`);
}
