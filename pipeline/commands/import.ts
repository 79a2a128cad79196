import { CONVERTED_PLACES, FORMULAS } from "../actuarial/conversion.js";
import { importTable } from "../api/import.js";
import { csvOfColumns } from "../inputs/carried.js";
import { NOT_RATES } from "../inputs/import-table.js";
import type { ImportOptions } from "../inputs/options.js";
import type { ColumnFindings } from "../readers/rates/column.js";
import { CONTENT_NAMES } from "../readers/rates/content.js";
import { isConvertible } from "../readers/rates/verdict.js";
import { at } from "../util/lists.js";
import { complain, type ExitCode, print, printJson } from "./terminal.js";

const AGES: Record<ColumnFindings["ages"]["value"], string> = {
  attained: "attained",
  entry: "at entry",
  group: "in groups",
};

function linesOf(findings: readonly ColumnFindings[]): string[] {
  const quantities = findings.map(({ quantity: { value, reason } }) => {
    const conversion = isConvertible(value) ? ` Converted by ${FORMULAS[value]} to ${CONVERTED_PLACES} places.` : "";
    return `Quantity: ${CONTENT_NAMES[value]}, since ${reason}.${conversion}`;
  });
  const sexes = findings.map(({ sex }) => `Sex: ${sex.value}, since ${sex.reason}.`);
  const ages = findings.map(({ ages: { value, reason } }) => `Ages: ${AGES[value]}, since ${reason}.`);
  const units = findings.flatMap(({ unit }) => (unit ? `Unit: ${unit.value}, since ${unit.reason}.` : []));
  return [...new Set([...quantities, ...sexes, ...ages, ...units])];
}

/**
 * A column that is not q has its content in the header, so that nobody reads the output as q. A scale of improvements
 * is headed like q, since programs rely on that.
 */
function headOf({ quantity: { value }, sex }: ColumnFindings, isAlone: boolean): string {
  const name = value === "scale" ? undefined : NOT_RATES[value] && value;
  return isAlone ? (name ?? "q") : [sex.value, name ?? []].flat().join("_");
}

export async function importCommand(file: string, options: ImportOptions): Promise<ExitCode> {
  const { columns, findings, notes, descriptor } = await importTable(file, options);
  if (descriptor) printJson(descriptor);
  else
    print(csvOfColumns(columns.map((column, n) => [headOf(at(findings, n), findings.length === 1), column])).trimEnd());
  complain(...linesOf(findings), ...notes.map((note) => `Note: ${note}`));
  return 0;
}
