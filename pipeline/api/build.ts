import { BUILD_OPTIONS, type BuildOptions } from "../build/options.js";
import { type BuildResult, runBuild } from "../build/run.js";
import { asCall } from "../readers/formats/run-files.js";
import { checkOptions } from "../util/options.js";

/** The command hands over its `words` too, so that the second opinion reads the flags by itself. */
export const buildAsTyped = async (options: BuildOptions, words?: readonly string[]): Promise<BuildResult> =>
  asCall(() => runBuild(checkOptions(options, BUILD_OPTIONS), words));

/** Builds, verifies and publishes a release. Bad input is refused with an InputError. */
export const build = async (options: BuildOptions = {}): Promise<BuildResult> => buildAsTyped(options);
