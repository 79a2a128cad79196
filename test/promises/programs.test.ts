import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, text } from "../support.js";

const STRICT = ["--strict", "--noUncheckedIndexedAccess", "--module", "nodenext", "--target", "es2023"];

/** Compiles one of the programs beside this file against the compiled package, and gives the lines that it prints. */
function printedBy(name, ...flags) {
  const cwd = scratch({
    "package.json": { type: "module" },
    "rates.csv": "age,qx\n0,4\n1,500\n2,1000\n",
    "program.ts": text(ROOT, "test/promises", name),
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/tafelwerk"));
  const run = (command, ...args) => {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
    return stdout.trimEnd().split("\n");
  };
  run(join(ROOT, "node_modules/.bin/tsc"), ...STRICT, "--skipDefaultLibCheck", ...flags, "program.ts");
  return run(process.execPath, "program.js");
}

test("a program of version 1.0 compiles and runs", () =>
  expect(printedBy("program-1.0.ts")).toEqual([
    "true dav2004r-1st true",
    "true 0 0 true",
    "false changed decimals true",
    "0.0047981510 0.40946662 0",
    "true 0.004 0.500 1.000",
    "true 1.645",
  ]));

test("the shapes of version 1.0 compile under their condition", () =>
  expect(printedBy("shapes-1.0.ts", "--customConditions", "tafelwerk-1.0")).toEqual(["dav2004r-b20 0 1"]));

test("a program of version 1.1 compiles and runs", () =>
  expect(printedBy("program-1.1.ts")).toEqual([
    "true true 0.0039795006",
    "true true 0",
    "q",
    "true 0",
    "0 true",
    "dav2004r-2nd haus",
    "true",
  ]));

test("a recipe of one sex compiles, beside a reader of both", () =>
  expect(printedBy("recipe-sexes.ts")).toEqual(["men men.csv women.csv"]));
