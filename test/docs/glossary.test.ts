import { expect, test } from "vitest";
import { createProgram } from "../../pipeline/commands/program.js";
import { ROOT, text } from "../support.js";

test("each flag in the glossary stands in the help of some command", () => {
  const flagsIn = (words) => words.match(/--[a-z][a-z-]*/g);
  const offered = createProgram().commands.flatMap((command) => flagsIn(command.helpInformation()));
  const named = flagsIn(text(ROOT, "docs/glossary.md"));
  expect(named).toContain("--zzr");
  expect(named.filter((flag) => !offered.includes(flag))).toEqual([]);
});
