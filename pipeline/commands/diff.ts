import { writeFileSync } from "node:fs";
import { summaryOf } from "../diff/summary.js";
import type { CellChange } from "../diff/types.js";
import { quoted } from "../formats/csv.js";
import { explain, InputError } from "../model/errors.js";
import { type DiffOptions, diff } from "../stages/diff.js";
import { blockingOutput, complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";

type Flags = DiffOptions & { all?: boolean; json?: boolean; html?: string };

const COLUMNS: (keyof CellChange)[] = ["file", "row", "column", "old", "new", "difference", "relative", "kind"];

export async function diffCommand(before: string, after: string | undefined, flags: Flags): Promise<ExitCode> {
  if (after === undefined && !flags.tables) {
    throw new InputError("", "name a second release, or two tables of this one with --tables OLD,NEW.");
  }
  const report = flags.html === undefined ? undefined : await import("../report/change.js");
  const map = report?.changeMap();
  const list = flags.all ? blockingOutput() : undefined;
  list?.write(`${COLUMNS.join(",")}\n`);
  const onChange = (change: CellChange): void => {
    map?.add(change);
    list?.write(`${COLUMNS.map((name) => quoted(change[name] ?? "")).join(",")}\n`);
  };
  const result = await diff(before, after ?? before, {
    ...flags,
    onChange: (map ?? list) && onChange,
    progress: progressLine(),
  });
  list?.close();
  if (report && map && flags.html !== undefined) {
    try {
      writeFileSync(flags.html, report.changeReport(result, map));
    } catch (error) {
      throw explain(error, flags.html);
    }
  }
  warn(result.warnings);
  if (flags.json) printJson(result);
  else (flags.all ? complain : print)(...summaryOf(result));
  return result.equal ? 0 : 1;
}
