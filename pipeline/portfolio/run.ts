// A file of contracts: each row is valued, and written out again with its values beside it.

import type { Row } from "../readers/formats/delimited.js";
import type { RowStream } from "../readers/persons/stream.js";
import { crossChecker } from "./cross-check.js";
import { deviationTally } from "./deviations.js";
import { refuseFractions, refuseTariffNames } from "./misread.js";
import type { PortfolioOptions } from "./options.js";
import { planOf } from "./plan.js";
import { deviationOf, messageOf, type ValuedRow, valueRow } from "./row.js";
import { computed, type ResultCell, type ResultSink } from "./sink.js";
import { type PortfolioTotals, portfolioTotalsOf, type RowCounts, talliesFor } from "./totals.js";
import { checkUnread } from "./unread.js";

export async function valuePortfolio(
  stream: RowStream,
  options: PortfolioOptions,
  sink: ResultSink,
): Promise<PortfolioTotals> {
  const { compare } = options;
  const plan = await planOf(stream, options);
  await refuseTariffNames(stream, plan);
  await refuseFractions(stream, plan);
  const doubts = await checkUnread(stream, plan);
  const { length } = plan.names;
  const counts: RowCounts = { contracts: 0, bad: 0, deviating: 0 };
  const tallies = talliesFor(plan, options);
  const checker = crossChecker(plan, stream);
  const deviations = deviationTally(plan.places);
  let read = 0;
  const report = (kind: "bad" | "deviating", { line }: Row, message: string): void => {
    counts[kind]++;
    options.report(kind, `${stream.place(line)}: ${message}`);
  };

  function valuedCells(row: Row, valued: ValuedRow): ResultCell[] {
    const cells: ResultCell[] = [];
    for (let c = 0; c < length; c++) cells.push((row.written ?? row.cells)[c] ?? "");
    for (const name of plan.outputs) cells.push(computed(valued.values[name]));
    if (plan.compared) {
      const ours = valued.values[plan.compared];
      const [deviation, isTooLarge] = deviationOf(plan, row, ours, compare?.tolerance);
      cells.push(computed(deviation));
      const theirs = row.cells[plan.own ?? 0] || "empty";
      if (isTooLarge) {
        const message = `${compare?.column} is ${theirs}, computed ${ours ?? "nothing"}`;
        report("deviating", row, message);
        deviations.add({ line: row.line, deviation: deviation || undefined, message });
      }
    }
    cells.push("");
    return cells;
  }

  function badCells(row: Row, message: string): ResultCell[] {
    report("bad", row, message);
    for (const tally of tallies)
      tally.skip?.({ line: row.line, cells: row.written ?? row.cells, read: row.cells, message });
    // Surplus cells follow the message, so that nothing of the row is lost.
    const kept = plan.header.slice(1).map((_, c) => (c < length && (row.written ?? row.cells)[c]) || "");
    return [...kept, message, ...row.cells.slice(length)];
  }

  function cellsFor(row: Row): ResultCell[] {
    counts.contracts++;
    let valued: ValuedRow;
    let cells: ResultCell[];
    try {
      valued = valueRow(plan, row);
      cells = valuedCells(row, valued);
    } catch (error) {
      cells = badCells(row, messageOf(plan, error));
      checker.see(row.line, cells);
      return cells;
    }
    for (const tally of tallies) tally.add(valued);
    sink.valued?.(valued);
    checker.see(row.line, cells, valued);
    return cells;
  }

  sink.header(plan.header, plan);
  for await (const rows of stream.rows()) {
    read += rows.length;
    await plan.reader.settle(rows);
    sink.rows(rows.map(cellsFor), rows);
    options.progress?.(counts.contracts);
  }
  const totals = portfolioTotalsOf(plan, counts, tallies);
  totals.crossCheck = checker.settle(totals, read);
  if (counts.deviating > 0) totals.deviations = deviations.result();
  totals.warnings.unshift(...doubts);
  const notes = [...stream.notes(true), ...(options.tariffTable?.notes ?? []), ...(totals.notes ?? [])];
  if (notes.length > 0) totals.notes = notes;
  await sink.end(totals);
  return totals;
}
