import type { Store } from "../model/store.js";
import { needed, textOf } from "../pricing/cells.js";
import type { Setting } from "../pricing/evaluate.js";
import { allFieldsOf, type ContractField, type ContractFields } from "../pricing/fields.js";
import { MONEY_PLACES, VALUE_PLACES } from "../pricing/value.js";
import type { DecimalMark } from "../readers/formats/numbers.js";
import { ColumnQuestion } from "../readers/persons/column-question.js";
import { bareName, columnNamed, snakeCase } from "../readers/persons/header.js";
import type { RowStream } from "../readers/persons/stream.js";
import { InputError, quote, suggest } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { type CellPlan, cellPlanOf } from "./cells.js";
import { contractFieldsFor } from "./columns.js";
import { columnsIn, type HeaderReading, readingsIn } from "./header.js";
import { needsNoSex } from "./implied.js";
import type { PortfolioOptions } from "./options.js";
import { balanceOutputs, outputsFor, type ResultColumn, tariffOutputs, yearOutputs } from "./outputs.js";
import { checkTariffColumn, type TariffPlan, tariffPlanOf } from "./tariffs/plan.js";
import { ownReferenceOf } from "./tariffs/table.js";

const MONEY_FIELDS: ContractField[] = ["payment", "sum", "price", "fund"];

/** Everything that the header and the first rows settle. */
export interface Plan extends HeaderReading, CellPlan {
  names: string[];
  columns: Map<ContractField, number>;
  /** The columns that the totals are broken down by. */
  by: number[];
  /** The setting and the defaults are those of a row without a tariff. */
  setting: Setting;
  defaults: ContractFields;
  tariffs?: TariffPlan;
  /** True where the run or one of its tariffs has a reference. */
  hasTopUp: boolean;
  /** Whether a field has a column, among the contracts or among the tariffs. */
  varies(field: ContractField): boolean;
  store: Store;
  /** The amounts of money that the columns and flags give. With none, all values are for an amount of 1. */
  money: ContractField[];
  inMoney: boolean;
  /** The decimal places of every reserve and total. */
  places: number;
  /** The column that is compared, and the output that it should equal. */
  own?: number;
  compared?: ResultColumn;
  header: string[];
  outputs: ResultColumn[];
  /** The decimal mark of the result. */
  mark: DecimalMark;
}

export async function planOf(stream: RowStream, options: PortfolioOptions): Promise<Plan> {
  const { defaults, compare, tariffTable } = options;
  const place = stream.place(stream.header.line);
  const names = stream.header.cells;
  const own = compare && columnNamed(names, compare.column, place);
  const { readings, answered, unread } = readingsIn(names, options, place, contractFieldsFor(options), own);
  const columns = columnsIn(readings);
  checkTariffColumn(options, readings.has("tariff"), place);
  const tariffRows = [...(tariffTable?.rows.values() ?? [])];
  const varies = (field: ContractField): boolean => columns.has(field) || tariffTable?.columns.has(field) === true;
  const by = [...new Set(options.by?.map((name) => columnNamed(names, name, place)))];
  const has = (field: ContractField): boolean => varies(field) || (field !== "table" && defaults[field] !== undefined);
  const lacks = (field: ContractField): boolean => !varies(field) && defaults[field] === undefined;
  const noColumn = (field: ContractField): ColumnQuestion =>
    new ColumnQuestion(
      place,
      `there is no column "${field}"${tariffTable ? ", here or in the tariffs" : ""}. Add it, or give ${optionName(field)}.`,
      [{ field }],
    );
  if (lacks("table")) throw noColumn("table");
  const store = await options.storeFor(varies("table") || tariffRows.some(ownReferenceOf), options.setting);
  const table = varies("table") ? undefined : store.table(needed(defaults.table, "table"));
  const fallbacks = [table?.id ?? defaults.table, ...tariffRows.map(({ fields }) => fields.table)].map(textOf);
  if (lacks("sex") && !(await needsNoSex(stream, store, columns.get("table"), fallbacks))) throw noColumn("sex");
  if (lacks("interest")) throw noColumn("interest");
  const given = allFieldsOf(lacks("sex") ? { ...defaults, sex: "unisex" } : defaults);
  const tariffs = tariffTable && tariffPlanOf(tariffTable, options, { store, defaults: given }, readings.get("tariff"));
  const planned = [...(tariffs?.byName.values() ?? [])];
  // The columns of a top-up are there if any row can have one.
  const widest = [options, ...planned].find(({ setting }) => setting.reference)?.setting ?? options.setting;
  const isAsked = (output: ResultColumn): boolean =>
    compare !== undefined && bareName(output) === bareName(compare.value);
  const outputs = [
    ...outputsFor(has, widest, table),
    ...tariffOutputs(has, isAsked, table),
    ...yearOutputs(store, widest),
    ...balanceOutputs(options.setting),
    ...(options.setting.zzr ? (["zzr"] as const) : []),
  ];
  const money = MONEY_FIELDS.filter(has);
  const compared = outputs.find(isAsked);
  if (compare && !compared)
    throw new InputError(
      optionName("compare"),
      `${quote(compare.value)} is not computed. ${suggest(compare.value, outputs.map(snakeCase))}`,
    );
  const cellPlan = await cellPlanOf(stream, columns, options, own);
  const forFile = (setting: Setting): Setting => ({
    ...setting,
    alwaysReserve: true,
    skipped: {
      annuityFactor: !outputs.includes("annuityFactor"),
      payment: !outputs.includes("payment"),
      grossPremium: !outputs.includes("grossPremium"),
    },
  });
  for (const tariff of planned) tariff.setting = forFile(tariff.setting);
  const added = [...outputs.map(snakeCase), ...(compare ? ["deviation"] : []), "error"];
  const taken = new Set(names.map(bareName));
  return {
    names,
    readings,
    answered,
    unread,
    columns,
    by,
    store,
    outputs,
    ...cellPlan,
    tariffs,
    hasTopUp: widest.reference !== undefined,
    varies,
    own,
    compared,
    money,
    inMoney: money.length > 0,
    places: money.length > 0 ? MONEY_PLACES : VALUE_PLACES,
    setting: forFile(options.setting),
    defaults: given,
    header: [...names, ...added.map((name) => (taken.has(bareName(name)) ? `${name}_computed` : name))],
    mark: cellPlan.reader.mark(stream.sample) ?? (stream.delimiter === ";" ? "comma" : "point"),
  };
}
