import { TARIFF_READING_OPTIONS, type TariffReadingOptions } from "../portfolio/file-options.js";
import { openTariffTable } from "../portfolio/tariffs/open.js";
import type { TariffTable } from "../portfolio/tariffs/table.js";
import { checkOptions } from "../util/options.js";

/** Reads a file of tariffs once, for any number of calls of `value`. */
export const openTariffs = async (file: string, options: TariffReadingOptions = {}): Promise<TariffTable> =>
  openTariffTable(file, checkOptions(options, TARIFF_READING_OPTIONS));
