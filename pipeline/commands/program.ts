// Each command is declared in usage.ts, and loads its code only when it runs.

import { Command, CommanderError } from "commander";
import { asCommand } from "../readers/formats/run-files.js";
import { asInputError, CheckFailed, InputError } from "../util/errors.js";
import { spellOptionsWith } from "../util/option-names.js";
import { checkOptions } from "../util/options.js";
import { shippedPath, TOOL_VERSION } from "../util/package.js";
import { addFlag, flagSpelling, flagsOf, optionsGiven } from "./flags.js";
import { complain, type ExitCode, writeAll } from "./terminal.js";
import { COMMANDS, type Usage } from "./usage.js";

const examples = (lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  tafelwerk ${line}`).join("\n")}`;

function addCommand(program: Command, usage: Usage, done: (status: ExitCode) => void): void {
  const command = program.command(usage.name).description(usage.description);
  const flags = flagsOf(usage.options);
  for (const [name, help, fallback] of usage.arguments ?? []) command.argument(name, help, fallback);
  for (const flag of flags) addFlag(command, flag);
  command.addHelpText("after", `${usage.sample ?? ""}${examples(usage.examples)}`).action(async () => {
    // A reader may name an option of another command, as when a build reads a file that `import` can look into.
    spellOptionsWith(flagSpelling([...flags, ...COMMANDS.flatMap(({ options }) => flagsOf(options))]));
    const options = checkOptions(optionsGiven(command, flags), usage.options);
    done(await asCommand(() => usage.run(options, ...command.processedArgs)));
  });
}

export function createProgram(done: (status: ExitCode) => void = () => {}): Command {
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
      `${examples(["build", "verify out", "diff old out", "value --help"])}\n\nExit status: 0 fine; 1 a check failed, or releases differ; 2 bad input.\nNew here? Read ${shippedPath("docs/tutorial.md")}`,
    );
  for (const usage of COMMANDS) addCommand(program, usage, done);
  return program;
}

/** Turns whatever went wrong into one message and an exit status. */
function reported(thrown: unknown): number {
  const error = asInputError(thrown);
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isBadInput = error instanceof InputError;
  const hasFailed = error instanceof CheckFailed;
  // A bug is not the user's fault, and not a verdict on a release either: the trace is for the bug report.
  const trace = error instanceof Error ? error.stack : error;
  try {
    complain(`tafelwerk: ${isBadInput || hasFailed ? error.message : `internal error. Please report it.\n${trace}`}`);
  } catch {
    // Standard error is what failed, so the exit status must say it alone.
  }
  return hasFailed ? 1 : isBadInput ? 2 : 3;
}

/** Runs the command that the process was started with, and gives its exit status. */
export function runCommand(): Promise<number> {
  let status: ExitCode = 0;
  const program = createProgram((given) => {
    status = given;
  });
  return program.parseAsync().then(() => status, reported);
}
