import type { Derivation } from "../experience/derive/derivation.js";
import type { DeriveOptions } from "../experience/options.js";
import { asCall } from "../readers/formats/run-files.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Makes the source files and the descriptor of a table from a recipe. */
export async function derive(recipe: string, options: DeriveOptions = {}): Promise<Derivation> {
  const checked = checkOptions(options, (await import("../experience/options.js")).DERIVE_OPTIONS);
  const { runDerive } = await import("../experience/derive/run.js");
  return asCall(() => runDerive(checkPath(recipe, "the file of a recipe"), checked));
}
