// docs/mainframe-files.md names the members and fields, and says which fields a series' copybook must have.
import type { MainframeForm, Sex, TableInfo } from "../../../../../model/manifest.js";
import type { Sheet, SheetColumn, SheetKind } from "../../contract.js";
import { marksOf, refuse } from "../common.js";
import { type Copybook, type Field, fieldNamed } from "./copybook.js";

export const MEMBER_LETTERS: Record<SheetKind, string> = {
  rates: "QX",
  trend: "TR",
  "selection-factors": "SF",
  grundtafel: "GT",
  "age-shift": "AV",
  incidence: "IX",
  "disabled-mortality": "TI",
  reactivation: "RI",
  commutation: "CA",
  "commutation-select": "CR",
  "commutation-grundtafel": "CG",
  disabled: "CI",
  actives: "CT",
};

export const SEX_LETTERS: Record<Sex, string> = { female: "F", male: "M", unisex: "U" };

/** An actuarial symbol gets the index x: D is DX and qA is QAX. */
export const fieldNameOf = ({ name, index }: SheetColumn): string =>
  name.toUpperCase().replaceAll("_", "-") + (!index && /^[a-z]{1,3}$/i.test(name) ? "X" : "");

/** A selection factor's first year is enough to name its row. */
const isKey = (column: SheetColumn): boolean => column.index === true && column.name !== "last_year";

export const valueColumnsOf = (sheet: Sheet): SheetColumn[] => sheet.columns.filter((column) => !isKey(column));

/** A field that is due has a name, and places if it is a number. */
type Due = [name: string, places?: number];

function holdFields(book: Copybook, fields: Field[], due: Due[], form: MainframeForm): void {
  const filler: Due[] = fields.at(-1)?.name === "FILLER" ? [["FILLER"]] : [];
  const all = [...due, ...filler];
  for (let n = 0; n < Math.max(all.length, fields.length); n++) {
    const [name, places] = all[n] ?? [];
    const field = fields[n] ?? refuse(book.path, `the field ${name} is missing`);
    const stop = (problem: string): never => refuse(`${book.path}, line ${field.line}`, problem);
    if (field.name !== name) stop(`${field.name} stands where ${name ?? "no field"} is due`);
    const usage = places === undefined ? "text" : form === "ebcdic" ? "packed" : "display";
    if (field.usage !== usage) stop(`${name} is ${field.usage}, but must be ${usage}`);
    if (field.places !== (places ?? 0)) stop(`${name} has ${field.places} places, but ${places} are right`);
  }
}

/** The copybook must have the sheet's keys and columns, in their order and with their places, and nothing else. */
export function holdCopybook(book: Copybook, sheet: Sheet, table: TableInfo, form: MainframeForm): void {
  const { kind, sex, interest, cohort, endAge } = sheet.key;
  const where = (value: unknown, due: Due): Due[] => (value === undefined ? [] : [due]);
  const dueOf = (column: SheetColumn): Due => [fieldNameOf(column), column.places];
  const keys: Due[] = [
    ["RANK"],
    ["TABLE-NAME"],
    ...where(sex, ["SEX"]),
    ...where(interest, ["INTEREST-FACTOR", 6]),
    ...where(cohort, ["BIRTH-YEAR", 0]),
    ...where(endAge, ["END-AGE", 0]),
    ...sheet.columns.filter(isKey).map(dueOf),
  ];
  const values = valueColumnsOf(sheet).map(dueOf);
  const flags = values.flatMap(([name]) => where(fieldNamed(book.detail, `N-${name}`), [`N-${name}`]));
  const totals = values.map(([name, places]): Due => [`T-${name}`, places]);
  const texts = (...names: string[]): Due[] => names.map((name) => [name]);
  holdFields(book, book.detail, [["TYPE"], ...keys, ...values, ...flags], form);
  const header: Due[] = [...texts("H-TYPE", "H-KEY", "H-MEMBER", "H-TABLE-ID", "H-RELEASE"), ["H-LAYOUT-VERSION", 0]];
  holdFields(book, book.header, [...header, ...texts("H-LAYOUT-ID", "H-DERIVED", "H-ORIGIN")], form);
  holdFields(book, book.trailer, [...texts("T-TYPE", "T-KEY"), ["T-COUNT", 0], ...totals], form);

  const among = (list: Due[], field: Field): boolean => list.some(([name]) => name === field.name);
  for (const field of [...book.detail, ...book.header, ...book.trailer]) {
    const stop = (problem: string): never => refuse(`${book.path}, line ${field.line}`, `${field.name} ${problem}`);
    if (among(keys, field) !== (field.group === "KEY")) stop("is on the wrong side of the group KEY");
    if (among(keys, field) && field.signed) stop("is a key, and must be unsigned");
    if (among(totals, field) && field.digits !== 18) stop("is a total, and must have 18 digits");
    if (/^[HT]-KEY$/.test(field.name) && field.length !== book.key.length) stop("must be as long as the key");
    if ((among(flags, field) || /^([HT]-)?TYPE$/.test(field.name)) && field.length !== 1) stop("must be one byte");
  }
  const marks = marksOf(table).join(", ");
  for (const words of [`Table ${table.id}${marks && ` (${marks})`}\n`, `Records: ${kind},`]) {
    if (!book.comments.includes(words)) refuse(book.path, `its comment must say "${words.trim()}"`);
  }
}

/** The paths of a table's members all start with its stem. */
export const stemOf = ({ id, shortName }: TableInfo, form: MainframeForm): string =>
  `mainframe/${id}/${form === "ascii" ? "ascii/" : ""}${shortName}`;
