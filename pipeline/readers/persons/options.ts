// How a file of persons is read, whichever job reads it.

import type { Sex } from "../../model/manifest.js";
import { choice, figure, figureOrObject, type Option, pairs, text } from "../../util/options.js";
import type { Mapping } from "./mapping.js";

export const PERSON_FILE_OPTIONS = {
  /** The path of a mapping, or the mapping itself. Its schema checks it when it is read. */
  mapping: {
    usage: "<file>",
    help: "the columns' fields, units and codes, as JSON; flags go before it",
  } as Option<string | Mapping>,
  saveMapping: text("<file>", "write how each column was read, as a mapping; also if the run stops"),
  sheet: figure<string>("<name>", "the worksheet, where several fit"),
  /** "1=male,2=female", or the same as an object. */
  sexCodes: figureOrObject<string | Record<string, Sex>>(
    "<code=sex,…>",
    "where the sexes are coded, as in 1=male,2=female",
    pairs("", "", "1=male").check,
  ),
  dateOrder: choice(["dmy", "mdy"], "<order>", "where no date with slashes decides"),
  decimal: choice(["point", "comma"], "<mark>", "where an amount is ambiguous"),
  encoding: text("<name>", "where it is neither Unicode nor Windows-1252"),
};

/** The header of each field that has an unusual one. An empty header leaves the field unread. */
export const columnsOption = (fields: string): Option<Record<string, string>> =>
  pairs("--column <field=header>", `the column of ${fields}; may be repeated`, "born=GebDat");
