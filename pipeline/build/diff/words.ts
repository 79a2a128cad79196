// The summary and the page share these sentences.

import { fixed, format } from "../../actuarial/fixed.js";
import { type Language, numberIn } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import {
  type Cause,
  type CellChange,
  type CellChanges,
  cellCount,
  type Diff,
  type FigureChange,
  type InterestPair,
  isInterestCause,
  TABLE_PARTS,
  type TableDiff,
} from "./types.js";

/** Writes 1900, 1901, 1902, 1950 as "1900-1902, 1950". */
function spans(years: readonly number[]): string {
  const starts = years.filter((year, n) => years[n - 1] !== year - 1);
  const ends = years.filter((year, n) => years[n + 1] !== year + 1);
  return starts.map((start, n) => (start === ends[n] ? start : `${start}-${ends[n]}`)).join(", ");
}

function describeFigure({ table, key, column, row, old, new: now }: FigureChange, language: Language): string {
  const words = WORDS.diff;
  const shown = (figure?: string): string => (figure === undefined ? words.none[language] : numberIn(language, figure));
  return `${table} ${key}, ${words.contract[language](column)}, ${words.row[language](row)}: ${shown(old)} → ${shown(now)}`;
}

/** Describes the first changed figure, and counts the others. */
function describeFigures([first, ...others]: readonly FigureChange[], language: Language): string {
  const words = WORDS.diff;
  if (!first) return words.noSharedFigure[language];
  return describeFigure(first, language) + (others.length > 0 ? `, ${words.moreFigures[language](others.length)}` : "");
}

export const describeInterest = ({ old, new: now }: InterestPair, language: Language = "en"): string =>
  [...new Set([old, now])].map((rate) => `${numberIn(language, rate)} %`).join(" → ");

/** With a width, each side is cut to that many characters around the first difference. */
export function describeCause(cause: Cause, width: number = Infinity, language: Language = "en"): string {
  const { kind, name, old, new: now, figures } = cause;
  const words = WORDS.diff;
  const same = [...(old ?? "")].findIndex((character, n) => character !== now?.[n]);
  const shown = (text: string = words.none[language]): string => {
    const from = text.length > width && same > width / 2 ? same - 12 : 0;
    return `${from > 0 ? "…" : ""}${text.slice(from, from + width)}${text.length > from + width ? "…" : ""}`;
  };
  // Any value but a plain figure is quoted as the config or the descriptor spells it.
  const respelt = (text: string): string => (/^-?\d+\.\d+$/.test(text) ? numberIn(language, text) : text);
  const side = (text?: string): string =>
    language === "de" && isInterestCause(cause) && text
      ? numberIn(language, text.replaceAll(", ", "; "))
      : respelt(shown(text));
  const values = `${side(old)} → ${side(now)}`;
  const subject = `${words.causeKinds[kind][language]} ${name}`;
  if (kind === "source" && old && now)
    return `${subject}: ${words.changed[language]}, ${figures ? describeFigures(figures, language) : values}`;
  return `${subject}: ${values}${figures?.length ? `; ${describeFigures(figures, language)}` : ""}`;
}

type Measure = "absolute" | "relative";

function describeCell(change: CellChange, measure: Measure, language: Language): string {
  const words = WORDS.diff;
  const size = measure === "absolute" ? change.difference : `${format(100n * fixed(change.relative ?? "0"), 4)} %`;
  const file = change.file.split("/").slice(2).join("/");
  return `${size.startsWith("-") ? "" : "+"}${numberIn(language, size)} ${words.at[language]} ${file}, ${words.row[language](change.row)}, ${change.column}: ${numberIn(language, `${change.old} → ${change.new}`)}`;
}

export const describeLargest = (changes: CellChanges, language: Language = "en"): [Measure, string][] =>
  (["absolute", "relative"] as const).flatMap((measure) => {
    const change = measure === "absolute" ? changes.largestAbsolute : changes.largestRelative;
    return change ? [[measure, describeCell(change, measure, language)]] : [];
  });

/** The changes of the rates are quoted if any moved, since the commutation sums would always be the largest. */
export const leadingChanges = (table: TableDiff): CellChanges =>
  TABLE_PARTS.map((part) => table[part]).find(({ largestAbsolute }) => largestAbsolute) ?? table.rates;

export function describeTable(table: TableDiff, language: Language = "en"): string[] {
  const words = WORDS.diff;
  const [added, removed] = [words.kinds.added[language], words.kinds.removed[language]];
  const { rates, parameters, commutation, places, interest, filesChanged } = table;
  // The files that come and go with a rate of interest are not counted beside it.
  const { filesAdded, filesRemoved } = interest?.explainsCoverage ? { filesAdded: [], filesRemoved: [] } : table;
  const moreFiles = filesChanged.length > 1 ? ` ${words.andMore[language](filesChanged.length - 1)}` : "";
  const interests = [
    ...(interest?.changed ?? []).map((pair) => describeInterest(pair, language)),
    ...(interest?.added ?? []).map((rate) => `${numberIn(language, rate)} % ${added}`),
    ...(interest?.removed ?? []).map((rate) => `${numberIn(language, rate)} % ${removed}`),
  ].map((text) => `${words.interest[language]} ${text}`);
  const parts: [unknown, string][] = [
    [rates.changed, `${words.rates[language](rates.changed)} ${words.changed[language]}`],
    [parameters.changed, `${words.parameters[language](parameters.changed)} ${words.changed[language]}`],
    [commutation.changed, `${words.commutation[language](commutation.changed)} ${words.changed[language]}`],
    [places, `${places?.old} → ${places?.new} ${words.places[language]}`],
    [cellCount(table, "rounded"), words.rounded[language](cellCount(table, "rounded"))],
    [table.cohortsAdded.length, `${words.cohorts[language]} ${spans(table.cohortsAdded)} ${added}`],
    [table.cohortsRemoved.length, `${words.cohorts[language]} ${spans(table.cohortsRemoved)} ${removed}`],
    [filesAdded.length, `${words.files[language](filesAdded.length)} ${added}`],
    [filesRemoved.length, `${words.files[language](filesRemoved.length)} ${removed}`],
    [table.columnsAdded.length, `${words.columns[language]} ${table.columnsAdded.join(", ")} ${added}`],
    [table.columnsRemoved.length, `${words.columns[language]} ${table.columnsRemoved.join(", ")} ${removed}`],
    [table.rowsAdded, `${words.rows[language](table.rowsAdded)} ${added}`],
    [table.rowsRemoved, `${words.rows[language](table.rowsRemoved)} ${removed}`],
    [filesChanged.length, `${filesChanged[0]}${moreFiles} ${words.altered[language]}`],
  ];
  return [...interests, ...parts.flatMap(([present, text]) => (present ? text : []))];
}

export function verdictOf({ equal, tables, tolerance = "0" }: Diff, language: Language = "en"): string {
  const words = WORDS.diff;
  const hidden = tables.reduce((total, table) => total + cellCount(table, "hidden"), 0);
  const changed = tables.filter(({ status }) => status !== "same").length;
  const differs =
    tables.length > 1 && changed > 0 ? words.differsIn[language](changed, tables.length) : words.differs[language];
  return (
    (equal ? words.equal[language] : differs) +
    (hidden > 0 ? ` ${words.hidden[language](hidden, numberIn(language, tolerance))}` : "")
  );
}
