import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, mkdtempSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { rimrafSync } from "rimraf";
import { expect, onTestFinished, test } from "vitest";
import { built, CLI, command, expectRefusal, hashes, json, scratch, tafelwerk, text } from "../../support.js";

const PERIOD = ["--tables", "destatis2003-05", "--interest", "2.75", "--formats", "csv"];
const buildInto = (out, options?) => command(["build", ...PERIOD, "--out", out], options);
const preload = (hook) => join(scratch({ "hook.cjs": `const fs = require("node:fs"); ${hook}` }), "hook.cjs");

/** A build with 9 decimals that is held still in the middle of writing, until its input ends. */
async function halfway(out) {
  const hook = preload(`const write = fs.writeFileSync;
    fs.writeFileSync = (file, ...rest) => {
      write(file, ...rest);
      if (/tables.*female.csv$/.test(file)) fs.writeSync(1, "held"), fs.readSync(0, Buffer.alloc(1));
    };`);
  const args = ["-r", hook, CLI, "build", ...PERIOD, "--decimals", "9", "--out", out];
  const child = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "ignore"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = once(child, "exit");
  expect(String(await Promise.race([once(child.stdout, "data"), ended]))).toBe("held");
  return { child, ended };
}

/** A build whose files may have 8 blocks each. */
const buildWithLimit = (out) =>
  spawnSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, CLI, "build", ...PERIOD, "--out", out], {
    encoding: "utf8",
  });

async function expectRecovery(out) {
  expect((await buildInto(out)).status).toBe(0);
  expect(readdirSync(dirname(out))).toEqual(["out"]);
}

test("a killed build leaves the release whole, and the next one clears the litter", async () => {
  const out = await built(PERIOD);
  const before = hashes(out);
  const { child, ended } = await halfway(out);
  child.kill("SIGKILL");
  await ended;
  expect(hashes(out)).toEqual(before);
  expect(readdirSync(dirname(out))).toContain(".out.tafelwerk");
  await expectRecovery(out);
});

test.each([1, 2, 3])("a build killed after rename %i of the swap loses no release", async (n) => {
  const out = await built(PERIOD);
  const before = hashes(out);
  const hook = preload(`const rename = fs.renameSync; let n = 0;
    fs.renameSync = (a, b) => { rename(a, b); if (++n === ${n}) process.kill(process.pid, "SIGKILL"); };`);
  const args = ["-r", hook, CLI, "build", ...PERIOD, "--decimals", "9", "--out", out];
  expect(spawnSync(process.execPath, args).signal).toBe("SIGKILL");
  // Even a build that fails first puts the release back.
  expect(buildWithLimit(out).status).toBe(2);
  if (n === 1) expect(hashes(out)).toEqual(before);
  else expect(json(out, "manifest.json").config.decimals).toBe(9);
  expect((await command(["verify", out])).status).toBe(0);
  await expectRecovery(out);
});

test("a build that cannot write any more leaves the release whole", async () => {
  const out = await built(PERIOD);
  const before = hashes(dirname(out));
  expectRefusal(buildWithLimit(out), /out: the file is larger than this system allows/);
  expect(hashes(dirname(out))).toEqual(before);
});

test.runIf(existsSync("/dev/full"))("a full disk is named as the cause", async () => {
  const out = await built(PERIOD);
  const before = hashes(dirname(out));
  const hook = preload(`const write = fs.writeFileSync;
    fs.writeFileSync = (file, ...rest) => write(/commutation.*male.csv$/.test(file) ? "/dev/full" : file, ...rest);`);
  const env = { ...process.env, NODE_OPTIONS: `-r ${hook}` };
  expectRefusal(tafelwerk(["build", ...PERIOD, "--out", out], { env }), /the disk is full/);
  expect(hashes(dirname(out))).toEqual(before);
});

test("a second build on one target is refused, through a link too, and the first ends well", async () => {
  const out = await built(PERIOD);
  const link = join(scratch(), "link");
  symlinkSync(out, link);
  const { child, ended } = await halfway(out);
  expectRefusal(await buildInto(out), /another build \(process \d+\) is writing/);
  expectRefusal(await buildInto(link), /another build/);
  child.stdin.end();
  expect(await ended).toEqual([0, null]);
  expect(json(out, "manifest.json").config.decimals).toBe(9);
});

test("builds that start together do not mix", async () => {
  const out = join(scratch(), "out");
  const start = (places) =>
    once(
      spawn(process.execPath, [CLI, "build", ...PERIOD, "--decimals", places, "--out", out], { stdio: "ignore" }),
      "exit",
    );
  const statuses = (await Promise.all(["8", "9", "10", "11"].map(start))).map(([status]) => status);
  expect(statuses).toContain(0);
  expect(statuses.filter((status) => status !== 0 && status !== 2)).toEqual([]);
  expect((await command(["verify", out])).status).toBe(0);
});

test("a file added while the build runs is kept", async () => {
  const out = await built(PERIOD);
  const { child, ended } = await halfway(out);
  scratch({ "signed.txt": "yes" }, out);
  child.stdin.end();
  expect(await ended).toEqual([2, null]);
  expect(text(out, "signed.txt")).toBe("yes");
});

test("a link stays a link, also one to another file system or to nothing yet", async () => {
  const other = existsSync("/dev/shm") ? mkdtempSync("/dev/shm/tafelwerk-test-") : scratch();
  onTestFinished(() => void rimrafSync(other));
  const link = join(scratch(), "out");
  symlinkSync(join(other, "release"), link);
  expect([(await buildInto(link)).status, (await buildInto(link)).status]).toEqual([0, 0]);
  expect([lstatSync(link).isSymbolicLink(), statSync(link).isDirectory()]).toEqual([true, true]);
  expect(readdirSync(other)).toEqual(["release"]);
});

test.each([
  ["other files", () => scratch({ "thesis.docx": "x" }), /not empty and is not a release/],
  ["another tool's manifest", () => scratch({ "manifest.json": { name: "app" } }), /not empty and is not a release/],
  [
    "a release with a file added",
    async () => scratch({ "tables/notes.txt": "x" }, await built(PERIOD)),
    /would delete files that were added .*tables\/notes.txt/,
  ],
])("a folder with %s is refused and left alone", async (_, make, message) => {
  const out = await make();
  const before = hashes(out);
  expectRefusal(await buildInto(out), message);
  expect(hashes(out)).toEqual(before);
});

test("a file, and the working folder, are refused", async () => {
  const cwd = scratch({ file: "x" });
  expectRefusal(await buildInto("file", { cwd }), /this is a file/);
  expectRefusal(await buildInto("file/out", { cwd }), /not a folder/);
  expectRefusal(await buildInto(".", { cwd }), /you are working in this one/);
});
