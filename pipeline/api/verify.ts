import { VERIFY_OPTIONS, type VerifyOptions } from "../build/options.js";
import { runVerify } from "../build/verify.js";
import type { Verification } from "../model/verification.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Verifies the release in a folder. A failed check is in the result, and only bad input is refused. */
export const verify = async (dir: string, options: VerifyOptions = {}): Promise<Verification> =>
  runVerify(checkPath(dir, "the folder of a release"), checkOptions(options, VERIFY_OPTIONS));
