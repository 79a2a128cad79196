// The commands. Each has its flags in usage/, and loads its code only when it runs.
import { Command } from "commander";
import { spellOptionsWith } from "../util/option-names.js";
import { TOOL_VERSION } from "../util/package.js";
import { flagSpelling } from "./flags.js";
import { writeAll } from "./terminal.js";
import { addAudit } from "./usage/audit.js";
import { addBuild } from "./usage/build.js";
import { addDerive } from "./usage/derive.js";
import { addDiff } from "./usage/diff.js";
import { addExample } from "./usage/example.js";
import { addExplain } from "./usage/explain.js";
import { addImport } from "./usage/import.js";
import { addInit } from "./usage/init.js";
import { addList } from "./usage/list.js";
import { examples } from "./usage/shared.js";
import { addStudy } from "./usage/study.js";
import { addValue } from "./usage/value.js";
import { addVerify } from "./usage/verify.js";

const COMMANDS: ((program: Command) => void)[] = [
  addInit,
  addBuild,
  addVerify,
  addList,
  addExplain,
  addDiff,
  addImport,
  addAudit,
  addValue,
  addStudy,
  addDerive,
  addExample,
];

export function createProgram(): Command {
  const program = new Command("tafelwerk")
    .description("Builds verified actuarial tables for policy systems.")
    .version(TOOL_VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => writeAll(1, text),
      writeErr: (text) => writeAll(2, text),
      outputError: (text, write) => write(text.replace(/^error: /, "tafelwerk: ")),
    })
    .showHelpAfterError("See --help.")
    .addHelpText(
      "after",
      `${examples("build", "verify out", "diff old out", "value --help")}\n\nExit status: 0 fine; 1 a check failed, or releases differ; 2 bad input.`,
    );
  program.hook("preSubcommand", (_, command) =>
    spellOptionsWith(
      flagSpelling({
        columns: "column",
        causes: "cause",
        "reference.table": "reference",
        "reference.basis": "reference-basis",
        "reference.interest": "reference-interest",
        ...(command.name() === "study" && { tables: "table" }),
      }),
    ),
  );
  for (const add of COMMANDS) add(program);
  return program;
}
