// Finds a number in the mainframe files. Its record is looked up by its key, as a program would.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { formatUnits } from "../../actuarial/fixed.js";
import type { DatasetSeries } from "../../model/catalog.js";
import { cellAt, type Dataset } from "../../model/dataset.js";
import type { Release } from "../../release/release.js";
import { asInputError, InputError, Refusal } from "../../util/errors.js";
import { type Codec, type Picture, pictureText } from "../deliveries/mainframe/codecs.js";
import { fileOf, type RecordLayout, type RecordLayoutField, recordLayoutOf } from "../deliveries/mainframe/layout.js";
import { encode, keyValues } from "../deliveries/mainframe/records.js";
import type { MainframeField } from "./types.js";

interface Found {
  record: number;
  start: number;
  bytes: Buffer;
}

function keyOf(layout: RecordLayout, dataset: Dataset, row: number): Buffer {
  const values = keyValues(layout, dataset.key);
  const valueIn = ({ name, column }: RecordLayoutField): Parameters<typeof encode>[2] =>
    column === undefined ? values[name] : (cellAt(dataset, row, column) ?? 0n);
  const parts = layout.detail.filter(({ isKey }) => isKey).map((field) => encode(layout, field, valueIn(field)));
  return Buffer.from(parts.join(""), layout.codec.encoding);
}

/** Records ascend by the bytes of their keys, which start at the second byte. */
function search(file: string, { length, codec }: RecordLayout, key: Buffer): Found {
  const size = length + codec.lineEnd.length;
  const descriptor = openSync(file, "r");
  try {
    const bytes = Buffer.alloc(size);
    for (let low = 0, high = Math.floor(fstatSync(descriptor).size / size) - 1; low <= high; ) {
      const middle = Math.floor((low + high) / 2);
      readSync(descriptor, bytes, 0, size, middle * size);
      const order = key.compare(bytes, 1, 1 + key.length);
      if (order === 0) return { record: middle + 1, start: middle * size, bytes };
      if (order < 0) high = middle - 1;
      else low = middle + 1;
    }
  } finally {
    closeSync(descriptor);
  }
  throw new InputError(file, "no record has this row's key. Run `tafelwerk verify` on this release.");
}

/** Decodes a number field. Bytes that the build would not have written for that number are not accepted. */
function unitsIn(spelt: string, codec: Codec, picture: Picture): bigint {
  const digits = BigInt(spelt.replace(/\D/g, ""));
  const units = /^-|d$/.test(spelt) ? -digits : digits;
  if (codec.number(units, picture) === spelt) return units;
  throw new Refusal("this is no number of the picture");
}

function fieldIn(dir: string, layout: RecordLayout, dataset: Dataset, row: number, column: number): MainframeField {
  const { codec, detail, form, member } = layout;
  const field = detail.find((each) => each.column === column && each.picture);
  if (!field?.picture) throw new Error(`${member} has no field for column ${column}`);
  const { picture, offset, nullFlag } = field;
  const flag = detail.find(({ name }) => name === nullFlag);
  const cobolName = ({ name }: RecordLayoutField): string => `${member}-${name.replaceAll("_", "-")}`;
  const file = fileOf(layout, "data");
  const usage = form === "ebcdic" ? " COMP-3" : picture.signed ? " SIGN LEADING SEPARATE" : "";
  const result = { form, file, field: cobolName(field), picture: pictureText(picture) + usage, equal: false };
  try {
    const { record, start, bytes } = search(join(dir, file), layout, keyOf(layout, dataset, row));
    const spelt = (part: RecordLayoutField, encoding: BufferEncoding): string =>
      bytes.toString(encoding, part.offset, part.offset + part.length);
    const hexOf = (part: RecordLayoutField): string => spelt(part, "hex").toUpperCase();
    Object.assign(result, { record, offset, fileOffset: start + offset, hex: hexOf(field) });
    const units = unitsIn(spelt(field, codec.encoding), codec, picture);
    const isEmpty = flag !== undefined && spelt(flag, codec.encoding) === codec.text("N", 1);
    const cell = cellAt(dataset, row, column);
    return {
      ...result,
      value: isEmpty ? null : formatUnits(units, picture.places),
      nullFlag: flag && { field: cobolName(flag), offset: flag.offset, hex: hexOf(flag) },
      equal: units === (cell ?? 0n) && isEmpty === (cell === null),
    };
  } catch (error) {
    if (error instanceof Refusal) return { ...result, problem: "the bytes are not a number of this picture." };
    const refusal = asInputError(error);
    if (refusal instanceof InputError) return { ...result, problem: refusal.problem };
    throw error;
  }
}

/** Gives one entry for each of the release's forms, EBCDIC and ASCII. */
export function mainframeFields(
  { dir, manifest: { config } }: Release,
  series: DatasetSeries,
  dataset: Dataset,
  row: number,
  column: number,
): MainframeField[] {
  const forms = config.formats.includes("mainframe") ? config.mainframe.forms : [];
  return forms.map((form) => fieldIn(dir, recordLayoutOf(series, form, config.mainframe), dataset, row, column));
}
