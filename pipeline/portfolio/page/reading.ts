// The files of a run, and how each column was read.

import { type HtmlContent, html, section, table } from "../../pages/html.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { snakeCase } from "../../readers/persons/header.js";
import { fieldMeaningOf } from "../meanings.js";
import type { FinishedRun } from "./sink.js";

const words = WORDS.valuation;

function columnRows({ plan, options, language }: FinishedRun): string[][] {
  const fields = new Map([...plan.readings].map(([field, column]) => [column, field]));
  return plan.names.flatMap((name, column) => {
    const field = fields.get(column);
    if (column === plan.own) return [[name, "", words.comparedWith[language](snakeCase(plan.compared ?? ""))]];
    if (!field) return name ? [[name, "", words.passed[language]]] : [];
    const { unit, codes } = options.mappingRun?.named.get(field) ?? {};
    const meaning = recordedIn(language, fieldMeaningOf(field, plan.inPercent.has(column)));
    const converted = unit ? words[unit][language] : codes && words.decoded[language];
    return [[name, snakeCase(field), [meaning, converted].filter(Boolean).join("; ")]];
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

export function columnsRead(run: FinishedRun): HtmlContent {
  const { language } = run;
  const { defaults, sexCodes, dateOrder, decimal, encoding } = run.options;
  const heads = [WORDS.release.column, words.readAs, words.meaning].map((head) => head[language]);
  return section(
    words.columns[language],
    table(heads, columnRows(run), [30, 22, 48]),
    givenLine(words.defaults[language], defaults),
    givenLine(words.spellings[language], { sexCodes, dateOrder, decimal, encoding }),
  );
}

export const filesRead = ({ inputs, sheet, language }: FinishedRun): HtmlContent =>
  section(
    WORDS.release.theFiles[language],
    inputs.map(
      ({ role, name = words.noFile[language], sha256 }) =>
        html`<p>${words[role][language]}: ${name}${role === "contracts" && sheet !== undefined && `, ${words.sheet[language]} ${sheet}`}<br>SHA-256 <code>${sha256}</code></p>\n`,
    ),
  );
