// Which causes of exit are the event. A cause that is missed lowers every rate, so a doubt stops the run.

import { distance } from "fastest-levenshtein";
import { tidy } from "../../../readers/formats/delimited.js";
import { fold } from "../../../readers/formats/words.js";
import { codeOf } from "../../../readers/persons/codes.js";
import { ColumnQuestion } from "../../../readers/persons/column-question.js";
import { columnOption } from "../../../readers/persons/header.js";
import { InputError, quote } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import { optionName } from "../../../util/option-names.js";
import { byText, count, several } from "../../../util/text.js";
import type { StudyEvent } from "../../cells.js";
import type { RecordSummary } from "./types.js";

const EVIDENT: Record<StudyEvent, string[]> = {
  death: ["tod", "tot", "todesfall", "sterbefall", "verstorben", "gestorben", "death", "dead", "died", "deceased"],
  disability: ["bu", "berufsunfahig", "berufsunfahigkeit", "invalide", "invaliditat", "disability", "disabled"],
  reactivation: ["reaktivierung", "reaktiviert", "reactivation", "reactivated", "recovery", "recovered", "genesen"],
};
const SUSPECT: Record<StudyEvent, RegExp> = {
  death:
    /to[dt]\b|\bto[dt]|todes|sterb|storb|\bverst\b|\bgest\b|ableben|dea(th|d)|\bdied|dece[ads]|\bmort|sui[cz]id|unfall|accident|†/,
  disability: /\b[be]u\b|unfae?hig|invalid|disab|incapac|erwerbsmind/,
  reactivation: /rea[ck]t|recover|genes|gesund/,
};
/** A column with more causes than this holds free text, which could name a person. */
const MOST_CAUSES: number = 200;

export interface ExitCause {
  text: string;
  isEvent: boolean;
  exits: number;
  /** The records that have this cause, or status, and no exit. */
  inForce: number;
  /** The records with this cause whose flag or date tells of the event. */
  marked: number;
}

export interface Causes {
  of(cell: string): ExitCause;
  /** The user has said which causes are the event. */
  areNamed: boolean;
  /** Call this after the last record. It refuses where the user must be asked. */
  settle(isNeeded: boolean): { causes: RecordSummary["causes"]; warnings: string[] };
}

/** "Tod" and "TOD" are one cause, and so are "01", "1" and "1,0". */
export const causeKey = (text: string): string => codeOf(fold(tidy(text).normalize("NFKC")));
export const isEvident = (event: StudyEvent, text: string): boolean => EVIDENT[event].includes(causeKey(text));

export const speaksOf = (event: StudyEvent, text: string): boolean =>
  SUSPECT[event].test(causeKey(text).replaceAll("_", " "));

/** A cause might be the event if it contains or misspells a word for it, or is a code that says nothing. */
function mightBe(event: StudyEvent, { text, exits, inForce, marked }: ExitCause, hasMarks: boolean): boolean {
  if (marked === exits + inForce) return false;
  const key = causeKey(text);
  if (isEvident(event, text)) return true;
  if (Object.values(EVIDENT).flat().includes(key) || /^(lapse|storno|end|na)$/.test(key)) return false;
  const isSlip = EVIDENT[event].some((word) => distance(word, key) <= Math.ceil(word.length / 8));
  // Where flags or dates tell of the events, a code that never goes with one is explained.
  const isOpenCode = exits > 0 && (!hasMarks || marked > 0) && /^([a-z]{1,2}|[a-z]?\d+)$/.test(key);
  return speaksOf(event, text) || isSlip || isOpenCode;
}

const listed = (causes: readonly ExitCause[]): string =>
  causes
    .slice(0, 20)
    .map(({ text, exits, inForce }) => `${quote(text)} (${count(exits + inForce)})`)
    .join(", ") + (causes.length > 20 ? ", …" : "");

export function exitCausesOf(file: string, event: StudyEvent, named: readonly string[] = []): Causes {
  if (named.some((text) => causeKey(text) === ""))
    throw new InputError(optionName("causes"), "this is empty. Name a cause of exit.");
  const events = named.length > 0 ? named.map(causeKey) : EVIDENT[event];
  const byCell = new Map<string, ExitCause>();
  const all = new Map<string, ExitCause>();
  function add(text: string): ExitCause {
    if (all.size < MOST_CAUSES)
      return { text, isEvent: events.includes(causeKey(text)), exits: 0, inForce: 0, marked: 0 };
    const remedy = `Name a column of a few fixed causes with ${columnOption("cause")}.`;
    throw new ColumnQuestion(file, `there are more than ${MOST_CAUSES} causes of exit. ${remedy}`, [
      { field: "cause" },
    ]);
  }
  function settle(isNeeded: boolean): ReturnType<Causes["settle"]> {
    const seen = [...all.values()].filter(({ text, exits, inForce }) => exits > 0 || (text && inForce > 0));
    seen.sort((a, b) => b.exits - a.exits || byText(a.text, b.text));
    const known = seen.length > 0 ? `The causes are ${listed(seen)}.` : "No record has an exit.";
    const hasMarks = seen.some(({ marked }) => marked > 0);
    const doubtful = seen.filter((cause) => !cause.isEvent && mightBe(event, cause, hasMarks));
    const hasEvent = hasMarks || seen.some(({ isEvent }) => isEvent);
    // A portfolio may have no deaths at all, so an evident word need not occur.
    const absent = named.find(
      (name) => !isEvident(event, name) && !seen.some(({ text }) => causeKey(text) === causeKey(name)),
    );
    if (absent !== undefined)
      throw new InputError(optionName("causes"), `no record has the cause ${quote(absent)}. ${known}`);
    if (isNeeded && named.length === 0 && (!hasEvent || doubtful.length > 0)) {
      const problem = hasEvent
        ? `${listed(doubtful)} might mean ${event} too`
        : `no cause of exit evidently means ${event}`;
      throw new ColumnQuestion(
        file,
        `${problem}. Name each cause that does with ${optionName("causes", "TEXT")}. ${known}`,
        [{ field: "cause" }],
      );
    }
    const warnings: string[] = [];
    const passedOver = doubtful.filter(({ text }) => /[a-z]{3}/i.test(text));
    if (isNeeded && passedOver.length > 0)
      warnings.push(`Not counted as ${event}, because --cause does not name it: ${listed(passedOver)}.`);
    const unexplained = all.get("")?.exits ?? 0;
    if (isNeeded && !hasMarks && unexplained > 0)
      warnings.push(`There is no cause for ${several(unexplained, "exit")}. None of them counts as ${event}.`);
    for (const { text, inForce } of seen.filter(({ text, exits, inForce }) => text && exits > 0 && inForce > 0))
      warnings.push(
        `The cause ${quote(text)} has no exit date in ${several(inForce, "record")}, taken to be in force.`,
      );
    const causes = seen.map(({ text, exits, inForce, isEvent, marked }) => ({
      cause: text,
      count: exits + (text ? inForce : 0),
      isEvent: isEvent || marked === exits + inForce,
    }));
    return { causes, warnings };
  }
  const first = (cell: string): ExitCause => cached(all, tidy(cell), () => add(tidy(cell)));
  const of = (cell: string): ExitCause => byCell.get(cell) ?? cached(byCell, cell, () => first(cell), 10 * MOST_CAUSES);
  return { of, areNamed: named.length > 0, settle };
}
