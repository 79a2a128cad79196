// Which column of a file of records holds what.

import { tidy } from "../../../readers/formats/delimited.js";
import { COMMON_HEADS, type PersonField, type PersonFields } from "../../../readers/persons/fields.js";
import { bareName, columnNamed, columnOption, resolveHeader } from "../../../readers/persons/header.js";
import { InputError, quote } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import type { StudyEvent } from "../../cells.js";
import { CELL_COLUMNS } from "../cells-csv.js";
import type { RecordField, RecordOptions, RecordSummary } from "./types.js";

const { id, sex, birthDate, entry, annuityStart, disabledAt, yearlyAnnuity } = COMMON_HEADS;
const EXIT: RegExp = /^(exit|exitdate|dateofexit|terminationdate|(abgang|austritt)(sdatum|am)?)$/;
const CAUSE: RegExp =
  /^(cause|exit(cause|status|reason)|(cause|reason)(of|for)exit|(abgangs|austritts)(grund|art|ursache))$/;
const AMOUNT: RegExp = /^(amount|(annual|yearly)(amount|annuity|pension)|jahresrente|jahresbetrag)$/;
const PERSONAL: RegExp = /^((first|last|sur|full|vor|nach|familien)?name|iban|email)$/;

export const RECORD_FIELDS: PersonFields<RecordField> = new Map<RecordField, PersonField>([
  ["id", { type: "text", heads: [id], takesFirst: true }],
  ["sex", { type: "sex", heads: [sex] }],
  ["born", { type: "date", heads: [birthDate] }],
  ["entry", { type: "date", heads: [entry, /^(start|startdate)$/] }],
  ["exit", { type: "date", heads: [EXIT, /^(end|enddate|ende)$/] }],
  ["cause", { type: "text", heads: [CAUSE, /^(status(code|schlue?ssel)?|reason|grund)$/] }],
  // Lives are often observed from the start of their annuity or disability, so one column may give both dates.
  ["annuity_start", { type: "date", heads: [annuityStart], sharesWith: "entry" }],
  ["disabled_at", { type: "date", heads: [disabledAt], sharesWith: "entry" }],
  ["amount", { type: "amount", heads: [AMOUNT, yearlyAnnuity], unit: "money" }],
]);

export interface RecordColumns {
  header: string[];
  at: Partial<Record<RecordField, number>>;
  by: number[];
  lives: RecordSummary["lives"];
}

const fieldAt = (at: RecordColumns["at"], column: number): RecordField | undefined =>
  [...RECORD_FIELDS.keys()].find((field) => at[field] === column);

function byColumn(header: readonly string[], at: RecordColumns["at"], name: string, place: string): number {
  const column = columnNamed(header, name, place);
  const bare = bareName(header[column] ?? "");
  const field = fieldAt(at, column);
  const refuse = (problem: string): never => {
    throw new InputError(optionName("by"), `${quote(name)} ${problem}`);
  };
  if (field === "sex" || field === "amount") refuse("is always kept apart. Leave it out.");
  if (field === "cause") refuse("is known only at the exit, so it cannot divide the exposure. Leave it out.");
  if (field || id.test(bare) || PERSONAL.test(bare))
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
  const at: RecordColumns["at"] = Object.fromEntries(resolveHeader(RECORD_FIELDS, header, place, options).columns);
  const hasDisabled = at.disabled_at !== undefined;
  const needed: RecordField[] = ["sex", "born", "entry", "exit"];
  if (event !== "disability" || !hasDisabled) needed.push("cause");
  if (event === "reactivation") needed.push("disabled_at");
  const missing = needed.filter((field) => at[field] === undefined);
  if (missing.length > 0) {
    const remedy = `Name ${missing.length > 1 ? "each" : "it"} as in ${columnOption(missing[0] ?? "")}.`;
    const heads = header.filter(Boolean).slice(0, 20).map(quote).join(", ");
    throw new InputError(place, `there is no column for ${missing.join(", ")}. ${remedy} The headers are ${heads}.`);
  }
  if (event === "death" && hasDisabled && at.annuity_start !== undefined) {
    const remedy = `Give ${columnOption("annuity_start", "")} for the deaths of the disabled, or ${columnOption("disabled_at", "")} for all.`;
    throw new InputError(place, `the duration could run from the annuity's start or from the disability. ${remedy}`);
  }
  if (event !== "death") delete at.annuity_start;
  const by = [...new Set((options.by ?? []).map((name) => byColumn(header, at, name, place)))];
  const lives = event === "disability" ? "active" : hasDisabled ? "disabled" : "all";
  return { header, at, by, lives };
}

export const columnsRead = ({ header, at, by }: RecordColumns): RecordSummary["columns"] =>
  header.flatMap((name, c) => {
    const field = fieldAt(at, c);
    return name ? { header: name, ...(field && { field }), isBy: by.includes(c) } : [];
  });
