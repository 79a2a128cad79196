// Stage 1: the settings become the tables of a release, and the list of what it will hold.
import type { Settings } from "../../inputs/config.js";
import { type Loaded, loadTables } from "../../inputs/store/load.js";
import { withShiftErrors } from "../../inputs/store/project.js";
import { sizeOf } from "../../model/catalog.js";
import { LIMITS } from "../../model/limits.js";
import type { TableInfo } from "../../model/manifest.js";
import { InputError } from "../../util/errors.js";
import { isReservedName } from "../../util/paths.js";
import { count } from "../../util/text.js";

function checkSize(tables: readonly TableInfo[]): void {
  const { files, bytes } = sizeOf(tables);
  if (files <= LIMITS.releaseFiles) return;
  const size = `${count(files)} CSV files of about ${count(Math.round(bytes / 1e9))} GB`;
  const remedy = "Choose fewer tables, cohorts or rates of interest, or split the release";
  throw new InputError(
    "",
    `this release would have ${size}. The limit is ${count(LIMITS.releaseFiles)} files. ${remedy}.`,
  );
}

/** Ids are in small letters, so no two folders differ in case alone. */
function folderNameWarnings({ id }: TableInfo): string[] {
  if (!isReservedName(id)) return [];
  const problem = `Windows cannot have a folder named ${id}. Give the table another id.`;
  if (process.platform === "win32") throw new InputError(`table ${id}`, problem);
  return [problem];
}

export async function load(settings: Settings): Promise<Loaded> {
  const loaded = await loadTables(settings);
  const infos = loaded.tables.map(({ info }) => info);
  checkSize(infos);
  const warnings = [...loaded.warnings, ...infos.flatMap(folderNameWarnings)];
  return { ...loaded, tables: loaded.tables.map(withShiftErrors), warnings };
}
