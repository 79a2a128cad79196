// The frame and the styles of every page.
import { type Fact, factList, type HtmlContent, html, Markup } from "./html.js";
import type { Language } from "./language.js";

/** Columns of fixed width need about 800 px. Below that, each row of a table becomes a list of named values, with its numbers side by side. */
const SCREEN: Markup = html`
body { font: 15px/1.45 Arial, "Liberation Sans", Helvetica, sans-serif; color: #1c2430; background: #fff; max-width: 62rem;
  margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; } h2 { margin-top: 2.2rem; border-bottom: 1px solid #c5ccd6; } h3 { margin: 1.6rem 0 .3rem; }
h2, h3 { break-after: avoid; } tr, figure, li { break-inside: avoid; } ul { padding-left: 1.2em; }
code { font-family: "Liberation Mono", Consolas, Menlo, monospace; font-weight: 700; }
.verdict { border: 2px solid; border-radius: 6px; padding: .6rem 1rem; margin: 1rem 0; }
.verdict p { color: #1c2430; margin: 0; } .verdict strong { font-size: 1.2rem; }
.good { color: #17693a; } .fair { color: #7a5500; } .bad { color: #b3261e; } .quiet { color: #586373; }
.mark { border: 1px solid #7a5500; color: #7a5500; border-radius: 4px; padding: 0 .35em; font-size: .8rem; margin-left: .4em;
  white-space: nowrap; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; margin: .5rem 0; } .fixed { table-layout: fixed; }
th, td { text-align: left; vertical-align: top; padding: .25rem .5rem; border-bottom: 1px solid #e1e5eb; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 19rem), 1fr)); gap: 1rem 1.5rem; }
figure { margin: .5rem 0; } figure > svg { width: 100%; height: auto; } figcaption { font-weight: 600; font-size: .9rem; }
.legend { font-size: .8rem; margin-top: .3em; } .legend span { display: inline-block; margin-right: .8em; }
.lines { display: block; } .fact { display: grid; grid-template-columns: 8.5em minmax(0, 1fr); }
.beside { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 2em; }
.signer { display: grid; grid-template-columns: 3fr 2fr 4fr; gap: 1.5em; margin-top: 3em; color: #586373; }
@media screen { .print-only { display: none; } } @media print { .screen-only { display: none; } }
.signer span { border-top: 1px solid #1c2430; }
th.number { white-space: normal; } @media print { .opening th.number { white-space: nowrap; } }
@media screen and (width > 50rem) { .fixed { font-size: min(.9rem, 1.55vw); font-size-adjust: ch-width 0.556; } .fixed :is(th, td) { padding-inline: .4em; } }
@media screen and (max-width: 50rem) {
  figure > svg { max-width: 32rem; } .signer { gap: .8em; } .mark { white-space: normal; }
  body { overflow-wrap: anywhere; } table, tbody, .fact { display: block; }
  .beside { grid-template-columns: repeat(auto-fill, minmax(min(100%, 19rem), 1fr)); }
  tr { display: flex; flex-wrap: wrap; gap: .1rem 1.2rem; border-bottom: 1px solid #c5ccd6; padding: .4rem 0; }
  td, td.number { display: block; border: 0; padding: 0; text-align: left; white-space: normal; }
  td:not(.number) { width: 100%; } td > .lines:first-child { display: inline; }
  thead, colgroup, tr > td:is(:empty, :has(> .lines:only-child:empty)) { display: none; }
  td::before { content: attr(data-label) ": "; color: #586373; } td[data-label=""]::before { content: none; }
  td.number::before { content: attr(data-label); display: block; }
}`;

/**
 * A page to be signed is laid out in the lines of 10pt that are set here: the sheet has 75 of them. It counts characters as Arial
 * sets them, so any other font is scaled until its digits have Arial's width, 0.556 em.
 */
const PRINT: Markup = html`
@page { size: A4; margin: 15mm 15mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 7.5pt Arial, sans-serif; } }
@media print {
  body { font-size: 9pt; max-width: none; padding: 0; } figcaption { font-size: 8.5pt; } table, .legend, .mark { font-size: 8pt; }
  table { font-size-adjust: ch-width 0.556; } th, td { padding: 2.5pt 3pt; }
  h2 { font-size: 13pt; margin-top: 1.4em; } .plots { grid-template-columns: 1fr 1fr; }
  .opening { display: flex; flex-direction: column; min-height: 745pt; break-after: page; font-size: 8pt; line-height: 10pt; padding: 0 1pt;
    font-size-adjust: ch-width 0.556; }
  .opening:last-child { break-after: auto; } .opening p, .opening ul, .opening table { margin: 0; font-size: inherit; }
  .opening code { line-height: 1; font-size-adjust: none; } .opening ul { padding: 0; list-style: none; }
  .opening li { display: grid; grid-template-columns: 8pt minmax(0, 1fr); } .opening li::before { content: "•"; }
  .lines { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: var(--lines); overflow: hidden;
    max-height: calc(var(--lines) * 1lh); overflow-wrap: anywhere; }
  .number .lines { display: block; overflow: visible; }
  .opening h1 { font-size: 16pt; line-height: 22pt; margin: 0 0 3pt; }
  .opening h2 { font-size: 10pt; line-height: 12pt; margin: 8pt 0 2pt; }
  .opening th, .opening td { padding: 1pt 3pt; } .opening tr > :first-child { padding-left: 0; } .opening tr > :last-child { padding-right: 0; }
  .opening .verdict { margin: 5pt 0 0; padding: 3pt 7pt; } .opening .verdict strong { font-size: 11pt; line-height: 15pt; }
  .sign-off { margin-top: auto; } .signer { margin-top: 22pt; font-size: 7.5pt; line-height: 10pt; }
}`;

/** A string of CSS in which nothing but letters, digits and hyphens stands for itself. */
const cssString = (text: string): Markup =>
  new Markup(`"${text.replace(/[^\w-]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`);

/** One file that needs no network and runs no script. The footer ties each printed page to the one that was signed. */
export const page = (
  { title, footer, language = "en" }: { title: string; footer: string; language?: Language },
  ...content: HtmlContent[]
): string =>
  html`<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${SCREEN}${PRINT}
@page { @bottom-left { content: ${cssString(footer)}; font: 7.5pt Arial, sans-serif; } }
</style></head>
<body>${content}</body></html>
`.text;

/** A page that opens with its title and a few facts, and repeats the title at the foot of each sheet. */
export const titledPage = (title: string, facts: readonly Fact[], ...content: HtmlContent[]): string =>
  page({ title, footer: title }, html`<h1>${title}</h1>\n`, factList(facts), content);
