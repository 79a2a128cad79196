import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rimrafSync } from "rimraf";
import { InputError, systemCode } from "../util/errors.js";

// A lock is an empty file whose name tells its process. Each build adds its own and then looks for others, so of
// two builds at least one sees the other. Nothing is ever taken over: a dead process's file is just removed.

export interface Lock {
  /** Tells other machines, which cannot see this process, that it is alive. */
  touch(): void;
  release(): void;
}

const SILENCE_MS: number = 60_000;
const HOST: string = Buffer.from(hostname()).toString("hex").slice(0, 128);

/** Tells a process from a later one with the same number, where the system can. */
export function startOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return fields[0] === "Z" ? "ended" : (fields[19] ?? "");
  } catch {
    return "";
  }
}

/** Whether a process of this machine lives. `start` is what `startOf` gave for it. */
export function isRunning(pid: number, start?: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) !== "EPERM") return false;
  }
  const now = startOf(pid);
  return start === undefined ? now !== "ended" : ["", start].includes(now);
}

function isAlive(folder: string, name: string): boolean {
  const [, host, pid, start] = name.split("-");
  if (host !== HOST)
    return Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE_MS;
  return isRunning(Number(pid), start);
}

/** The other lock of a living process, if there is one. */
function rivalOf(folder: string, own: string): string | undefined {
  return readdirSync(folder).find((name) => {
    if (name === own || !name.startsWith("lock-")) return false;
    if (isAlive(folder, name)) return true;
    rimrafSync(join(folder, name));
    return false;
  });
}

/** Takes the lock in a folder, or refuses in the name of `place`. */
export async function takeLock(folder: string, place: string): Promise<Lock> {
  const name = ["lock", HOST, process.pid, startOf(process.pid), randomBytes(4).toString("hex")].join("-");
  const file = join(folder, name);
  const release = (): boolean => rimrafSync(file);
  for (let attempt = 1; ; attempt++) {
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(file, "");
    } catch (error) {
      // The build before may be removing the folder at this moment.
      if (systemCode(error) === "ENOENT" && attempt < 3) continue;
      throw error;
    }
    const rival = rivalOf(folder, name);
    if (!rival) break;
    release();
    if (attempt >= 3) {
      const [, host, pid] = rival.split("-");
      const who = `process ${pid}${host === HOST ? "" : " on another machine"}`;
      throw new InputError(place, `another build (${who}) is writing this folder. Wait until it has ended.`);
    }
    // Two builds that start together both step back, and the one that returns first goes ahead.
    await sleep(Math.random() * 30);
  }
  let touched = Date.now();
  const touch = (): void => {
    if (Date.now() - touched < SILENCE_MS / 10) return;
    touched = Date.now();
    utimesSync(file, new Date(touched), new Date(touched));
  };
  return { touch, release };
}
