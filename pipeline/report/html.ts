/** Markup that may go into a page as it is. Only `html` and the plots make it. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose every value is escaped, unless it is markup already. */
export const html = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.map((part, n) => part + render(values[n])).join(""));

/** A head that ends in "#" marks a column of numbers. On a narrow screen each row becomes a card, with these labels. */
export function table(heads: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const label = (c: number): string => heads[c]?.replace(/#$/, "") ?? "";
  const kind = (c: number): Content => heads[c]?.endsWith("#") && html` class="number"`;
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, c) => html`<td${kind(c)} data-label="${label(c)}">${cell}</td>`)}</tr>\n`,
  );
  return html`<table><thead><tr>${heads.map((_, c) => html`<th${kind(c)}>${label(c)}</th>`)}</tr></thead>\n<tbody>${body}</tbody></table>\n`;
}

export const bullets = (items: readonly Content[]): Content =>
  items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>\n`;

export const section = (title: string, ...content: Content[]): Markup =>
  html`<section><h2>${title}</h2>\n${content}</section>\n`;

const STYLE: Markup = html`
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 62rem; margin: 0 auto;
  padding: 1rem 1rem 3rem; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; } h2 { margin-top: 2.2rem; border-bottom: 1px solid #c5ccd6; } h3 { margin: 1.6rem 0 .3rem; }
h2, h3 { break-after: avoid; } tr, figure, .verdict { break-inside: avoid; }
.verdict { border: 2px solid; border-radius: 6px; padding: .2rem 1rem; margin: 1rem 0; }
.verdict p, .verdict li { color: #1c2430; } .verdict strong { font-size: 1.2rem; display: block; margin-top: .7rem; }
.good { color: #17693a; } .fair { color: #7a5500; } .bad { color: #b3261e; } .quiet { color: #586373; }
.mark { border: 1px solid #7a5500; color: #7a5500; border-radius: 4px; padding: 0 .35em; font-size: .8rem; margin-left: .4em; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; margin: .5rem 0; }
th, td { text-align: left; vertical-align: top; padding: .25rem .5rem; border-bottom: 1px solid #e1e5eb; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 19rem), 1fr)); gap: 1rem 1.5rem; }
figure { margin: .5rem 0; } figure > svg { width: 100%; height: auto; } figcaption { font-weight: 600; font-size: .9rem; }
.legend { font-size: .8rem; } .legend span { display: inline-block; margin-right: .8em; }
@media screen and (max-width: 40rem) {
  body { overflow-wrap: anywhere; } table, tbody, tr { display: block; }
  tr { border-bottom: 1px solid #c5ccd6; padding: .4rem 0; }
  td, td.number { display: block; border: 0; padding: 0; text-align: left; white-space: normal; }
  thead, td:empty, td.number:empty { display: none; }
  td::before { content: attr(data-label) ": "; color: #586373; }
}
@media print { body { font-size: 10pt; max-width: none; padding: 0; } .plots { grid-template-columns: 1fr 1fr; } }
`;

/** One file that needs no network and runs no script. */
export const page = (title: string, ...content: Content[]): string =>
  html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${content}</body></html>
`.text;
