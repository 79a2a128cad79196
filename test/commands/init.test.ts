import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { init } from "../../pipeline/api/init.js";
import { CLI, command, edit, expectRefusal, hashes, json, ROOT, scratch, tafelwerk, text } from "../support.js";
import { cloneOf, commandsOf, commitAll, git, JOB_FILES, runJob } from "./jobs.js";

const BIN = "node_modules/.bin/tafelwerk";
const TARBALL = `vendor/tafelwerk-${json(ROOT, "package.json").version}.tgz`;
/** With the tool on a server, no tarball has to be made. Nothing here installs it. */
const ON_SERVER = { "package.json": { dependencies: { tafelwerk: "git+https://example.org/tafelwerk.git" } } };

test("a project holds the tool itself, and no path of this machine", () => {
  const dir = join(scratch(), "new", "tafeln");
  const { status, stdout } = tafelwerk(["init", dir]);
  expect([status, stdout.includes("\n  npm install\n")]).toEqual([0, true]);
  expect(json(dir, "package.json").dependencies).toEqual({ tafelwerk: `file:${TARBALL}` });
  for (const path of Object.keys(hashes(dir))) {
    const content = path === TARBALL ? gunzipSync(readFileSync(join(dir, path))).toString() : text(dir, path);
    expect(
      [dir, ROOT, "npx tafelwerk "].filter((words) => content.includes(words)),
      path,
    ).toEqual([]);
    expect(stdout).toContain(`  ${path}\n`);
  }
  const unpacked = scratch();
  expect(spawnSync("tar", ["-xzf", join(dir, TARBALL)], { cwd: unpacked }).status).toBe(0);
  for (const folder of ["dist", "schemas"])
    expect(hashes(join(unpacked, "package", folder))).toEqual(hashes(join(ROOT, folder)));
  expect(json(unpacked, "package/package.json").scripts).toBeUndefined();
});

test("it overwrites nothing, and says what the files that it left alone lack", async () => {
  const dir = scratch({
    "release.json": "mine",
    ".gitignore": "node_modules/\r\nout/\r\n",
    ".gitlab-ci.yml": "mine",
    "package.json": { dependencies: { tafelwerk: "file:../tafelwerk.tgz" } },
  });
  const before = hashes(dir);
  symlinkSync("nowhere", join(dir, "README.md"));
  const { stdout, stderr } = await command(["init", "--ci", "gitlab"], { cwd: dir });
  expect(existsSync(join(dir, "nowhere"))).toBe(false);
  scratch({ nowhere: "" }, dir);
  const after = hashes(dir);
  expect(after).toMatchObject(before);
  expect(stdout).toContain(
    "already:\n  release.json\n  README.md\n  .gitignore\n  .gitlab-ci.yml\n  package.json\nNext",
  );
  expect(stdout).toContain(`npm install ./${TARBALL}\n`);
  expect(stderr).toMatch(
    /Add them: jobs\/, \.\*\.tafelwerk\/, junit.xml.*\n.*does not run tafelwerk.*\n.*package.json names no/,
  );
  expect([init(dir, { ci: "gitlab" }).written, hashes(dir)]).toEqual([[], after]);
});

test.each([
  ["git+ssh://git@example.org/tafelwerk.git#v1", false],
  ["file:tool.tgz", false],
  ["file:missing.tgz", true],
  ["git+file:///somewhere/tafelwerk", true],
  ["^1.0.0", true],
])("with the tool from %s, a clone needs the tarball: %s", (source, isNeeded) => {
  const dir = scratch({ "package.json": { devDependencies: { tafelwerk: source } }, "tool.tgz": "", [TARBALL]: "" });
  expect(init(dir).next[0]).toBe(isNeeded ? `npm install ./${TARBALL}` : "npm install");
});

test("a job below the top of a repository gets a warning, and none is written on request", () => {
  const top = scratch({ ".git/HEAD": "", "a/package.json": ON_SERVER["package.json"] });
  const { written, warnings } = init(join(top, "a"), { ci: "none" });
  expect([written.filter((path) => /yml|vendor/.test(path)), warnings]).toEqual([[], []]);
  expect(init(join(top, "a")).warnings).toEqual([expect.stringContaining("runs only at the top of a repository")]);
});

