// The words and figures that the terminal and the page share. This file must load no plots.

import { forSex, sexesOf } from "../../../model/manifest.js";
import { percent } from "../../analysis/judging.js";
import { decimal, ratioPercent } from "../../study/page/words.js";
import type { Fit } from "../base/types.js";
import type { Derivation, Price } from "../derivation.js";

/** A head that ends in "#" marks a column of numbers. */
export interface Rows {
  heads: string[];
  rows: string[][];
}

const FITS: Record<Fit["of"], string> = {
  aggregate: "aggregate base",
  deferral: "deferral",
  payment: "payment",
  ultimate: "after selection",
  select: "select base",
  incidence: "incidence",
  mortality: "mortality of the disabled",
  reactivation: "reactivation",
};

export const fitName = ({ of, sex }: Pick<Fit, "of" | "sex">): string => `${FITS[of]}, ${sex}`;

export const span = (from: number, to: number): string => (from === to ? String(from) : `${from}–${to}`);

export const pValue = (p: number | null): string => (p === null ? "–" : p < 0.001 ? "< 0.001" : p.toFixed(3));

const twoPlaces = (share: number): string => percent(share, 2);

export const signed = (share: number): string => twoPlaces(share).replace(/^(?=\d)(?!0\.00)/, "+");

export function tableText({ table, baseYear }: Derivation): string {
  const { kind, sexes, firstAge, lastAge } = table;
  const ages = span(firstAge, Math.max(...Object.values(lastAge)));
  return `a ${kind} table, ${sexes.join(" and ")}, ages ${ages}${baseYear === undefined ? "" : `, base year ${baseYear}`}`;
}

export const fitRows = ({ fits }: Derivation): Rows => ({
  heads: ["graduation", "method", "ages", "actual/expected#", "p of χ²#", "p of signs#", "p of runs#"],
  rows: fits.map((fit) => [
    fitName(fit),
    fit.method,
    span(fit.ages.from, fit.ages.to),
    ratioPercent(fit.actualOverExpected),
    ...[fit.tests.chiSquared, fit.tests.signs, fit.tests.runs].map(({ p }) => pValue(p)),
  ]),
});

export function selectionRows({ selection = [] }: Derivation): Rows {
  const sexes = sexesOf(selection[0]?.factors ?? {});
  return {
    heads: ["selection in year", ...sexes.map((sex) => `${sex}${selection[0]?.intervals ? " (95 %)" : ""}#`)],
    rows: selection.map(({ firstYear, lastYear, factors, intervals }) => [
      span(firstYear, lastYear),
      ...sexes.map((sex) => {
        const interval = intervals?.[sex];
        return `${decimal(forSex(factors, sex), 3)}${interval ? ` (${decimal(interval.low, 3)}–${decimal(interval.high, 3)})` : ""}`;
      }),
    ]),
  };
}

export function trendRows({ trend }: Derivation): Rows {
  const means = Object.entries(trend?.means ?? {});
  const hasTarget = means.some(([, { target }]) => target !== undefined);
  const hasPoisson = means.some(([, { poisson }]) => poisson);
  const models = ["log-linear#", "Lee–Carter#", ...(hasPoisson ? ["Poisson#", "its 95 % interval#"] : [])];
  const shown = (mean: number = Number.NaN): string => (Number.isNaN(mean) ? "not fitted" : twoPlaces(mean));
  return {
    heads: ["mean improvement", ...models, "smoothed#", "start#", ...(hasTarget ? ["target#"] : [])],
    rows: means.map(([sex, { ages, logLinear, leeCarter, poisson, smoothed, start, target }]) => [
      `${sex}, ${span(ages.from, ages.to)}`,
      ...[logLinear, leeCarter].map((mean) => shown(mean)),
      ...(hasPoisson ? [shown(poisson?.mean), poisson ? `${shown(poisson.low)} to ${shown(poisson.high)}` : ""] : []),
      ...[smoothed, start, ...(target === undefined ? [] : [target])].map(twoPlaces),
    ]),
  };
}

export const pricesText = ({ table, prices }: Derivation): string =>
  table.kind === "disability"
    ? `Single premiums for a BU annuity of 1 a year, at ${prices.interest} %:`
    : `Single premiums in ${prices.year} for an annuity of 1 a year, at ${prices.interest} %:`;

const lifeText = ({ sex, age, annuityStart, endAge }: Price): string =>
  `${sex}, ${age}${annuityStart ? `, from ${annuityStart}` : ""}${endAge ? `, to ${endAge}` : ""}`;

export const priceRows = ({ table, prices }: Derivation): Rows => ({
  heads: ["sex and age", `${table.id}#`, `${prices.reference}#`, "change#"],
  rows: prices.contracts.map((contract) => [
    lifeText(contract),
    ...[contract.price, contract.referencePrice].map((price) => (price === undefined ? "–" : Number(price).toFixed(4))),
    contract.change === undefined ? "–" : signed(contract.change),
  ]),
});

export function marginRows({ margin }: Derivation): Rows {
  const sexes = margin?.sexes ?? [];
  const hasAmounts = sexes.some(({ neededByAmount }) => neededByAmount !== undefined);
  return {
    heads: [
      "margin",
      "events a year#",
      "the table has#",
      "95 % needs, by lives#",
      ...(hasAmounts ? ["by amounts#"] : []),
    ],
    rows: sexes.map(({ sex, eventsPerYear, factor, needed, neededByAmount }) => [
      sex,
      decimal(eventsPerYear),
      factor === 1 ? "none" : signed(factor - 1),
      twoPlaces(needed),
      ...(hasAmounts ? [neededByAmount === undefined ? "–" : twoPlaces(neededByAmount)] : []),
    ]),
  };
}
