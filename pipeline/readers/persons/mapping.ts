// A mapping says how the columns of an export are read: schemas/mapping.schema.json.

import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import type { DateOrder } from "../formats/dates.js";
import { decodeText } from "../formats/encoding.js";
import { readInput } from "../formats/files.js";
import { checked, type Document, parseJson, withoutComments } from "../formats/json.js";
import type { DecimalMark } from "../formats/numbers.js";
import { fold } from "../formats/words.js";
import { codeOf, type PersonOptions } from "./codes.js";
import type { FieldUnit, PersonField, PersonFields } from "./fields.js";
import { type ColumnChoices, fieldSpelt, isSameHead, namedHeads, noField } from "./header.js";
import type { RowOptions, RowSource } from "./stream.js";

export type ColumnUnit = "months" | "fraction" | "percent" | "permille" | "cents";

export interface ColumnMapping {
  /** An empty header leaves the field unread. */
  header: string;
  unit?: ColumnUnit;
  /** What each code means, in the words or the unit of the field. */
  codes?: Readonly<Record<string, string | number | boolean>>;
}

export interface Mapping {
  $schema?: string;
  /** The column of each field. A text is its header. */
  columns?: Readonly<Record<string, string | ColumnMapping>>;
  pass?: readonly string[];
  /** The causes of exit that are a study's event. */
  causes?: readonly string[];
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  encoding?: string;
  sheet?: string | number;
}

/** What a run was told of its columns. The reader adds what it finds, so that this is known after a stop too. */
export interface MappingRun {
  fields: PersonFields<string>;
  named: Map<string, ColumnMapping>;
  /** The mapping's columns whose field a flag gave to another. They are passed through, if the file has them. */
  displaced: string[];
  /** Tells the heads that belong to a second file of the run, and not to this one. */
  isElsewhere?(head: string): boolean;
  /** The file as the user wrote it. */
  opened?: { source: RowSource; heads: readonly string[] };
  /** The fields of this kind of file, and their columns once all are settled. */
  resolved?: { fields: PersonFields<string>; columns?: ReadonlyMap<string, number> };
  /** A key is there once the cells raised its question, and has a value once they answered it. */
  found: Pick<Mapping, "decimal" | "dateOrder">;
}

export interface MappedOptions extends ColumnChoices, PersonOptions, RowOptions {
  causes?: readonly string[];
}

const FITTING_UNITS: Record<FieldUnit, ColumnUnit[]> = {
  years: ["months"],
  money: ["cents"],
  percent: ["fraction", "percent", "permille"],
  fraction: ["fraction", "percent", "permille"],
};
export const unitsFor = (field?: PersonField): ColumnUnit[] => (field?.unit ? FITTING_UNITS[field.unit] : []);

const UNITS_IN_HEADS: [RegExp, ColumnUnit][] = [
  [/^(?!.*(jahr|year)).*\b(monate|monaten|months)\W*$/, "months"],
  [/(‰|promille|per ?mille)( ?p\.? ?a\.?)?\W*$/, "permille"],
  [/\b(cents?|ct)\W*$/, "cents"],
];

/** The unit that a head ends in, where that is not the field's own, as in "Zillmersatz (‰)". */
export const unitInHead = (head: string, field?: PersonField): ColumnUnit | undefined =>
  UNITS_IN_HEADS.find(
    ([end, unit]) => unitsFor(field).includes(unit) && end.test(fold(head).replaceAll("_", " ")),
  )?.[1];

/** A line that was a comment in a saved mapping ends in a comma, and may now be the last. */
const withoutLastCommas = (text: string): string =>
  text.replace(/"(?:[^"\\\n]|\\.)*"|,(?=\s*[}\]])/g, (found) => (found === "," ? " " : found));

