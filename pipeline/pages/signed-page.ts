// The first printed page of a report: the one that is signed. No script measures it, so each block says how many
// lines it takes, and the style sheet holds each text to its lines, in any font. On a screen no text is cut.

import {
  bullets,
  type Fact,
  factList,
  type HtmlContent,
  html,
  type Markup,
  section,
  type Tone,
  table,
  withinLines,
} from "./html.js";
import { countIn, type Language } from "./language.js";
import { WORDS } from "./words/all.js";

export interface PageBlock {
  markup: HtmlContent;
  lines: number;
}

/** A block that shortens itself to the lines that it is given. */
export type ElasticBlock = (room: number) => PageBlock;

const PAGE_LINES: number = 75;
const HEADING_LINES: number = 2.3;
const ROW_PADDING: number = 0.28;

/** The characters of ordinary text that fit a line of the whole page, with some to spare. */
export const FULL_WIDTH: number = 132;
export const HALF_WIDTH: number = 60;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, n) => total + n, 0);

export const clamped = (content: HtmlContent, lines: number = 1): PageBlock => ({
  markup: withinLines(content, lines),
  lines,
});

type Sentence = string | Markup;

const lengthOf = (text: Sentence): number =>
  (typeof text === "string" ? text : text.text.replace(/<[^>]*>/g, "")).length;

export const wrapped = (text: Sentence, width: number = FULL_WIDTH, most: number = 4): PageBlock =>
  clamped(text, Math.min(most, Math.ceil(lengthOf(text) / width)));

export const stacked = (...blocks: PageBlock[]): PageBlock => ({
  markup: blocks.map(({ markup }) => markup),
  lines: sum(blocks.map(({ lines }) => lines)),
});

export const beside = (left: PageBlock, right: PageBlock): PageBlock => ({
  markup: html`<div class="beside"><div>${left.markup}</div><div>${right.markup}</div></div>\n`,
  lines: Math.max(left.lines, right.lines),
});

export const headed =
  (title: string, body: ElasticBlock): ElasticBlock =>
  (room) => {
    const { markup, lines } = body(room - HEADING_LINES);
    return { markup: section(title, markup), lines: lines + HEADING_LINES };
  };

export const facts = (rows: readonly Fact[]): PageBlock => ({
  markup: factList(rows),
  lines: sum(rows.map(([, , lines = 1]) => lines)),
});

export function verdict(tone: Tone, headline: Sentence, ...sentences: Sentence[]): PageBlock {
  const body = sentences.map((sentence) => wrapped(sentence));
  return {
    markup: html`<div class="verdict ${tone}"><strong>${clamped(headline).markup}</strong>${body.map(({ markup }) => html`<p>${markup}</p>`)}</div>\n`,
    lines: 2.9 + stacked(...body).lines,
  };
}

/** The first items that fit, and a line that says where the others are. */
function fitting<T extends Pick<PageBlock, "lines">>(
  items: readonly T[],
  room: number,
  later: string,
  language: Language,
): [T[], PageBlock] {
  const linesOf = (n: number): number => sum(items.slice(0, n).map(({ lines }) => lines));
  if (linesOf(items.length) <= room) return [[...items], stacked()];
  let shown = 0;
  while (linesOf(shown + 1) + 1 <= room) shown++;
  const more = html`<strong>${WORDS.common.andMore[language](countIn(language, items.length - shown), later)}</strong>`;
  return [items.slice(0, shown), clamped(more)];
}

/** `later` is the heading of the section that has the whole list. */
export const shortList =
  (texts: readonly string[], later: string, width: number = FULL_WIDTH, language: Language = "en"): ElasticBlock =>
  (room) => {
    const items = texts.map((text) => wrapped(text, width));
    const [shown, more] = fitting(items, room, later, language);
    return stacked({ markup: bullets(shown.map(({ markup }) => markup)), lines: stacked(...shown).lines }, more);
  };

interface ShortTable {
  heads: string[];
  percentWidths: number[];
  rows: PageBlock[][];
  /** The last row, which is never left out. */
  total?: PageBlock[];
  later: string;
  language?: Language;
}

export const shortTable =
  ({ heads, percentWidths, rows, total, later, language = "en" }: ShortTable): ElasticBlock =>
  (room) => {
    const rowOf = (cells: PageBlock[]): { cells: HtmlContent[]; lines: number } => ({
      cells: cells.map(({ markup }) => markup),
      lines: Math.max(...cells.map(({ lines }) => lines)) + ROW_PADDING,
    });
    const last = total ? [rowOf(total)] : [];
    const frame = 1 + ROW_PADDING + sum(last.map(({ lines }) => lines));
    const [shown, more] = fitting(rows.map(rowOf), room - frame, later, language);
    const body = [...shown, ...last].map(({ cells }) => cells);
    const markup = table(heads, body, percentWidths);
    return stacked({ markup, lines: frame + sum(shown.map(({ lines }) => lines)) }, more);
  };

function signOff(statement: Sentence, language: Language): PageBlock {
  const words = WORDS.common;
  const signers = [words.preparedBy[language], words.approvedBy[language]].map(
    (role) =>
      html`<div class="signer"><span>${role}</span><span>${words.date[language]}</span><span>${words.signature[language]}</span></div>\n`,
  );
  const { markup, lines } = headed(words.signOff[language], () =>
    stacked(wrapped(statement), { markup: signers, lines: 6.6 }),
  )(0);
  return { markup: html`<div class="sign-off">${markup}</div>`, lines };
}

/** The title, the blocks and the sign-off. Elastic blocks share the lines that the others leave, the earlier one first. */
export function opening(
  title: Sentence,
  blocks: readonly (PageBlock | ElasticBlock)[],
  statement: Sentence | false,
  language: Language = "en",
): Markup {
  const heading = { markup: html`<h1>${clamped(title).markup}</h1>\n`, lines: 2.5 };
  const parts = [heading, ...blocks, ...(statement ? [signOff(statement, language)] : [])];
  const sized = (part: PageBlock | ElasticBlock, room: number): PageBlock =>
    typeof part === "function" ? part(room) : part;
  const least = parts.map((part) => sized(part, 0).lines);
  let spare = PAGE_LINES - sum(least);
  const placed = parts.map((part, n) => {
    const block = sized(part, (least[n] ?? 0) + spare);
    spare -= block.lines - (least[n] ?? 0);
    return block.markup;
  });
  return html`<div class="opening">${placed}</div>\n`;
}
