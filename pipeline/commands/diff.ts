import { resolve } from "node:path";
import { diff } from "../api/diff.js";
import { diffSummaryOf } from "../build/diff/summary.js";
import type { CellChange } from "../build/diff/types.js";
import { quoted } from "../util/csv.js";
import { InputError } from "../util/errors.js";
import type { DiffFlags } from "./options.js";
import { checkReportFile, refuseSharedOutput, STANDARD_OUTPUT, writeReport } from "./report-file.js";
import { blockingOutput, complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";

const COLUMNS: (keyof CellChange)[] = ["file", "row", "column", "old", "new", "difference", "relative", "kind"];

export async function diffCommand(before: string, after: string | undefined, flags: DiffFlags): Promise<ExitCode> {
  if (after === undefined && !flags.tables) {
    throw new InputError("", "name a second release, or two tables of this one with --tables OLD,NEW.");
  }
  const { all, json, html, markdown, ...options } = flags;
  checkReportFile(html, "--html");
  checkReportFile(markdown, "--markdown");
  refuseSharedOutput(markdown, "--markdown", all || json);
  if (html && markdown && resolve(html) === resolve(markdown))
    throw new InputError("--markdown", "--html names the same file. Choose another.");
  const list = all ? blockingOutput() : undefined;
  list?.write(`${COLUMNS.join(",")}\n`);
  const onChange = (change: CellChange): void => {
    list?.write(`${COLUMNS.map((name) => quoted(change[name] ?? "")).join(",")}\n`);
  };
  const result = await diff(before, after ?? before, {
    ...options,
    onChange: list && onChange,
    html,
    progress: progressLine(),
  });
  list?.close();
  warn(result.warnings);
  if (markdown)
    writeReport(markdown, "--markdown", (await import("../build/diff/page/markdown.js")).markdownSummary(result));
  if (json) printJson(result);
  else (all || markdown === STANDARD_OUTPUT ? complain : print)(...diffSummaryOf(result));
  return result.equal ? 0 : 1;
}
