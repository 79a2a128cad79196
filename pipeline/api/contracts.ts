import { storeBehind } from "../inputs/store/handed-out.js";
import type { Store } from "../model/store.js";
import { CONTRACTS_OPTIONS, type ValuationOptions } from "../portfolio/file-options.js";
import type { PortfolioTotals } from "../portfolio/totals.js";
import { valueFile } from "../portfolio/value-file.js";
import { interpolationOf } from "../pricing/setting.js";
import { asCall } from "../readers/formats/run-files.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Values a file of contracts. A row that cannot be valued is no error: it is counted in `bad`. */
export async function valueContracts(tables: Store, file: string, options: ValuationOptions): Promise<PortfolioTotals> {
  checkPath(file, "a file of contracts");
  const { defaults = {}, report: given = () => {}, ...asked } = checkOptions(options, CONTRACTS_OPTIONS);
  const [page, report] = typeof given === "string" ? [given, () => {}] : [undefined, given];
  const store = storeBehind(tables, interpolationOf(asked.reference));
  return asCall(
    () => valueFile({ file, defaults, report, storeFor: async () => store }, { ...asked, report: page }, asked.out),
    tables,
  );
}
