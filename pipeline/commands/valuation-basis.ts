import type { Store } from "../model/store.js";
import type { FieldValue } from "../pricing/cells.js";
import type { Setting } from "../pricing/evaluate.js";
import { allFieldsOf, type ContractFields } from "../pricing/fields.js";
import { interpolationOf, openTablesFor } from "../pricing/setting.js";
import type { ValueFlags } from "./options.js";

/** What the flags of `value` say of a contract, and of where its tables come from. */
export function valuationBasisOf(flags: ValueFlags): {
  defaults: ContractFields;
  storeFor(anyTable: boolean, setting: Setting, table?: FieldValue): Promise<Store>;
} {
  const { config, release, supply, decimals } = flags;
  const defaults = allFieldsOf(flags);
  const sources = { config, release, supply, decimals, interpolation: interpolationOf(flags.reference) };
  return {
    defaults,
    storeFor: (anyTable, setting, table = defaults.table) => openTablesFor(sources, table, setting, anyTable),
  };
}
