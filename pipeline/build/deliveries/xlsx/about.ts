// The first sheet of a table's workbook.
import { pathOf } from "../../../model/catalog.js";
import { FORMAT_VERSION } from "../../../model/manifest.js";
import { tableStatus } from "../../../model/status.js";
import type { WorkbookCell } from "../../../release/workbook/writer.js";
import { at } from "../../../util/lists.js";
import { TOOL_VERSION } from "../../../util/package.js";
import type { WholeTable } from "../delivery.js";
import { MOST_COMMUTATION_SHEETS, SIGNIFICANT_DIGITS, type WorkbookPlan } from "./layout.js";

const DIGITS: string[] = [
  `A spreadsheet keeps ${SIGNIFICANT_DIGITS} significant digits. A longer number is rounded to these, half up, and shows fewer places.`,
  "The CSV files hold every digit.",
];

const LEFT_OUT: Record<NonNullable<WorkbookPlan["leftOut"]>, string> = {
  cohorts: "The commutation numbers of each year of birth.",
  all: `All commutation numbers, as they would take more than ${MOST_COMMUTATION_SHEETS} sheets.`,
};

/** The label stands beside the first of its rows. */
const section = (label: string, rows: readonly (string | string[])[]): WorkbookCell[][] =>
  rows.map((cells, n) => [n === 0 ? { heading: label } : undefined, ...[cells].flat()]);

export function aboutRows({ table, config, sources }: WholeTable, { sheets, leftOut }: WorkbookPlan): WorkbookCell[][] {
  const { words, reason } = tableStatus(table);
  const zeros = table.cohorts ? [`A rate before the year ${table.baseYear} is written as 0.`] : [];
  const contents = sheets.map(({ name, keys }) => [
    name,
    pathOf(table, at(keys, 0)).replace(/\/\d{4}\.csv$/, "/YEAR.csv"),
  ]);
  const checksums = sources.map(({ name, sha256 }) => [name, `SHA-256 ${sha256}`]);
  return [
    ...section("Table", [table.title]),
    ...section("Id", [table.id]),
    ...section("Status", [words.join(", "), ...(reason ? [reason] : [])]),
    ...section("Release", [config.name]),
    ...section("Version", [`tafelwerk ${TOOL_VERSION}, format ${FORMAT_VERSION}`]),
    ...section("Sources", checksums),
    ...section("Lineage", table.lineage),
    ...section("Notes", [...table.notes, "Rates are probabilities, not per mille.", ...zeros]),
    ...section("Digits", DIGITS),
    ...section("Left out", [leftOut ? `${LEFT_OUT[leftOut]} They are in commutation/${table.id}/.` : "Nothing."]),
    ...section("Sheets", contents),
  ];
}
