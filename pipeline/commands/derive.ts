import { join } from "node:path";
import { derive } from "../api/derive.js";
import type { Derivation } from "../experience/derive/derivation.js";
import { DERIVE_REPORT, descriptorName } from "../experience/derive/folder.js";
import { holdOutRows, holdOutText } from "../experience/derive/page/hold-out.js";
import {
  fitRows,
  marginRows,
  priceRows,
  pricesText,
  type Rows,
  selectionRows,
  tableText,
  trendRows,
} from "../experience/derive/page/words.js";
import type { DeriveFlags } from "./options.js";
import { aligned, type ExitCode, print, printJson, warn } from "./terminal.js";

const block = ({ heads, rows }: Rows, ...title: string[]): string[] =>
  rows.length > 0 ? ["", ...title, ...aligned([heads.map((head) => head.replace(/#$/, "")), ...rows])] : [];

const summary = (result: Derivation, out: string): string[] => [
  `${result.table.id}: ${tableText(result)}.`,
  ...result.notes.map((note) => `Note: ${note}`),
  ...(result.kept.length > 0 ? [`Kept your edits of the descriptor: ${result.kept.join(", ")}.`] : []),
  ...block(fitRows(result)),
  ...block(selectionRows(result)),
  ...block(holdOutRows(result), holdOutText(result)),
  ...block(trendRows(result)),
  ...(result.margin ? ["", result.margin.sentence] : []),
  ...block(marginRows(result)),
  ...block(priceRows(result), pricesText(result)),
  "",
  `Judge the fit: ${join(out, DERIVE_REPORT)}`,
  `To build it, list ${join(out, descriptorName(result.table.id))} under "descriptors" in a config.`,
];

export async function deriveCommand(recipe: string, { json, ...options }: DeriveFlags): Promise<ExitCode> {
  const result = await derive(recipe, options);
  warn(result.warnings);
  if (json) printJson(result);
  else print(...summary(result, options.out));
  return 0;
}
