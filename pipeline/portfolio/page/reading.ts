// The files of a run, and how each column was read.

import { type HtmlContent, html, section, table } from "../../pages/html.js";
import { WORDS } from "../../pages/words/all.js";
import { snakeCase } from "../../readers/persons/header.js";
import { columnMeaningOf, type ReadFile } from "../meanings.js";
import type { FinishedRun } from "./sink.js";

const words = WORDS.valuation;

function columnRows({ options, language }: FinishedRun, file: ReadFile): string[][] {
  const fields = new Map([...file.readings].map(([field, column]) => [column, field]));
  return file.names.flatMap((name, column) => {
    const field = fields.get(column);
    if (column === file.own) return [[name, "", words.comparedWith[language](snakeCase(file.compared ?? ""))]];
    if (!field) return name ? [[name, "", words.passed[language]]] : [];
    return [[name, snakeCase(field), columnMeaningOf(file, field, options, language)]];
  });
}

/** The command gives codes as a text and the library may give an object. Both are shown alike. */
const valueText = (value: unknown): string =>
  typeof value === "object" && value !== null
    ? Object.entries(value)
        .map((pair) => pair.join("="))
        .join(",")
    : String(value);

function givenLine(label: string, given: object): HtmlContent {
  const pairs = Object.entries(given).flatMap(([key, value]) =>
    value === undefined || value === null ? [] : `${snakeCase(key)} = ${valueText(value)}`,
  );
  return pairs.length > 0 && html`<p>${label}: ${pairs.sort().join("; ")}</p>\n`;
}

export function columnsSection(run: FinishedRun): HtmlContent {
  const { plan, language } = run;
  const { defaults, tariff, sexCodes, dateOrder, decimal, encoding } = run.options;
  const heads = [WORDS.release.column, words.readAs, words.meaning].map((head) => head[language]);
  const tableOf = (file: ReadFile): HtmlContent => table(heads, columnRows(run, file), [30, 22, 48]);
  return section(
    words.columns[language],
    tableOf(plan),
    givenLine(words.defaults[language], { ...defaults, tariff }),
    givenLine(words.spellings[language], { sexCodes, dateOrder, decimal, encoding }),
    plan.tariffs && [html`<h3>${words.tariffsFile[language]}</h3>\n`, tableOf(plan.tariffs.table)],
  );
}

export const filesSection = ({ inputs, language }: FinishedRun): HtmlContent =>
  section(
    WORDS.release.theFiles[language],
    inputs.map(
      ({ role, name = words.noFile[language], sheet, sha256 }) =>
        html`<p>${words[role][language]}: ${name}${sheet !== undefined && `, ${words.sheet[language]} ${sheet}`}<br>SHA-256 <code>${sha256}</code></p>\n`,
    ),
  );
