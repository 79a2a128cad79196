// A file of tariffs for single contracts.

import { withMapping } from "../../inputs/with-mapping.js";
import { columnNamed } from "../../readers/persons/header.js";
import { TARIFF_FIELDS } from "../columns.js";
import type { TariffReadingOptions } from "../file-options.js";
import { hasHead, readTariffs } from "./read.js";
import type { TariffTable } from "./table.js";

/** A mapping may be that of the contracts, and name their columns too. A header that an option names must be there. */
export async function openTariffTable(file: string, options: TariffReadingOptions): Promise<TariffTable> {
  const table = await withMapping(file, TARIFF_FIELDS, options, (mapped) => readTariffs(file, mapped));
  for (const head of [...Object.values(options.columns ?? {}), ...(options.pass ?? [])])
    if (head && !hasHead(table.names, head)) columnNamed(table.names, head, table.place(table.headerLine));
  return table;
}
