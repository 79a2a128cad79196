import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openTables, valueContracts } from "../../pipeline/index.js";
import { startSecondThread, valueBatches } from "../../pipeline/portfolio/second-thread.js";
import { openRows } from "../../pipeline/readers/persons/stream.js";
import { hasRoomForThreads } from "../../pipeline/util/threads.js";
import { parseRows, ROOT, scratch, tafelwerk, text, useThreads } from "../support.js";

useThreads();

const ROWS = 20_000;
/** The long key makes the file large enough for a second thread. Some rows are bad, deviate, or have a fund. */
const row = (n) => {
  const [born, hasFund] = [1960 + (n % 7), n % 101 === 0];
  const sex = n % 997 === 0 ? "?" : "mw"[n % 2];
  const amounts = hasFund ? ["", 5000] : [100 + n, ""];
  return [`${n}`.padStart(200, "K"), sex, born, 40 + (n % 3), 65, ...amounts, n % 13 ? 2 : 4.5, n % 5, n % 50 ? "" : 1];
};
const csv = `${["id,sex,born,entry_age,annuity_start,payment,fund,alpha,guarantee,host", ...Array.from({ length: ROWS }, (_, n) => row(n))].join("\n")}\n`;
const dir = scratch({ "in.csv": csv });
const file = join(dir, "in.csv");
const defaults = { table: "dav2004r-b", interest: "2.75" };
const SCRIPT = join(ROOT, "dist/contracts-thread/contracts-thread.cjs");

test("the command's two threads give the rows and the totals of the library's one", async () => {
  const flags = "--table dav2004r-b --interest 2.75 --balance-year 2014 --run-off 2 --compare host=top_up --by sex";
  const run = tafelwerk(["value", "--contracts", file, ...flags.split(" "), "--json", "--out", "two.csv"], {
    cwd: dir,
  });
  const totals = await valueContracts(await openTables(), file, {
    defaults,
    reference: { balanceYear: 2014, runOff: 2 },
    compare: "host=top_up",
    by: ["sex"],
    out: join(dir, "one.csv"),
  });
  expect(text(dir, "two.csv") === text(dir, "one.csv")).toBe(true);
  expect(JSON.parse(run.stdout)).toEqual(JSON.parse(JSON.stringify(totals)));
  expect(totals).toMatchObject({ contracts: ROWS, bad: 21, runOff: { lacking: { rows: 219 } } });
});

/** The first thread's own rows get no figures here, so that those of the second can be told from them. */
async function figuresWith(script, before = async (_thread) => {}) {
  const stream = await openRows(file, (cells) => (cells.includes("sex") ? 1 : 0));
  const thread = startSecondThread(stream, { script, given: { contracts: file, ...defaults, age: 50 } });
  await before(thread);
  const figures = [];
  const write = (_rows, outcomes) => figures.push(...outcomes.map((outcome) => outcome.figures));
  await valueBatches(stream.rows(), () => ({ figures: [], remarks: {} }), write, thread).finally(thread.stop);
  return figures;
}

test.runIf(hasRoomForThreads())("the second thread values the batches that it comes to first", async () => {
  const hasBegun = ({ counts }) => vi.waitFor(() => expect(counts[0]).toBeGreaterThan(0), 60_000);
  const figures = await figuresWith(SCRIPT, hasBegun);
  const [small, out] = [join(scratch({ "in.csv": csv.split("\n", 3).join("\n") }), "in.csv"), join(dir, "small.csv")];
  await valueContracts(await openTables(), small, { defaults: { ...defaults, age: 50 }, out });
  expect(figures).toHaveLength(ROWS);
  expect(figures[1]).toEqual(Object.values(parseRows(text(out))[1]).slice(10, -1));
});

test.runIf(hasRoomForThreads())("a second thread that fails leaves its batches to the first", async () => {
  const script = "require('node:worker_threads').workerData.link.counts[0] = 3; throw new Error('failed');";
  const hasFailed = ({ hasMore }) => vi.waitFor(async () => expect(await hasMore()).toBe(false), 60_000);
  expect(await figuresWith(join(scratch({ "fails.cjs": script }), "fails.cjs"), hasFailed)).toHaveLength(ROWS);
});

test("rows that wait for the second thread are written before a later batch stops the run", async () => {
  async function* batches() {
    yield* [[{ line: 2 }], [{ line: 3 }]];
    throw new Error("the dates can be read in two ways");
  }
  const thread = { port: new MessageChannel().port1, counts: Int32Array.of(1, 0), hasMore: async () => false };
  const lines = [];
  const write = (rows) => lines.push(rows[0].line);
  await expect(valueBatches(batches(), () => ({}), write, thread)).rejects.toThrow("two ways");
  expect(lines).toEqual([2, 3]);
});
