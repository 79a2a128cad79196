// Which column of a contracts file holds what. Where that is in doubt, the run stops and asks.

import { type ContractField, FIELD_NAMES } from "../pricing/fields.js";
import { tidy } from "../readers/formats/delimited.js";
import { fold } from "../readers/formats/words.js";
import { InputError, quote, suggest } from "../util/errors.js";
import { at } from "../util/lists.js";
import { bareName, namesOf } from "./columns.js";
import { lookalikeOf } from "./lookalikes.js";
import { type FieldUnit, fieldMeaningOf, fieldUnitOf, type Reading } from "./meanings.js";
import { snakeCase } from "./outputs.js";

export interface ColumnChoices {
  /** The header of a field's column. An empty header leaves the field unread. */
  columns?: Record<string, string>;
  /** Headers of columns that are only passed through, whatever they look like. */
  pass?: readonly string[];
}

const READINGS: Reading[] = [...FIELD_NAMES, "yearlyPayment"];
const YEARLY_PAYMENT: RegExp =
  /^(jahresrente|jae?hrlicherente|(yearly|annual)(payment|annuity|pension)|(rente|annuity|payment)(pa|jae?hrlich|projahr|yearly))$/;
/** The columns of our own that look like terms, when a result is valued again. */
const COMPUTED: RegExp =
  /^((single|annual|net|gross|gross_single)_premium|disabled_annuity|benefit_value|annuity_factor|\w+_computed)$/;
const UNITS: [RegExp, FieldUnit][] = [
  [/(%|\b(prozent|percent))( ?p\.? ?a\.?)?\W*$/, "percent"],
  [/(€|euro?)\W*$/, "money"],
  [/\b(jahren?|years)\W*$/, "years"],
];

function readingNamed(name: string): Reading | undefined {
  return YEARLY_PAYMENT.test(name) ? "yearlyPayment" : FIELD_NAMES.find((field) => namesOf(field).includes(name));
}

/** A known name, with no unit or with the one that its field has: "Dynamik (EUR)" is no indexation in percent. */
export function readingOf(header: string): Reading | undefined {
  const text = fold(header).replaceAll("_", " ");
  const [pattern, unit] = UNITS.find(([each]) => each.test(text)) ?? [];
  if (text.includes("‰")) return undefined;
  const withoutUnit = pattern && readingNamed(bareName(text.replace(pattern, "").replace(/\bin ?$/, "")));
  if (withoutUnit && fieldUnitOf(withoutUnit) === unit) return withoutUnit;
  // "premium years" is a name that ends like a unit.
  return unit === undefined || unit === "years" ? readingNamed(bareName(header)) : undefined;
}

/** How many cells of a row are headers of contracts. */
export function headerScore(cells: readonly string[], { columns = {} }: ColumnChoices): number {
  const named = Object.values(columns).map(bareName);
  return cells.filter((cell) => readingOf(cell) ?? (cell !== "" && named.includes(bareName(cell)))).length;
}

/** The columns with just this header, or else those that differ from it only in case and separators. */
function columnsNamed(names: readonly string[], header: string): number[] {
  const matching = (spelling: (text: string) => string): number[] =>
    names.flatMap((name, c) => (spelling(name) && spelling(name) === spelling(header) ? c : []));
  return matching(tidy).length > 0 ? matching(tidy) : matching(bareName);
}

const noColumn = (names: readonly string[], header: string, place: string): InputError =>
  new InputError(place, `there is no column ${quote(header)}. ${suggest(header, names)}`);

export function columnNamed(names: readonly string[], header: string, place: string): number {
  const [first, second] = columnsNamed(names, header);
  if (first === undefined) throw noColumn(names, header, place);
  if (second !== undefined) throw new InputError(place, `two columns are headed ${quote(header)}. Rename one.`);
  return first;
}

const spelt = (name: string): Reading | undefined => READINGS.find((each) => bareName(each) === bareName(name));

function readingFor(field: string, header: string): Reading {
  const reading = spelt(field);
  if (reading) return reading;
  const remedy = spelt(header)
    ? `The field comes first: ${quote(`${header}=${field}`)}.`
    : suggest(field, READINGS.map(snakeCase));
  throw new InputError("--column", `${quote(field)} is no field of a contract. ${remedy}`);
}

