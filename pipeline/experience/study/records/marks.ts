// Columns that tell of an event by a flag or by its date, beside the cause of exit or in its place.

import { cached } from "../../../util/lists.js";
import type { StudyEvent } from "../../cells.js";
import type { DateCell, NumberedDay } from "./calendar.js";
import { causeKey, isEvident } from "./causes.js";
import { looksLikeTime, mostly, type TimeReader } from "./times.js";

const YES: RegExp = /^(y|yes|j|ja|x|-?1|t|true|w|wahr)$/;
const NO: RegExp = /^(n|no|nein|0|f|false|falsch)$/;

export type EventMark = DateCell | "yes" | "no";

function flagIn(cell: string, event: StudyEvent): "yes" | "no" | "" {
  if (YES.test(causeKey(cell)) || isEvident(event, cell)) return "yes";
  return NO.test(causeKey(cell)) ? "no" : "";
}

/** Where a 2 occurs, the cells are codes, and a 1 may well mean that there was no event. */
export const areCauses = (cells: readonly string[]): boolean =>
  cells.some((text) => /^[2-9]$/.test(causeKey(text))) ||
  mostly(cells, (text) => !YES.test(causeKey(text)) && !NO.test(causeKey(text)) && !looksLikeTime(text));

export function markReader(event: StudyEvent, timeIn: TimeReader): (cell: string, born: NumberedDay) => EventMark {
  const flags = new Map<string, ReturnType<typeof flagIn>>();
  return (cell, born) =>
    (!/\d\d[-./]\d|^\d{4}/.test(cell) && (flags.get(cell) ?? cached(flags, cell, () => flagIn(cell, event), 1000))) ||
    timeIn(cell, born);
}
