import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, renameSync, statSync, symlinkSync } from "node:fs";
import { dirname, join, win32 } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { listFiles } from "../../pipeline/release/folder.js";
import { isInside, isReservedName, mirrored, pathInside } from "../../pipeline/util/paths.js";
import {
  built,
  CLI,
  command,
  copyOf,
  csvOf,
  edit,
  expectRefusal,
  hashes,
  invented,
  SMALL,
  scratch,
  text,
} from "../support.js";

let release: string;
beforeAll(async () => {
  release = await built(SMALL);
});
const CONTRACTS = `sex,born,age\n${"male,1965,65\n".repeat(400)}`;
const VALUE = "value --table dav2004r-1st --interest 1 --contracts contracts.csv";
const folder = () => scratch({ "table.csv": csvOf(invented()), "contracts.csv": CONTRACTS });
const shell = (line, cwd = folder()) =>
  spawnSync("bash", ["-c", `set -o pipefail; tw() { "${process.execPath}" "${CLI}" "$@"; }; ${line}`], {
    cwd,
    encoding: "utf8",
  });

describe("output that does not arrive", () => {
  const commands = () => ["--help", "list --json", "import table.csv", `verify ${release} --json`, VALUE];

  test("fails the command on a full disk", () => {
    for (const words of commands())
      expectRefusal(shell(`tw ${words} > /dev/full`), /standard output: the disk is full/);
  });

  test("fails the command at a limit on file sizes", () => {
    for (const words of commands())
      expectRefusal(shell(`ulimit -f 1; tw ${words} >> table.csv`), /standard output: the file is larger/);
    expectRefusal(shell("ulimit -f 1; tw import table.csv > cut.csv"), /standard output: the file is larger/);
  });

  test("fails the command when it is the summary on standard error", () =>
    expect(shell(`tw ${VALUE} > result.csv 2> /dev/full`).status).toBe(2));

  test("is no fault when the reader has gone", () =>
    expect(shell("tw list --json | true")).toMatchObject({ status: 0, stderr: "" }));

  test.each([
    ["old.csv", () => `${VALUE} --out old.csv`],
    ["old.html", () => `diff ${release} ${release} --html old.html`],
  ])("leaves %s as it was", (name, words) => {
    const dir = scratch({ [name]: "old" }, folder());
    const before = hashes(dir);
    expectRefusal(shell(`ulimit -f 1; tw ${words()}`, dir), new RegExp(`${name}: the file is larger`));
    expect(hashes(dir)).toEqual(before);
  });
});

test("a file that is replaced keeps its access rights, and a link to it stays", async () => {
  const dir = scratch({ "old.csv": "old" }, folder());
  chmodSync(join(dir, "old.csv"), 0o600);
  symlinkSync("old.csv", join(dir, "link.csv"));
  expect((await command(`${VALUE} --out link.csv`.split(" "), { cwd: dir })).status).toBe(0);
  expect([statSync(join(dir, "old.csv")).mode & 0o777, text(dir, "old.csv").slice(0, 8)]).toEqual([0o600, "sex,born"]);
});

test.each([
  ["a folder of it", "tables", "link/new.html"],
  ["a file of it", "DIGESTS", "link"],
  ["a file that is not there yet", "new.html", "link"],
])("no command writes into a release through a link to %s", async (_, inside, out) => {
  const [dir, before] = [folder(), hashes(release)];
  symlinkSync(join(release, inside), join(dir, "link"));
  for (const words of [`${VALUE} --out`, `diff ${release} ${release} --html`, `build ${SMALL.join(" ")} --out`])
    expectRefusal(await command(`${words} ${out}`.split(" "), { cwd: dir }), /inside the release/);
  expect(hashes(release)).toEqual(before);
});

test.each(["tables/dav2004r-1st/trend.csv", "manifest.json", "commutation"])(
  "a release whose %s is a link does not verify",
  async (path) => {
    const dir = copyOf(release);
    renameSync(join(dir, path), join(dir, "../moved"));
    symlinkSync(join(dir, "../moved"), join(dir, path));
    expect(await command(["verify", dir])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${path}: this is a link`),
    });
  },
);

test.each([".", "tables/dav2004r-1st", ".."])("a release is not rebuilt when %s is write-protected", (path) => {
  const dir = copyOf(release);
  const before = hashes(dir);
  chmodSync(join(dir, path), 0o555);
  // Root may write anywhere, until it gives up that right.
  const asUser = process.getuid() === 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override" : "";
  const result = shell(`${asUser} "${process.execPath}" "${CLI}" build ${SMALL.join(" ")} --out ${dir}`);
  chmodSync(join(dir, path), 0o755);
  expectRefusal(result, `the folder ${join(dir, path)} is write-protected`);
  expect([readdirSync(dirname(dir)), hashes(dir)]).toEqual([["out"], before]);
});

test("a release past the limit is refused with its size", async () => {
  const descriptors = Array.from({ length: 200 }, (_, n) => ({ id: `t${n}`, from: "dav2004r-2nd" }));
  const interest = descriptors.map((_, n) => String(n / 20));
  const cwd = scratch({
    "release.json": { descriptors, tables: descriptors.map(({ id }) => id), interest, cohorts: "1880-2200" },
  });
  // For each table: two sexes and 321 cohorts, with the rates and twice 200 commutation files; the trend and the factors.
  const files = (200 * (2 * 321 * 401 + 2)).toLocaleString("en");
  expectRefusal(await command(["build", "--config", "release.json"], { cwd }), `would have ${files} CSV files`);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

describe("Windows", () => {
  test("paths follow its drives, separators and case", () => {
    expect(pathInside("C:\\Tool\\sources", "c:/tool/sources/dav/base.csv", win32)).toBe("dav/base.csv");
    expect(pathInside("C:\\a", "C:\\a\\..b", win32)).toBe("..b");
    for (const outside of ["D:\\a\\b", "C:\\ab", "\\\\server\\share\\a"])
      expect(isInside("C:\\a", outside, win32)).toBe(false);
    for (const repository of ["D:/work/repo", "\\\\server\\share\\work\\repo"])
      expect(mirrored("C:\\temp", repository, win32)).toBe("C:\\temp\\work\\repo");
  });

  test("every path of a release is one that it allows", async () => {
    const paths = listFiles(
      await built("--cohorts 1965 --interest 2.75 --formats csv,mainframe,xtbml,xlsx".split(" ")),
    );
    expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(paths.length);
    const names = paths.flatMap((path) => path.split("/"));
    expect(names.filter((name) => isReservedName(name) || /[<>:"\\|?*]|[. ]$/.test(name))).toEqual([]);
  });

  test("a reserved id gets a warning", async () => {
    const cwd = scratch({
      "release.json": { descriptors: [{ id: "aux", from: "destatis2003-05" }], tables: ["aux"], formats: ["csv"] },
    });
    expect((await command(["build", "--config", "release.json"], { cwd })).stderr).toMatch(
      /Windows cannot have a folder named aux/,
    );
  });

  test("converted line ends are named as the cause", async () => {
    const dir = copyOf(release);
    edit(join(dir, "tables/dav2004r-1st/trend.csv"), /\n/g, "\r\n");
    expect((await command(["verify", dir])).stderr).toMatch(/line ends alone.*gitattributes/);
  });
});
