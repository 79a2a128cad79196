import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import type { Output } from "../release/folder.js";
import { asInputError, systemCode } from "../util/errors.js";
import type { Progress } from "../util/progress.js";
import { count } from "../util/text.js";

/** 0: fine. 1: a check failed, or releases differ. Bad input is thrown, and becomes 2. */
export type ExitCode = 0 | 1;

/** Text from a user's file must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");

let isLineOpen: boolean = false;

function clearLine(): void {
  if (isLineOpen) process.stderr.write("\r\x1b[K");
  isLineOpen = false;
}

const closedPipes: Set<number> = new Set();

/**
 * Writes to standard output (1) or error (2) until every byte has arrived. process.stdout would take a short write to a
 * file for a whole one, and would hoard millions of lines for a slow reader.
 */
export function writeAll(descriptor: 1 | 2, text: string): void {
  // Only the stream turns UTF-8 into what a Windows console shows.
  if (isatty(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  for (let bytes = Buffer.from(text); bytes.length > 0 && !closedPipes.has(descriptor); ) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const code = systemCode(error) ?? "";
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      // A reader such as `head` may close the pipe early, which is no fault.
      else if (["EPIPE", "ECONNRESET", "EOF"].includes(code)) closedPipes.add(descriptor);
      else throw asInputError(error, descriptor === 1 ? "standard output" : "standard error");
    }
  }
}

function write(descriptor: 1 | 2, lines: readonly string[]): void {
  clearLine();
  if (lines.length > 0) writeAll(descriptor, `${printable(lines.join("\n"))}\n`);
}

export const print = (...lines: string[]): void => write(1, lines);
export const complain = (...lines: string[]): void => write(2, lines);
export const warn = (warnings: readonly string[]): void => complain(...warnings.map((text) => `Warning: ${text}`));
export const printJson = (value: unknown): void => print(JSON.stringify(value, null, 2));

/** One line that rewrites itself on a terminal, and nothing anywhere else. */
export function progressLine(): Progress | undefined {
  if (!isatty(2)) return undefined;
  let shownAt = 0;
  return (step, done, total) => {
    if (Date.now() - shownAt < 100) return;
    shownAt = Date.now();
    isLineOpen = true;
    process.stderr.write(`\r${step} ${count(done)}${total > 0 ? ` of ${count(total)}` : ""}\x1b[K`);
  };
}

/** Rows with their cells in columns. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [c, cell] of row.entries()) widths[c] = Math.max(widths[c] ?? 0, cell.length);
  return rows.map((row) =>
    row
      .map((cell, c) => cell.padEnd(widths[c] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

/** Standard output for millions of lines, in large pieces. */
export function blockingOutput(): Output {
  let pending = "";
  const flush = (): void => {
    writeAll(1, pending);
    pending = "";
  };
  return {
    write(text) {
      pending += text;
      if (pending.length > 2 ** 16) flush();
    },
    close: flush,
  };
}
