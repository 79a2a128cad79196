// What `value --contracts` says of the whole file.

import type { ContractGroup } from "../portfolio/groups.js";
import type { ColumnsRead } from "../portfolio/meanings.js";
import type { AmountTotals } from "../portfolio/sums.js";
import { asGroups } from "../portfolio/tariffs/totals.js";
import type { PortfolioTotals } from "../portfolio/totals.js";
import type { Lack, RowFinding } from "../readers/persons/findings.js";
import { snakeCase } from "../readers/persons/header.js";
import { at, groupedBy } from "../util/lists.js";
import { count, several } from "../util/text.js";
import { aligned } from "./terminal.js";

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function rowsAt({ rows, lines }: Pick<RowFinding, "rows" | "lines">): string {
  return `${several(rows, "row")} (line${rows > 1 ? "s" : ""} ${lines.join(", ")}${rows > lines.length ? ", …" : ""})`;
}

export const findingLine = (finding: RowFinding): string =>
  `${rowsAt(finding)}${finding.rows > 1 ? ", the first" : ""}: ${finding.message}`;

export function portfolioWarningsOf({ warnings, offYear }: PortfolioTotals): string[] {
  const dated = `${count(offYear)} of the rows have an age that lies in another year than the balance year. They were valued at that age.`;
  return [...(offYear > 0 ? [dated] : []), ...warnings.map(findingLine)];
}

function columnLines({ columns, passed }: ColumnsRead, heading: string): string[] {
  return [
    heading,
    ...indented(aligned(columns.map(({ header, field, meaning }) => [header, snakeCase(field), meaning]))),
    ...(passed.length > 0 ? [`Only passed through: ${passed.join(", ")}.`] : []),
  ];
}

const isFloored = (name: string): boolean => name.endsWith("Floored");
const namesIn = (totals: AmountTotals): string[] => Object.keys(totals).filter((name) => name !== "lacking");
const listed = (totals: AmountTotals, names: readonly string[]): string =>
  names.map((name) => `${snakeCase(name.replace(/Floored$/, ""))} ${totals[name]}`).join(", ");

/** Totals that lack the same rows are named together. */
function lackLines(lacking: Record<string, Lack>, contracts: number): string[] {
  const alike = groupedBy(Object.entries(lacking), ([, lack]) => JSON.stringify(lack));
  return [...alike.values()].flatMap((each) => {
    const [, { rows, reasons }] = at(each, 0);
    const names = each.map(([name]) => snakeCase(name)).join(", ");
    const subject = each.length > 1 ? `The totals of ${names} lack` : `The total of ${names} lacks`;
    return [`${subject} ${count(rows)} of ${several(contracts, "row")}:`, ...indented(reasons.map(findingLine))];
  });
}

function totalLines({ totals, negative, inMoney, contracts, bad }: PortfolioTotals): string[] {
  const netted = namesIn(totals).filter((name) => !isFloored(name));
  const scope = `${inMoney ? "" : ", for an amount of 1 each"}${bad > 0 ? ", without the rows in error" : ""}`;
  const negatives = Object.entries(negative).map(
    ([name, each]) => `${snakeCase(name)} is negative in ${rowsAt(each)}, together ${each.sum}. The total nets that.`,
  );
  const floored = `Totals with each reserve floored at 0: ${listed(totals, namesIn(totals).filter(isFloored))}`;
  return [
    ...(netted.length > 0 ? [`Totals${scope}: ${listed(totals, netted)}`] : []),
    ...lackLines(totals.lacking ?? {}, contracts),
    ...(negatives.length > 0 ? [...negatives, floored] : []),
  ];
}

function groupLines(groups: readonly ContractGroup[], { totals, negative, bad }: PortfolioTotals): string[] {
  const names = namesIn(totals).filter((name) => !isFloored(name) || Object.keys(negative).length > 0);
  const [first] = groups;
  if (!first) return [];
  const totalOf = (group: ContractGroup, name: string): string => {
    const lacked = (group.totals.lacking?.[name]?.rows ?? 0) - group.bad;
    return `${group.totals[name] ?? "none"}${lacked > 0 ? ` (lacks ${count(lacked)})` : ""}`;
  };
  const head = [...Object.keys(first.by), "contracts", ...(bad > 0 ? ["not valued"] : []), ...names.map(snakeCase)];
  const rows = groups.map((group) => [
    ...Object.values(group.by).map((cell) => cell || "(empty)"),
    count(group.contracts),
    ...(bad > 0 ? [count(group.bad)] : []),
    ...names.map((name) => totalOf(group, name)),
  ]);
  return ["", ...aligned([head, ...rows])];
}

function crossCheckLines({ crossCheck }: PortfolioTotals): string[] {
  if (!crossCheck?.rows) return [];
  const { rows, combinations, boundReached, sampled } = crossCheck;
  const firsts = `the first of ${several(combinations, "combination")} of product and terms`;
  return [
    `Cross-check: the plain sums of the cash flows agree in ${several(rows, "row")} (${firsts}, the largest reserve, a sample of ${sampled}).`,
    ...(boundReached ? [`  The file has more combinations than the ${combinations} that are held at most.`] : []),
    "  The number of rows and the totals agree with the written columns.",
  ];
}

export function portfolioSummaryOf(result: PortfolioTotals, isCompared: boolean): string[] {
  const { contracts, bad, deviating, groups = [], tariffs = [], tariffsFile } = result;
  return [
    ...columnLines(result, "Columns read:"),
    ...(tariffsFile ? columnLines(tariffsFile, `Columns read in ${tariffsFile.file}:`) : []),
    `${count(contracts - bad)} of ${count(contracts)} contracts valued${isCompared ? `, ${count(deviating)} deviating` : ""}.`,
    ...(result.notes ?? []).map((note) => `Note: ${note}`),
    ...totalLines(result),
    ...crossCheckLines(result),
    ...groupLines(asGroups(tariffs), result),
    ...groupLines(groups, result),
  ];
}
