import { sumCells } from "../../../actuarial/digits/cells.js";
import { formatUnits, ONE, toUnits } from "../../../actuarial/fixed.js";
import { pathOf } from "../../../model/catalog.js";
import { cellAt, type Dataset, type DatasetKey, rowCount, rowName } from "../../../model/dataset.js";
import { interestRate } from "../../../model/limits.js";
import type { Sink } from "../../../release/folder.js";
import { InputError } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import type { Consumer, ControlTotals, RunningSums } from "../delivery.js";
import { pictureText } from "./codecs.js";
import {
  fileOf,
  keptDigits,
  LAYOUT_VERSION,
  lengthOf,
  type RecordLayout,
  type RecordLayoutField,
  sexLetter,
} from "./layout.js";
import { statusTextOf } from "./status.js";

type Value = string | bigint;
type Values = Record<string, Value>;

const headerValues = ({ series, member, id }: RecordLayout, release: string): Values => ({
  H_TYPE: "H",
  H_KEY: "0",
  H_MEMBER: member,
  H_TABLE_ID: series.table.id,
  H_RELEASE: release.normalize("NFC"),
  H_LAYOUT_VERSION: BigInt(LAYOUT_VERSION),
  H_LAYOUT_ID: id,
  H_DERIVED: statusTextOf(series).note ? "Y" : "N",
  H_ORIGIN: series.table.origin.charAt(0).toUpperCase(),
});

/** The fields that all records of one dataset share. */
export const keyValues = (
  { series }: RecordLayout,
  { sex = "unisex", interest = "0", cohort = 0, endAge = 0 }: DatasetKey,
): Values => ({
  TYPE: "D",
  RANK: "1",
  TABLE_NAME: series.table.shortName,
  SEX: sexLetter(sex),
  INTEREST_FACTOR: toUnits(ONE + interestRate(interest), 6),
  BIRTH_YEAR: BigInt(cohort),
  END_AGE: BigInt(endAge),
});

function trailerRecord(layout: RecordLayout, count: number, sums: readonly bigint[]): string {
  const values: Values = { T_TYPE: "T", T_KEY: "9", T_COUNT: BigInt(count) };
  for (const { name, column } of layout.summed) values[`T_${name}`] = keptDigits(at(sums, column));
  return recordOf(layout, layout.trailer, values);
}

function controlTotalsOf(layout: RecordLayout, records: number, sums: readonly bigint[]): ControlTotals {
  const totals = layout.summed.map(({ name, picture, column }) => [
    name,
    formatUnits(at(sums, column), picture.places),
  ]);
  return { path: fileOf(layout, "data"), records, totals: Object.fromEntries(totals) };
}

const fillerOf = ({ codec, length }: RecordLayout, fields: readonly RecordLayoutField[]): string =>
  codec.text("", length - lengthOf(fields)) + codec.lineEnd;

export const encode = ({ codec }: RecordLayout, { picture, length }: RecordLayoutField, value: Value = ""): string =>
  picture ? codec.number(value as bigint, picture) : codec.text(value as string, length);

const recordOf = (layout: RecordLayout, fields: RecordLayoutField[], values: Values): string =>
  fields.map((field) => encode(layout, field, values[field.name])).join("") + fillerOf(layout, fields);

export const headerRecord = (layout: RecordLayout, release: string): string =>
  recordOf(layout, layout.header, headerValues(layout, release));

/** Fills a field of each record with its cell, or with the flag that says that the cell is empty. */
function fillField(
  layout: RecordLayout,
  field: RecordLayoutField,
  dataset: Dataset,
  records: Buffer,
  size: number,
): void {
  const { codec, series } = layout;
  const { picture, column = 0, offset, length } = field;
  if (!picture) {
    const flag = encode(layout, field, "N");
    for (const row of range(0, rowCount(dataset) - 1))
      if (cellAt(dataset, row, column) === null) records.write(flag, row * size + offset, codec.encoding);
    return;
  }
  const numberField = { column, offset, length, ...picture };
  const misfit = codec.writeColumn(dataset, series.columns.length, numberField, records, size);
  if (misfit < 0) return;
  const value = formatUnits(cellAt(dataset, misfit, column) ?? 0n, picture.places);
  throw new InputError(
    `${pathOf(series.table, dataset.key)}, ${rowName(dataset, misfit)}, ${field.name} = ${value}`,
    `the value does not fit PIC ${pictureText(picture)}. Check the table and the rate, or leave out the mainframe format.`,
  );
}

function addRunning(sums: RunningSums, dataset: Dataset, column: number): void {
  for (let row = 0, rows = rowCount(dataset); row < rows; row++) {
    sums.total += cellAt(dataset, row, column) ?? 0n;
    sums.weighted += sums.total;
  }
}

export function recordWriter(layout: RecordLayout, release: string, sink: Pick<Sink, "open">): Consumer {
  const { codec, detail, series } = layout;
  const output = sink.open(fileOf(layout, "data"));
  const write = (spelt: string): void => output.write(Buffer.from(spelt, codec.encoding));
  const sums = series.columns.map(() => 0n);
  const isForPrograms = series.kind === "rates" || series.kind === "selection-factors";
  const running = isForPrograms ? series.columns.map(() => ({ total: 0n, weighted: 0n })) : [];
  let count = 0;
  const keyFields = detail.filter(({ column }) => column === undefined);
  const cellFields = detail.filter(({ column }) => column !== undefined);
  const blanks = fillerOf(layout, keyFields);
  let room = Buffer.alloc(0);
  write(headerRecord(layout, release));
  return {
    add(dataset) {
      const values = keyValues(layout, dataset.key);
      const key = keyFields.map((field) => encode(layout, field, values[field.name])).join("");
      const blankRecord = Buffer.from(key + blanks, codec.encoding);
      const length = rowCount(dataset) * blankRecord.length;
      if (room.length < length) room = Buffer.allocUnsafe(length);
      const records = room.subarray(0, length).fill(blankRecord);
      for (const field of cellFields) fillField(layout, field, dataset, records, blankRecord.length);
      output.write(records);
      count += rowCount(dataset);
      for (const [c, sum] of sums.entries()) sums[c] = sum + sumCells(dataset, c, sums.length);
      for (const [c, each] of running.entries()) if (!series.columns[c]?.index) addRunning(each, dataset, c);
    },
    finish() {
      write(trailerRecord(layout, count, sums));
      output.close();
      return { ...controlTotalsOf(layout, count, sums), running };
    },
  };
}
