import type { Store } from "../model/store.js";
import { needed, textOf } from "../pricing/cells.js";
import type { Setting } from "../pricing/evaluate.js";
import { allFieldsOf, type ContractField, type ContractFields } from "../pricing/fields.js";
import { MONEY_PLACES, VALUE_PLACES } from "../pricing/value.js";
import type { DecimalMark } from "../readers/formats/numbers.js";
import { type CellReader, cellReader } from "../readers/persons/cells.js";
import { ColumnQuestion } from "../readers/persons/column-question.js";
import type { CellType } from "../readers/persons/fields.js";
import { bareName, columnNamed, snakeCase } from "../readers/persons/header.js";
import type { RowStream } from "../readers/persons/stream.js";
import { InputError, quote, suggest } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { cellTypeOf, fieldOf } from "./columns.js";
import { type HeaderReading, readingsIn } from "./header.js";
import { holdsPercent, needsNoSex } from "./implied.js";
import { fieldUnitOf } from "./meanings.js";
import type { PortfolioOptions } from "./options.js";
import { balanceOutputs, outputsFor, type ResultColumn, tariffOutputs, yearOutputs } from "./outputs.js";

const MONEY_FIELDS: ContractField[] = ["payment", "sum", "price", "fund"];

/** Everything that the header and the first rows settle. */
export interface Plan extends HeaderReading {
  names: string[];
  columns: Map<ContractField, number>;
  /** The columns that the totals are broken down by. */
  by: number[];
  setting: Setting;
  /** The field and the type of each column that is read. */
  typed: { field: ContractField; column: number; type: CellType }[];
  /** The columns of shares that are written in percent, without the sign. */
  inPercent: Set<number>;
  reader: CellReader;
  defaults: ContractFields;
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
  const { defaults, compare } = options;
  const place = stream.place(stream.header.line);
  const names = stream.header.cells;
  const own = compare && columnNamed(names, compare.column, place);
  const { readings, answered, unread } = readingsIn(names, options, place, own);
  const columns = new Map([...readings].map(([reading, c]) => [fieldOf(reading), c]));
  const by = [...new Set(options.by?.map((name) => columnNamed(names, name, place)))];
  const has = (field: ContractField): boolean =>
    columns.has(field) || (field !== "table" && defaults[field] !== undefined);
  const lacks = (field: ContractField): boolean => !columns.has(field) && defaults[field] === undefined;
  const noColumn = (field: ContractField): ColumnQuestion =>
    new ColumnQuestion(place, `there is no column "${field}". Add it, or give ${optionName(field)}.`, [{ field }]);
  if (lacks("table")) throw noColumn("table");
  const store = await options.storeFor(columns.has("table"));
  const table = columns.has("table") ? undefined : store.table(needed(defaults.table, "table"));
  if (lacks("sex") && !(await needsNoSex(stream, store, columns.get("table"), table?.id ?? textOf(defaults.table))))
    throw noColumn("sex");
  if (lacks("interest")) throw noColumn("interest");
  const isAsked = (output: ResultColumn): boolean =>
    compare !== undefined && bareName(output) === bareName(compare.value);
  const outputs = [
    ...outputsFor(has, options.setting, table),
    ...tariffOutputs(has, isAsked, table),
    ...yearOutputs(store, options.setting),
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
  const typed = [...columns].map(([field, column]) => ({ field, column, type: cellTypeOf(field) }));
  const types = new Map(typed.map(({ column, type }) => [column, type]));
  if (own !== undefined) types.set(own, "amount");
  const reader = cellReader(stream, [...types], options);
  await reader.settle(stream.sample);
  const inPercent = new Set<number>();
  for (const [field, column] of columns) {
    const { unit, codes } = options.mappingRun?.named.get(field) ?? {};
    if (fieldUnitOf(field) === "fraction" && !unit && !codes && (await holdsPercent(stream, column)))
      inPercent.add(column);
  }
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
    typed,
    inPercent,
    reader,
    own,
    compared,
    money,
    inMoney: money.length > 0,
    places: money.length > 0 ? MONEY_PLACES : VALUE_PLACES,
    setting: { ...options.setting, alwaysReserve: true, annuityFactor: outputs.includes("annuityFactor") },
    defaults: allFieldsOf(lacks("sex") ? { ...defaults, sex: "unisex" } : defaults),
    header: [...names, ...added.map((name) => (taken.has(bareName(name)) ? `${name}_computed` : name))],
    mark: reader.mark(stream.sample) ?? (stream.delimiter === ";" ? "comma" : "point"),
  };
}
