import { cachedFor, range } from "../util/lists.js";
import type { Column, DatasetKey } from "./dataset.js";
import { KINDS, type Kind } from "./kinds/all.js";
import type { KeyPart } from "./kinds/kind.js";
import type { TableInfo } from "./manifest.js";

/** All of a table's datasets of one kind. They share their columns. */
export interface DatasetSeries {
  table: TableInfo;
  kind: Kind;
  columns: Column[];
  keys: DatasetKey[];
}

export const columnsOf = (table: TableInfo, kind: Kind): Column[] => KINDS[kind].columns(table);

/** The dataset's CSV file in a release. */
export const pathOf = (table: TableInfo, key: DatasetKey): string => KINDS[key.kind].path(table, key);

/**
 * Every dataset that a table has; the build writes exactly these, and verification expects them. Keys ascend by sex,
 * interest, cohort and end age, which is the order of the mainframe records.
 */
export const seriesOf = (table: TableInfo): DatasetSeries[] => cachedFor(knownSeries, table, () => listSeries(table));

const knownSeries: WeakMap<TableInfo, DatasetSeries[]> = new WeakMap();

const choicesOf = (table: TableInfo): { [P in KeyPart]: Pick<DatasetKey, P>[] } => ({
  sex: table.sexes.toSorted().map((sex) => ({ sex })),
  interest: table.interest.map((interest) => ({ interest })),
  cohort: table.cohorts ? range(table.cohorts.from, table.cohorts.to).map((cohort) => ({ cohort })) : [{}],
  endAge: (table.actives?.endAges ?? []).map((endAge) => ({ endAge })),
});

const kindsOf = (table: TableInfo): Kind[] => (Object.keys(KINDS) as Kind[]).filter((kind) => KINDS[kind].isIn(table));

function listSeries(table: TableInfo): DatasetSeries[] {
  const choices = choicesOf(table);
  return kindsOf(table).flatMap((kind) => {
    const keys = KINDS[kind].keyedBy.reduce<DatasetKey[]>(
      (partial, part) => partial.flatMap((key) => choices[part].map((choice) => ({ ...key, ...choice }))),
      [{ table: table.id, kind }],
    );
    return keys.length > 0 ? { table, kind, columns: columnsOf(table, kind), keys } : [];
  });
}

/** The number of CSV files, and roughly their bytes, worked out without listing them. */
export function sizeOf(tables: readonly TableInfo[]): { files: number; bytes: number } {
  const size = { files: 0, bytes: 0 };
  for (const table of tables) {
    const choices = choicesOf(table);
    const rows = Math.max(...Object.values(table.lastAge)) - table.firstAge + 1;
    for (const kind of kindsOf(table)) {
      const files = KINDS[kind].keyedBy.reduce((product, part) => product * choices[part].length, 1);
      size.files += files;
      size.bytes += files * rows * columnsOf(table, kind).reduce((row, { places }) => row + places + 6, 0);
    }
  }
  return size;
}

export const datasetCount = (tables: readonly TableInfo[]): number => sizeOf(tables).files;
