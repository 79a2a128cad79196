import { join } from "node:path";
import { expect, test } from "vitest";
import { compareWithTable } from "../../pipeline/experience/analysis/compare.js";
import { answers } from "../../pipeline/experience/analysis/questions.js";
import { countRecords } from "../../pipeline/experience/study/records/count.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { scratch } from "../support.js";
import { simulateRecords } from "./simulate.js";

const table = "dav2004r-2nd";
const years = { from: 2010, to: 2019 };
const { store } = await openStore({ tables: ["dav2004r-1st", table] });

async function studyOf(simulation) {
  const dir = scratch({ "lives.csv": simulateRecords(store, { table, years, lives: 100_000, ...simulation }) });
  const { experience } = await countRecords(join(dir, "lives.csv"), { years });
  const verdicts = answers(experience, store, [table], "death").map(({ question, verdict }) => [question, verdict]);
  return { ...compareWithTable(experience, store, table, "death"), verdicts: Object.fromEntries(verdicts) };
}

test("lives simulated from a table give back 100 % within the interval", async () => {
  const result = await studyOf({});
  for (const { low, high } of [result, result.amounts]) {
    expect(low).toBeLessThan(1);
    expect(high).toBeGreaterThan(1);
    expect(high - low).toBeLessThan(0.05);
  }
  expect(result.leftOut).toEqual([]);
  expect(result.verdicts).toEqual({ level: "holds", margin: "holds", selection: "holds", trend: "holds" });
});

test("lives with a lower level, no selection effect and a faster trend are found out", async () => {
  const { verdicts } = await studyOf({ level: 0.85, factors: [], faster: 0.02 });
  expect(verdicts).toMatchObject({ level: "unsafe", selection: "safe", trend: "unsafe" });
});
