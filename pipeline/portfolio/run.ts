// A file of contracts: each row is valued, and written out again with its values beside it.

import type { Row } from "../readers/formats/delimited.js";
import type { RowStream } from "../readers/persons/stream.js";
import { at } from "../util/lists.js";
import { crossChecker } from "./cross-check.js";
import { combinationRemarker } from "./cross-check-rows.js";
import { deviationTally } from "./deviations.js";
import { refuseFractions, refuseTariffNames } from "./misread.js";
import type { PortfolioOptions } from "./options.js";
import { outcomeMaker, type Remarker, type ResultRow, type RowOutcome } from "./outcome.js";
import { type Plan, planOf } from "./plan.js";
import { tariffOfRow } from "./row.js";
import {
  startSecondThread,
  type ThreadLink,
  type ThreadScript,
  valueBatches,
  valueTakenBatches,
} from "./second-thread.js";
import type { ResultSink } from "./sink.js";
import { type PortfolioTotals, portfolioTotalsOf, type RowCounts, talliesFor } from "./totals.js";
import { checkUnread } from "./unread.js";

/** The batches of rows, each once its cells can be read. */
async function* settledRows(stream: RowStream, { reader }: Plan, counted?: { read: number }): AsyncGenerator<Row[]> {
  for await (const rows of stream.rows()) {
    if (counted) counted.read += rows.length;
    await reader.settle(rows);
    yield rows;
  }
}

const outcomesFor = (plan: Plan, options: PortfolioOptions, tallies: readonly Remarker[]): ((row: Row) => RowOutcome) =>
  outcomeMaker(plan, options, [...tallies, combinationRemarker(plan)]);

/** What a second thread does for `valuePortfolio`. */
export async function helpWithPortfolio(stream: RowStream, options: PortfolioOptions, link: ThreadLink): Promise<void> {
  const plan = await planOf(stream, options);
  await valueTakenBatches(settledRows(stream, plan), outcomesFor(plan, options, talliesFor(plan, options)), link);
}

export async function valuePortfolio(
  stream: RowStream,
  options: PortfolioOptions,
  sink: ResultSink,
  helper?: ThreadScript,
): Promise<PortfolioTotals> {
  const plan = await planOf(stream, options);
  await refuseTariffNames(stream, plan);
  await refuseFractions(stream, plan);
  const doubts = await checkUnread(stream, plan);
  const { length } = plan.names;
  const counts: RowCounts = { contracts: 0, bad: 0, deviating: 0 };
  const tallies = talliesFor(plan, options);
  const checker = crossChecker(plan, stream);
  const deviations = deviationTally(plan.places);
  const counted = { read: 0 };
  const report = (kind: "bad" | "deviating", line: number, message: string): void => {
    counts[kind]++;
    options.report(kind, `${stream.place(line)}: ${message}`);
  };

  function reportDeviation({ line, cells, figures }: ResultRow): void {
    const theirs = cells[plan.own ?? 0] || "empty";
    const ours = figures.find((_, c) => plan.outputs[c] === plan.compared) || "nothing";
    const message = `${options.compare?.column} is ${theirs}, computed ${ours}`;
    report("deviating", line, message);
    deviations.add({ line, deviation: figures.at(-1) || undefined, message });
  }

  function valuedCells(row: ResultRow): string[] {
    const cells = new Array<string>(plan.header.length).fill("");
    for (let c = 0; c < length; c++) cells[c] = (row.written ?? row.cells)[c] ?? "";
    for (let c = 0; c < row.figures.length; c++) cells[length + c] = row.figures[c] ?? "";
    if (row.remarks.deviates) reportDeviation(row);
    for (const tally of tallies) tally.add(row);
    sink.valued?.(row);
    checker.see(cells, row);
    return cells;
  }

  function badCells(row: Row, message: string): string[] {
    report("bad", row.line, message);
    for (const tally of tallies)
      tally.skip?.({ line: row.line, cells: row.written ?? row.cells, read: row.cells, message });
    // Surplus cells follow the message, so that nothing of the row is lost.
    const kept = plan.header.slice(1).map((_, c) => (c < length && (row.written ?? row.cells)[c]) || "");
    const cells = [...kept, message, ...row.cells.slice(length)];
    checker.see(cells);
    return cells;
  }

  function cellsFor(row: Row, { figures, remarks }: RowOutcome): string[] {
    counts.contracts++;
    if (remarks.error !== undefined) return badCells(row, remarks.error);
    const { line, cells, written } = row;
    return valuedCells({ line, cells, written, tariff: tariffOfRow(plan, cells), figures, remarks });
  }

  function write(rows: Row[], outcomes: RowOutcome[]): void {
    sink.rows(
      rows.map((row, r) => cellsFor(row, at(outcomes, r))),
      rows,
    );
    options.progress?.(counts.contracts);
  }

  sink.header(plan.header, plan);
  const outcomeOf = outcomesFor(plan, options, tallies);
  const thread = helper && startSecondThread(stream, helper);
  await valueBatches(settledRows(stream, plan, counted), outcomeOf, write, thread).finally(thread?.stop);
  const totals = portfolioTotalsOf(plan, options, counts, tallies);
  totals.crossCheck = checker.settle(totals, counted.read);
  if (counts.deviating > 0) totals.deviations = deviations.result();
  totals.warnings.unshift(...doubts);
  const notes = [...stream.notes(true), ...(options.tariffTable?.notes ?? []), ...(totals.notes ?? [])];
  if (notes.length > 0) totals.notes = notes;
  await sink.end(totals);
  return totals;
}
