// From records or cells to actual against expected. Its code loads when it is called.
import type { StudyEvent } from "../experience/cells.js";
import type { Years } from "../experience/study/records/types.js";
import type { Study } from "../experience/study/study.js";
import type { TableOptions } from "../inputs/store/open.js";
import type { Sex } from "../model/manifest.js";
import type { PersonOptions } from "../readers/persons/codes.js";
import type { RowOptions } from "../readers/persons/stream.js";
import { checkChoice, checkKeys, InputError } from "../util/errors.js";
import type { Progress } from "../util/progress.js";

export interface StudyOptions extends PersonOptions, RowOptions, Pick<TableOptions, "config" | "supply" | "release"> {
  /** The folder for the cells, the JSON and the report. Without it nothing is written. */
  out?: string;
  /** "2015-2024", one year, or the same as an object. */
  years?: string | number | Years;
  tables?: readonly string[];
  /** The headers of the columns to break the result down by. */
  by?: readonly string[];
  event?: StudyEvent;
  /** The causes of exit that are the event, where no evident word says so. */
  causes?: readonly string[];
  /** The header of each field that has an unusual one. */
  columns?: Readonly<Record<string, string>>;
  skipBadRows?: boolean;
  /** The file of exposures, where the first one holds deaths alone. */
  exposures?: string;
  /** The sex of cells that name none. */
  sex?: Sex;
  progress?: Progress;
  /** Told the first lines of each fault. They depend on the order of the rows, so they are in no result. */
  onSkipped?(fault: string, lines: readonly number[]): void;
}

function checkOptions(file: string, options: StudyOptions): void {
  checkKeys(options, [
    "out",
    "years",
    "tables",
    "by",
    "event",
    "causes",
    "columns",
    "skipBadRows",
    "exposures",
    "sex",
    "config",
    "supply",
    "release",
    "sheet",
    "sexCodes",
    "dateOrder",
    "decimal",
    "encoding",
    "progress",
    "onSkipped",
  ]);
  if (typeof file !== "string" || file === "")
    throw new InputError("", "a file of records or cells is needed. Name it.");
  for (const key of ["out", "exposures"] as const)
    if (options[key] !== undefined && typeof options[key] !== "string")
      throw new InputError(key, "this must be a path.");
  for (const key of ["tables", "by", "causes"] as const) {
    const items: unknown = options[key] ?? [];
    if (!Array.isArray(items) || items.some((item) => typeof item !== "string"))
      throw new InputError(key, "this must be an array of strings.");
  }
  if (typeof (options.skipBadRows ?? false) !== "boolean")
    throw new InputError("skipBadRows", "this must be true or false.");
  checkChoice("event", options.event, ["death", "disability", "reactivation"]);
  checkChoice("decimal", options.decimal, ["point", "comma"]);
}

export async function study(file: string, options: StudyOptions = {}): Promise<Study> {
  checkOptions(file, options);
  return (await import("../experience/study/run.js")).runStudy(file, options);
}
