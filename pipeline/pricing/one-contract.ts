// The values of a single contract, for the command and for the library.

import type { Store } from "../model/store.js";
import { textOf } from "./cells.js";
import { evaluate, type Setting } from "./evaluate.js";
import type { ContractFields } from "./fields.js";
import { servesEverySex } from "./products/product.js";
import { type Explained, explained } from "./schedule/explanation.js";

/** A contract on a table that has only unisex rates need not give a sex. */
function withImpliedSex(store: Store, fields: ContractFields): ContractFields {
  const table = store.tables.find(({ id }) => id === textOf(fields.table));
  return table && servesEverySex(table) ? { ...fields, sex: fields.sex ?? "unisex" } : fields;
}

export const oneContractValuer =
  ({ explain }: { explain?: boolean }) =>
  (store: Store, fields: ContractFields, setting: Setting): Explained =>
    (explain ? explained : evaluate)(store, withImpliedSex(store, fields), setting);
