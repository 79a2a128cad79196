import { join } from "node:path";
import { expect, test } from "vitest";
import { derive, openTables, rates, study } from "../../dist/index.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { range } from "../../pipeline/util/lists.js";
import { rows, scratch } from "../support.js";
import { simulateRecords } from "./simulate.js";

const table = "dav2004r-1st";
const AGES = range(72, 88);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test("the records of simulated lives give back the trend of their table, and the rates of a cohort", async () => {
  const { store } = await openStore({ tables: [table] });
  const simulation = { table, years: { from: 2000, to: 2024 }, lives: 200_000, ages: [65, 88], factors: [] };
  const experience = { file: "study/cells.csv" };
  const dir = scratch({
    "lives.csv": simulateRecords(store, simulation),
    "recipe.json": {
      id: "haus",
      base: { experience: { ...experience, years: "2010-2016" }, graduation: { method: "poisson", ages: "66-97" } },
      trend: { history: experience, ages: "72-88", smoothing: "5" },
    },
    "release.json": { descriptors: ["haus/haus.table.json"], tables: ["haus", table] },
  });
  await study(join(dir, "lives.csv"), { years: "2000-2024", out: join(dir, "study") });
  await derive(join(dir, "recipe.json"), { out: join(dir, "haus") });

  const tables = await openTables({ config: join(dir, "release.json") });
  const trend = rows(dir, "haus/trend.csv");
  for (const sex of ["male", "female"]) {
    const q = (id, born, age) =>
      Number(rates(tables, { table: id, sex, born, phase: id === table ? "R" : "A" }).find((row) => row.age === age).q);
    const trueF = mean(AGES.map((age) => Math.log(q(table, 1940, age) / q(table, 1941, age))));
    const F = mean(AGES.map((age) => Number(trend.find((row) => Number(row.age) === age)[sex])));
    const level = mean(range(78, 90).map((age) => q("haus", 1935, age) / q(table, 1935, age)));
    // Over 25 years these deaths give F a standard error of 0.001. Seven years of them give the level one of 1.5 %.
    expect(Math.abs(F - trueF)).toBeLessThan(0.003);
    expect(Math.abs(level - 1)).toBeLessThan(0.045);
  }
});
