// F(x) from each model, and the written trend, each beside that of DAV 2004 R.
import { areaY, line, type Markish, ruleY } from "@observablehq/plot";
import { AGE_AXIS, curves, figure, swatch } from "../../../pages/figure.js";
import { type HtmlContent, html, type Markup, quiet } from "../../../pages/html.js";
import { at } from "../../../util/lists.js";
import { BY_AMOUNT, BY_COUNT } from "../../study/page/intervals.js";
import type { PoissonMean, SexTrend } from "../trend/types.js";
import { heading } from "./fits.js";
import { span } from "./words.js";

const PUBLISHED: string = "DAV 2004 R, start trend of the 2nd order";
const GREY: string = "#444444";
const POISSON: string = "#cc79a7";
const SMOOTHED: string = "#009e73";

type Point = [age: number, percent: number];

/** The closing age has no trend. */
const fromZero = (trend: readonly number[]): Point[] => trend.slice(0, -1).map((F, age) => [age, 100 * F]);

function modelPlot(trend: SexTrend, published: readonly number[]): Markup {
  const { ages, logLinear, leeCarter, poisson, smoothed, interval } = trend;
  const points = (F: readonly number[]): Point[] => F.map((value, n) => [at(ages, n), 100 * value]);
  const models = [
    { name: "Lee–Carter", colour: BY_AMOUNT, F: leeCarter },
    {
      name: "log-linear, with its 90 % interval",
      colour: BY_COUNT,
      F: logLinear,
      margins: ages.map(() => interval?.margin ?? 0),
    },
    { name: "Poisson, with its 95 % interval", colour: POISSON, F: poisson?.F, margins: poisson?.margins },
  ].flatMap(({ F, ...model }) => (F ? { ...model, F } : []));
  const band = ({ F, margins, colour }: (typeof models)[number]): Markish =>
    margins &&
    areaY(ages, {
      x: ages,
      y1: F.map((value, n) => 100 * (value - at(margins, n))),
      y2: F.map((value, n) => 100 * (value + at(margins, n))),
      fill: colour,
      fillOpacity: 0.15,
    });
  return figure(
    "The models",
    {
      x: AGE_AXIS,
      y: { label: "F in %", grid: true, ticks: 5 },
      marks: [
        ruleY([0], { stroke: "#999" }),
        ...models.map(band),
        line(
          fromZero(published).filter(([age]) => ages.includes(age)),
          { stroke: GREY, strokeDasharray: "4 3" },
        ),
        ...models.map(({ F, colour }) => line(points(F), { stroke: colour, strokeWidth: 1 })),
        line(points(smoothed), { stroke: SMOOTHED, strokeWidth: 2 }),
      ],
    },
    [
      ...models.map(({ name, colour }) => swatch(colour, name)),
      swatch(SMOOTHED, "the chosen one, smoothed"),
      swatch(GREY, PUBLISHED, true),
    ],
  );
}

const trustText = ({ deaths, dispersion }: PoissonMean): string =>
  `The Poisson model rests on ${Math.round(deaths).toLocaleString("en")} deaths. Its dispersion is ${dispersion.toFixed(2)}, and its intervals are widened by the square root of that. They cover chance in these years, not a change of trend after them.`;

function sexBlock(sex: string, trend: SexTrend, published: readonly number[]): HtmlContent {
  const { start, target, years, means } = trend;
  const written = curves("The written trend", { x: "age", y: "F in %", zero: true }, [
    { name: "start", points: fromZero(start) },
    { name: "target", points: fromZero(target ?? []) },
    { name: PUBLISHED, points: fromZero(published), dashed: true, colour: 6 },
  ]);
  return [
    heading(`${sex}, ${span(Math.min(...years), Math.max(...years))}`),
    html`<div class="beside">${modelPlot(trend, published)}${written}</div>\n`,
    means.poisson && quiet(trustText(means.poisson)),
  ];
}

export function trendBlocks(trends: readonly [string, SexTrend][], published: (sex: string) => number[]): HtmlContent {
  const series = trends.flatMap(([name, { years, k }]) =>
    k ? { name, points: years.map((year, n): Point => [year, at(k, n)]) } : [],
  );
  const levels =
    series.length > 0 &&
    curves(
      "Lee–Carter's k(t). A bend in it is a change of trend that no model follows",
      { x: "calendar year", y: "k(t)", zero: true },
      series,
    );
  return [
    levels && html`<div class="beside">${levels}</div>\n`,
    trends.map(([sex, trend]) => sexBlock(sex, trend, published(sex))),
  ];
}
