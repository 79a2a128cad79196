import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs, { mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os, { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import v8 from "node:v8";
import { rimrafSync } from "rimraf";
import { expect, vi } from "vitest";
import { runCommand } from "../pipeline/commands/program.js";
import { digestsOf, formatSums } from "../pipeline/release/checksums.js";
import { listFiles } from "../pipeline/release/folder.js";
import { keySpelling, spellOptionsWith } from "../pipeline/util/option-names.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = join(ROOT, "dist/bin/cli.cjs");

/** One table and a few cohorts: about the smallest release that has every kind of life dataset. */
export const SMALL = ["--tables", "dav2004r-1st", "--cohorts", "1964-1966", "--interest", "2.75", "--formats", "csv"];

/** git makes no commit without these. */
export const GIT_USER = {
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.org",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.org",
};

const folders = [];
function newFolder() {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), "tafelwerk-test-"))));
  return folders.at(-1);
}
export const clearScratch = () => void rimrafSync(folders.splice(0));

/** A new folder with these files, which is removed after the file of tests. An object is written as JSON. */
export function scratch(files = {}, dir = newFolder()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    const isData = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(dir, name), isData ? content : JSON.stringify(content, null, 2));
  }
  return dir;
}

const { availableParallelism } = os;

/** A thread starts cold, and takes longer than a small build. So calls work on one, unless their file of tests asks. */
export function useThreads(isOn = true) {
  os.availableParallelism = isOn ? availableParallelism : () => 1;
  syncBuiltinESMExports();
}

let lastCall: Promise<unknown> = Promise.resolve();

/** Runs the command in this process, which is several times quicker than `tafelwerk`. Calls take their turn. */
export function command(args, { cwd = "." } = {}) {
  const call = lastCall.then(() => runHere(args, cwd));
  lastCall = call.catch(() => {});
  return call;
}

async function runHere(args, cwd) {
  const [before, { argv }, { writeSync }] = [process.cwd(), process, fs];
  const printed = { 1: "", 2: "" };
  const spies = [
    vi.spyOn(v8, "setFlagsFromString").mockReturnValue(),
    vi.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, ...more) => {
      if (!(descriptor in printed)) return writeSync(descriptor, bytes, ...more);
      printed[descriptor] += bytes;
      return bytes.length;
    }),
  ];
  syncBuiltinESMExports();
  process.chdir(cwd);
  process.argv = [process.execPath, CLI, ...args.map(String)];
  try {
    return { status: await runCommand(), stdout: printed[1], stderr: printed[2] };
  } finally {
    process.argv = argv;
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
    spellOptionsWith(keySpelling);
  }
}

/** Starts the command as a user does. */
export function tafelwerk(args, { cli = CLI, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Builds a release that must pass, and gives its folder. */
export async function built(args, config?, files = {}) {
  const dir = scratch({ ...files, ...(config && { "release.json": config }) });
  const result = await command(["build", ...(config ? ["--config", "release.json"] : []), ...args], { cwd: dir });
  expect(result.status, result.stderr).toBe(0);
  return join(dir, "out");
}

/** Bad input: exit 2, and one message without a stack trace. */
export function expectRefusal({ status, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(2);
}

export const text = (...path) => readFileSync(join(...path), "utf8");
export const json = (...path) => JSON.parse(text(...path));

export function parseRows(csv, delimiter = ",") {
  const [header, ...lines] = csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(delimiter));
  return lines.map((cells) => Object.fromEntries(header.map((name, c) => [name, cells[c]])));
}
export const rows = (...path) => parseRows(text(...path));

const hashOf = (file) => createHash("sha256").update(readFileSync(file)).digest("hex");
export const hashes = (dir) => Object.fromEntries(listFiles(dir).map((path) => [path, hashOf(join(dir, path))]));

const contentOf = (dir) => Object.fromEntries(listFiles(dir).map((path) => [path, readFileSync(join(dir, path))]));

export const copyOf = (dir) => scratch(contentOf(dir), join(scratch(), "out"));

export function edit(file, from, to) {
  const before = readFileSync(file, "latin1");
  const after = before.replace(from, to);
  expect(after, `${from} is not in ${file}`).not.toBe(before);
  writeFileSync(file, after, "latin1");
}

/** Makes every checksum fit the files again, so that only their content can give a change away. */
export function reseal(dir) {
  const manifest = json(dir, "manifest.json");
  const now = hashes(dir);
  for (const path of Object.keys(manifest.artifacts)) manifest.artifacts[path] = now[path];
  scratch({ "manifest.json": manifest, DIGESTS: digestsOf(manifest.artifacts) }, dir);
  for (const path of ["manifest.json", "DIGESTS"]) now[path] = hashOf(join(dir, path));
  scratch({ SHA256SUMS: formatSums(Object.entries(now).filter(([path]) => path !== "SHA256SUMS")) }, dir);
}

/** A copy of the compiled command, whose sources and code a test may damage. */
export function copyOfTool() {
  const dir = scratch({ "package.json": text(ROOT, "package.json") });
  for (const part of ["dist/bin", "dist/thread", "dist/validators", "sources"])
    scratch(contentOf(join(ROOT, part)), join(dir, part));
  symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
  return dir;
}

/** Changes the code of a copy of the command, in whichever of its files that code is. */
export function editCommand(dir, from, to) {
  const files = listFiles(join(dir, "dist/bin")).map((name) => join(dir, "dist/bin", name));
  edit(files.find((file) => text(file).replace(from, to) !== text(file)) ?? files[0], from, to);
}

const notice = (words) => process.stderr.write(`SKIPPED: ${words}\n`);

/** The path of the first of these programs that is installed. Without one the tests are skipped, or fail in CI. */
export function program(what, ...names) {
  const path = names.map((name) => spawnSync("which", [name], { encoding: "utf8" }).stdout?.trim()).find(Boolean);
  if (!path && process.env.CI) throw new Error(`${names[0]} is not installed, and CI must run ${what}`);
  if (!path) notice(`${what}, because ${names[0]} is not installed.`);
  return path;
}

/** The folder of third-party tables, which are not ours to ship. */
export function outside(what) {
  if (!process.env.TAFELWERK_OUTSIDE) notice(`${what}, because TAFELWERK_OUTSIDE is not set.`);
  return process.env.TAFELWERK_OUTSIDE;
}

/** An invented table by Gompertz's law, for the ages from 0 to `last`. */
export const invented = (last = 100) =>
  Array.from({ length: last + 1 }, (_, age) => [
    age,
    ...[4e-5, 2e-5].map((level) => (2e-4 + level * 1.095 ** age).toFixed(6)),
  ]);
export const csvOf = (table, header = "age,male,female") => `${[header, ...table].join("\n")}\n`;
