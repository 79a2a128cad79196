// Which rows below the header are persons. Every other row that is not blank is counted, and noted.

import { byText, count, several } from "../../util/text.js";
import { looksLikeDate } from "../formats/dates.js";
import { type Row, tidy } from "../formats/delimited.js";
import { isNull, looksNumeric } from "../formats/numbers.js";
import { COMMON_HEADS } from "./fields.js";
import { findings, type RowFinding } from "./findings.js";
import { type Head, isRuler } from "./head-rows.js";
import { bareName } from "./header.js";
import type { RowStream } from "./stream.js";

const TOTAL: RegExp =
  /^\W*((gesamt|zwischen|end)?summen?|sum|(ins)?gesamt(betrag|bestand)?|(grand |sub-?)?totals?|zusammen|übertrag)\b|^[Σ∑]|(ergebnis| total| summe| gesamt):?$/i;
const ROW_COUNT: RegExp =
  /^\(?(\d[\d.,]*) (?:rows?|records?|zeilen?|datensätze|datensatz|sätze)(?:\(\w+\))?(?: (?:affected|selected|returned|fetched|in set.*|betroffen|ausgewählt))?\)?\.?$/i;
const PAGE_LINE: RegExp =
  /^[-\s]*(?:(?:seite|page|blatt):? \d+(?: ?(?:von|of|\/) ?\d+)?[-\s]*$|completion time: |abschlusszeit: )/i;
/** Every cell that one of the rules looks for has one of these, so that most rows need only one quick test. */
const MAY_BE_LAYOUT: RegExp =
  /null|\\N|[-=_]{2}|sum|gesamt|total|zusammen|bertrag|ergebnis|[Σ∑]|row|record|zeile|s[aä]tz|seite|page|blatt|time:|zeit:/i;

const isDigitAt = (cell: string, n: number): boolean => cell.charCodeAt(n) >= 48 && cell.charCodeAt(n) <= 57;
const isEmptyOrOneAscii = (cell: string): boolean => cell === "" || (cell.length === 1 && cell.charCodeAt(0) < 128);
const mayBeLayout = (cell: string): boolean =>
  !isEmptyOrOneAscii(cell) && !(isDigitAt(cell, 0) && isDigitAt(cell, cell.length - 1)) && MAY_BE_LAYOUT.test(cell);
const filledIn = ({ cells }: Row): string[] => cells.map(tidy).filter((cell) => cell && !isNull(cell));

const NOTES = {
  total: (rows) => `Not counted: ${several(rows, "row")} of totals`,
  header: (rows) => `Not counted: ${several(rows, "row")} repeating the header`,
  layout: (rows) => `Not counted: ${several(rows, "line")} of layout, such as dashes or a count of rows`,
  hidden: (rows) => `Counted although hidden in the sheet: ${several(rows, "row")}`,
  merged: (rows) => `A merged cell counts for each row that it spans, and fills ${several(rows, "row")}`,
} satisfies Record<string, (rows: number) => string>;
type Kind = keyof typeof NOTES;

/** Births do not add up, so a row with a birth, and with a sex and an age where the file has them, is a person. */
function lifeTest(heads: readonly string[]): (row: Row) => boolean {
  const { birthDate, birthYear, sex, age } = COMMON_HEADS;
  const columnsOf = (...patterns: RegExp[]): number[] =>
    heads.flatMap((head, c) => (patterns.some((pattern) => pattern.test(bareName(head))) ? c : []));
  const [births, others] = [columnsOf(birthDate, birthYear), columnsOf(sex, age)];
  const isBirth = (cell: string): boolean => /^(18|19|20)\d\d$/.test(cell) || looksLikeDate(cell);
  const isGiven = (cell: string): boolean => cell !== "" && !isNull(cell) && !TOTAL.test(cell);
  return ({ cells }) =>
    births.some((c) => isBirth(tidy(cells[c] ?? ""))) && others.every((c) => isGiven(tidy(cells[c] ?? "")));
}

