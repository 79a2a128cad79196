// Columns that are read, and whose cells show that they hold something else.

import { looksLikeFraction, PRODUCT_NAMES, productNamed } from "../pricing/cells.js";
import { tidy } from "../readers/formats/delimited.js";
import { ColumnQuestion } from "../readers/persons/column-question.js";
import type { RowStream } from "../readers/persons/stream.js";
import { quote } from "../util/errors.js";
import { at } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import { filledCellBatches } from "./implied.js";
import type { Plan } from "./plan.js";

/** A column "Produkt" often holds the names of tariffs. A stray word among products is only a fault of its row. */
export async function refuseTariffNames(
  stream: RowStream,
  { columns, names, answered }: Pick<Plan, "columns" | "names" | "answered">,
): Promise<void> {
  const column = columns.get("product");
  if (column === undefined || answered.has(column)) return;
  let [lead, example] = [0, ""];
  for await (const cells of filledCellBatches(stream, column))
    for (const cell of cells) {
      const isProduct = productNamed(cell) !== undefined;
      lead += isProduct ? -1 : 1;
      if (!isProduct) example ||= cell;
    }
  if (lead <= 0) return;
  const head = at(names, column);
  const name = quote(tidy(head));
  throw new ColumnQuestion(
    stream.place(stream.header.line),
    `the column ${name} holds names such as ${quote(example)}, not one of ${PRODUCT_NAMES.join(", ")}. ` +
      `Give ${optionName("pass")} ${name}: the rows are then annuities, or what ${optionName("product")} says.`,
    [{ head, field: "product" }],
  );
}

/** The first usual rate ends the search, so an ordinary file is not read twice. */
export async function refuseFractions(
  stream: RowStream,
  { columns, names, reader }: Pick<Plan, "columns" | "names" | "reader">,
): Promise<void> {
  const column = columns.get("interest");
  if (column === undefined) return;
  let example = "";
  for await (const cells of filledCellBatches(stream, column))
    for (const cell of cells) {
      const rate = reader.rate(cell);
      if (looksLikeFraction(rate)) example ||= cell;
      else if (/^-?\d*\.?\d+\s*%?$/.test(rate)) return;
    }
  if (!example) return;
  const head = at(names, column);
  throw new ColumnQuestion(
    stream.place(stream.header.line),
    `all rates in the column ${quote(head)} lie between 0 and 0.1, such as ${quote(example)}, but interest is read in percent. ` +
      'Write 2.75 for 2.75 %, or give the column the unit "fraction" or "percent" in a mapping.',
    [{ head, field: "interest" }],
  );
}
