import { storeBehind } from "../inputs/store/handed-out.js";
import type { Store } from "../model/store.js";
import { evaluate } from "../pricing/evaluate.js";
import { type Contract, FIELD_NAMES } from "../pricing/fields.js";
import { VALUE_OPTIONS, type ValueOptions } from "../pricing/options.js";
import { type Explained, explained } from "../pricing/schedule/explanation.js";
import { interpolationOf, settingOf } from "../pricing/setting.js";
import { checkKeys } from "../util/errors.js";
import { checkOptions } from "../util/options.js";

/** The values of one contract on delivered rates. What the table cannot answer is refused with an InputError. */
export function value(tables: Store, contract: Contract, options: ValueOptions = {}): Explained {
  checkKeys(contract, FIELD_NAMES);
  const asked = checkOptions(options, VALUE_OPTIONS);
  const setting = settingOf(asked);
  return (asked.explain ? explained : evaluate)(
    storeBehind(tables, interpolationOf(asked.reference)),
    contract,
    setting,
  );
}
