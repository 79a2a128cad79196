import type { Derivation } from "../experience/derive/derivation.js";
import { DERIVE_OPTIONS, type DeriveOptions } from "../experience/options.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Makes the source files and the descriptor of a table from a recipe. */
export const derive = async (recipe: string, options: DeriveOptions = {}): Promise<Derivation> =>
  (await import("../experience/derive/run.js")).runDerive(
    checkPath(recipe, "the file of a recipe"),
    checkOptions(options, DERIVE_OPTIONS),
  );
