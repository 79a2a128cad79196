import { join } from "node:path";
import { checkSeries } from "../checks/integrity/series.js";
import { deliveriesOf } from "../formats/delivery.js";
import type { Release } from "../formats/release.js";
import { seriesOf } from "../model/catalog.js";
import type { TableInfo } from "../model/manifest.js";
import { type CellOptions, compareSheets, gathererOf } from "./cells.js";
import { moneyChanges } from "./money.js";
import { type Sheet, sheetOf } from "./sheet.js";
import type { CellChanges, ChangeKind, TableDiff } from "./types.js";

/** One table of a release, with the files that are really there, by their path without the table's id. */
export interface Side {
  release: Release;
  info?: TableInfo;
  files: Map<string, string>;
}

type Sides = readonly [Side, Side];

const isCsv = (name: string): boolean => /^(tables|commutation)\/.*\.csv$/.test(name);
const isAsListed = ({ release }: Side, path: string): boolean =>
  release.source.hash(path) === release.manifest.artifacts[path];
const noChanges = (): CellChanges => ({ changed: 0, rounded: 0, hidden: 0 });
const cohortsOf = ({ files }: Side): number[] =>
  [
    ...new Set([...files.keys()].flatMap((name) => /^tables\/\w+\/(\d{4})\.csv$/.exec(name)?.[1] ?? []).map(Number)),
  ].sort((a, b) => a - b);

function compareCopybooks(sides: Sides, name: string, table: TableDiff): void {
  const [old = "", now = ""] = sides.map(({ release, files }) =>
    release.source.bytes(files.get(name) ?? "").toString("latin1"),
  );
  const entries = (text: string): string => text.replace(/^.{6}\*.*\n/gm, "");
  const length = (text: string): string | undefined => /LRECL (\d+)/.exec(text)?.[1];
  if (entries(old) === entries(now)) return;
  table.layoutChanges.push(
    `${name.replace("mainframe/", "")}${length(old) === length(now) ? "" : ` (LRECL ${length(old)} → ${length(now)})`}`,
  );
}

/** Data files also differ by their header or code page. Only one that does not decode to its own CSV files is news. */
async function undecodable({ release, info }: Side): Promise<string[]> {
  const deliveries = await deliveriesOf(release.manifest.config);
  return (info ? seriesOf(info) : [])
    .flatMap((series) => Object.entries(checkSeries(release, series, deliveries, () => {})))
    .flatMap(([id, { failures }]) => (id.startsWith("formats/") ? failures.map(({ place }) => place) : []));
}

function kindsOf(table: TableDiff): ChangeKind[] {
  const { rates, commutation } = table;
  const found: Record<ChangeKind, unknown> = {
    value: rates.changed + commutation.changed + table.filesChanged.length,
    precision: table.places ?? rates.rounded + commutation.rounded,
    coverage: table.filesAdded.length + table.filesRemoved.length + table.rowsAdded + table.rowsRemoved,
    layout: table.layoutChanges.length,
  };
  return (Object.keys(found) as ChangeKind[]).filter((kind) => found[kind]);
}

export async function compareTable(
  id: string,
  sides: Sides,
  options: CellOptions,
  tick: () => void,
): Promise<TableDiff> {
  const [before, after] = sides;
  const only = <T>(a: Iterable<T>, b: Iterable<T>): T[] => {
    const others = new Set(b);
    return [...a].filter((item) => !others.has(item));
  };
  const filesOnlyIn = (a: Side, b: Side): string[] =>
    only(a.files.keys(), b.files.keys()).map((name) => a.files.get(name) ?? name);
  const table: TableDiff = {
    ...{ id, status: "same", kinds: [] },
    ...{
      cohortsAdded: only(cohortsOf(after), cohortsOf(before)),
      cohortsRemoved: only(cohortsOf(before), cohortsOf(after)),
    },
    ...{
      filesAdded: filesOnlyIn(after, before),
      filesRemoved: filesOnlyIn(before, after),
      rowsAdded: 0,
      rowsRemoved: 0,
    },
    ...{ rates: noChanges(), commutation: noChanges(), layoutChanges: [], filesChanged: [], money: [] },
  };
  const [rates, commutation] = [gathererOf(table.rates), gathererOf(table.commutation)];
  let dataDiffers = false;
  // The rates come first: they tell whether the commutation numbers moved by rounding alone.
  const names = [...after.files.keys()].sort(
    (a, b) => Number(b.startsWith("tables/")) - Number(a.startsWith("tables/")),
  );
  for (const name of names) {
    tick();
    const [oldPath, path = ""] = [before.files.get(name), after.files.get(name)];
    if (oldPath === undefined || before.release.source.hash(oldPath) === after.release.source.hash(path)) continue;
    if (isCsv(name)) {
      const read = ({ release }: Side, file: string): Sheet =>
        sheetOf(join(release.dir, file), release.source.bytes(file));
      const sheets = [read(before, oldPath), read(after, path)] as const;
      const [oldColumns, columns] = sheets.map((sheet) => sheet.columns.join(","));
      const change = `CSV columns ${oldColumns} → ${columns}`;
      if (before.info?.id === after.info?.id && oldColumns !== columns && !table.layoutChanges.includes(change))
        table.layoutChanges.push(change);
      const isRates = name.startsWith("tables/");
      const followsRounding =
        table.places !== undefined && table.rates.changed === 0 && table.rates.rounded + table.rates.hidden > 0;
      const rounded = !isRates && followsRounding && isAsListed(before, oldPath) && isAsListed(after, path);
      compareSheets(path, sheets, table, isRates ? rates : commutation, rounded, options);
    } else if (!isAsListed(before, oldPath) || !isAsListed(after, path)) table.filesChanged.push(path);
    else if (name.endsWith(".cpy")) compareCopybooks(sides, name, table);
    else dataDiffers = true;
  }
  if (dataDiffers && kindsOf(table).length === 0)
    table.filesChanged.push(...(await undecodable(before)), ...(await undecodable(after)));

  table.kinds = kindsOf(table);
  if (before.files.size === 0) table.status = "added";
  else if (after.files.size === 0) table.status = "removed";
  else if (table.kinds.length > 0) table.status = "changed";
  if (
    before.info &&
    after.info &&
    table.rates.changed +
      table.rates.rounded +
      table.commutation.changed +
      table.rowsAdded +
      table.rowsRemoved +
      table.filesRemoved.length >
      0
  ) {
    const money = moneyChanges([
      [before.release.store, before.info],
      [after.release.store, after.info],
    ]);
    if (table.kinds.join() !== "coverage" || money.some((change) => change.old !== change.new)) table.money = money;
  }
  return table;
}
