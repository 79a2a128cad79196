// A file while it is being written. It may hold personal data, so it is private, and does not outlast the next run.
import { randomBytes } from "node:crypto";
import { closeSync, fstatSync, lstatSync, openSync, readdirSync, unlinkSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { sha256 } from "../util/hash.js";
import { isRunning, startOf } from "./lock.js";
import { inputAt } from "./own-inputs.js";

const MACHINE: string = sha256(hostname()).slice(0, 8);
const WRITER: RegExp = /\.([0-9a-f]{8})-(\d+)-(\d*)-[0-9a-f]{8}\.partial$/;

/** Another machine's process cannot be seen, so its file stays until it has not grown for an hour. */
const SILENCE_MS: number = 3_600_000;

function isAbandoned(file: string, target: string): boolean {
  const [, machine, pid, start] = WRITER.exec(file) ?? [];
  if (machine === MACHINE) return !isRunning(Number(pid), start);
  if (machine) return Date.now() - lstatSync(file).mtimeMs > SILENCE_MS;
  // Version 1.1 names only the process.
  const [, name, number] = /^(.*)\.(\d+)\.partial$/.exec(basename(file)) ?? [];
  return name === basename(target) && !isRunning(Number(number));
}

function ifPossible(work: () => void): void {
  try {
    work();
  } catch {
    // What belongs to another user, or has just gone, is no reason to stop this run.
  }
}

function removeAbandoned(target: string): void {
  for (const name of readdirSync(dirname(target)).filter((each) => each.endsWith(".partial"))) {
    const file = join(dirname(target), name);
    ifPossible(() => isAbandoned(file, target) && inputAt(file) === undefined && unlinkSync(file));
  }
}

/** `usualMode` is what the umask and the folder give a new file. */
export function openPartial(target: string): { path: string; descriptor: number; usualMode: number } {
  ifPossible(() => removeAbandoned(target));
  const path = `${target}.${[MACHINE, process.pid, startOf(process.pid), randomBytes(4).toString("hex")].join("-")}.partial`;
  // A probe file shows the usual mode. The data go into a new file, since anyone who opened the probe could read them there.
  const probe = openSync(path, "wx");
  const usualMode = fstatSync(probe).mode;
  closeSync(probe);
  unlinkSync(path);
  return { path, descriptor: openSync(path, "wx", 0o600), usualMode };
}
