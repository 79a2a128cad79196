// Each graduation: raw rates against the graduated ones, the residuals, and the tests.
import { dot, line, ruleX, ruleY } from "@observablehq/plot";
import { AGE_AXIS, decadesOf, dotSwatch, figure, logAxis, swatch } from "../../../pages/figure.js";
import { gallery, type HtmlContent, html, type Markup, quiet, table } from "../../../pages/html.js";
import { groupedBy } from "../../../util/lists.js";
import { BY_AMOUNT, BY_COUNT } from "../../study/page/intervals.js";
import { decimal, ratioPercent } from "../../study/page/words.js";
import type { Fit, FitPoint } from "../base/types.js";
import { fitName, pValue } from "./words.js";

/** Below this a test speaks against the fit. */
const LEVEL: number = 0.05;

export const failedTests = ({ tests }: Pick<Fit, "tests">): string[] =>
  Object.entries({ "χ²": tests.chiSquared, signs: tests.signs, runs: tests.runs }).flatMap(([name, { p }]) =>
    p !== null && p < LEVEL ? name : [],
  );

function ratePlot(caption: string, points: readonly FitPoint[]): Markup {
  const raw = points.flatMap(({ age, raw }) => (raw ? { age, ...raw } : []));
  const graduated = points.filter((point) => point.graduated > 0);
  const seen = raw.filter(({ value }) => value > 0);
  const decades = decadesOf([...seen.map(({ value }) => value), ...graduated.map((point) => point.graduated)]);
  const held = (q: number): number => Math.min(Math.max(q, Math.min(...decades)), Math.max(...decades));
  return figure(
    caption,
    {
      x: AGE_AXIS,
      y: logAxis("rate", decades),
      marks: [
        ruleX(raw, {
          x: "age",
          y1: ({ low }) => held(low),
          y2: ({ high }) => held(high),
          stroke: BY_COUNT,
          strokeOpacity: 0.4,
        }),
        dot(seen, { x: "age", y: "value", fill: BY_COUNT, r: 2 }),
        line(graduated, { x: "age", y: "graduated", stroke: BY_AMOUNT }),
      ],
    },
    [dotSwatch(BY_COUNT, "raw, with its 95 % interval"), swatch(BY_AMOUNT, "graduated")],
  );
}

function residualPlot(points: readonly FitPoint[]): Markup {
  const residuals = points.flatMap(({ age, residual }) => (residual === null ? [] : { age, residual }));
  const reach = Math.max(3, ...residuals.map(({ residual }) => Math.ceil(Math.abs(residual))));
  return figure(
    "Standardised residuals",
    {
      x: AGE_AXIS,
      y: { label: "residual", domain: [-reach, reach], ticks: 7 },
      marks: [
        ruleY([0], { stroke: "#999" }),
        ruleY([-1.96, 1.96], { stroke: "#999", strokeDasharray: "4 3" }),
        dot(residuals, { x: "age", y: "residual", fill: BY_COUNT, r: 2.2 }),
      ],
    },
    [dotSwatch(BY_COUNT, "above 0: more events than expected"), swatch("#999", "± 1.96", true)],
  );
}

function methodText({ method, smoothing, parameters, credibility, actualOverExpected }: Fit): string {
  const values = smoothing.map((value) => String(Number(value.toPrecision(4)))).join(" and ");
  const how = credibility
    ? `${credibility.table} times ${decimal(credibility.factor, 4)}: actual/expected on it is ${ratioPercent(credibility.ratio)}, with the credibility Z = ${decimal(credibility.z, 3)}`
    : `${method === "poisson" ? "Poisson likelihood with λ" : "Whittaker–Henderson with g"} = ${values}, which leaves ${decimal(parameters)} effective parameters`;
  return `${how}. After graduation, actual/expected is ${ratioPercent(actualOverExpected)}.`;
}

function testTable({ tests: { chiSquared, signs, runs } }: Fit): Markup {
  const row = (name: string, result: string, p: number | null, against: string): HtmlContent[] => [
    name,
    result,
    pValue(p),
    p === null ? "too little to test" : p < LEVEL ? html`<b class="bad">${against}</b>` : "no objection",
  ];
  return table(
    ["Test", "Result", "p#", "At 5 %"],
    [
      row(
        "χ²",
        `${decimal(chiSquared.statistic)} on ${decimal(Math.max(0, chiSquared.degrees))} degrees of freedom`,
        chiSquared.p,
        "too far from the raw rates",
      ),
      row("signs", `${signs.statistic} of ${signs.of} above 0`, signs.p, "too many on one side"),
      row("runs", `${runs.statistic}, with ${decimal(runs.expected)} expected`, runs.p, "too few: the shape is off"),
    ],
    [12, 42, 12, 34],
  );
}

export const heading = (text: string): Markup => html`<h3>${text.charAt(0).toUpperCase()}${text.slice(1)}</h3>\n`;

export function fitBlock(fit: Fit): HtmlContent {
  const { points } = fit;
  const years = [...groupedBy(points, ({ duration }) => String(duration))];
  const plots = points.some(({ duration }) => duration !== undefined)
    ? gallery(
        years.map(([year, own]) => ratePlot(`Year ${year} of disability`, own)),
        residualPlot(points),
      )
    : html`<div class="beside">${ratePlot("Raw and graduated rates", points)}${residualPlot(points)}</div>\n`;
  return html`<div style="break-inside: avoid">${heading(fitName(fit))}${quiet(methodText(fit))}${plots}${testTable(fit)}</div>\n`;
}
