import { jobs } from "../api/jobs.js";
import type { JobsOptions } from "../build/options.js";
import { several } from "../util/text.js";
import { complain, type ExitCode, print, progressLine, warn } from "./terminal.js";
import { failureLines } from "./verdict.js";

export async function jobsCommand(release: string, options: JobsOptions): Promise<ExitCode> {
  const { ok, verification, dataSetPrefix, written, warnings } = await jobs(release, {
    ...options,
    progress: progressLine(),
  });
  warn([...verification.warnings, ...warnings]);
  if (!ok) {
    complain(...failureLines(verification), `${release} FAILED verification. No jobs were written.`);
    return 1;
  }
  print(
    `${release} is verified.`,
    `Fingerprint: ${verification.fingerprint}`,
    `Wrote and checked ${several(written.length, "file")} in ${options.out}, for the data sets under ${dataSetPrefix}.`,
    `Submit ALLOCATE.jcl. Then start your FTP client in ${options.out}, and give it transfer.ftp.`,
  );
  return 0;
}
