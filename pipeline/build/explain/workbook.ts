// Finds a number's cell in its table's workbook, and reads it back.
import { isDeepStrictEqual } from "node:util";
import { cellAt, type Dataset } from "../../model/dataset.js";
import type { TableInfo } from "../../model/manifest.js";
import { unpack } from "../../readers/formats/workbook/archive.js";
import type { Release } from "../../release/release.js";
import { columnName, sheetPath } from "../../release/workbook/xml.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { HEAD_ROWS, numberText, workbookPath, workbookPlanOf } from "../deliveries/xlsx/layout.js";
import type { WorkbookPlace } from "./types.js";

/** Gives nothing for a number that the workbook leaves out. */
export function workbookPlace(
  { source }: Release,
  table: TableInfo,
  dataset: Dataset,
  row: number,
  c: number,
): WorkbookPlace | undefined {
  const { name, places } = at(dataset.columns, c);
  const isOwn = (key: unknown): boolean => isDeepStrictEqual(key, dataset.key);
  const { sheets } = workbookPlanOf(table);
  const plan = sheets.find(({ keys, column = name }) => column === name && keys.some(isOwn));
  if (!plan) return undefined;
  const cell = `${columnName(plan.column ? 1 + plan.keys.findIndex(isOwn) : c)}${HEAD_ROWS + row + 1}`;
  const place = { file: workbookPath(table), sheet: plan.name, cell };
  // The sheet About comes before those of the plan.
  const part = sheetPath(1 + sheets.indexOf(plan));
  try {
    const xml = unpack(place.file, source.bytes(place.file), new RegExp(`^${part}$`))[part];
    if (!xml) return { ...place, equal: false, problem: "the workbook lacks this sheet" };
    const value = new RegExp(`<c r="${cell}"[^>]*><v>([^<]*)`).exec(Buffer.from(xml).toString())?.[1] ?? null;
    const units = cellAt(dataset, row, c);
    return { ...place, value, equal: value === (units === null ? null : numberText(units, places)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...place, equal: false, problem: error.problem };
  }
}
