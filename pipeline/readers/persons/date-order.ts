// Whether the day or the month comes first in a file's dates with slashes. One order holds for the whole file.

import { type InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { type DateOrder, slashedAsIso } from "../formats/dates.js";
import { tidy } from "../formats/delimited.js";
import { ColumnQuestion } from "./column-question.js";
import type { RowSource } from "./stream.js";

interface DateCell {
  line: number;
  text: string;
}

/** The first date that can be read only as dmy, only as mdy, and as two different days. */
type Evidence = Partial<Record<DateOrder | "either", DateCell>> & {
  /** A worksheet's first date cell that could have had its day and month swapped, and the first that could not. */
  swappable?: DateCell;
  unswappable?: DateCell;
};

function kindOf(text: string, isSheet: boolean): keyof Evidence | undefined {
  if (!text.includes("/")) {
    const [, month, day] = (isSheet && /^\d{4}-(\d\d)-(\d\d)/.exec(text)) || [];
    return day === month ? undefined : Number(day) > 12 ? "unswappable" : "swappable";
  }
  const [dmy, mdy] = [slashedAsIso(text, "dmy"), slashedAsIso(text, "mdy")];
  return dmy === mdy ? undefined : dmy && mdy ? "either" : dmy ? "dmy" : "mdy";
}

async function evidenceIn(source: RowSource, columns: readonly number[]): Promise<Evidence> {
  const evidence: Evidence = {};
  for await (const batch of source.rows()) {
    for (const { line, cells, isMisquoted } of batch) {
      for (const column of isMisquoted ? [] : columns) {
        const text = tidy(cells[column] ?? "");
        const kind = kindOf(text, source.sheet !== undefined);
        if (kind) evidence[kind] ??= { line, text };
      }
    }
  }
  return evidence;
}

const FIRST: Record<DateOrder, string> = { dmy: "the day first", mdy: "the month first" };

export async function dateOrderOf(
  source: RowSource,
  columns: readonly number[],
  given?: DateOrder,
): Promise<DateOrder> {
  const evidence = await evidenceIn(source, columns);
  const { dmy, mdy, either, swappable, unswappable } = evidence;
  const refusal = ({ line, text }: DateCell, problem: string): InputError =>
    new ColumnQuestion(source.place(line), `${quote(text)} ${problem}`);
  if (dmy && mdy) {
    const other = `${quote(dmy.text)} in ${source.sheet === undefined ? "line" : "row"} ${dmy.line}`;
    throw refusal(mdy, `has ${FIRST.mdy}, but ${other} has ${FIRST.dmy}. Write all dates in one order.`);
  }
  const shown = dmy ? "dmy" : mdy ? "mdy" : undefined;
  const deciding = dmy ?? mdy;
  if (given && shown && deciding && shown !== given)
    throw refusal(
      deciding,
      `has ${FIRST[shown]}, but ${optionName("dateOrder")} says ${given}. Correct one of the two.`,
    );
  if (given) return given;
  // A spreadsheet that expects the other order swaps the dates that it can read, and leaves the rest as text.
  if (deciding && swappable && !unswappable && !either) {
    const remedy = `Import the dates again, or confirm them with ${optionName("dateOrder", shown)}.`;
    throw refusal(
      deciding,
      `is text, and no date cell has a day above 12: their days and months may be swapped. ${remedy}`,
    );
  }
  if (either && !shown) {
    const remedy = `Give ${optionName("dateOrder", "dmy")} if the day comes first, or ${optionName("dateOrder", "mdy")} if the month does.`;
    throw refusal(either, `can be read in two ways, and no date in the file decides. ${remedy}`);
  }
  // Where no date gave evidence, each day equals its month, and either order is right.
  return shown ?? "dmy";
}
