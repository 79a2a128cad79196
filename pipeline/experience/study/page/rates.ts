// Raw rates by age, against those that a table expects.
import { dot, line } from "@observablehq/plot";
import { AGE_AXIS, decadesOf, dotSwatch, figure, logAxis, swatch } from "../../../pages/figure.js";
import { type HtmlContent, html } from "../../../pages/html.js";
import { groupedBy } from "../../../util/lists.js";
import type { AtAge } from "../rates-by-age.js";
import { BY_COUNT } from "./intervals.js";

const EXPECTED: string = "#444444";

function pointsOf(ages: readonly AtAge[], key: "deaths" | "expected"): [age: number, q: number][] {
  return ages.flatMap(({ age, exposure, [key]: events }) =>
    events > 0 && exposure > 0 ? [[age, -Math.expm1(-events / exposure)]] : [],
  );
}

function ratePlot(sex: string, ages: readonly AtAge[], decades: readonly number[]): HtmlContent {
  const [raw, expected] = [pointsOf(ages, "deaths"), pointsOf(ages, "expected")];
  if (raw.length + expected.length === 0) return false;
  return figure(
    `Rates by age, ${sex}`,
    {
      x: AGE_AXIS,
      y: logAxis("q", decades),
      marks: [line(expected, { stroke: EXPECTED }), dot(raw, { fill: BY_COUNT, r: 2.2 })],
    },
    [
      dotSwatch(BY_COUNT, "raw"),
      expected.length > 0 && swatch(EXPECTED, "expected, for the same mix of years and durations"),
    ],
  );
}

export function ratePlots(ages: readonly AtAge[]): HtmlContent {
  const decades = decadesOf([...pointsOf(ages, "deaths"), ...pointsOf(ages, "expected")].map(([, q]) => q));
  const plots = [...groupedBy(ages, ({ sex }) => sex)].map(([sex, own]) => ratePlot(sex, own, decades));
  return html`<div class="beside">${plots}</div>\n`;
}