/** What the user said of some columns: how to read them, or "pass". */
function answersOf(names: readonly string[], choices: ColumnChoices, place: string): Map<number, Reading | "pass"> {
  const answers = new Map<number, Reading | "pass">();
  const answer = (c: number, reading: Reading | "pass"): void => {
    if ((answers.get(c) ?? reading) !== reading)
      throw new InputError("--column", `${quote(at(names, c))} is given two meanings. Keep one.`);
    answers.set(c, reading);
  };
  const given = Object.entries(choices.columns ?? {}).map(
    ([field, header]) => [readingFor(field, header), header] as const,
  );
  for (const [reading, header] of given) if (header !== "") answer(columnNamed(names, header, place), reading);
  for (const [c, name] of names.entries())
    if (!answers.has(c) && given.some(([reading, header]) => header === "" && reading === readingOf(name)))
      answer(c, "pass");
  for (const header of choices.pass ?? []) {
    const found = columnsNamed(names, header);
    if (found.length === 0) throw noColumn(names, header, place);
    for (const c of found) answer(c, "pass");
  }
  return answers;
}

function question(header: string, field: ContractField | undefined): string {
  const name = field ? snakeCase(field) : "FIELD";
  const meaning = field && fieldMeaningOf(field);
  const read = `--column ${quote(`${name}=${tidy(header)}`)} reads it${meaning ? ` as ${meaning}` : ""}`;
  return `  ${quote(header)}: ${read}; --pass ${quote(tidy(header))} values without it.`;
}

/** An earlier result has amounts among its computed columns. Read as terms, they would make other contracts. */
function refuseComputedTerms(names: readonly string[], isAnswered: (c: number) => boolean, place: string): void {
  const first = names.findIndex((name) => /^(single_premium|disabled_annuity)(_computed)?$/.test(name));
  const last = names.findLastIndex((name) => /^error(_computed)?$/.test(name));
  const computed = names.filter((name, c) => first >= 0 && c > first && c < last && readingOf(name) && !isAnswered(c));
  if (computed.length === 0) return;
  const problem = `this is the result of an earlier run, which computed ${computed.map((name) => quote(name)).join(" and ")}`;
  const passes = computed.map((name) => `--pass ${name}`).join(" ");
  throw new InputError(place, `${problem}. Value the original file, or give ${passes}.`);
}

/** The column of each reading. `own` is the column under test: a result, whatever its name. */
export function readingsIn(
  names: readonly string[],
  choices: ColumnChoices,
  place: string,
  own?: number,
): Map<Reading, number> {
  const answers = answersOf(names, choices, place);
  refuseComputedTerms(names, (c) => answers.has(c) || c === own, place);
  const readings = new Map<Reading, number>();
  const questions: string[] = [];
  const isEarlierResult = names.includes("error");
  for (const [c, name] of names.entries()) {
    const reading = answers.get(c) ?? (c === own ? "pass" : readingOf(name));
    if (reading === "pass") continue;
    if (reading === undefined) {
      const lookalike = isEarlierResult && COMPUTED.test(name) ? undefined : lookalikeOf(name);
      if (lookalike) questions.push(question(name, lookalike.field));
      continue;
    }
    const twin = [...readings].find(([other]) => fieldOf(other) === fieldOf(reading));
    if (twin) {
      const both = `${quote(at(names, twin[1]))} and ${quote(name)}`;
      throw new InputError(place, `${both} mean the same. Rename one, or leave it unread with --pass HEADER.`);
    }
    readings.set(reading, c);
  }
  if (questions.length === 0) return readings;
  const problem = questions.length > 1 ? "these columns look like terms" : "this column looks like a term";
  const remedy = "Say how to read a column, or pass it through if no value depends on it";
  const fields = "The fields are the flags of a contract in `tafelwerk value --help`.";
  throw new InputError(place, [`${problem} of the contract. ${remedy}:`, ...questions, fields].join("\n"));
}

export const fieldOf = (reading: Reading): ContractField => (reading === "yearlyPayment" ? "payment" : reading);
