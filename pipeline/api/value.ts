import { storeBehind } from "../inputs/store/handed-out.js";
import type { Store } from "../model/store.js";
import { checkTariffOptions, FILE_OPTIONS } from "../portfolio/file-options.js";
import { tariffContractOf } from "../portfolio/tariffs/contract.js";
import type { TariffTable } from "../portfolio/tariffs/table.js";
import { type Contract, FIELD_NAMES } from "../pricing/fields.js";
import { oneContractValuer } from "../pricing/one-contract.js";
import { VALUE_OPTIONS, type ValueOptions } from "../pricing/options.js";
import type { Explained } from "../pricing/schedule/explanation.js";
import { interpolationOf, settingOf } from "../pricing/setting.js";
import { checkKeys, InputError } from "../util/errors.js";
import { checkOptions, type Option } from "../util/options.js";

const tariffs: Option<TariffTable> = {
  check(given, place) {
    if (!((given as TariffTable).rows instanceof Map))
      throw new InputError(place, "these are no tariffs. Pass what `await openTariffs(file)` gives.");
  },
};
const ONE_CONTRACT_OPTIONS = { ...VALUE_OPTIONS, tariffs, tariff: FILE_OPTIONS.tariff };

/** The values of one contract on delivered rates. What the table cannot answer is refused with an InputError. */
export function value(
  tables: Store,
  contract: Partial<Contract>,
  options: ValueOptions & { tariffs: TariffTable; tariff: string },
): Explained;
/** A contract on a unisex table needs no sex. */
export function value(
  tables: Store,
  contract: Omit<Contract, "sex"> & { sex?: never },
  options?: ValueOptions,
): Explained;
export function value(tables: Store, contract: Contract, options?: ValueOptions): Explained;
export function value(tables: Store, contract: Partial<Contract>, options: ValueOptions = {}): Explained {
  checkKeys(contract, FIELD_NAMES);
  const asked = checkOptions(options, ONE_CONTRACT_OPTIONS);
  checkTariffOptions(asked);
  const work = oneContractValuer(asked);
  const store = (): Store => storeBehind(tables, interpolationOf(asked.reference));
  if (asked.tariffs) return tariffContractOf(asked.tariffs, contract, asked).valued(store(), work);
  const setting = settingOf(asked);
  return work(store(), contract, setting);
}