/** A total has a word such as Summe, and lacks what all `persons` have. A customer named Total lacks nothing. */
function totalTest(heads: readonly string[], persons: readonly Row[]): (row: Row) => boolean {
  const isLife = lifeTest(heads);
  const usual = (persons[0]?.cells ?? []).flatMap((_, c) => {
    const cells = persons.map((row) => tidy(row.cells[c] ?? ""));
    return cells.every((cell) => cell && !isNull(cell)) ? { c, isNumber: cells.every(looksNumeric) } : [];
  });
  return (row) => {
    const filled = filledIn(row);
    if (!filled.some((cell) => TOTAL.test(cell)) || isLife(row)) return false;
    const lacking = usual.filter(({ c, isNumber }) => {
      const cell = tidy(row.cells[c] ?? "");
      return !cell || isNull(cell) || (isNumber && TOTAL.test(cell));
    }).length;
    const hasOnlyFigures = filled.every((cell) => TOTAL.test(cell) || looksNumeric(cell.replace(/€|EUR/, "").trim()));
    return lacking > 0 && (hasOnlyFigures || 2 * lacking >= usual.length);
  };
}

/** A database's NULL is an empty cell. The row keeps what was written, for a result that repeats it. */
const withoutNulls = (row: Row): Row =>
  row.cells.some(isNull)
    ? { ...row, written: row.cells, cells: row.cells.map((cell) => (isNull(cell) ? "" : cell)) }
    : row;

const linesIn = ({ rows, lines }: RowFinding): string =>
  ` (line${rows > 1 ? "s" : ""} ${lines.join(", ")}${rows > lines.length ? ", …" : ""})`;

/** `first` is the first batch below the header. */
export function bodyOf(
  { header, parts }: Head,
  first: readonly Row[],
  batches: () => AsyncIterable<Row[]>,
  keepsTotals: boolean = false,
): Pick<RowStream, "rows" | "sample" | "notes"> {
  const lastLine = parts.at(-1)?.line ?? 0;
  const isBelow = ({ line, cells }: Row): boolean => line > lastLine && cells.some((cell) => cell.trim());
  const heads = parts.map((part) => {
    const column = part.cells.findIndex(tidy);
    return { column, word: tidy(part.cells[column] ?? ""), text: filledIn(part).join() };
  });
  const repeatsHead = (row: Row): boolean =>
    heads.some(
      ({ column, word, text }) => row.cells[column]?.includes(word.slice(0, 2)) && filledIn(row).join() === text,
    );
  const isLayout = (row: Row): boolean =>
    isRuler(row.cells) || [ROW_COUNT, PAGE_LINE].some((pattern) => pattern.test(filledIn(row).join(" ")));
  const isPlain = (row: Row): boolean =>
    isBelow(row) && !isLayout(row) && !repeatsHead(row) && !filledIn(row).some((cell) => TOTAL.test(cell));
  const isTotal = keepsTotals ? () => false : totalTest(header.cells, first.slice(0, 100).filter(isPlain));

  /** One pass over the rows. The file may be read several times, even at once. */
  function pass() {
    const log = findings();
    const counts = { read: 0, stated: undefined as number | undefined };
    function personsIn(batch: readonly Row[]): Row[] {
      const persons: Row[] = [];
      for (const row of batch) {
        if (!isBelow(row)) continue;
        const isOdd = row.cells.some(mayBeLayout);
        const kind = repeatsHead(row) ? "header" : isOdd && (isLayout(row) ? "layout" : isTotal(row) && "total");
        if (kind) {
          log.add(kind, row.line);
          const stated = ROW_COUNT.exec(filledIn(row).join(" "))?.[1];
          if (stated) counts.stated = (counts.stated ?? 0) + Number(stated.replace(/\D/g, ""));
          continue;
        }
        if (row.isHidden) log.add("hidden", row.line);
        if (row.isMerged) log.add("merged", row.line);
        persons.push(isOdd ? withoutNulls(row) : row);
      }
      counts.read += persons.length;
      return persons;
    }
    return { log, counts, personsIn };
  }

  let last = pass();
  return {
    sample: last.personsIn(first),
    async *rows() {
      const own = pass();
      for await (const batch of batches()) yield own.personsIn(batch);
      last = own;
    },
    notes(withLines = false) {
      const found = last.log.list().sort((a, b) => byText(a.kind, b.kind));
      const { read, stated = read } = last.counts;
      const totals = found.find(({ kind }) => kind === "total")?.rows ?? 0;
      const differs = `The file says that it has ${several(stated, "row")}, but holds ${count(read)}. Check that it is whole.`;
      return [
        ...(parts.length > 1 ? [`The header was read from ${parts.length} rows.`] : []),
        ...found.map((each) => `${NOTES[each.kind as Kind](each.rows)}${withLines ? linesIn(each) : ""}.`),
        ...(stated === read || stated === read + totals ? [] : [differs]),
      ];
    },
  };
}
