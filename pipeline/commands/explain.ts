import { explain } from "../api/explain.js";
import { explanationLines } from "../build/explain/text.js";
import type { ExplainQuery } from "../build/options.js";
import { type ExitCode, print, printJson } from "./terminal.js";

export async function explainCommand(
  file: string,
  { json, ...query }: ExplainQuery & { json?: boolean },
): Promise<ExitCode> {
  const explanation = await explain(file, query);
  if (json) printJson(explanation);
  else print(...explanationLines(explanation));
  return explanation.ok ? 0 : 1;
}
