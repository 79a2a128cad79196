/** Markup that may go into a page as it is. Only `html` and the plots make it. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type HtmlContent = Markup | string | number | false | undefined | readonly HtmlContent[];

function render(content: HtmlContent): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose every value is escaped, unless it is markup already. */
export const html = (parts: TemplateStringsArray, ...values: HtmlContent[]): Markup =>
  new Markup(parts.map((part, n) => part + render(values[n])).join(""));

/** A head that ends in "#" marks a column of numbers. On a narrow screen each row becomes a card, with these labels. */
export function table(
  heads: readonly string[],
  rows: readonly (readonly HtmlContent[])[],
  percentWidths?: readonly number[],
): Markup {
  const label = (c: number): string => heads[c]?.replace(/#$/, "").trimEnd() ?? "";
  const kind = (c: number): HtmlContent => heads[c]?.endsWith("#") && html` class="number"`;
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, c) => html`<td${kind(c)} data-label="${label(c)}">${cell}</td>`)}</tr>\n`,
  );
  const columns = percentWidths?.map((width) => html`<col style="width: ${width}%">`);
  return html`<table${columns && html` class="fixed"`}>${columns}<thead><tr>${heads.map((_, c) => html`<th${kind(c)}>${label(c)}</th>`)}</tr></thead>\n<tbody>${body}</tbody></table>\n`;
}

/** Marks what a visible text claims, so that a check can read it back in any language. Claims do not nest. */
export const claim = (name: string, content: HtmlContent): Markup => html`<bdi data-claim="${name}">${content}</bdi>`;

export const bullets = (items: readonly HtmlContent[]): HtmlContent =>
  items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>\n`;

export const section = (title: string, ...content: HtmlContent[]): Markup =>
  html`<section><h2>${title}</h2>\n${content}</section>\n`;

export type Tone = "good" | "fair" | "bad";

export const marks = (words: readonly string[]): HtmlContent =>
  words.map((word) => html`<span class="mark">${word}</span>`);

export const quiet = (...content: HtmlContent[]): Markup => html`<p class="quiet">${content}</p>\n`;

/** Figures side by side, as many as fit. */
export const gallery = (...figures: HtmlContent[]): Markup => html`<div class="plots">${figures}</div>\n`;

export const box = (tone: Tone | "quiet", headline: HtmlContent, text: string): Markup =>
  html`<div class="verdict ${tone}" style="margin: .6rem 0; break-inside: avoid">${headline}<p>${text.replaceAll(" %", "\u00a0%")}</p></div>\n`;

/** Content that takes at most so many lines in print, and ends in "…" if it needs more. */
export const withinLines = (content: HtmlContent, lines: number): Markup =>
  html`<span class="lines" style="--lines: ${lines}">${content}</span>`;

export type Fact = [label: string, value: HtmlContent, lines?: number];

export const factList = (rows: readonly Fact[]): HtmlContent =>
  rows.map(
    ([label, value, lines = 1]) =>
      html`<div class="fact"><span class="quiet">${label}</span>${withinLines(value, lines)}</div>\n`,
  );
