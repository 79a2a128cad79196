// The words of a header tell the layout of its table.
import { isAgeHeader, isPeriod, parseAge, sexIn, wordsOf } from "../../formats/words.js";

const phrase = (text: string): string => wordsOf(text).join(" ");

/** A corner cell may name both axes, as in "Alter \ Jahr". */
export const axesOf = (cell: string): string[] => cell.split(/ ?[\\/] ?/);

export const isEntryAgeHead = (cell: string): boolean =>
  /^(alter |age )?\[[xy]\]$/i.test(cell) ||
  /^((entry|issue|select|selection) ?ages?|age at (entry|issue|selection)|(eintritts|beitritts|selektions|abschluss)alter|alter bei (eintritt|beginn|abschluss))( [xy]| in jahren| in years)?$/.test(
    phrase(axesOf(cell)[0] ?? ""),
  );

export const isAttainedAgeHead = (cell: string): boolean => /\b(attained|erreichtes)\b/.test(phrase(cell));

/** A corner cell heads the ages if it names them first, as "Alter \ Jahr" does. */
export const headsAges = (cell: string): boolean => isAgeHeader(cell) || isAgeHeader(axesOf(cell)[0] ?? "");

/** A head may be a year or a period. R writes X before a name that starts with a digit. */
export function periodIn(head: string): string | undefined {
  if (!/\d{4}/.test(head)) return undefined;
  const rest = head.split(/[ _]/).filter((word) => !sexIn(word) && !/^(jahr|year|q\(?[xy]?\)?)$/i.test(word));
  const period = rest.join(" ").replace(/^X|[.,]0+$/g, "");
  return isPeriod(period) ? period : undefined;
}

export const speaksOfCohorts = (text: string): boolean =>
  /geburtsjahr|jahrgang|jahrgange|kohorte|cohort|birth ?year|years? of birth/.test(phrase(text));

/** These words mean a year of birth over a column of years, though not in every title. */
export const isCohortHead = (cell: string): boolean =>
  speaksOfCohorts(cell) || /\b(born|birth|geboren|geburt|geb ?(jahr|j)|generation|yob|gj|jg)\b/.test(phrase(cell));

/** A title may say that the years are those of birth, as the Human Mortality Database's "(cohort 1x1)" does. */
export const goesByCohort = (title: string): boolean =>
  /\bcohort \d+ x\b|\bcohort life tables?|kohorten\w*tafel|\b(by|nach|je) (birth |years? of birth|cohort|geburtsjahr|jahrgang|kohorte)/.test(
    phrase(title),
  );

export interface SelectDuration {
  /** The file may count the years since entry from 0 or from 1. The ultimate column may have no number. */
  number?: number;
  /** The ultimate column holds for all later years too. */
  isUltimate: boolean;
  /** `bare` is a number alone. `entry` is q[x]+1 or q x+2, and `attained` is q[x−1]+1: each tells what x is. */
  form: "bare" | "worded" | "entry" | "attained";
}

const YEAR =
  "(?:durations?|dur\\.?|dauer|(?:policy |select )?years?|(?:versicherungs|selektions|vertrags)?jahre?|t ?=)";
const WORDED = new RegExp(
  `^(ab )?(?:(?:dem )?${YEAR}[ _]?)?(\\d{1,2})(?:\\.? ?${YEAR})?( ?\\+| (?:und|u\\.|and) (?:mehr|später|over|later)| ?ff\\.?)?$`,
);

/** A head may name a year since entry: "1", "Duration 0", "2. Jahr", "q[x]+1", "Durations 2+", "Ultimate". */
export function durationIn(head: string): SelectDuration | undefined {
  const text = (/^[\d.,e+]+\d$/i.test(head) ? String(parseAge(head)) : head)
    .toLowerCase()
    .replace(/[([]?(in )?[‰%][)\]]?/g, "")
    .split(" ")
    .filter((word) => word && !sexIn(word))
    .join(" ");
  if (/^(q ?)?(ult\.?|ultimate?( rates?)?|ultimativ|ultimo|endtafel|schlusstafel)$/.test(text))
    return { isUltimate: true, form: "worded" };
  const symbol = text.replace(/[ _(){}]/g, "");
  const select = /^q\[[xy]([-−–]\d+)?\](?:\+(\d+))?$/.exec(symbol);
  if (select) return { number: Number(select[2] ?? 0), isUltimate: false, form: select[1] ? "attained" : "entry" };
  const later = /^q[xy]\+(\d+)$/.exec(symbol);
  if (later) return { number: Number(later[1]), isUltimate: true, form: "entry" };
  const [, from, number, onwards] = WORDED.exec(text) ?? [];
  if (number === undefined) return undefined;
  return { number: Number(number), isUltimate: Boolean(from ?? onwards), form: number === text ? "bare" : "worded" };
}
