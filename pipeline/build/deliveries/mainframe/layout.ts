import { tenTo } from "../../../actuarial/fixed.js";
import type { DatasetSeries } from "../../../model/catalog.js";
import type { Column } from "../../../model/dataset.js";
import { KINDS } from "../../../model/kinds/all.js";
import type { MainframeForm, MainframeSettings, Sex } from "../../../model/manifest.js";
import { sha256 } from "../../../util/hash.js";
import { at } from "../../../util/lists.js";
import { type Codec, codecOf, type Picture } from "./codecs.js";

/** This version is raised when the layout rules change. Other places or columns show in the layout's id instead. */
export const LAYOUT_VERSION: number = 1;

/** COBOL's ARITH(COMPAT) allows at most 18 digits in a field, and so in a control total. */
const MAX_DIGITS: number = 18;

export const totalPicture = (picture: Picture): Picture => ({ ...picture, digits: MAX_DIGITS });

/** A control total keeps its last 18 digits, as an ADD into its field does. */
export const keptDigits = (total: bigint): bigint => total % tenTo(MAX_DIGITS);

export interface RecordLayoutField {
  /** The Db2 column. COBOL has it with hyphens, behind the member's name. */
  name: string;
  offset: number;
  length: number;
  /** A number has a picture; text has none. */
  picture?: Picture;
  isKey?: boolean;
  /** The index of the dataset's column that it holds or flags. */
  column?: number;
  /** The name of the field that says "N" where this one is empty. */
  nullFlag?: string;
}

/** A number of the detail record that is no part of its key. The trailer sums each of these. */
interface SummedField {
  name: string;
  picture: Picture;
  column: number;
}

/** One layout yields the bytes, the copybook, the DDL and the LOAD statement. */
export interface RecordLayout {
  series: DatasetSeries;
  form: MainframeForm;
  codec: Codec;
  member: string;
  /** The id changes whenever a program must be recompiled. */
  id: string;
  length: number;
  /** The key starts at the second byte. */
  keyLength: number;
  header: RecordLayoutField[];
  detail: RecordLayoutField[];
  trailer: RecordLayoutField[];
  summed: SummedField[];
}

export const memberOf = ({ table, kind }: DatasetSeries): string => table.shortName + KINDS[kind].code;

export const sexLetter = (sex: Sex): string => sex.charAt(0).toUpperCase();

export const lengthOf = (fields: readonly RecordLayoutField[]): number =>
  fields.reduce((total, { length }) => total + length, 0);

type Draft = Omit<RecordLayoutField, "offset" | "length"> & { length?: number };

const text = (name: string, length: number): Draft => ({ name, length });
const number = (name: string, digits: number, places: number = 0): Draft => ({
  name,
  picture: { digits, places, signed: false },
});

/** D becomes DX and qA becomes QAX, as actuaries write them where there is no subscript. */
const nameOf = ({ name }: Column): string => (/^(\w|q[AR]|[DN]ai?)$/.test(name) ? `${name}x` : name).toUpperCase();

function detailOf({ columns, keys }: DatasetSeries): Draft[] {
  const { sex, interest, cohort, endAge } = at(keys, 0);
  const fields = columns.map((column, n): Draft => {
    const { digits, places, signed = false, index, nullable } = column;
    const name = nameOf(column);
    return {
      name,
      picture: { digits: digits + places, places, signed },
      isKey: index,
      column: n,
      nullFlag: nullable ? `N_${name}` : undefined,
    };
  });
  // Every key field is unsigned, so that its bytes sort as its values do. That is why interest is the factor 1 + i.
  const key = [
    text("RANK", 1),
    text("TABLE_NAME", 6),
    ...(sex === undefined ? [] : [text("SEX", 1)]),
    ...(interest === undefined ? [] : [number("INTEREST_FACTOR", 7, 6)]),
    ...(cohort === undefined ? [] : [number("BIRTH_YEAR", 4)]),
    ...(endAge === undefined ? [] : [number("END_AGE", 3)]),
  ];
  const flags = fields.flatMap(({ nullFlag, column }) => (nullFlag ? { ...text(nullFlag, 1), column } : []));
  return [text("TYPE", 1), ...key.map((field) => ({ ...field, isKey: true })), ...fields, ...flags];
}

export function recordLayoutOf(
  series: DatasetSeries,
  form: MainframeForm,
  { codePage }: Pick<MainframeSettings, "codePage">,
): RecordLayout {
  const codec = codecOf(form, codePage);
  const place = (drafts: Draft[]): RecordLayoutField[] => {
    let end = 0;
    return drafts.map((draft) => {
      const length = draft.picture ? codec.bytesOf(draft.picture) : (draft.length ?? 0);
      end += length;
      return { ...draft, offset: end - length, length };
    });
  };
  const detail = place(detailOf(series));
  const keyLength = lengthOf(detail.filter(({ isKey }) => isKey));
  // Header and trailer have a key too, which sorts them first and last.
  const start = (prefix: string): Draft[] => [text(`${prefix}_TYPE`, 1), text(`${prefix}_KEY`, keyLength)];
  const header = place([
    ...start("H"),
    text("H_MEMBER", 8),
    text("H_TABLE_ID", 32),
    text("H_RELEASE", 40),
    number("H_LAYOUT_VERSION", 3),
    text("H_LAYOUT_ID", 8),
    text("H_DERIVED", 1),
    text("H_ORIGIN", 1),
  ]);
  const summed = detail.flatMap(({ name, picture, isKey, column = 0 }) =>
    picture && !isKey ? { name, picture, column } : [],
  );
  const totals = summed.map(({ name, picture }) => ({ name: `T_${name}`, picture: totalPicture(picture) }));
  const trailer = place([...start("T"), number("T_COUNT", 9), ...totals]);
  const records = [header, detail, trailer];
  const length = Math.max(...records.map(lengthOf));
  const shape = records
    .flat()
    .map(({ name, offset, picture }) => [name, offset, picture?.digits, picture?.places, picture?.signed]);
  const id = sha256(JSON.stringify([form, length, shape]))
    .slice(0, 8)
    .toUpperCase();
  return { series, form, codec, member: memberOf(series), id, length, keyLength, header, detail, trailer, summed };
}

/** A file that belongs to a layout: "data", or the ending of one that describes it. */
export function fileOf({ series, form, member }: RecordLayout, ending: "data" | "cpy" | "sql" | "load"): string {
  const folder = `mainframe/${series.table.id}${form === "ascii" && ending !== "sql" ? "/ascii" : ""}`;
  return `${folder}/${member}.${ending === "data" ? (form === "ascii" ? "txt" : "dat") : ending}`;
}
