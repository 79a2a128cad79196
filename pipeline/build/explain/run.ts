import { type Fixed, format, formatExact, round } from "../../actuarial/fixed.js";
import { pathOf } from "../../model/catalog.js";
import { cellAt, cellText } from "../../model/dataset.js";
import { marksOf } from "../../model/manifest.js";
import { makeStore, type Store } from "../../model/store.js";
import { fingerprintOf, type Release, releaseAt } from "../../release/release.js";
import { NotAvailable } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import type { ExplainQuery } from "../options.js";
import { replay } from "./history.js";
import { inputsOf } from "./inputs.js";
import { TRACERS } from "./kinds/all.js";
import type { TracedNumber } from "./kinds/tracer.js";
import { columnIn, datasetAt, releaseHolding, rowIn } from "./locate.js";
import { mainframeFields } from "./mainframe.js";
import { emptySheet } from "./sheet.js";
import type { Explanation } from "./types.js";

/** An unrounded value is shown with enough places to tell on which side of a rounding tie it lies. */
const UNROUNDED_PLACES: number = 24;

/** A file that differs from its checksum gets a note. It is still explained, since the trace shows the right number. */
const watchedStore = ({ manifest, source, store }: Release, notes: Set<string>): Store =>
  makeStore(store.tables, (table, key) => {
    const path = pathOf(table, key);
    if (source.hash(path) !== manifest.artifacts[path])
      notes.add(`${path} differs from its checksum. Run \`tafelwerk verify\` on this release.`);
    return store.read(key);
  });

async function recompute(cell: TracedNumber, places: number, delivered: string | null): Promise<Explanation["result"]> {
  let value: Fixed | null;
  try {
    value = await TRACERS[cell.key.kind](cell);
  } catch (error) {
    if (!(error instanceof NotAvailable)) throw error;
    cell.sheet.steps.length = 0;
    cell.sheet.notes.add(`This number cannot be traced: ${error.reason}. Build the release again to trace it.`);
    return undefined;
  }
  const rounded = value === null ? null : format(value, places);
  const unrounded = value === null ? null : formatExact(round(value, UNROUNDED_PLACES));
  return { unrounded, places, rounded, equal: rounded === delivered };
}

export async function runExplain(file: string, query: ExplainQuery): Promise<Explanation> {
  const { dir, path } = releaseHolding(file);
  const release = releaseAt(dir);
  const { manifest } = release;
  const sheet = emptySheet();
  const store = watchedStore(release, sheet.notes);
  const { series, key } = datasetAt(manifest, path, file);
  const { table: info, columns } = series;
  const dataset = store.read(key);
  const row = rowIn(dataset, query, file);
  const c = columnIn(dataset, query.column, file);
  const { name: column, places } = at(columns, c);
  const delivered = cellText(dataset, row, c);
  const index = Object.fromEntries(
    columns.flatMap((each, n) => (each.index ? [[each.name, Number(cellAt(dataset, row, n))]] : [])),
  );
  const mainframe = mainframeFields(release, series, dataset, row, c);

  const cell: TracedNumber = {
    sheet,
    store,
    info,
    key,
    column,
    row,
    index,
    age: index.age ?? 0,
    sex: key.sex ?? info.sexes.find((sex) => column.split("_").includes(sex)) ?? at(info.sexes, 0),
    historyOf: async (id) => replay(await inputsOf(release, id, sheet.notes), manifest.config.interpolation),
  };
  const result = await recompute(cell, places, delivered);
  if (mainframe.length === 0) sheet.notes.add("This release has no mainframe files.");
  const hasWorkbooks = manifest.config.formats.includes("xlsx");
  const workbook = hasWorkbooks
    ? (await import("./workbook.js")).workbookPlace(release, info, dataset, row, c)
    : undefined;
  if (hasWorkbooks && !workbook) sheet.notes.add("The table's workbook leaves these commutation numbers out.");
  return {
    ok: result?.equal !== false && workbook?.equal !== false && mainframe.every(({ equal }) => equal),
    release: { name: manifest.config.name, formatVersion: manifest.formatVersion, fingerprint: fingerprintOf(release) },
    table: { id: info.id, title: info.title, marks: marksOf(info) },
    file: path,
    kind: key.kind,
    row: index,
    column,
    steps: sheet.steps,
    result,
    delivered,
    mainframe,
    ...(workbook && { workbook }),
    notes: [...sheet.notes],
  };
}
