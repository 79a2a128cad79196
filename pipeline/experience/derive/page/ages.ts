// The whole base, and the laws of old age beside each other, as in DAV 2004 R, Anhang 9.

import { forSex } from "../../../model/manifest.js";
import { curves, decadesOf, logAxis } from "../../../pages/figure.js";
import { type HtmlContent, html, marks, quiet, table } from "../../../pages/html.js";
import type { DerivedBase, LawComparison, LawResult, RateCurve } from "../base/types.js";
import { heading } from "./fits.js";
import { fitName, signed, span } from "./words.js";

const pointsOf = ({ firstAge, rates }: RateCurve): [number, number][] => rates.map((q, n) => [firstAge + n, q]);

export function basePlots({ sexes, aggregate, select }: DerivedBase): HtmlContent {
  const rates = [aggregate, select ?? {}]
    .flatMap((each) => Object.values<RateCurve>(each))
    .flatMap((curve) => curve.rates);
  const y = logAxis("q", decadesOf(rates.filter((q) => q > 0)));
  const plots = sexes.map((sex) =>
    curves(
      `The base at all ages, ${sex}`,
      { x: "age", y: "q", log: true },
      [
        { name: "aggregate", points: pointsOf(forSex(aggregate, sex)) },
        ...(select ? [{ name: "select", points: pointsOf(forSex(select, sex)), dashed: true }] : []),
      ],
      { y },
    ),
  );
  return html`<div class="beside">${plots}</div>\n`;
}

function lawRow(result: LawResult, { chosen }: LawComparison): HtmlContent[] {
  const name = [result.law, result.law === chosen && marks(["chosen"])];
  if ("problem" in result) return [name, "–", "–", "–", `No fit: ${result.problem}`];
  const { curve, deviation, logLikelihood, parameters, objection } = result;
  const values = Object.entries(parameters).map(([key, value]) => `${key}\u00a0=\u00a0${Number(value.toPrecision(5))}`);
  return [
    name,
    logLikelihood.toFixed(2).replace("-", "−"),
    deviation === null ? "–" : signed(deviation),
    curve.rates[110 - curve.firstAge]?.toFixed(3) ?? "–",
    [values.join(", "), objection && html`<div class="bad">No tail: ${objection}.</div>`],
  ];
}

function lawPlot({ sex, of, laws, chosen }: LawComparison): HtmlContent {
  const drawn = laws.flatMap((each, colour) =>
    "curve" in each ? { name: each.law, points: pointsOf(each.curve), dashed: each.law !== chosen, colour } : [],
  );
  return curves(`The laws on the ${fitName({ of, sex })}`, { x: "age", y: "q" }, drawn);
}

function formulas(comparisons: readonly LawComparison[]): HtmlContent {
  const all = comparisons.flatMap(({ laws }) =>
    laws.flatMap((each) => ("formula" in each ? [[each.law, each.formula] as const] : [])),
  );
  return table(["Law", "Formula"], [...new Map(all)], [22, 78]);
}

export const lawBlocks = (comparisons: readonly LawComparison[]): HtmlContent => [
  quiet(
    "The chosen law is drawn solid. The deviation is (expected − observed)/expected on the graduated ages above the fitted ones, so a law above 0 has too many deaths there.",
  ),
  html`<div class="beside">${comparisons.map(lawPlot)}</div>\n`,
  formulas(comparisons),
  comparisons.map((each) => [
    heading(`${fitName(each)}: fitted on ${span(each.ages.from, each.ages.to)}, used from ${each.from}`),
    table(
      ["Law", "Log-likelihood#", "Deviation#", "q(110)#", "Parameters"],
      each.laws.map((result) => lawRow(result, each)),
      [22, 13, 11, 8, 46],
    ),
  ]),
];
