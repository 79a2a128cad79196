// Which column of a file of records holds what.

import { bareName } from "../../../portfolio/columns.js";
import { tidy } from "../../../readers/formats/delimited.js";
import { InputError, quote, suggest } from "../../../util/errors.js";
import type { StudyEvent } from "../../cells.js";
import { CELL_COLUMNS } from "../cells-csv.js";
import type { RecordField, RecordOptions, RecordSummary } from "./types.js";

/** The headers of each field, as `bareName` spells them. */
const NAMES: Record<RecordField, RegExp> = {
  id: /^(id|vsnr|vnr|versnr|vertrag|police|(policy|contract|person|member|record|vertrags?|policen?|personen|versicherungs(schein)?)(id|no|nr|number|nummer))$/,
  sex: /^(sex|gender|geschl(echt)?)(vp)?$/,
  born: /^(born|birth|birthdate|birthday|dateofbirth|dob|geboren|geburt|geburtstag|geb(urts)?dat(um)?)(vp)?$/,
  entry:
    /^(entry|entrydate|dateofentry|issuedate|(vertrags|versicherungs)?beginn(datum)?|(eintritt|zugang)(sdatum|am)?)$/,
  exit: /^(exit|exitdate|dateofexit|terminationdate|(abgang|austritt)(sdatum|am)?)$/,
  cause: /^(cause|exit(cause|status|reason)|(cause|reason)(of|for)exit|(abgangs|austritts)(grund|art|ursache))$/,
  annuity_start: /^(annuitystart(date)?|rentenbeginn(datum)?)$/,
  disabled_at:
    /^(disabled(at|on|since)|disability(date|start)|dateofdisability|bu(beginn|eintritt)|invaliditae?tsbeginn)$/,
  amount: /^(amount|(annual|yearly)(amount|annuity|pension)|jahresrente|jahresbetrag)$/,
};
/** These count only where the field has no better header. */
const VAGUE_NAMES: Partial<Record<RecordField, RegExp>> = {
  entry: /^(start|startdate)$/,
  exit: /^(end|enddate|ende)$/,
  cause: /^(status(code|schlue?ssel)?|reason|grund)$/,
};
const FIELDS: RecordField[] = Object.keys(NAMES) as RecordField[];
const PERSONAL: RegExp = /^((first|last|sur|full|vor|nach|familien)?name|iban|email)$/;

const isNamed = (field: RecordField, header: string): boolean =>
  NAMES[field].test(bareName(header)) || (VAGUE_NAMES[field]?.test(bareName(header)) ?? false);

/** Whether a header is one of policy records, and not of cells. */
export const looksLikeRecords = (header: readonly string[]): boolean =>
  (["born", "entry", "exit"] as const).filter((field) => header.some((cell) => isNamed(field, cell))).length >= 2;

/** How many cells of a row are headers of records. */
export function headerScore(cells: readonly string[], { columns = {} }: RecordOptions): number {
  const named = Object.values(columns).map(bareName).filter(Boolean);
  return cells.filter((cell) => named.includes(bareName(cell)) || FIELDS.some((field) => isNamed(field, cell))).length;
}

export interface RecordColumns {
  header: string[];
  /** The cells that a row must have: empty headers at the end need none. */
  width: number;
  at: Partial<Record<RecordField, number>>;
  by: number[];
  lives: RecordSummary["lives"];
}

function positionOf(header: readonly string[], name: string, place: string): number {
  const matching = (spelling: (text: string) => string): number[] =>
    header.flatMap((cell, c) => (spelling(cell) && spelling(cell) === spelling(name) ? c : []));
  const [first, second] = matching(tidy).length > 0 ? matching(tidy) : matching(bareName);
  if (first === undefined) throw new InputError(place, `there is no column ${quote(name)}. ${suggest(name, header)}`);
  if (second !== undefined) throw new InputError(place, `two columns are headed ${quote(name)}. Rename one.`);
  return first;
}

