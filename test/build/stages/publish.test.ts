import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, mkdtempSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rimrafSync } from "rimraf";
import { expect, onTestFinished, test } from "vitest";
import { built, CLI, expectRefusal, hashes, json, SMALL, scratch, tafelwerk, text } from "../../support.js";

const LONG = ["--tables", "dav2004r-1st", "--interest", "1,2,3", "--formats", "csv"];
const buildInto = (out, options?) => tafelwerk(["build", ...SMALL, "--out", out], options);

/** A build that is held still in the middle of writing. */
async function halfway(out) {
  const child = spawn(process.execPath, [CLI, "build", ...LONG, "--out", out], { stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = once(child, "exit");
  while (!existsSync(join(dirname(out), ".out.tafelwerk/new/tables")) && child.exitCode === null) await sleep(2);
  child.kill("SIGSTOP");
  return { child, ended };
}

function expectRecovery(out) {
  expect(buildInto(out).status).toBe(0);
  expect(readdirSync(dirname(out))).toEqual(["out"]);
}

test("a killed build leaves the release whole, and the next one clears the litter", async () => {
  const out = await built(SMALL);
  const before = hashes(out);
  const { child, ended } = await halfway(out);
  child.kill("SIGKILL");
  await ended;
  expect(hashes(out)).toEqual(before);
  expect(readdirSync(dirname(out))).toContain(".out.tafelwerk");
  expectRecovery(out);
});

test.each([1, 2, 3])("a build killed after rename %i of the swap loses no release", async (n) => {
  const out = await built(SMALL);
  const before = hashes(out);
  const hook = `const fs = require("node:fs"), rename = fs.renameSync; let n = 0;
    fs.renameSync = (a, b) => { rename(a, b); if (++n === ${n}) process.kill(process.pid, "SIGKILL"); };`;
  const preload = join(scratch({ "hook.cjs": hook }), "hook.cjs");
  expect(
    spawnSync(process.execPath, ["-r", preload, CLI, "build", ...SMALL, "--decimals", "9", "--out", out]).signal,
  ).toBe("SIGKILL");
  // Even a build that fails first puts the release back.
  expect(
    spawnSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, CLI, "build", ...SMALL, "--out", out])
      .status,
  ).toBe(2);
  if (n === 1) expect(hashes(out)).toEqual(before);
  else expect(json(out, "manifest.json").config.decimals).toBe(9);
  expect(tafelwerk(["verify", out]).status).toBe(0);
  expectRecovery(out);
});

test("a build that cannot write any more leaves the release whole", async () => {
  const out = await built(SMALL);
  const before = hashes(dirname(out));
  const result = spawnSync(
    "sh",
    ["-c", 'ulimit -f 16; exec "$@"', "sh", process.execPath, CLI, "build", ...LONG, "--out", out],
    { encoding: "utf8" },
  );
  expectRefusal(result, /out: the file is larger than this system allows/);
  expect(hashes(dirname(out))).toEqual(before);
});

test.runIf(existsSync("/dev/full"))("a full disk is named as the cause", async () => {
  const out = await built(SMALL);
  const before = hashes(dirname(out));
  const hook = `const fs = require("node:fs"), write = fs.writeFileSync;
    fs.writeFileSync = (file, ...rest) => write(String(file).endsWith("1965-R.csv") ? "/dev/full" : file, ...rest);`;
  const env = { ...process.env, NODE_OPTIONS: `-r ${join(scratch({ "hook.cjs": hook }), "hook.cjs")}` };
  expectRefusal(buildInto(out, { env }), /the disk is full/);
  expect(hashes(dirname(out))).toEqual(before);
});

test("a second build on one target is refused, through a link too, and the first ends well", async () => {
  const out = await built(SMALL);
  const link = join(scratch(), "link");
  symlinkSync(out, link);
  const { child, ended } = await halfway(out);
  expectRefusal(buildInto(out), /another build \(process \d+\) is writing/);
  expectRefusal(buildInto(link), /another build/);
  child.kill("SIGCONT");
  expect(await ended).toEqual([0, null]);
  expect(json(out, "manifest.json").tables[0].interest).toHaveLength(3);
});

test("builds that start together do not mix", async () => {
  const out = join(scratch(), "out");
  const start = (places) =>
    once(
      spawn(process.execPath, [CLI, "build", ...SMALL, "--decimals", places, "--out", out], { stdio: "ignore" }),
      "exit",
    );
  const statuses = (await Promise.all(["8", "9", "10", "11"].map(start))).map(([status]) => status);
  expect(statuses).toContain(0);
  expect(statuses.filter((status) => status !== 0 && status !== 2)).toEqual([]);
  expect(tafelwerk(["verify", out]).status).toBe(0);
});

test("a file added while the build runs is kept", async () => {
  const out = await built(SMALL);
  const { child, ended } = await halfway(out);
  scratch({ "signed.txt": "yes" }, out);
  child.kill("SIGCONT");
  expect(await ended).toEqual([2, null]);
  expect(text(out, "signed.txt")).toBe("yes");
});

test("a link stays a link, also one to another file system or to nothing yet", () => {
  const other = existsSync("/dev/shm") ? mkdtempSync("/dev/shm/tafelwerk-test-") : scratch();
  onTestFinished(() => void rimrafSync(other));
  const link = join(scratch(), "out");
  symlinkSync(join(other, "release"), link);
  expect([buildInto(link).status, buildInto(link).status]).toEqual([0, 0]);
  expect([lstatSync(link).isSymbolicLink(), statSync(link).isDirectory()]).toEqual([true, true]);
  expect(readdirSync(other)).toEqual(["release"]);
});

test.each([
  ["other files", () => scratch({ "thesis.docx": "x" }), /not empty and is not a release/],
  ["another tool's manifest", () => scratch({ "manifest.json": { name: "app" } }), /not empty and is not a release/],
  [
    "a release with a file added",
    async () => scratch({ "tables/notes.txt": "x" }, await built(SMALL)),
    /would delete files that were added .*tables\/notes.txt/,
  ],
])("a folder with %s is refused and left alone", async (_, make, message) => {
  const out = await make();
  const before = hashes(out);
  expectRefusal(buildInto(out), message);
  expect(hashes(out)).toEqual(before);
});

test("a file, and the working folder, are refused", () => {
  const cwd = scratch({ file: "x" });
  expectRefusal(buildInto("file", { cwd }), /this is a file/);
  expectRefusal(buildInto("file/out", { cwd }), /not a folder/);
  expectRefusal(buildInto(".", { cwd }), /you are working in this one/);
});
