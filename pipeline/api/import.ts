import { type Imported, runImport } from "../inputs/import-table.js";
import { IMPORT_OPTIONS, type ImportOptions } from "../inputs/options.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Reads a table exactly as a descriptor or a supplied file is read. */
export const importTable = async (file: string, options: ImportOptions = {}): Promise<Imported> =>
  runImport(checkPath(file, "the file of a table"), checkOptions(options, IMPORT_OPTIONS));
