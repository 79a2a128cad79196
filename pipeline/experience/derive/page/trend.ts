// F(x) from both models, and the written trend, each beside that of DAV 2004 R.
import { areaY, line, ruleY } from "@observablehq/plot";
import { AGE_AXIS, curves, figure, swatch } from "../../../pages/figure.js";
import { type HtmlContent, html, type Markup } from "../../../pages/html.js";
import { at } from "../../../util/lists.js";
import { BY_AMOUNT, BY_COUNT } from "../../study/page/intervals.js";
import type { SexTrend } from "../trend/types.js";
import { heading } from "./fits.js";
import { span } from "./words.js";

const PUBLISHED: string = "DAV 2004 R, start trend of the 2nd order";
const GREY: string = "#444444";
const SMOOTHED: string = "#009e73";

type Point = [age: number, percent: number];

/** The closing age has no trend. */
const fromZero = (trend: readonly number[]): Point[] => trend.slice(0, -1).map((F, age) => [age, 100 * F]);

function modelPlot({ ages, logLinear, leeCarter, smoothed, interval }: SexTrend, published: readonly number[]): Markup {
  const points = (trend: readonly number[]): Point[] => trend.map((F, n) => [at(ages, n), 100 * F]);
  const margin = 100 * interval.margin;
  return figure(
    "The two models",
    {
      x: AGE_AXIS,
      y: { label: "F in %", grid: true, ticks: 5 },
      marks: [
        ruleY([0], { stroke: "#999" }),
        areaY(points(logLinear), {
          x: ([age]) => age,
          y1: ([, F]) => F - margin,
          y2: ([, F]) => F + margin,
          fill: BY_COUNT,
          fillOpacity: 0.15,
        }),
        line(
          fromZero(published).filter(([age]) => ages.includes(age)),
          { stroke: GREY, strokeDasharray: "4 3" },
        ),
        line(points(leeCarter), { stroke: BY_AMOUNT, strokeWidth: 1 }),
        line(points(logLinear), { stroke: BY_COUNT, strokeWidth: 1 }),
        line(points(smoothed), { stroke: SMOOTHED, strokeWidth: 2 }),
      ],
    },
    [
      swatch(BY_COUNT, "log-linear, with its 90 % interval"),
      swatch(BY_AMOUNT, "Lee–Carter"),
      swatch(SMOOTHED, "the chosen one, smoothed"),
      swatch(GREY, PUBLISHED, true),
    ],
  );
}

function sexBlock(sex: string, trend: SexTrend, published: readonly number[]): HtmlContent {
  const { start, target, years } = trend;
  const written = curves("The written trend", { x: "age", y: "F in %", zero: true }, [
    { name: "start", points: fromZero(start) },
    { name: "target", points: fromZero(target ?? []) },
    { name: PUBLISHED, points: fromZero(published), dashed: true, colour: 6 },
  ]);
  return [
    heading(`${sex}, ${span(Math.min(...years), Math.max(...years))}`),
    html`<div class="beside">${modelPlot(trend, published)}${written}</div>\n`,
  ];
}

export function trendBlocks(trends: readonly [string, SexTrend][], published: (sex: string) => number[]): HtmlContent {
  const levels = curves(
    "Lee–Carter's k(t). A bend in it is a change of trend that neither model follows",
    { x: "calendar year", y: "k(t)", zero: true },
    trends.map(([name, { years, k }]) => ({ name, points: years.map((year, n) => [year, at(k, n)]) })),
  );
  return [
    html`<div class="beside">${levels}</div>\n`,
    trends.map(([sex, trend]) => sexBlock(sex, trend, published(sex))),
  ];
}
