import { audit } from "../api/audit.js";
import type { CheckResult, Erratum } from "../model/verification.js";
import { count } from "../util/text.js";
import { aligned, complain, type ExitCode, print, printJson } from "./terminal.js";
import { failureLines, totalsLine } from "./verdict.js";

function outcomeOf({ failed, withinTolerance, tolerance }: CheckResult): string {
  if (failed > 0) return `${failed} FAILED`;
  if (withinTolerance === 0) return "exact";
  return tolerance ? `within ${tolerance.units} unit${tolerance.units > 1 ? "s" : ""}` : "exact but for the errata";
}

function recipeRow(check: CheckResult): string[] {
  return [`${check.publication}, ${check.table}`, check.title, count(check.checked).padStart(3), outcomeOf(check)];
}

const erratumLine = ({ publication, table, place, kind, printed, recipe, reason }: Erratum): string =>
  `  ${publication}, ${table}, ${place} (${kind}): ${printed ? `printed ${printed}, recomputed ${recipe}. ` : ""}${reason}`;

export async function auditCommand(options: { json?: boolean }): Promise<ExitCode> {
  const result = audit();
  if (options.json) printJson(result);
  else {
    const recipes = result.checks.filter(({ kind }) => kind === "printed");
    print(...aligned(recipes.map(recipeRow)));
    print("", "Misprints and the publishers' adjustments:", ...result.errata.map(erratumLine), "");
    complain(...failureLines(result));
    print(totalsLine(result, "re-derived"));
  }
  return result.ok ? 0 : 1;
}
