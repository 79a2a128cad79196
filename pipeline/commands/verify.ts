import { verify } from "../api/verify.js";
import type { VerifyFlags } from "./options.js";
import { checkReportFile, refuseSharedOutput, STANDARD_OUTPUT, writeReport } from "./report-file.js";
import { complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";
import { failureLines, integrityLine, notRunLines, tableLines, totalsLine } from "./verdict.js";

export async function verifyCommand(dir: string, { json, junit, ...options }: VerifyFlags): Promise<ExitCode> {
  checkReportFile(junit, "--junit");
  refuseSharedOutput(junit, "--junit", json);
  const verification = await verify(dir, { ...options, progress: progressLine() });
  if (junit) writeReport(junit, "--junit", (await import("../build/report/junit.js")).junitReport(verification));
  if (json) printJson(verification);
  else {
    warn(verification.warnings);
    complain(...failureLines(verification));
    const say = junit === STANDARD_OUTPUT ? complain : print;
    say(
      ...tableLines(verification),
      ...notRunLines(verification),
      integrityLine(verification),
      totalsLine(verification),
    );
    say(`Fingerprint: ${verification.fingerprint}`);
    say(verification.ok ? `${dir} is verified.` : `${dir} FAILED verification. Do not load it.`);
  }
  return verification.ok ? 0 : 1;
}
