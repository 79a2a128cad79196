// What a contracts file need not say, because its heads and its tables imply it.

import type { Store } from "../model/store.js";
import { servesEverySex } from "../pricing/products/product.js";
import { tidy } from "../readers/formats/delimited.js";
import type { RowStream } from "../readers/persons/stream.js";

/** The cells of a column that are not empty, batch by batch. */
export async function* filledCellBatches(stream: RowStream, column: number): AsyncGenerator<string[]> {
  for await (const rows of stream.rows()) yield rows.map(({ cells }) => tidy(cells[column] ?? "")).filter(Boolean);
}

export const saysPercent = (head: string): boolean => /%|prozent|percent|pct/i.test(head);

/** A spreadsheet's column "Anteil in %" may still hold 0.6 for 60 %, so most cells must bear the head out. */
export async function holdsPercent(stream: RowStream, column: number): Promise<boolean> {
  if (!saysPercent(stream.header.cells[column] ?? "")) return false;
  let lead = 0;
  for await (const cells of filledCellBatches(stream, column))
    for (const cell of cells) {
      const number = Number(cell.replace(",", "."));
      if (number > 0) lead += number > 1 ? 1 : -1;
    }
  return lead > 0;
}

/** Whether the rows name only tables that serve every sex. `fallbacks` are the tables of the rows that name none. */
export async function needsNoSex(
  stream: RowStream,
  store: Store,
  column: number | undefined,
  fallbacks: readonly (string | undefined)[],
): Promise<boolean> {
  const ids = new Set(fallbacks);
  if (column !== undefined)
    for await (const cells of filledCellBatches(stream, column)) for (const id of cells) ids.add(id);
  const tables = store.tables.filter(({ id }) => ids.has(id));
  return tables.length > 0 && tables.every(servesEverySex);
}
