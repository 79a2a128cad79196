// Which column of a file of persons holds which field. Where that is in doubt, the run stops and asks.

import { InputError, quote, suggest } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { tidy } from "../formats/delimited.js";
import { fold } from "../formats/words.js";
import { ColumnQuestion } from "./column-question.js";
import type { FieldUnit, PersonField, PersonFields } from "./fields.js";
import type { MappingRun } from "./mapping.js";

export interface ColumnChoices {
  /** The header of a field's column. An empty header leaves the field unread. */
  columns?: Record<string, string>;
  /** Headers of columns that are only passed through, whatever they look like. */
  pass?: readonly string[];
  mappingRun?: MappingRun;
}

/** A head without its case, its separators and a unit at its end. */
export const bareName = (head: string): string =>
  fold(head)
    .replace(/[([]?(in )?(%|€|eur)[)\]]?$/, "")
    .replace(/[^a-z0-9]/g, "");

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const UNITS: [RegExp, FieldUnit][] = [
  [/(%|\b(prozent|percent))( ?p\.? ?a\.?)?\W*$/, "percent"],
  [/(€|euro?)\W*$/, "money"],
  [/\b(jahren?|years)\W*$/, "years"],
];

/** Gives the place of a head among a field's `heads`, or -1 if it does not mean that field. */
function rankOf(head: string): (field: PersonField) => number {
  const text = fold(head).replaceAll("_", " ");
  if (text.includes("‰")) return () => -1;
  const [pattern, unit] = UNITS.find(([each]) => each.test(text)) ?? [];
  const spellings = [
    ...(pattern ? [{ name: text.replace(pattern, "").replace(/\bin ?$/, ""), unit }] : []),
    // "premium years" is a name that only ends like a unit.
    ...(!unit || unit === "years" ? [{ name: head, unit: undefined }] : []),
  ].map((spelling) => ({ ...spelling, bare: bareName(spelling.name) }));
  return (field) =>
    field.heads.findIndex((test) =>
      spellings.some(
        ({ name, bare, unit }) => (!unit || unit === field.unit) && ("test" in test ? test.test(bare) : test(name)),
      ),
    );
}

/** The columns with just this head, or else those that differ from it only in case and separators. */
function columnsNamed(heads: readonly string[], head: string): number[] {
  const matching = (spelling: (text: string) => string): number[] =>
    heads.flatMap((name, c) => (spelling(name) && spelling(name) === spelling(head) ? c : []));
  return matching(tidy).length > 0 ? matching(tidy) : matching(bareName);
}

export const isSameHead = (head: string, other: string): boolean => columnsNamed([head], other).length > 0;

const noColumn = (heads: readonly string[], head: string, place: string): InputError =>
  new ColumnQuestion(place, `there is no column ${quote(head)}. ${suggest(head, heads)}`);

export function columnNamed(heads: readonly string[], head: string, place: string): number {
  const [first, second] = columnsNamed(heads, head);
  if (first === undefined) throw noColumn(heads, head, place);
  if (second !== undefined)
    throw new ColumnQuestion(place, `two columns are headed ${quote(head)}. Rename one.`, [{ head }]);
  return first;
}

export const fieldSpelt = <Field extends string>(fields: PersonFields<Field>, name: string): Field | undefined =>
  [...fields.keys()].find((field) => bareName(field) === bareName(name));

/** The field that a head means by itself, or because the user says so. */
export function fieldOfHead<Field extends string>(
  fields: PersonFields<Field>,
  head: string,
  { columns = {} }: ColumnChoices = {},
): Field | undefined {
  const [name] = Object.entries(columns).find(([, given]) => isSameHead(head, given)) ?? [];
  const rank = rankOf(head);
  return (name && fieldSpelt(fields, name)) || [...fields].find(([, field]) => rank(field) >= 0)?.[0];
}

export function noField(fields: PersonFields<string>, name: string, head: string): string {
  const remedy = fieldSpelt(fields, head)
    ? `The field comes first: ${quote(`${head}=${name}`)}.`
    : suggest(name, [...fields.keys()].map(snakeCase));
  return `${quote(name)} is no field of such a file. ${remedy}`;
}

