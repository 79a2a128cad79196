// Which sheets a table's workbook has, and how a number is written in them.
import { format, formatUnits, fromUnits } from "../../../actuarial/fixed.js";
import { type DatasetSeries, seriesOf } from "../../../model/catalog.js";
import { type DatasetKey, isCommuted } from "../../../model/dataset.js";
import type { TableInfo } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";

export interface SheetPlan {
  name: string;
  /** One dataset with all its columns, or several side by side with only their `column`. */
  keys: DatasetKey[];
  column?: string;
}

/** The rows above the numbers: a title, and the heads of the columns. */
export const HEAD_ROWS: number = 2;
/** A spreadsheet keeps this many significant digits of a number. */
export const SIGNIFICANT_DIGITS: number = 15;
/** More sheets of commutation numbers would make a workbook slow to open, and hard to search. */
export const MOST_COMMUTATION_SHEETS: number = 200;

export const workbookPath = ({ id }: TableInfo): string => `xlsx/${id}/${id}.xlsx`;

function nameOf({ select }: TableInfo, { kind, interest, sex, endAge }: DatasetKey): string {
  const names: Partial<Record<typeof kind, string>> = {
    commutation: select ? "commutation-A" : "commutation",
    "commutation-select": "commutation-R",
    "commutation-grundtafel": "grundtafel",
  };
  return [names[kind] ?? kind, interest && `${interest}%`, sex, endAge].filter(Boolean).join(" ");
}

const rateSheets = ({ table, columns, keys }: DatasetSeries): SheetPlan[] =>
  table.sexes
    .toSorted()
    .flatMap((sex) =>
      columns
        .filter(({ index }) => !index)
        .map(({ name }) => ({ name: `${name} ${sex}`, keys: keys.filter((key) => key.sex === sex), column: name })),
    );

export interface WorkbookPlan {
  sheets: SheetPlan[];
  /** Which commutation numbers have no sheets. */
  leftOut?: "cohorts" | "all";
}

/** Mortality comes first. Commutation numbers by cohort would take a sheet for each cohort, sex and rate of interest. */
export function workbookPlanOf(table: TableInfo): WorkbookPlan {
  const all = seriesOf(table);
  const mortality = all.filter(({ kind }) => kind === "rates").flatMap(rateSheets);
  const others = all.flatMap(({ kind, keys }) => (kind === "rates" ? [] : keys));
  const plain = others.filter((key) => key.cohort === undefined);
  const isTooMany = plain.filter(isCommuted).length > MOST_COMMUTATION_SHEETS;
  const kept = isTooMany ? plain.filter((key) => !isCommuted(key)) : plain;
  return {
    sheets: [...mortality, ...kept.map((key) => ({ name: nameOf(table, key), keys: [key] }))],
    leftOut: isTooMany ? "all" : plain.length < others.length ? "cohorts" : undefined,
  };
}

export const isByCohort = ({ keys }: SheetPlan): boolean => at(keys, 0).cohort !== undefined;

/** A number with too many digits is rounded here by a stated rule, so that the spreadsheet does not cut it silently. */
export function numberText(units: bigint, places: number): string {
  const surplus = String(units < 0n ? -units : units).length - SIGNIFICANT_DIGITS;
  return surplus > 0 ? format(fromUnits(units, places), places - surplus) : formatUnits(units, places);
}
