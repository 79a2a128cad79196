import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, readdirSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build, openTables, valueContracts } from "../../pipeline/index.js";
import { readInput } from "../../pipeline/readers/formats/files.js";
import { parseJson, withoutComments } from "../../pipeline/readers/formats/json.js";
import { asCall } from "../../pipeline/readers/formats/run-files.js";
import { openStaging } from "../../pipeline/release/staging.js";
import { fileOutput, writeWhole } from "../../pipeline/release/target.js";
import { command, expectRefusal, hashes, ROOT, scratch, text } from "../support.js";

const RATES = "age,male,female\n90,0.1,0.1\n91,0.5,0.4\n92,1,1\n";
const project = () =>
  scratch({
    "c.json": JSON.stringify({ descriptors: ["a.json", { id: "b", base: { file: "unused.csv" } }] }),
    "a.json": JSON.stringify({ id: "a", base: { file: "a.csv" } }),
    "a.csv": RATES,
    "unused.csv": RATES,
    "in.csv": "table,sex,age,interest\na,male,90,1\n",
  });
const modeOf = (...path) => statSync(join(...path)).mode & 0o777;

test("a result replaces no input of its tables, by any name", async () => {
  const dir = project();
  symlinkSync("a.csv", join(dir, "soft.csv"));
  linkSync(join(dir, "a.csv"), join(dir, "hard.csv"));
  const before = hashes(dir);
  const tables = await openTables({ config: join(dir, "c.json"), tables: ["a"] });
  for (const name of ["c.json", "a.json", "./a.csv", "unused.csv", "in.csv", "soft.csv", "hard.csv"])
    await expect(valueContracts(tables, join(dir, "in.csv"), { out: `${dir}/${name}` })).rejects.toThrow(/the input/);
  expectRefusal(
    await command("value --contracts in.csv --config c.json --out a.csv".split(" "), { cwd: dir }),
    /--out: .*a.csv/,
  );
  expect(hashes(dir)).toEqual(before);
});

test("a release is rebuilt after it was read, but not from a file inside it", async () => {
  const dir = project();
  const options = { config: join(dir, "c.json"), tables: ["a"], formats: ["csv"], out: join(dir, "out") };
  await build(options);
  const tables = await openTables({ release: options.out });
  linkSync(join(dir, "out/manifest.json"), join(dir, "hard.csv"));
  await expect(valueContracts(tables, join(dir, "in.csv"), { out: join(dir, "hard.csv") })).rejects.toThrow(
    /the input/,
  );
  expect((await build(options)).published).toBe(true);
  scratch({ "a.json": JSON.stringify({ id: "a", base: { file: "out/inputs/a/base.csv" } }) }, dir);
  await expect(build(options)).rejects.toThrow(/holds the input/);
});

test("an input that is read late counts, and that of another call does not", async () => {
  const file = join(project(), "a.csv");
  const late = asCall(async () => {
    const output = fileOutput(file, "out");
    await asCall(async () => readInput(file));
    output.write("lost");
    readInput(file);
    expect(output.close).toThrow(/write over the input/);
    output.discard();
    return {};
  });
  await late;
  expect(text(file)).toBe(RATES);
});

test("a partial file is private, and the finished one has the usual mode or the earlier one", () => {
  const dir = scratch({ usual: "", earlier: "" });
  chmodSync(join(dir, "earlier"), 0o640);
  for (const [name, mode] of [
    ["new", modeOf(dir, "usual")],
    ["earlier", 0o640],
  ]) {
    const output = fileOutput(join(dir, name), "out");
    expect(
      modeOf(
        dir,
        readdirSync(dir).find((each) => each.endsWith(".partial")),
      ),
    ).toBe(0o600);
    output.close();
    expect(modeOf(dir, name)).toBe(mode);
  }
});

test("the next run removes what a killed one left, and not what a living one writes", () => {
  const [silent, busy] = ["x.00000000-1-1-00000000.partial", "y.00000000-1-1-00000000.partial"];
  const dir = scratch({ [silent]: "", [busy]: "", "mine.partial": "" });
  const living = fileOutput(join(dir, "out.csv"), "out");
  const script = `(await import("${ROOT}dist/release/target.js")).fileOutput("out.csv", ""); process.kill(process.pid, "SIGKILL")`;
  const { pid } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd: dir });
  expect(readdirSync(dir)).toHaveLength(5);
  scratch({ [`out.csv.${pid}.partial`]: "" }, dir);
  utimesSync(join(dir, silent), 0, 0);
  writeWhole(join(dir, "out.csv"), "out", "");
  living.close();
  expect(readdirSync(dir).sort()).toEqual(["mine.partial", "out.csv", busy]);
});

test("a private folder gets the usual mode when it is published", async () => {
  const dir = scratch({ "usual/file": "" });
  const staging = await openStaging(join(dir, "study"), () => {}, 0o700);
  expect(modeOf(staging.dir)).toBe(0o700);
  staging.publish();
  staging.close();
  expect(modeOf(dir, "study")).toBe(modeOf(dir, "usual"));
});

test("a syntax error is blamed on a comment only if it is one", () => {
  expect(() => parseJson("c", withoutComments('// ok\n{"a": 1,}'))).toThrow(/line 2: (?!.*comment)/);
  expect(() => parseJson("c", withoutComments("{ /* open }"))).toThrow(/never ends/);
  expect(() => parseJson("c", "{} // no")).toThrow(/takes no comments/);
});
