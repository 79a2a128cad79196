import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { derive, study } from "../../dist/index.js";
import { range } from "../../pipeline/util/lists.js";
import { rows, scratch } from "../support.js";
import { derive as deriveBase, force, gompertz } from "./base-support.js";
import { blockOf, trueRate } from "./blocks.js";

const csvOf = ({ cells }) =>
  `sex,birth_year,year,age,duration,exposure,deaths\n${cells.map((c) => [c.sex, c.birthYear, c.year, c.age, c.duration, c.exposure.toFixed(6), c.deaths.toFixed(6)].join(",")).join("\n")}\n`;
const closed = blockOf({ isClosed: true, lives: 10_000 });
const history = `sex,year,age,qx\n${["male", "female"].flatMap((sex) => range(1990, 1999).flatMap((year) => range(55, 100).map((age) => [sex, year, age, trueRate(age, year).toFixed(10)].join(",")))).join("\n")}\n`;
const trend = { history: { file: "history.csv" }, ages: "55-100", oldAges: "0.0198" };
const graduation = { ages: "60-98" };

async function derived(base, experience = closed, rest: object = { trend }) {
  const dir = scratch({
    "cells.csv": csvOf(experience),
    "history.csv": history,
    "recipe.json": { id: "haus", base: { experience: { file: "cells.csv" }, graduation, ...base }, ...rest },
    "release.json": { descriptors: ["haus/haus.table.json"], tables: ["haus"] },
  });
  const result = await derive(join(dir, "recipe.json"), { out: join(dir, "haus") });
  const rates = (file = "base.csv") => rows(dir, `haus/${file}`).filter(({ age }) => age >= 60 && age <= 98);
  const worst = (file?, factor = 1) =>
    Math.max(...rates(file).map(({ age, male }) => Math.abs(male / factor / trueRate(+age, result.baseYear) - 1)));
  const studied = async (options = {}) => {
    const chosen = { tables: ["haus"], config: join(dir, "release.json"), ...options };
    return (await study(join(dir, "cells.csv"), chosen)).tables[0];
  };
  return { dir, result, rates, worst, studied };
}

test("a closed block gives its truth at every age, and a study of it gives 100 %", async () => {
  const { result, worst, studied } = await derived({});
  expect(worst()).toBeLessThan(0.01);
  expect((await studied()).ratio).toBeCloseTo(1, 3);
  expect(result.warnings.join()).not.toContain("was observed");
  const lived = closed.cells.filter(({ age }) => age >= 60 && age <= 98).reduce((sum, cell) => sum + cell.exposure, 0);
  expect(result.fits[0].exposure).toBeCloseTo(lived, 1);
});

test("pooled years tilt it, as whittaker's do unless it is told to project", async () => {
  const pooled = await derived({ project: false });
  expect(pooled.worst()).toBeGreaterThan(0.15);
  expect(pooled.result.warnings.join()).toContain("was observed");
  const whittaker = { ...graduation, method: "whittaker", smoothing: "0" };
  expect((await derived({ graduation: whittaker })).worst()).toBeGreaterThan(0.15);
  expect((await derived({ graduation: whittaker, project: true })).worst()).toBeLessThan(0.02);
});

test("the selection factors and both bases are those of the given base year", async () => {
  const durations = [
    [1, 0.2, 0.7],
    [6, 0.8, 1],
  ];
  const { cells, ...rest } = blockOf({ isClosed: true, lives: 10_000, durations });
  const early = { ...rest, cells: cells.filter(({ duration, year }) => duration === 6 || year < 2005) };
  const { result, worst } = await derived({ selection: [[1, 1]], baseYear: 2015 }, early);
  expect(result.selection[0].factors.male).toBeCloseTo(0.7, 2);
  expect(worst("select-base.csv")).toBeLessThan(0.01);
  const all = await derived(
    { selection: [[1, 1]], aggregate: { paymentFrom: 60 } },
    {
      ...rest,
      cells: [
        ...cells,
        ...range(50, 59).map((age) => ({
          ...cells[0],
          age,
          birthYear: 2000 - age,
          year: 2000,
          duration: 0,
          exposure: 1e5,
          deaths: -1e5 * Math.log1p(-trueRate(age, 2000)),
        })),
      ],
    },
  );
  expect(all.worst("base.csv", 0.94)).toBeLessThan(0.01);
  expect(rows(all.dir, "haus/base.csv")[0].male / trueRate(50, all.result.baseYear)).toBeCloseTo(1, 2);
});

test("under another table's damped trend, a study of the same lives gives 100 %", async () => {
  const { studied } = await derived({ baseYear: 1999 }, closed, { from: "dav2004r-2nd" });
  expect((await studied()).ratio).toBeCloseTo(1, 2);
});

test("a table that is scaled to the same lives gives 100 % too", async () => {
  const relative = { graduation: { method: "relative", table: "dav2004r-2nd" }, baseYear: 1999 };
  const { studied } = await derived(relative, closed, { from: "dav2004r-2nd" });
  expect((await studied()).ratio).toBeCloseTo(1, 2);
});

test("the hold-out is a study of the last years against the base of the others, and changes no rate", async () => {
  const dip = closed.cells.map((cell) => ({ ...cell, deaths: cell.deaths * (cell.year > 2016 ? 0.9 : 1) }));
  const experience = { ...closed, cells: dip };
  const { dir, result, rates, studied } = await derived({ holdOut: 3 }, experience);
  expect(rates()).toEqual((await derived({}, experience)).rates());
  expect(result.holdOut).toMatchObject({ years: { from: 2017, to: 2019 }, reference: "dav2004r-2nd" });
  const [{ own, reference }] = result.holdOut.rows;
  expect(own.ratio).toBeCloseTo(0.9, 2);
  expect(reference.ratio).toBe((await studied({ tables: ["dav2004r-2nd"], years: "2017-2019" })).ratio);
  expect(readFileSync(join(dir, "haus/report.html"), "utf8")).toContain("Actual/expected by count in 2017–2019");
});

test("what cannot be projected or held out is refused", async () => {
  await expect(derived({ project: true }, closed, {})).rejects.toThrow(/no trend to project by/);
  await expect(derived({ holdOut: 20 })).rejects.toThrow(/Give at most 19/);
  const { result } = await derived({ holdOut: 19, graduation: { ages: "82-98" } });
  expect(result.warnings.join()).toContain("The hold-out was not run");
});

test("a tail that reaches 1 closes the table", () => {
  const all = { ages: "60-95" };
  const byLaw = deriveBase({ graduation: all, old: { law: "gompertz", closingAge: 150 } }, gompertz());
  expect(byLaw.aggregate.male.rates.indexOf(1)).toBe(138 - 60);
  expect(byLaw.warnings.join()).toContain("reaches 1 at 138");
  const { rates } = deriveBase({ graduation: all, old: { table: "destatis2003-05", factor: "35" } }, gompertz())
    .aggregate.male;
  expect(rates.findIndex((q) => q >= 0.9999995)).toBe(rates.length - 1);
});

test("both bases close where a selection factor takes a rate to 1", () => {
  const cells = [1, 6].flatMap((duration) =>
    gompertz((age) => ({ duration, deaths: (duration === 1 ? 3000 : 1000) * force(age) })),
  );
  const { aggregate, select, selection } = deriveBase({ selection: [[1, 5]] }, cells);
  expect(aggregate.male.rates).toHaveLength(select.male.rates.length);
  expect(select.male.rates.at(-2) * selection[0].factors.male).toBeGreaterThan(0.9);
  expect(select.male.rates.at(-2) * selection[0].factors.male).toBeLessThan(1);
});
