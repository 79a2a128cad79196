import type { StudyOptions } from "../experience/options.js";
import type { Study } from "../experience/study/study.js";
import { asCall } from "../readers/formats/run-files.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Counts exposure and events in records or cells, and holds them against tables. */
export async function study(file: string, options: StudyOptions = {}): Promise<Study> {
  const checked = checkOptions(options, (await import("../experience/options.js")).STUDY_OPTIONS);
  const { runStudy } = await import("../experience/study/run.js");
  return asCall(() => runStudy(checkPath(file, "a file of records or cells"), checked));
}