/** The head that the user gave for each field. */
export function namedHeads<Field extends string>(
  fields: PersonFields<Field>,
  { columns = {} }: ColumnChoices,
): Map<Field, string> {
  const named = Object.entries(columns).map(([name, head]): [Field, string] => {
    const field = fieldSpelt(fields, name);
    if (field) return [field, head];
    throw new InputError(optionName("columns"), noField(fields, name, head));
  });
  return new Map(named);
}

/** Names the column of a field, in a remedy. */
export const columnOption = (field: string, head: string = "HEADER"): string =>
  optionName("columns", { [snakeCase(field)]: head });

export const twinsError = (place: string, first: string, second: string, remedy?: string): InputError =>
  new ColumnQuestion(
    place,
    `${quote(first)} and ${quote(second)} mean the same. Rename one, or ${remedy ?? `leave it unread with ${optionName("pass", "HEADER")}`}.`,
    [{ head: first }, { head: second }],
  );

interface HeaderRules {
  /** Columns that no field takes unless the user names them. */
  reserved?: readonly number[];
  /** The job takes `pass`, and so asks about a field's usual column even where the user named another. */
  canPass?: boolean;
}

/** The column of each field, in the file's order. `answered` has the columns that the user named or passed. */
export function resolveHeader<Field extends string>(
  fields: PersonFields<Field>,
  heads: readonly string[],
  place: string,
  choices: ColumnChoices,
  { reserved = [], canPass = false }: HeaderRules = {},
): { columns: Map<Field, number>; answered: Set<number> } {
  const { mappingRun: run } = choices;
  if (run) run.resolved = { fields };
  const named = namedHeads(fields, choices);
  const columns = new Map<Field, number>();
  const answers = new Map<number, string>();
  const answer = (c: number, meaning: string, mayShare: boolean = false): void => {
    if (!mayShare && (answers.get(c) ?? meaning) !== meaning)
      throw new ColumnQuestion(place, `${quote(at(heads, c))} is given two meanings. Keep one.`, [
        { head: at(heads, c) },
      ]);
    answers.set(c, meaning);
  };
  for (const [name, { sharesWith }] of fields) {
    const head = named.get(name);
    if (!head) continue;
    const c = columnNamed(heads, head, place);
    answer(c, name, sharesWith !== undefined);
    columns.set(name, c);
  }
  for (const head of choices.pass ?? []) {
    const found = columnsNamed(heads, head);
    if (found.length === 0) throw noColumn(heads, head, place);
    for (const c of found) answer(c, "pass");
  }
  for (const c of (run?.displaced ?? []).flatMap((head) => columnsNamed(heads, head)))
    if (!answers.has(c)) answers.set(c, "pass");
  const ranks = heads.map(rankOf);
  for (const [name, field] of fields) {
    const shared = [...columns].find(([other]) => other === field.sharesWith)?.[1];
    const isFree = (c: number): boolean => c === shared || !(answers.has(c) || reserved.includes(c));
    const byRank = field.heads.map((_, n) => ranks.flatMap((rank, c) => (isFree(c) && rank(field) === n ? c : [])));
    if (named.get(name) === "") {
      for (const c of byRank.flat()) answers.set(c, "pass");
      continue;
    }
    const given = columns.get(name);
    const [first, second] =
      given === undefined
        ? (byRank.find(({ length }) => length > 0) ?? [])
        : [given, ...(canPass ? at(byRank, 0) : [])];
    if (first === undefined) continue;
    if (second !== undefined && !field.takesFirst) {
      const remedy = canPass ? undefined : `choose with ${columnOption(name)}`;
      throw twinsError(place, at(heads, first), at(heads, second), remedy);
    }
    columns.set(name, first);
  }
  if (run) run.resolved = { fields, columns };
  return { columns: new Map([...columns].sort(([, a], [, b]) => a - b)), answered: new Set(answers.keys()) };
}
