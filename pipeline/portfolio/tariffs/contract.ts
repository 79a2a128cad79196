// One contract of a tariff, valued as a row of a file would be.

import type { Store } from "../../model/store.js";
import type { Evaluation, Setting } from "../../pricing/evaluate.js";
import type { ContractField, ContractFields } from "../../pricing/fields.js";
import type { ValueOptions } from "../../pricing/options.js";
import { previousIn } from "../../pricing/reference.js";
import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { eachPayment } from "../cells.js";
import { agrees } from "../watch.js";
import { addNoTopUp, blamingTariff, runSettingOf, type TariffTable, tariffSettingOf, unknownTariff } from "./table.js";
import { checkUnreadTerms } from "./unread.js";

export interface TariffContract {
  fields: ContractFields;
  setting: Setting;
  valued<Values extends Evaluation>(
    store: Store,
    evaluate: (store: Store, fields: ContractFields, setting: Setting) => Values,
  ): Values;
}

/** The tariff goes before the given fields, as it goes before the flags of a file. A field that it replaces gets a warning. */
export function tariffContractOf(
  table: TariffTable,
  given: ContractFields,
  options: ValueOptions & { tariff?: string },
): TariffContract {
  const { tariff: name } = options;
  if (name === undefined)
    throw new InputError(
      optionName("tariffs"),
      `one contract needs the name of its tariff. Add ${optionName("tariff")}.`,
    );
  const tariff = table.rows.get(name);
  if (!tariff) throw new InputError(optionName("tariff"), unknownTariff(table, name));
  const fields = { ...given, ...tariff.fields };
  if (tariff.isYearly) fields.payment = eachPayment(fields);
  const mayHaveSecond = fields.secondSex !== undefined && fields.secondShare === undefined;
  const replaced = (Object.keys(tariff.fields) as ContractField[]).filter(
    (field) => given[field] !== undefined && !agrees(fields, field, given[field]),
  );
  const warnings = [
    ...replaced.map(
      (field) =>
        `${optionName(field)} is not used: the tariff ${quote(name)} goes first, with ${fields[field] ?? "none"}.`,
    ),
    ...checkUnreadTerms(table, [tariff], given, mayHaveSecond).map(({ message }) => message),
  ];
  const run = runSettingOf(options, table);
  const own = tariffSettingOf(options, run, tariff);
  const declined = own.reference ? undefined : run.reference;
  const setting = declined ? { ...own, alwaysReserve: true } : own;
  return {
    fields,
    setting,
    valued(store, evaluate) {
      try {
        const values = evaluate(store, fields, setting);
        if (declined) addNoTopUp(values, previousIn(store, declined) !== undefined);
        if (warnings.length > 0) values.warnings = [...warnings, ...(values.warnings ?? [])];
        return values;
      } catch (error) {
        throw blamingTariff(error, table, tariff);
      }
    },
  };
}
