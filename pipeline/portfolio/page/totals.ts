// The tables of sums. They show whichever totals the run has.

import { type HtmlContent, html, type Markup, table } from "../../pages/html.js";
import { countIn, type Language, numberIn } from "../../pages/language.js";
import { clamped, type ElasticBlock, type PageBlock, shortTable, stacked, wrapped } from "../../pages/signed-page.js";
import { WORDS } from "../../pages/words/all.js";
import { snakeCase } from "../../readers/persons/header.js";
import { range } from "../../util/lists.js";
import type { ContractGroup } from "../groups.js";
import type { FinishedRun } from "./sink.js";

const { valuation: words, sums: sumWords } = WORDS;
const SUM_ORDER: string[] = Object.keys(sumWords);
/** This many columns of amounts fit across a sheet. */
const SUMS_ACROSS: number = 4;

export const amountIn = (language: Language, decimal: string): string =>
  numberIn(
    language,
    decimal.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")),
  );

export const sumLabel = (language: Language, name: string): string =>
  sumWords[name as keyof typeof sumWords]?.[language] ?? snakeCase(name);

/** The items of the balance sheet come first, and a sum that has no words comes last. */
function sumNames({ totals }: FinishedRun): string[] {
  const names = Object.keys(totals.totals).filter((name) => name !== "lacking" && !name.endsWith("Floored"));
  return [...new Set([...SUM_ORDER.filter((name) => names.includes(name)), ...names])];
}

/** The page's check reads back every cell of a table that is marked in this way. */
export const checkedTable = (kind: "sums" | "tariffs" | "bands", markup: HtmlContent): Markup =>
  html`<div data-totals="${kind}">${markup}</div>`;

/** A signer who adds up the totals must not count a part of the reserve twice. */
function partsOfReserve(run: FinishedRun): PageBlock[] {
  const { language } = run;
  const sentence = (lead: string, ...names: string[]): string[] => {
    const labels = sumNames(run).flatMap((name) => (names.includes(name) ? sumLabel(language, name) : []));
    return labels.length > 0 ? [`${lead}: ${labels.join(", ")}.`] : [];
  };
  const text = [
    ...sentence(words.inReserve[language], "topUp", "annuityAccrual"),
    ...sentence(words.besideReserve[language], "zzr", "unearnedPremium"),
  ].join(" ");
  return text ? [wrapped(text)] : [];
}

export function totalsInAll(run: FinishedRun): PageBlock {
  const { language } = run;
  const { totals, negative } = run.totals;
  const hasNegatives = Object.keys(negative).length > 0;
  const heads = [words.total, ...(hasNegatives ? [words.floored] : []), ...(totals.lacking ? [words.rowsLacking] : [])];
  const rows = sumNames(run).map((name) =>
    [
      sumLabel(language, name),
      html`<strong>${amountIn(language, totals[name] ?? "")}</strong>`,
      ...(hasNegatives ? [amountIn(language, totals[`${name}Floored`] ?? "")] : []),
      ...(totals.lacking ? [countIn(language, totals.lacking[name]?.rows ?? 0)] : []),
    ].map((cell) => clamped(cell)),
  );
  const widest = hasNegatives ? 1 : 0;
  const { markup, lines } = shortTable({
    heads: [words.item[language], ...heads.map((head) => `${head[language]}#`)],
    percentWidths: [93 - 20 * heads.length, ...heads.map((_, c) => (c === widest ? 27 : 20))],
    rows,
    later: "",
  })(Infinity);
  return stacked({ markup: checkedTable("sums", markup), lines }, ...partsOfReserve(run));
}

interface TariffCells {
  heads: string[];
  percentWidths: number[];
  rows: string[][];
  total: Markup[];
}

function tariffTable({ totals: all, language }: FinishedRun, names: readonly string[]): TariffCells {
  const rowOf = (label: string, { contracts, bad, totals }: Omit<ContractGroup, "by">): string[] => [
    label,
    countIn(language, contracts - bad),
    ...names.map((name) => amountIn(language, totals[name] ?? "–")),
  ];
  return {
    heads: [
      words.tariff[language],
      `${words.contracts[language]}#`,
      ...names.map((name) => `${sumLabel(language, name)}#`),
    ],
    percentWidths: [90 - 19 * names.length, 10, ...names.map(() => 19)],
    rows: (all.tariffs ?? []).map((each) => rowOf(words.tariffName[language](each.tariff), each)),
    total: rowOf(words.inAll[language], all).map((cell) => html`<strong>${cell}</strong>`),
  };
}

export function shortTariffs(run: FinishedRun): ElasticBlock {
  const { language } = run;
  const items = sumNames(run).filter((name) => SUM_ORDER.slice(0, SUMS_ACROSS).includes(name));
  const { heads, percentWidths, rows, total } = tariffTable(run, items);
  const block = shortTable({
    heads,
    percentWidths,
    rows: rows.map((row) => row.map((cell) => clamped(cell))),
    total: total.map((cell) => clamped(cell)),
    later: words.allByTariff[language],
    language,
  });
  return (room) => {
    const { markup, lines } = block(room);
    return { markup: checkedTable("tariffs", markup), lines };
  };
}

export function allTariffs(run: FinishedRun): Markup[] {
  const names = sumNames(run);
  const parts = Math.ceil(names.length / SUMS_ACROSS);
  return range(0, parts - 1).map((n) => {
    const { heads, percentWidths, rows, total } = tariffTable(run, names.slice(n * SUMS_ACROSS, (n + 1) * SUMS_ACROSS));
    return checkedTable("tariffs", table(heads, [...rows, total], percentWidths));
  });
}
