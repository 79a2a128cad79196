// The codes that a saved mapping may show. Users commit that file, so in doubt a cell is held back.

import { byText } from "../../util/text.js";
import { tidy } from "../formats/delimited.js";
import type { PersonField } from "./fields.js";
import { bareName } from "./header.js";
import { fitsHeader, type RowSource } from "./stream.js";

/** A column with more values than this is no column of codes. */
const MOST_CODES: number = 20;
/** One person may have a few contracts, so a word that could be a name must stand in this many rows. */
const MANY_ROWS: number = 10;
const PERSONAL_HEAD: RegExp =
  /name|ort$|stadt|city|stra(ss|ß)?e|street|add?ress|iban|mail|kunde|customer|inhaber|nehmer|holder|person|geb|birth|(id|nr|no|nummer|number)$/;
const SHORT_CODE: RegExp = /^([A-Z]{1,2}|[a-z]|[A-Z0]?\d|12)$/;
/** Dates, amounts and ids have longer runs of digits, or several. */
const WORDS: RegExp = /^(\d{1,2}|\p{L}[\p{L} ./-]{0,30}\d?)$/u;

/** The values of each column with their numbers of rows. A column with too many has none. */
export async function valuesIn(source: RowSource, heads: readonly string[]): Promise<Map<string, number>[]> {
  const columns = heads.map(() => new Map<string, number>());
  for await (const rows of source.rows())
    for (const row of rows) {
      if (row.isMisquoted || !fitsHeader(row, heads)) continue;
      for (const [c, counts] of columns.entries()) {
        const cell = counts.size > MOST_CODES ? "" : tidy(row.cells[c] ?? "");
        if (cell) counts.set(cell, (counts.get(cell) ?? 0) + 1);
      }
    }
  return columns.map((counts) => (counts.size > MOST_CODES ? new Map() : counts));
}

const holdsCodes = (name: string, { type, unit }: PersonField): boolean =>
  type === "sex" || (type === "text" && !unit && !/^(id|age|duration|(birth_)?year)$/.test(name));

/** `meant` is the field that the column has or may have. */
export function repeatedCodes(
  head: string,
  counts: ReadonlyMap<string, number>,
  meant?: [name: string, field: PersonField],
): string[] {
  if (meant ? !holdsCodes(...meant) : PERSONAL_HEAD.test(bareName(head))) return [];
  const isShown = ([cell, rows]: [string, number]): boolean =>
    meant?.[0] === "table" ? rows > 1 : WORDS.test(cell) && rows >= (meant || SHORT_CODE.test(cell) ? 2 : MANY_ROWS);
  return [...counts]
    .filter(isShown)
    .map(([cell]) => cell)
    .sort(byText);
}
