// Reads the page's totals as its signer does, by the heads of their rows and columns. It shares only words with the writer.

import { parseHTML } from "linkedom";
import { WORDS } from "../../pages/words/all.js";
import { snakeCase } from "../../readers/persons/header.js";
import type { AmountTotals } from "../sums.js";
import type { PortfolioTotals } from "../totals.js";

interface PageElement {
  textContent: string | null;
  querySelectorAll(selector: string): Iterable<PageElement>;
}

/** A figure as the result's files write it, with the heads of its row and its column. */
type Cell = [row: string, column: string, figure: string];

const within = (element: PageElement, selector: string): PageElement[] => [...element.querySelectorAll(selector)];
const squeezed = (text: string | null): string => (text ?? "").replace(/\s+/g, " ").trim();
const unitsIn = (figure: string): bigint => BigInt(figure.replace(".", ""));

/** A figure that is not spelt as its language asks stays as it is, and so equals no total. */
function plainFigure(text: string, isGerman: boolean): string {
  const pattern = isGerman ? /^(-?\d{1,3}(?:\.\d{3})*)(?:,(\d+))?$/ : /^(-?\d{1,3}(?:,\d{3})*)(?:\.(\d+))?$/;
  const [, whole, places] = pattern.exec(text) ?? [];
  return whole ? whole.replace(/[.,]/g, "") + (places ? `.${places}` : "") : `“${text}”`;
}

function cellsIn(document: PageElement, kind: string, isGerman: boolean): Cell[] {
  return within(document, `[data-totals="${kind}"] table`).flatMap((table) => {
    const [[, ...heads] = [], ...rows] = within(table, "tr").map((row) =>
      within(row, "th, td").map(({ textContent }) => squeezed(textContent)),
    );
    return rows.flatMap(([label = "", ...texts]) =>
      texts.flatMap((text, c): Cell[] =>
        /^–?$/.test(text) ? [] : [[label, heads[c] ?? "", plainFigure(text, isGerman)]],
      ),
    );
  });
}

/** Every shown cell must be one of `allowed`, and every one of `due` must be shown. */
function differences(shown: readonly Cell[], due: readonly Cell[], allowed: readonly Cell[] = []): string[] {
  const textOf = ([row, column, figure]: Cell): string => `${figure} for "${row}" under "${column}"`;
  const [found, right] = [new Set(shown.map(textOf)), new Set([...due, ...allowed].map(textOf))];
  return [
    ...[...found]
      .filter((text) => !right.has(text))
      .map((text) => `the page shows ${text}, which the run does not have`),
    ...due
      .map(textOf)
      .filter((text) => !found.has(text))
      .map((text) => `the page lacks ${text}`),
  ];
}

export function faultsOfTotals(page: string, run: PortfolioTotals): string[] {
  const { document } = parseHTML(page);
  const isGerman = document.documentElement.getAttribute("lang") === "de";
  const say = <T>(word: { en: T; de: T }): T => (isGerman ? word.de : word.en);
  const { valuation: words } = WORDS;
  const labels = new Map(Object.entries(WORDS.sums).map(([name, word]) => [name, say(word)]));
  const sumsOf = ({ lacking, ...sums }: AmountTotals): [name: string, label: string, figure: string][] =>
    Object.entries(sums)
      .filter(([name]) => !name.endsWith("Floored"))
      .map(([name, figure]) => [name, labels.get(name) ?? snakeCase(name), figure]);
  const sums = sumsOf(run.totals);

  const inAll = sums.map(([, label, figure]): Cell => [label, say(words.total), figure]);
  const beside = sums.flatMap(([name, label]): Cell[] => [
    [label, say(words.floored), run.totals[`${name}Floored`] ?? ""],
    [label, say(words.rowsLacking), String(run.totals.lacking?.[name]?.rows ?? 0)],
  ]);
  const parts = run.tariffs && sums.length > 0 ? [...run.tariffs, { ...run, tariff: say(words.inAll) }] : [];
  const byTariff = parts.flatMap(({ tariff, contracts, bad, totals }): Cell[] => {
    const row = squeezed(say(words.tariffName)(tariff));
    return [
      [row, say(words.contracts), String(contracts - bad)],
      ...sumsOf(totals).map(([, label, figure]): Cell => [row, label, figure]),
    ];
  });
  const bands = cellsIn(document, "bands", isGerman);
  const isSumOfBands = (head: string, total: string): boolean => {
    const figures = bands.flatMap(([, column, figure]) => (column === head ? figure : []));
    const areFigures = figures.every((figure) => /^-?[\d.]+$/.test(figure));
    return areFigures && figures.reduce((sum, figure) => sum + unitsIn(figure), 0n) === unitsIn(total);
  };
  const bandsAddUp =
    isSumOfBands(say(WORDS.sums.reserve), run.totals.reserve ?? "0") &&
    isSumOfBands(say(words.contracts), String(run.contracts - run.bad));
  return [
    ...differences(cellsIn(document, "sums", isGerman), inAll, beside),
    ...differences(cellsIn(document, "tariffs", isGerman), byTariff),
    ...(bandsAddUp ? [] : ["the page's bands of age do not add up to the run's reserve and contracts"]),
  ];
}
