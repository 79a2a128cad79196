// A workbook's dates that have lost their format, and show as counts of days.

import type { Row } from "../formats/delimited.js";
import { LAST_SERIAL } from "../formats/workbook/cells.js";
import type { RowSource } from "./stream.js";

/** A smaller number may be a year or an age, and a larger one a date without its separators. */
const isSerial = (value: number): boolean => (value > 2200 && value < 100_000) || value === LAST_SERIAL;
const YEARS_OR_AGES: RegExp = /jahr|year|alter|age\b|yob|[ck]ohort/i;

export const serialReader =
  (header: Row, dateOf: (serial: number) => string | undefined): RowSource["readSerials"] =>
  (batch, columns) => {
    for (const c of columns.filter((column) => !YEARS_OR_AGES.test(header.cells[column] ?? ""))) {
      for (const { cells, stored } of batch) {
        const value = stored?.[c]?.kind === "number" && !cells[c]?.startsWith("0") ? Number(stored[c].text) : 0;
        if (isSerial(value)) cells[c] = dateOf(value) ?? String(value);
      }
    }
  };
