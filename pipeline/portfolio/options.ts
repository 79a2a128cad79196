import type { Fixed } from "../actuarial/fixed.js";
import type { Store } from "../model/store.js";
import type { Setting } from "../pricing/evaluate.js";
import type { ContractFields } from "../pricing/fields.js";
import type { ValueOptions } from "../pricing/options.js";
import type { DecimalMark } from "../readers/formats/numbers.js";
import type { PersonOptions } from "../readers/persons/codes.js";
import type { ColumnChoices } from "../readers/persons/header.js";
import type { TariffTable } from "./tariffs/table.js";

export interface PortfolioOptions extends PersonOptions, ColumnChoices, ValueOptions {
  file: string;
  /** The path of the file of tariffs, what it holds, and the tariff of the rows that name none. */
  tariffs?: string;
  tariffTable?: TariffTable;
  tariff?: string;
  /** The fields of the rows that do not give them. */
  defaults: ContractFields;
  setting: Setting;
  /** A column of the file, and the computed one that it should equal. */
  compare?: { column: string; value: string; tolerance?: Fixed };
  /** Headers of the columns to break the totals down by. */
  by?: readonly string[];
  decimal?: DecimalMark;
  /** True where a page or a workbook shows the bases that the rows were valued on. */
  showsBases?: boolean;
  /** Called once the header tells whether the rows or their tariffs name tables of their own. */
  storeFor(anyTable: boolean, setting: Setting): Promise<Store>;
  /** Told of each row that could not be valued, or that deviates. */
  report(kind: "bad" | "deviating", message: string): void;
  progress?(rows: number): void;
}