function fieldsIn(header: readonly string[], given: RecordOptions["columns"], place: string): RecordColumns["at"] {
  const at: RecordColumns["at"] = {};
  const open = new Set(FIELDS);
  for (const [name, head] of Object.entries(given ?? {})) {
    const field = FIELDS.find((each) => bareName(each) === bareName(name));
    if (!field) throw new InputError("--column", `${quote(name)} is no field of a record. ${suggest(name, FIELDS)}`);
    open.delete(field);
    if (head !== "") at[field] = positionOf(header, head, place);
  }
  for (const field of open) {
    // Annuitants are often observed from the start of their annuity, so one column may be both.
    const isStart = field === "annuity_start" || field === "disabled_at";
    const isFree = (c: number): boolean => !Object.values(at).includes(c) || (isStart && c === at.entry);
    const matching = (names?: RegExp): number[] =>
      header.flatMap((cell, c) => (isFree(c) && names?.test(bareName(cell)) ? c : []));
    const [first, second] = matching(NAMES[field]).length > 0 ? matching(NAMES[field]) : matching(VAGUE_NAMES[field]);
    if (first === undefined) continue;
    if (second !== undefined && field !== "id") {
      const both = `${quote(header[first] ?? "")} and ${quote(header[second] ?? "")}`;
      throw new InputError(place, `${both} both look like ${field}. Choose one with --column ${field}=HEADER.`);
    }
    at[field] = first;
  }
  return at;
}

function byColumn(header: readonly string[], at: RecordColumns["at"], name: string, place: string): number {
  const column = positionOf(header, name, place);
  const bare = bareName(header[column] ?? "");
  const field = FIELDS.find((each) => at[each] === column);
  const refuse = (problem: string): never => {
    throw new InputError("--by", `${quote(name)} ${problem}`);
  };
  if (field === "sex" || field === "amount") refuse("is always kept apart. Leave it out.");
  if (field === "cause") refuse("is known only at the exit, so it cannot divide the exposure. Leave it out.");
  if (field || NAMES.id.test(bare) || PERSONAL.test(bare))
    refuse("would show single records. Choose a column of groups, such as a tariff.");
  if (CELL_COLUMNS.some((own) => bareName(own) === bare)) refuse("is a column of cells.csv. Rename it in the file.");
  return column;
}

export function layoutOf(
  cells: readonly string[],
  event: StudyEvent,
  options: RecordOptions,
  place: string,
): RecordColumns {
  const header = cells.map(tidy);
  const at = fieldsIn(header, options.columns, place);
  const hasDisabled = at.disabled_at !== undefined;
  const needed: RecordField[] = ["sex", "born", "entry", "exit"];
  if (event !== "disability" || !hasDisabled) needed.push("cause");
  if (event === "reactivation") needed.push("disabled_at");
  const missing = needed.filter((field) => at[field] === undefined);
  if (missing.length > 0) {
    const remedy = `Name ${missing.length > 1 ? "each" : "it"} as in --column ${missing[0]}=HEADER.`;
    const heads = header.filter(Boolean).slice(0, 20).map(quote).join(", ");
    throw new InputError(place, `there is no column for ${missing.join(", ")}. ${remedy} The headers are ${heads}.`);
  }
  if (event === "death" && hasDisabled && at.annuity_start !== undefined) {
    const remedy = "Give --column annuity_start= for the deaths of the disabled, or --column disabled_at= for all.";
    throw new InputError(place, `the duration could run from the annuity's start or from the disability. ${remedy}`);
  }
  if (event !== "death") delete at.annuity_start;
  const by = [...new Set((options.by ?? []).map((name) => byColumn(header, at, name, place)))];
  const lives = event === "disability" ? "active" : hasDisabled ? "disabled" : "all";
  return { header, width: header.findLastIndex(Boolean) + 1, at, by, lives };
}

export const columnsRead = ({ header, at, by }: RecordColumns): RecordSummary["columns"] =>
  header.flatMap((name, c) => {
    const field = FIELDS.find((each) => at[each] === c);
    return name ? { header: name, ...(field && { field }), isBy: by.includes(c) } : [];
  });
