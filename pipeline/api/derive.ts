// From a recipe to the source files of a table. Its code loads when it is called.
import type { Derivation } from "../experience/derive/derivation.js";
import type { TableOptions } from "../inputs/store/open.js";
import { checkKeys, InputError } from "../util/errors.js";

export interface DeriveOptions extends Pick<TableOptions, "config" | "supply"> {
  /** The folder for the source files, the descriptor and the report. Without it nothing is written. */
  out?: string;
}

export async function derive(recipe: string, options: DeriveOptions = {}): Promise<Derivation> {
  checkKeys(options, ["out", "config", "supply"]);
  if (typeof recipe !== "string" || recipe === "") throw new InputError("", "the file of a recipe is needed. Name it.");
  for (const key of ["out", "config"] as const)
    if (options[key] !== undefined && typeof options[key] !== "string")
      throw new InputError(key, "this must be a path.");
  return (await import("../experience/derive/run.js")).runDerive(recipe, options);
}
