// A file of contracts: each row is valued, and written out again with its values beside it.

import type { Row } from "../readers/formats/delimited.js";
import { lineOf } from "../readers/formats/files.js";
import type { RowStream } from "../readers/persons/stream.js";
import { InputError } from "../util/errors.js";
import type { PortfolioOptions } from "./options.js";
import { planOf } from "./plan.js";
import { deviationOf, messageOf, type ValuedRow, valueRow } from "./row.js";
import { computed, type ResultCell, type ResultSink } from "./sink.js";
import { accumulatorFor, type PortfolioTotals, type RowCounts } from "./totals.js";

/** The header, and the rows that came with it. */
async function firstRows({ batches, file }: RowStream): Promise<[Row, Row[]]> {
  for (let next = await batches.next(); !next.done; next = await batches.next()) {
    const [header, ...rows] = next.value;
    if (header) return [header, rows];
  }
  throw new InputError(file, "no header was found. Name the columns like the flags, as in sex,born,age.");
}

async function valueRows(stream: RowStream, options: PortfolioOptions, sink: ResultSink): Promise<PortfolioTotals> {
  const { file, compare } = options;
  const [header, sample] = await firstRows(stream);
  const plan = await planOf(header, sample, stream, options);
  const { length } = plan.names;
  const counts: RowCounts = { contracts: 0, bad: 0, deviating: 0 };
  const accumulator = accumulatorFor(plan, options);
  const report = (kind: "bad" | "deviating", { line }: Row, message: string): void => {
    counts[kind]++;
    options.report(kind, `${lineOf(file, line, stream.sheet)}: ${message}`);
  };

  function valuedCells(row: Row, valued: ValuedRow): ResultCell[] {
    const cells: ResultCell[] = row.cells.slice(0, length);
    for (const name of plan.outputs) cells.push(computed(valued.values[name]));
    if (plan.compared) {
      const ours = valued.values[plan.compared];
      const [deviation, isTooLarge] = deviationOf(plan, row, ours, compare?.tolerance);
      cells.push(computed(deviation));
      const theirs = row.cells[plan.own ?? 0] || "empty";
      if (isTooLarge) report("deviating", row, `${compare?.column} is ${theirs}, computed ${ours ?? "nothing"}`);
    }
    cells.push("");
    return cells;
  }

  function badCells(row: Row, message: string): ResultCell[] {
    report("bad", row, message);
    accumulator.skip({ line: row.line, cells: row.cells, message });
    // Surplus cells follow the message, so that nothing of the row is lost.
    const kept = plan.header.slice(1).map((_, c) => (c < length && row.cells[c]) || "");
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
      return badCells(row, messageOf(plan, error));
    }
    accumulator.add(valued);
    sink.valued?.(valued);
    return cells;
  }

  function write(batch: readonly Row[]): void {
    const filled = batch.filter(({ cells }) => cells.some((cell) => cell.trim()));
    sink.rows(filled.map(cellsFor), filled);
    options.progress?.(counts.contracts);
  }

  await plan.decoder.settle(sample);
  sink.header(plan.header, plan);
  write(sample);
  for await (const batch of stream.batches) {
    await plan.decoder.settle(batch);
    write(batch);
  }
  const totals = accumulator.result(counts);
  await sink.end(totals);
  return totals;
}

export const valuePortfolio = (
  stream: RowStream,
  options: PortfolioOptions,
  sink: ResultSink,
): Promise<PortfolioTotals> =>
  // A refused header must not leave the file open.
  valueRows(stream, options, sink).finally(() => stream.batches.return(undefined));
