// The summary as a sheet. It follows the JSON key by key, so that nothing of the summary can be left out.

import { snakeCase } from "../../readers/persons/header.js";
import type { WorkbookCell } from "../../release/workbook/writer.js";
import type { CrossCheck } from "../cross-check.js";
import type { ContractGroup } from "../groups.js";
import { asGroups } from "../tariffs/totals.js";
import type { PortfolioTotals } from "../totals.js";

const LABELS: Record<string, string> = {
  bad: "not valued, and left out of the totals",
  offYear: "with an age in another year than the balance year",
  inMoney: "in money, and not for an amount of 1 each",
  lines: "first lines",
};

type Entry = [label: string, cell: WorkbookCell];

const labelOf = (key: string): string => LABELS[key] ?? snakeCase(key);
const isLineList = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 0 && value.every(Number.isInteger);
const isNested = (value: unknown): value is object => typeof value === "object" && value !== null && !isLineList(value);

/** A finding's `kind` only tells it from others. Its message says the same. */
const entriesOf = (given: object): [string, unknown][] =>
  Object.entries(given).filter(([key, value]) => value !== undefined && key !== "kind");

function cellOf(value: unknown): WorkbookCell {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isLineList(value)) return value.join(", ");
  return typeof value === "number" || /^-?\d+\.\d+$/.test(String(value)) ? { number: String(value) } : String(value);
}

const flattened = (given: object, prefix: string = ""): Entry[] =>
  entriesOf(given).flatMap(([key, value]): Entry[] =>
    isNested(value) ? flattened(value, `${prefix}${labelOf(key)} `) : [[prefix + labelOf(key), cellOf(value)]],
  );

function tableOf(heading: string, items: readonly Entry[][]): WorkbookCell[][] {
  if (items.length === 0) return [];
  const records = items.map((item) => new Map(item));
  const labels = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const rows = records.map((record) => labels.map((label) => record.get(label)));
  return [[{ heading }], labels.map((label) => ({ heading: label })), ...rows, []];
}

function sectionOf(heading: string, content: object): WorkbookCell[][] {
  if (Array.isArray(content))
    return tableOf(
      heading,
      content.map((item) => flattened(isNested(item) ? item : { text: item })),
    );
  const entries = entriesOf(content);
  const plain = entries.flatMap(([key, value]) => (isNested(value) ? [] : [[labelOf(key), cellOf(value)]]));
  const below = entries.flatMap(([key, value]) =>
    isNested(value) ? sectionOf(`${heading}: ${labelOf(key)}`, value) : [],
  );
  return [...(plain.length > 0 ? [[{ heading }], ...plain, []] : []), ...below];
}

/** A group's own cells are the user's text, even where they look like numbers. */
function groupTable(heading: string, groups: readonly ContractGroup[], prefix: string): WorkbookCell[][] {
  const items = groups.map(({ by, totals: { lacking = {}, ...sums }, ...counts }) => [
    ...Object.entries(by).map(([header, cell]): Entry => [prefix + header, cell]),
    ...flattened({ ...counts, ...sums }),
    ...Object.entries(lacking).map(([name, { rows }]): Entry => [`rows that ${snakeCase(name)} lacks`, cellOf(rows)]),
  ]);
  return tableOf(heading, items);
}

const crossCheckRows = ({ rows, lines, totals, ...choice }: CrossCheck): WorkbookCell[][] =>
  sectionOf("Cross-check", {
    rows,
    ...choice,
    heldLines: lines.join(", "),
    heldTotals: totals.map(snakeCase).join(", "),
  });

/** How the columns were read is on the sheet of the basis. */
export const totalsRows = ({
  read,
  passed,
  columns,
  groups = [],
  tariffs = [],
  tariffsFile,
  crossCheck,
  ...summary
}: PortfolioTotals): WorkbookCell[][] => [
  ...sectionOf("Summary", summary),
  ...(crossCheck ? crossCheckRows(crossCheck) : []),
  ...groupTable("Tariffs", asGroups(tariffs), ""),
  ...groupTable("Groups", groups, "by "),
];
