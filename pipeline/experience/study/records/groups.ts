// The values of the `by` columns. They reach the output, so they must be groups and not people.

import { tidy } from "../../../readers/formats/delimited.js";
import { InputError, quote } from "../../../util/errors.js";
import { at, cached } from "../../../util/lists.js";
import { optionName } from "../../../util/option-names.js";
import { count, several } from "../../../util/text.js";
import type { RecordColumns } from "./columns.js";

const MOST_VALUES: number = 1000;
/** A column with no more values than this counts as groups even in a tiny file. */
const FEW_VALUES: number = 5;

export interface Groups {
  /** The same array for the same values. */
  of(cells: readonly string[]): readonly string[];
  /** Call this after the last record. It refuses a column in which most records have a value of their own. */
  settle(records: number): void;
}

export function groupsOf({ header, by }: RecordColumns): Groups {
  const groups = new Map<string, readonly string[]>();
  const values = by.map(() => new Set<string>());
  const none: string[] = [];
  function refuse(n: number, amount: string): never {
    const problem = `${quote(at(header, at(by, n)))} has ${amount}, and would show single records.`;
    throw new InputError(optionName("by"), `${problem} Choose a column of groups, such as a tariff.`);
  }
  function add(texts: string[]): string[] {
    for (const [n, text] of texts.entries())
      if (at(values, n).add(text).size > MOST_VALUES) refuse(n, `more than ${count(MOST_VALUES)} values`);
    return texts;
  }
  return {
    of(cells) {
      if (by.length === 0) return none;
      const texts = by.map((column) => tidy(cells[column] ?? ""));
      return cached(groups, texts.join("\n"), () => add(texts));
    },
    settle(records) {
      for (const [n, { size }] of values.entries())
        if (size > FEW_VALUES && 2 * size > records)
          refuse(n, `${count(size)} values in ${several(records, "record")}`);
    },
  };
}