export async function readMapping(
  given: string | Mapping,
  read: (file: string) => Buffer = readInput,
): Promise<Document<Mapping>> {
  if (typeof given !== "string") return checked("mapping", given, optionName("mapping"));
  const text = withoutLastCommas(withoutComments(await decodeText(given, read(given))));
  return checked("mapping", parseJson(given, text), given, text);
}

function checkedColumns(
  { value, placeOf }: Document<Mapping>,
  fields: PersonFields<string>,
): Map<string, ColumnMapping> {
  const columns = new Map<string, ColumnMapping>();
  for (const [key, given] of Object.entries(value.columns ?? {})) {
    const column = typeof given === "string" ? { header: given } : given;
    const refuse = (problem: string, ...inner: string[]): never => {
      throw new InputError(placeOf("columns", key, ...inner), problem);
    };
    const name = fieldSpelt(fields, key) ?? refuse(noField(fields, key, column.header));
    if (columns.has(name)) refuse("this field is given twice. Keep one.");
    const units = unitsFor(fields.get(name));
    if (column.unit && !units.includes(column.unit)) {
      const remedy = units.length > 0 ? `Choose from: ${units.join(", ")}.` : "Leave the unit out.";
      refuse(`${quote(column.unit)} is no unit of ${key}. ${remedy}`, "unit");
    }
    if (column.unit && column.codes) refuse("a column has either a unit or codes. Keep one.");
    columns.set(name, column);
  }
  return columns;
}

/** The options with the mapping's choices wherever they make none themselves. */
export function withChoicesOf<Options extends MappedOptions>(
  document: Document<Mapping>,
  fields: PersonFields<string>,
  options: Options,
): Options & { mappingRun: MappingRun } {
  const { pass = [], causes, decimal, dateOrder, encoding, sheet } = document.value;
  const flagged = namedHeads(fields, options);
  const mayShare = (a: string, b: string): boolean =>
    fields.get(a)?.sharesWith === b || fields.get(b)?.sharesWith === a;
  const isTaken = (head: string, field: string = ""): boolean =>
    [...flagged].some(([other, given]) => other !== field && !mayShare(field, other) && isSameHead(given, head)) ||
    (options.pass ?? []).some((given) => isSameHead(given, head));

  const named = new Map([...flagged].map(([field, header]): [string, ColumnMapping] => [field, { header }]));
  const displaced: string[] = [];
  for (const [field, column] of checkedColumns(document, fields)) {
    if (isTaken(column.header, field)) continue;
    if (flagged.has(field) && !isSameHead(flagged.get(field) ?? "", column.header)) displaced.push(column.header);
    else if (options.sexCodes && fields.get(field)?.type === "sex") named.set(field, { header: column.header });
    else if (field === "cause") named.set(field, withCausesKept(column, options.causes));
    else named.set(field, column);
  }
  for (const [field, column] of named) {
    const unit = column.unit ?? unitInHead(column.header, fields.get(field));
    if (unit && !column.codes) named.set(field, { ...column, unit });
  }
  return {
    ...options,
    columns: Object.fromEntries([...named].map(([field, { header }]) => [field, header])),
    pass: [...(options.pass ?? []), ...pass.filter((head) => !isTaken(head))],
    causes: options.causes ?? causes,
    decimal: options.decimal ?? decimal,
    dateOrder: options.dateOrder ?? dateOrder,
    encoding: options.encoding ?? encoding,
    sheet: options.sheet ?? sheet?.toString(),
    mappingRun: { fields, named, displaced, found: {} },
  };
}

/** A code that the user names as a cause stays as it is, so that the name finds it. */
function withCausesKept(column: ColumnMapping, causes: readonly string[] = []): ColumnMapping {
  if (!column.codes) return column;
  const isNamed = (code: string): boolean => causes.some((cause) => codeOf(cause) === codeOf(code));
  const codes = Object.entries(column.codes).map(([code, meaning]) => [code, isNamed(code) ? code : meaning]);
  return { ...column, codes: Object.fromEntries(codes) };
}
