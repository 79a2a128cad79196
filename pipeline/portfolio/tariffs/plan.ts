// How the rows of a file of contracts find their tariffs.

import type { Store } from "../../model/store.js";
import type { Setting } from "../../pricing/evaluate.js";
import { allFieldsOf, type ContractFields } from "../../pricing/fields.js";
import { tidy } from "../../readers/formats/delimited.js";
import { ColumnQuestion } from "../../readers/persons/column-question.js";
import { columnOption } from "../../readers/persons/header.js";
import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import type { PortfolioOptions } from "../options.js";
import { ownReferenceOf, type TariffRow, type TariffTable, tariffSettingOf, unknownTariff } from "./table.js";

export interface PlannedTariff extends TariffRow {
  /** The tariff's fields over those of the flags. */
  defaults: ContractFields;
  setting: Setting;
  /** Why no contract of this tariff can be valued. A tariff that no contract names stops nothing. */
  fault?: InputError;
}

export interface TariffPlan {
  table: TariffTable;
  byName: Map<string, PlannedTariff>;
  /** The contracts' column of tariffs. */
  column?: number;
  /** The name of a contract's tariff. It is empty where neither the cell nor the options give one. */
  nameIn(cells: readonly string[]): string;
}

function faultOf(table: TariffTable, tariff: TariffRow, store: Store): InputError | undefined {
  const reference = ownReferenceOf(tariff);
  try {
    if (reference !== undefined) store.table(reference);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new InputError(`${table.place(tariff.line)}, the reference of ${quote(tariff.name)}`, error.problem);
  }
}

export function checkTariffColumn({ tariffTable, tariff }: PortfolioOptions, hasColumn: boolean, place: string): void {
  if (!tariffTable) return;
  if (tariff !== undefined && !tariffTable.rows.has(tariff))
    throw new InputError(optionName("tariff"), unknownTariff(tariffTable, tariff));
  if (hasColumn || tariff !== undefined) return;
  const remedy = `Name it with ${columnOption("tariff")}, or give ${optionName("tariff")}.`;
  throw new ColumnQuestion(place, `there is no column "tariff". ${remedy}`, [{ field: "tariff" }]);
}

export function tariffPlanOf(
  table: TariffTable,
  options: PortfolioOptions,
  { store, defaults }: { store: Store; defaults: ContractFields },
  column?: number,
): TariffPlan {
  const planned = (tariff: TariffRow): PlannedTariff => ({
    ...tariff,
    defaults: allFieldsOf({ ...defaults, ...tariff.fields }),
    setting: tariffSettingOf(options, options.setting, tariff),
    fault: faultOf(table, tariff, store),
  });
  const byName = new Map([...table.rows].map(([name, tariff]) => [name, planned(tariff)]));
  const { tariff = "" } = options;
  return { table, byName, column, nameIn: (cells) => tidy(cells[column ?? -1] ?? "") || tariff };
}
