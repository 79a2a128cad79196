// Floating point is fine here: these numbers only place the marks.
import { line, type PlotOptions, plot, ruleY } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { range } from "../util/lists.js";
import { type HtmlContent, html, Markup } from "./html.js";
import { type Language, numberIn } from "./language.js";

export interface PlotCurve {
  name: string;
  points: [x: number, y: number][];
  dashed?: boolean;
  /** Curves with one colour number share their colour; by default each has its own. */
  colour?: number;
}

/** People with any common colour blindness can tell these colours apart. */
const COLOURS: string[] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b58900", "#56b4e9", "#444444"];

type NamedAxis = NonNullable<PlotOptions["x"]> & { label: string };
type FigureOptions = PlotOptions & { x: NamedAxis; y: NamedAxis };

/** Both axes must have a name. The legend stands below the plot, where it can cover no curve. */
export function figure(
  caption: string,
  options: FigureOptions,
  legend?: HtmlContent,
  language: Language = "en",
): Markup {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = plot({
    document,
    width: 340,
    height: 230,
    marginLeft: 58,
    marginTop: 26,
    marginBottom: 38,
    ariaLabel: caption,
    ...options,
  });
  for (const tick of Array.from<{ textContent: string | null }>(
    svg.querySelectorAll('[aria-label$="tick label"] text'),
  ))
    if (/^[−\d.,]+$/.test(tick.textContent ?? "")) tick.textContent = numberIn(language, tick.textContent ?? "");
  return html`<figure><figcaption>${caption}</figcaption>${new Markup(String(svg))}<div class="legend">${legend}</div></figure>\n`;
}

export const swatch = (colour: string, name: string, dashed: boolean = false, width: number = 2): Markup =>
  html`<span><svg width="18" height="10"><path d="M0 5H18" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dashed ? "4 3" : "none"}"/></svg> ${name}</span>`;

export const dotSwatch = (colour: string, name: string): Markup =>
  html`<span><svg width="10" height="10"><circle cx="5" cy="5" r="2.5" fill="${colour}"/></svg> ${name}</span>`;

/** Whole powers of ten around all values, so that several plots can share one scale. */
export function decadesOf(values: readonly number[]): number[] {
  const logs = values.map(Math.log10);
  const top = Math.ceil(Math.max(...logs));
  return logs.length > 0
    ? range(Math.min(top - 1, Math.floor(Math.min(...logs))), top).map((n) => Number(`1e${n}`))
    : [];
}

export const AGE_AXIS: NamedAxis = {
  label: "age",
  tickFormat: (age: number) => (Number.isInteger(age) ? String(age) : ""),
  ticks: 6,
  inset: 6,
};

export const logAxis = (label: string, decades: readonly number[]): NamedAxis => ({
  label,
  type: "log",
  grid: true,
  domain: [Math.min(...decades), Math.max(...decades)],
  ticks: decades,
  tickFormat: String,
});

/** The 1, 2 and 5 of each decade, or only the 1 where those would crowd. A narrow range keeps the ticks that Plot chooses. */
function logTicks(values: readonly number[]): Partial<NamedAxis> {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (high / low < 10) return { tickFormat: "~f" };
  const steps = high / low > 1000 ? [1] : [1, 2, 5];
  const ticks = decadesOf(values).flatMap((decade) => steps.map((step) => Number((step * decade).toPrecision(1))));
  return { ticks: ticks.filter((tick) => tick >= low && tick <= high), tickFormat: String };
}

export interface Axes {
  x: string;
  y: string;
  log?: boolean;
  zero?: boolean;
  steps?: boolean;
  language?: Language;
}

export function curves(
  caption: string,
  axes: Axes,
  given: readonly PlotCurve[],
  overrides: Partial<FigureOptions> = {},
): HtmlContent {
  const drawn = given
    .map((curve, n) => ({ ...curve, stroke: COLOURS[(curve.colour ?? n) % COLOURS.length] ?? "" }))
    .map((curve) => ({ ...curve, points: curve.points.filter(([, y]) => !axes.log || y > 0) }))
    .filter(({ points }) => points.length > 0);
  if (drawn.length === 0) return false;
  const marks = drawn.map(({ points, stroke, dashed }) =>
    line(points, { stroke, strokeDasharray: dashed ? "4 3" : undefined, curve: axes.steps ? "step" : "linear" }),
  );
  const heights = drawn.flatMap(({ points }) => points.map(([, y]) => y));
  const options: FigureOptions = {
    x: { label: axes.x, tickFormat: "d", ticks: 6 },
    y: { label: axes.y, grid: true, ticks: 5, ...(axes.log && { type: "log", ...logTicks(heights) }) },
    marks: [...(axes.zero ? [ruleY([0], { stroke: "#999" })] : []), ...marks],
    ...overrides,
  };
  const legend = drawn.map(({ stroke, name, dashed }) => swatch(stroke, name, dashed));
  return figure(caption, options, legend, axes.language);
}
