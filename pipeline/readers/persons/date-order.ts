// Whether the day or the month comes first in a file's dates with slashes. One order holds for the whole file.
import { InputError, quote } from "../../util/errors.js";
import { type DateOrder, slashedAsIso } from "../formats/dates.js";
import { tidy } from "../formats/delimited.js";
import { lineOf } from "../formats/files.js";
import type { RowStream } from "./stream.js";

interface Witness {
  line: number;
  text: string;
}

/** The first date that can be read only as dmy, only as mdy, and as two different days. */
type Evidence = Partial<Record<DateOrder | "either", Witness>> & {
  /** A worksheet's first date cell that could have had its day and month swapped, and the first that could not. */
  swappable?: Witness;
  unswappable?: Witness;
};

function kindOf(text: string, isSheet: boolean): keyof Evidence | undefined {
  if (!text.includes("/")) {
    const [, month, day] = (isSheet && /^\d{4}-(\d\d)-(\d\d)/.exec(text)) || [];
    return day === month ? undefined : Number(day) > 12 ? "unswappable" : "swappable";
  }
  const [dmy, mdy] = [slashedAsIso(text, "dmy"), slashedAsIso(text, "mdy")];
  return dmy === mdy ? undefined : dmy && mdy ? "either" : dmy ? "dmy" : "mdy";
}

async function evidenceIn(stream: RowStream, columns: readonly number[]): Promise<Evidence> {
  const evidence: Evidence = {};
  for await (const batch of stream.again()) {
    for (const { line, cells, isMisquoted } of batch) {
      for (const column of isMisquoted ? [] : columns) {
        const text = tidy(cells[column] ?? "");
        const kind = kindOf(text, stream.sheet !== undefined);
        if (kind) evidence[kind] ??= { line, text };
      }
    }
  }
  return evidence;
}

const FIRST: Record<DateOrder, string> = { dmy: "the day first", mdy: "the month first" };

/** Reads the whole file once more, since the date that decides may stand in its last row. */
export async function dateOrderOf(
  stream: RowStream,
  columns: readonly number[],
  given?: DateOrder,
): Promise<DateOrder> {
  const evidence = await evidenceIn(stream, columns);
  const { dmy, mdy, either, swappable, unswappable } = evidence;
  const refusal = ({ line, text }: Witness, problem: string): InputError =>
    new InputError(lineOf(stream.file, line, stream.sheet), `${quote(text)} ${problem}`);
  if (dmy && mdy) {
    const other = `${quote(dmy.text)} in ${stream.sheet === undefined ? "line" : "row"} ${dmy.line}`;
    throw refusal(mdy, `has ${FIRST.mdy}, but ${other} has ${FIRST.dmy}. Write all dates in one order.`);
  }
  const shown = dmy ? "dmy" : mdy ? "mdy" : undefined;
  const witness = dmy ?? mdy;
  if (given && shown && witness && shown !== given)
    throw refusal(witness, `has ${FIRST[shown]}, but --date-order says ${given}. Correct one of the two.`);
  if (given) return given;
  // A spreadsheet that expects the other order swaps the dates that it can read, and leaves the rest as text.
  if (witness && swappable && !unswappable && !either) {
    const remedy = `Import the dates again, or confirm them with --date-order ${shown}.`;
    throw refusal(
      witness,
      `is text, and no date cell has a day above 12: their days and months may be swapped. ${remedy}`,
    );
  }
  if (either && !shown) {
    const remedy = "Give --date-order dmy if the day comes first, or --date-order mdy if the month does.";
    throw refusal(either, `can be read in two ways, and no date in the file decides. ${remedy}`);
  }
  // Without any evidence, each day equals its month.
  return shown ?? "dmy";
}
