#!/usr/bin/env node
import { runCommand } from "./commands/program.js";

// Once all is written there is no need to wait while Node takes its heap apart.
process.once("beforeExit", () => process.exit());

void runCommand().then((status) => {
  process.exitCode = status;
});
