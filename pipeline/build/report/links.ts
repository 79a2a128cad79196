// The ways from the report to its own sections, and to the files of the release.

import type { Manifest, TableInfo } from "../../model/manifest.js";
import { bullets, type HtmlContent, html, type Markup, section } from "../../pages/html.js";
import type { Language } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { groupedBy } from "../../util/lists.js";
import { byText } from "../../util/text.js";

export const fileLink = (path: string, text: HtmlContent): Markup =>
  html`<a href="${path.split("/").map(encodeURIComponent).join("/")}">${text}</a>`;

/** A table's files by folder. Every format writes them under FORMAT/TABLE/. */
export function filesOf({ artifacts }: Manifest, { id }: TableInfo, language: Language): Markup {
  const isOwn = (path: string): boolean => path.startsWith(`${id}/`, path.indexOf("/") + 1);
  const paths = Object.keys(artifacts).filter(isOwn).toSorted(byText);
  const folders = [...groupedBy(paths, (path) => path.slice(0, path.lastIndexOf("/") + 1))].map(
    ([folder, files]) => html`${folder} ${files.map((path) => html`${fileLink(path, path.slice(folder.length))} `)}`,
  );
  return html`<details class="screen-only"><summary>${WORDS.chapters.files[language]}</summary>${bullets(folders)}</details>\n`;
}

export interface Chapter {
  title: string;
  content: HtmlContent;
  /** Set when a screen shows all of it on the page to sign already. */
  isRepeated?: boolean;
  entries?: HtmlContent[];
}

/** The contents, and then the chapters. */
export function withContents(language: Language, chapters: readonly Chapter[]): HtmlContent {
  const entries = chapters.flatMap(({ title, isRepeated, entries = [] }, n) =>
    isRepeated ? [] : [html`<a href="#chapter-${n}">${title}</a>${bullets(entries)}`],
  );
  return [
    html`<nav class="screen-only">${section(WORDS.release.contents[language], bullets(entries))}</nav>\n`,
    chapters.map(
      ({ title, content, isRepeated }, n) =>
        html`<div id="chapter-${n}"${isRepeated && html` class="print-only"`}>${section(title, content)}</div>\n`,
    ),
  ];
}
