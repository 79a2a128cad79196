import { type JobsResult, runJobs } from "../build/jobs/run.js";
import { JOBS_OPTIONS, type JobsOptions } from "../build/options.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Verifies a release, and writes its jobs for one site. If the release fails, `ok` is false and nothing is written. */
export const jobs = async (release: string, options: JobsOptions): Promise<JobsResult> =>
  runJobs(checkPath(release, "the folder of a release"), checkOptions(options, JOBS_OPTIONS));
