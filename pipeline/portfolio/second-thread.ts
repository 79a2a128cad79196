// Two threads read the same file, and whichever comes first to a batch of rows values it. The first thread writes
// and adds up all rows in the file's order, so the result is the same bytes with the second one or without it.

import { statSync } from "node:fs";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Row } from "../readers/formats/delimited.js";
import { runFiles } from "../readers/formats/run-files.js";
import type { RowStream } from "../readers/persons/stream.js";
import { systemCode } from "../util/errors.js";
import { hasRoomForThreads } from "../util/threads.js";
import type { RowOutcome, RowRemarks } from "./outcome.js";

/** What the two threads share. `counts` has the batches that are taken, and those that are written. */
export interface ThreadLink {
  port: MessagePort;
  counts: Int32Array;
}
const [TAKEN, WRITTEN] = [0, 1];

/** A smaller file is done before a second thread has started and filled its caches. */
const LEAST_BYTES: number = 2 ** 22;
/** No thread gets further ahead of the written result than this many batches, which bounds the memory. */
const MOST_AHEAD: number = 64;

const takes = ({ counts }: ThreadLink, batch: number): boolean =>
  Atomics.compareExchange(counts, TAKEN, batch, batch + 1) === batch;

/** One long text crosses between threads far quicker than many short ones. */
type PackedOutcomes = [figures: string, remarks: RowRemarks[]];

function packed(outcomes: readonly RowOutcome[]): PackedOutcomes {
  const all: string[] = [];
  for (const { figures } of outcomes) for (const figure of figures) all.push(figure);
  return [all.join(";"), outcomes.map(({ remarks }) => remarks)];
}

function unpacked([text, allRemarks]: PackedOutcomes): RowOutcome[] {
  const all = text.split(";");
  const width = all.length / allRemarks.filter(({ error }) => error === undefined).length;
  let end = 0;
  return allRemarks.map((remarks) => {
    const start = end;
    if (remarks.error === undefined) end += width;
    return { figures: all.slice(start, end), remarks };
  });
}

export interface SecondThread extends ThreadLink {
  /** Waits a moment for the thread to send more. It is false once the thread has ended. */
  hasMore(): Promise<boolean>;
  stop(): Promise<unknown>;
}

/** Its `script` gets `given`. It must open the same file with the same options, and call `valueTakenBatches`. */
export interface ThreadScript {
  script: string;
  given: object;
}

/** A pipe can be read only once. */
function canBeReadAgain(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && (stats.isFile() || stats.isDirectory());
}

/** This is called once the run has read its other inputs. A workbook is held in memory whole, so it gets no thread. */
export function startSecondThread(
  { file, sheet }: RowStream,
  { script, given }: ThreadScript,
): SecondThread | undefined {
  const isWorthIt = sheet === undefined && statSync(file).size >= LEAST_BYTES;
  if (!isWorthIt || ![...runFiles().read.keys()].every(canBeReadAgain) || !hasRoomForThreads()) return undefined;
  const { port1: port, port2 } = new MessageChannel();
  const counts = new Int32Array(new SharedArrayBuffer(8));
  const link: ThreadLink = { port: port2, counts };
  let worker: Worker;
  try {
    worker = new Worker(script, { execArgv: [], workerData: { given, link }, transferList: [port2] });
  } catch (error) {
    // A limit on processes may leave no room for a thread.
    if (systemCode(error) === "ERR_WORKER_INIT_FAILED") return undefined;
    throw error;
  }
  let isRunning = true;
  // The first thread values what a failed one leaves, and so meets the same fault and reports it.
  worker.on("error", () => {}).on("exit", () => (isRunning = false));
  return {
    port,
    counts,
    hasMore: () => new Promise((resolve) => (isRunning ? setTimeout(resolve, 1, true) : resolve(false))),
    stop: () => worker.terminate(),
  };
}

/** The second thread's part. */
export async function valueTakenBatches(
  batches: AsyncIterable<Row[]>,
  outcomeOf: (row: Row) => RowOutcome,
  link: ThreadLink,
): Promise<void> {
  const { port, counts } = link;
  let batch = 0;
  for await (const rows of batches) {
    for (let written = 0; batch - written > MOST_AHEAD; written = Atomics.load(counts, WRITTEN))
      Atomics.wait(counts, WRITTEN, written);
    if (takes(link, batch++)) port.postMessage(packed(rows.map(outcomeOf)));
  }
}

/** The first thread's part: gives each batch with its outcomes to `write`, in the file's order. */
export async function valueBatches(
  batches: AsyncIterable<Row[]>,
  outcomeOf: (row: Row) => RowOutcome,
  write: (rows: Row[], outcomes: RowOutcome[]) => void,
  thread?: SecondThread,
): Promise<void> {
  if (!thread) {
    for await (const rows of batches) write(rows, rows.map(outcomeOf));
    return;
  }
  const { port, counts, hasMore } = thread;
  const waiting: { rows: Row[]; outcomes?: RowOutcome[] }[] = [];
  /** Writes what is ready, and waits while more than `most` batches are left. */
  async function writeReady(most: number): Promise<void> {
    for (let first = waiting[0]; first; first = waiting[0]) {
      const sent = first.outcomes ? undefined : receiveMessageOnPort(port);
      if (sent) first.outcomes = unpacked(sent.message);
      if (!first.outcomes && waiting.length <= most) return;
      if (!first.outcomes && (await hasMore())) continue;
      write(first.rows, first.outcomes ?? first.rows.map(outcomeOf));
      waiting.shift();
      Atomics.add(counts, WRITTEN, 1);
      Atomics.notify(counts, WRITTEN);
    }
  }
  /** One thread writes all rows before the batch at which the reading stops, so two must write them too. */
  async function* untilStop(): AsyncGenerator<Row[]> {
    try {
      yield* batches;
    } catch (error) {
      await writeReady(0);
      throw error;
    }
  }
  let batch = 0;
  for await (const rows of untilStop()) {
    waiting.push({ rows, outcomes: takes(thread, batch++) ? rows.map(outcomeOf) : undefined });
    await writeReady(MOST_AHEAD);
  }
  await writeReady(0);
}
