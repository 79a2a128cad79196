#!/usr/bin/env node
// Runs a command, and turns whatever goes wrong into one message and an exit status.
import { CommanderError } from "commander";
import { createProgram } from "./commands/program.js";
import { complain } from "./commands/terminal.js";
import { asInputError, CheckFailed, InputError } from "./util/errors.js";

function report(thrown: unknown): void {
  const error = asInputError(thrown);
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  const isBadInput = error instanceof InputError;
  const hasFailed = error instanceof CheckFailed;
  process.exitCode = hasFailed ? 1 : isBadInput ? 2 : 3;
  // A bug is not the user's fault, and not a verdict on a release either: the trace is for the bug report.
  const trace = error instanceof Error ? error.stack : error;
  try {
    complain(`tafelwerk: ${isBadInput || hasFailed ? error.message : `internal error. Please report it.\n${trace}`}`);
  } catch {
    // Standard error is what failed, so the exit status must say it alone.
  }
}

// Once all is written there is no need to wait while Node takes its heap apart.
process.once("beforeExit", () => process.exit());

createProgram().parseAsync().catch(report);
