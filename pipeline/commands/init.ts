import { resolve } from "node:path";
import { init } from "../api/init.js";
import type { InitOptions } from "../build/options.js";
import { type ExitCode, print, warn } from "./terminal.js";

const listed = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];

export async function initCommand(dir: string, options: InitOptions): Promise<ExitCode> {
  const { written, leftAlone, warnings, next } = init(dir, options);
  const where = resolve(dir) === resolve() ? "this folder" : dir;
  print(...listed(`Wrote in ${where}:`, written), ...listed("Left alone, since they were there already:", leftAlone));
  warn(warnings);
  print(
    ...listed(`Next, run in ${where}:`, next),
    "Then open out/report.html, and commit all that git does not ignore.",
  );
  return 0;
}
