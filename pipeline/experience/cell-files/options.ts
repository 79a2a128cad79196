import type { PersonOptions } from "../../readers/persons/codes.js";
import type { RowOptions } from "../../readers/persons/stream.js";

export interface CellFileOptions extends RowOptions, Pick<PersonOptions, "sexCodes"> {
  /** The file of exposures, where the first file holds deaths alone, as HMD's does. */
  exposures?: string;
  /** "2015-2024", one year, or the same as an object. */
  years?: string | number | { from: number; to: number };
  /** The headers of the columns to keep apart. Other columns are added up. */
  by?: readonly string[];
  /** The sex of a file that names none. In a file that names them, the one to keep. */
  sex?: string;
  /** The header of each field that has an unusual one. */
  columns?: Readonly<Record<string, string>>;
}