test("bad input is refused, and leaves nothing behind", async () => {
  const cwd = scratch({ file: "", "r/manifest.json": "", "r/DIGESTS": "", "r/SHA256SUMS": "", "j/package.json": "{" });
  expectRefusal(await command(["init", "file"], { cwd }), /not a folder/);
  expectRefusal(await command(["init", "r"], { cwd }), /inside the release/);
  expectRefusal(await command(["init", "j"], { cwd }), /package.json, line 1: this is not valid JSON/);
  expect(() => init(cwd, { ci: "git-lab" })).toThrow('Did you mean "gitlab"?');
  expect(Object.keys(hashes(cwd))).toHaveLength(5);
  // The last file cannot be written.
  const blocked = scratch();
  symlinkSync("nowhere", join(blocked, "vendor"));
  expectRefusal(await command(["init", blocked]), /vendor/);
  expect(readdirSync(blocked)).toEqual(["vendor"]);
});

describe.each(Object.keys(JOB_FILES))("the job for %s", (ci) => {
  const project = scratch(ON_SERVER);

  /**
   * This checkout stands in for `npm ci`, which test/package.test.ts runs.
   * Unless `isAllInShell`, the first steps, which only start the command, are calls.
   */
  async function job({ tag = undefined, cloneFlags = [], isAllInShell = false } = {}) {
    const clone = cloneOf(project, ...cloneFlags);
    const [install, ...commands] = commandsOf(clone, ci);
    expect(install).toBe("npm ci");
    mkdirSync(join(clone, "node_modules/.bin"), { recursive: true });
    symlinkSync(CLI, join(clone, BIN));
    while (!isAllInShell && commands[0].startsWith(BIN)) {
      const { status, stderr } = await command(commands.shift().split(" ").slice(1), { cwd: clone });
      expect(status, stderr).toBe(0);
    }
    return { clone, ...runJob(clone, ci, { commands, tag }) };
  }
  function changesOf({ clone, status, log, summary }) {
    expect(status, log).toBe(0);
    expect(text(clone, "junit.xml")).toMatch(/<testsuites [^>]*failures="0"/);
    expect(git(clone, "status", "--porcelain")).toBe("");
    if (ci === "github") expect(summary).toBe(text(clone, "changes.md"));
    return text(clone, "changes.md");
  }

  test("passes on the first commit, and says that it compared nothing", async () => {
    init(project, { ci });
    edit(join(project, "release.json"), '"dav2004r-1st", ', "");
    git(project, "init", "--quiet");
    commitAll(project);
    git(project, "tag", "no-release");
    const result = await job({ isAllInShell: true });
    expect(changesOf(result)).toMatch(/^Nothing was compared/);
    expect(json(result.clone, "out/manifest.json").config.mainframe.controlLibrary).toBeUndefined();
    expect(text(result.clone, "jobs/test/LOAD.jcl")).toMatch(/DSN=TEST\.TAFEL\.R[0-9A-F]{7}\.CNTL/);
    expect(text(result.clone, "jobs/production/LOAD.jcl")).toContain("DSN SYSTEM(DB2P)");
  });

  test("finds no difference without a change", async () => {
    // From here on the project has no report, whose plots are slow to load.
    edit(join(project, "release.json"), ', "html"', "");
    commitAll(project);
    git(project, "tag", "release-1");
    expect(changesOf(await job())).toMatch(/^## No difference.*fingerprint (`.+`)\n.*fingerprint \1/s);
  });

  test("passes with a change and shows it, even on a new tag in a shallow clone", async () => {
    edit(join(project, "tables/example.csv"), /^70,0\.02/m, "70,0.03");
    commitAll(project);
    git(project, "tag", "--annotate", "--message", "signed", "release-2");
    expect(changesOf(await job({ tag: "release-2", cloneFlags: ["--depth", "1", "--no-tags"] }))).toMatch(
      /^## The content differs.*Old: `release-1`.*male, age 70: 0\.02\d+ → 0\.03.*### Prices/s,
    );
  });

  test("fails if the last release cannot be built", async () => {
    edit(join(project, "release.json"), '"0.9"', '"much"');
    commitAll(project);
    git(project, "tag", "release-3");
    git(project, "revert", "--no-edit", "HEAD");
    expect(await job()).toMatchObject({ status: 1, log: expect.stringContaining("release-3:release.json, line 14") });
  });
});
