import { basename, join } from "node:path";
import { KINDS } from "../../model/kinds/all.js";
import type { TableInfo } from "../../model/manifest.js";
import type { Release } from "../../release/release.js";
import { undecodableFiles } from "../stages/verify.js";
import { type CellDiffOptions, compareSheets, coverageChange, type Gatherer, gathererOf } from "./cells.js";
import { interestChange } from "./interest.js";
import { moneyChanges } from "./money.js";
import { type CsvFigures, sheetOf } from "./sheet.js";
import {
  type CellChange,
  type CellChanges,
  type ChangeKind,
  cellCount,
  type TableDiff,
  type TablePart,
} from "./types.js";

/** `files` has the paths of a table's files on disk. Its keys omit the table's id, so that two tables can be paired. */
export interface DiffSide {
  release: Release;
  info?: TableInfo;
  files: Map<string, string>;
}

type Sides = readonly [DiffSide, DiffSide];

const isCsv = (name: string): boolean => /^(tables|commutation)\/.*\.csv$/.test(name);
const isAsListed = ({ release }: DiffSide, path: string): boolean =>
  release.source.hash(path) === release.manifest.artifacts[path];
const noChanges = (): CellChanges => ({ changed: 0, rounded: 0, hidden: 0 });
const cohortsOf = ({ files }: DiffSide): number[] =>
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

/** Lists the files of other formats whose figures differ from the CSV files. Another header or code page is no change. */
const undecodable = async ({ release, info }: DiffSide): Promise<string[]> =>
  info ? undecodableFiles(release, info.id) : [];

function changeKindsOf(table: TableDiff): ChangeKind[] {
  const { filesAdded, filesRemoved, columnsAdded, columnsRemoved } = table;
  const found: Record<ChangeKind, unknown> = {
    value: cellCount(table, "changed") + table.filesChanged.length,
    precision: table.places ?? cellCount(table, "rounded"),
    coverage:
      [filesAdded, filesRemoved, columnsAdded, columnsRemoved].flat().length + table.rowsAdded + table.rowsRemoved,
    layout: table.layoutChanges.length,
  };
  return (Object.keys(found) as ChangeKind[]).filter((kind) => found[kind]);
}

function only<T>(a: Iterable<T>, b: Iterable<T>): T[] {
  const others = new Set(b);
  return [...a].filter((item) => !others.has(item));
}

/** Starts a table's diff from the two lists of files, before any file is read. */
function coverageOf(id: string, [before, after]: Sides): TableDiff {
  const filesOnlyIn = (a: DiffSide, b: DiffSide): string[] =>
    only(a.files.keys(), b.files.keys()).map((name) => a.files.get(name) ?? name);
  const [filesAdded, filesRemoved] = [filesOnlyIn(after, before), filesOnlyIn(before, after)];
  // Another short name or another form gives each copybook another path.
  const replaced = filesRemoved.filter(
    (path) => path.endsWith(".cpy") && filesAdded.some((other) => other.endsWith(path.slice(-"QX.cpy".length))),
  );
  return {
    id,
    status: "same",
    kinds: [],
    cohortsAdded: only(cohortsOf(after), cohortsOf(before)),
    cohortsRemoved: only(cohortsOf(before), cohortsOf(after)),
    filesAdded,
    filesRemoved,
    rowsAdded: 0,
    rowsRemoved: 0,
    columnsAdded: [],
    columnsRemoved: [],
    rates: noChanges(),
    parameters: noChanges(),
    commutation: noChanges(),
    filesChanged: [],
    money: [],
    layoutChanges: replaced.map((path) => `${basename(path)} (replaced)`),
  };
}

function partOf(name: string): TablePart {
  if (name.startsWith("commutation/")) return "commutation";
  return Object.entries(KINDS).find(([kind]) => name.endsWith(`/${kind}.csv`))?.[1].part ?? "rates";
}

function compareCsv(sides: Sides, name: string, table: TableDiff, gatherer: Gatherer, options: CellDiffOptions): void {
  const [before, after] = sides;
  const pathIn = ({ files }: DiffSide): string => files.get(name) ?? "";
  const read = (side: DiffSide): CsvFigures =>
    sheetOf(join(side.release.dir, pathIn(side)), side.release.source.bytes(pathIn(side)));
  const sheets = [read(before), read(after)] as const;
  const [oldColumns, columns] = sheets.map((sheet) => sheet.columns.join(","));
  const change = `CSV columns ${oldColumns} → ${columns}`;
  if (before.info?.id === after.info?.id && oldColumns !== columns && !table.layoutChanges.includes(change))
    table.layoutChanges.push(change);
  const { rates, parameters, places } = table;
  const followsRounding =
    places !== undefined && rates.changed + parameters.changed === 0 && rates.rounded + rates.hidden > 0;
  const rounded =
    partOf(name) === "commutation" && followsRounding && sides.every((side) => isAsListed(side, pathIn(side)));
  const onRateChange = partOf(name) === "commutation" ? undefined : options.onRateChange;
  const tellBoth = (change: CellChange): void => {
    options.onChange?.(change);
    onRateChange?.(change);
  };
  const onChange = onRateChange ? tellBoth : options.onChange;
  compareSheets(pathIn(after), sheets, table, gatherer, rounded, { ...options, onChange });
}

export async function compareTable(
  id: string,
  sides: Sides,
  options: CellDiffOptions,
  tick: () => void,
): Promise<TableDiff> {
  const [before, after] = sides;
  const table = coverageOf(id, sides);
  for (const file of table.filesAdded) options.onChange?.(coverageChange(file, "new", "file"));
  for (const file of table.filesRemoved) options.onChange?.(coverageChange(file, "old", "file"));
  const gatherers = {
    rates: gathererOf(table.rates),
    parameters: gathererOf(table.parameters),
    commutation: gathererOf(table.commutation),
  };
  let dataDiffers = false;
  // The rates come first: they tell whether the commutation numbers moved by rounding alone.
  const names = [...after.files.keys()].sort(
    (a, b) => Number(b.startsWith("tables/")) - Number(a.startsWith("tables/")),
  );
  for (const name of names) {
    tick();
    const [oldPath, path = ""] = [before.files.get(name), after.files.get(name)];
    if (oldPath === undefined || before.release.source.hash(oldPath) === after.release.source.hash(path)) continue;
    if (isCsv(name)) compareCsv(sides, name, table, gatherers[partOf(name)], options);
    else if (!isAsListed(before, oldPath) || !isAsListed(after, path)) table.filesChanged.push(path);
    else dataDiffers = true;
    // The subprogram's sums change with the rates, and describe no record.
    if (name.endsWith(".cpy") && !name.endsWith("QT.cpy")) compareCopybooks(sides, name, table);
  }
  if (dataDiffers && changeKindsOf(table).length === 0)
    table.filesChanged.push(...(await undecodable(before)), ...(await undecodable(after)));

  table.kinds = changeKindsOf(table);
  if (before.files.size === 0) table.status = "added";
  else if (after.files.size === 0) table.status = "removed";
  else if (table.kinds.length > 0) table.status = "changed";
  if (before.info && after.info && table.status === "changed") {
    const interest = interestChange(before.info, after.info, table);
    if (interest) table.interest = interest;
    const money = moneyChanges([
      [before.release.store, before.info],
      [after.release.store, after.info],
    ]);
    const hasMoved = cellCount(table, "changed") + cellCount(table, "rounded") > 0;
    if (hasMoved || money.some((change) => change.old !== change.new)) table.money = money;
  }
  return table;
}
