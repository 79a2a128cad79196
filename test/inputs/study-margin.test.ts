import { readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkWitnesses } from "../../pipeline/build/checks/witness/all.js";
import { build, derive, verify } from "../../pipeline/index.js";
import calibrate from "../calibrate/cases/margin.js";
import { command, copyOf, edit, json, reseal, scratch, text } from "../support.js";

const HEAD =
  "sex,birth_year,year,age,duration,exposure,deaths,branch,exposure_amount,deaths_amount,exposure_amount_squared";
// Two years and two branches. In a year, each sex has 2,000.2 lives at each age, half with 1,000 and half with 3,000.
const cellsAt = (ages) =>
  [
    HEAD,
    ...["male", "female"].flatMap((sex) =>
      [2018, 2019].flatMap((year) =>
        ages.flatMap((age) =>
          [1, 3].map((k) => {
            const deaths = Math.round(10 * 1.1 ** (age - 60));
            return `${sex},${year - age},${year},${age},6,1000.1,${deaths},"secret, ${k}",${1000100 * k},${deaths * 1000 * k},${1000100000 * k * k}`;
          }),
        ),
      ),
    ),
    "",
  ].join("\n");
const CELLS = cellsAt([70, 72]);
const BASE = "age,male,female\n69,0.01,0.01\n70,0.02,0.01\n71,0.03,0.02\n72,0.04,0.03\n73,1,1\n";
const MARGIN = { portfolio: { file: "cells.csv" }, direction: "down", confidence: "0.95", error: "0" };
const own = (id, keys) => ({ id, base: { file: "q.csv" }, margin: { ...MARGIN, ...keys } });

async function release(descriptors, cells = CELLS, more = {}) {
  const config = { descriptors, tables: descriptors.map(({ id }) => id), cohorts: "1950", formats: ["csv"], ...more };
  const dir = scratch({ "q.csv": BASE, "cells.csv": cells, "release.json": JSON.stringify(config) });
  const out = join(scratch(), "out");
  return { dir, out, result: await build({ config: join(dir, "release.json"), out }) };
}
const marginIn = (out, id) =>
  Number(
    /s = ([\d.]+)/.exec(
      json(out, "manifest.json")
        .tables.find((table) => table.id === id)
        .lineage.join(),
    )[1],
  );
const originalsOf = ({ checks }) => checks.find(({ id }) => id === "inputs/originals").status;

test("a study's cells give the margin of an average year, and only their sums are carried", async () => {
  const { dir, out } = await release(
    [
      own("lives", {}),
      own("amounts", { weight: "amount" }),
      own("longer", { years: 8, direction: "up" }),
      { id: "mix", base: { file: "q.csv" }, unisex: { maleShare: "1" } },
      { id: "mixed", from: "mix", margin: MARGIN },
    ],
    CELLS,
    { formats: ["csv", "html", "xlsx"], language: "de" },
  );
  const s = (1.6448536 * Math.sqrt(2000.2 * (0.02 * 0.98 + 0.04 * 0.96))) / (2000.2 * 0.06);
  expect(marginIn(out, "lives")).toBeCloseTo(s, 6);
  expect(marginIn(out, "amounts")).toBeCloseTo((s * Math.sqrt(5)) / 2, 6);
  expect(marginIn(out, "longer")).toBeCloseTo(2 * s, 6);
  expect(marginIn(out, "mixed")).toBeCloseTo(s / Math.SQRT2, 6);
  const carried = "inputs/lives/margin-portfolio.csv";
  expect(text(out, carried)).toBe("age,male,female\n70,4000.4,4000.4\n71,0,0\n72,4000.4,4000.4\n");
  for (const file of readdirSync(out, { recursive: true }).filter((name) => /\.(csv|json|html)$/.test(name)))
    expect(text(out, file)).not.toMatch(/secret|1000\.1\b/);
  expect(text(out, "report.html")).toContain("nach Beträgen");
  const checked = await verify(out, { originals: dir });
  expect([checked.ok, originalsOf(checked)]).toEqual([true, "exact"]);

  const changed = copyOf(out);
  edit(join(changed, carried), "70,4000.4", "70,4100.4");
  reseal(changed);
  expect((await verify(changed)).ok).toBe(false);
});

test("the check adds up the original itself, and explain shows the sums", async () => {
  const margin = { ...MARGIN, weight: "amount" };
  const { out, result } = await release([{ id: "own", from: "destatis2003-05", margin }]);
  expect(originalsOf(result.verification)).toBe("exact");
  const files = { bytes: (path) => Buffer.from(text(out, path)) };
  const against = async (cells) =>
    JSON.stringify(await checkWitnesses(json(out, "manifest.json"), files, () => Buffer.from(cells)));
  expect(await against(CELLS.replace(",1000100000", ",1000100000.01"))).toMatch(/squared of male at age 70 adds up/);
  expect(await against(CELLS.replace(",2018,", ",2017,"))).toMatch(/cover 3 years, but 2/);
  expect(await against(cellsAt([70, 72, 74]))).toMatch(/at age 74 adds up/);
  const { stdout, stderr } = await command([
    "explain",
    join(
      out,
      "tables/own",
      readdirSync(join(out, "tables/own"), { recursive: true }).find((name) => /(^|\/)male.*csv$/.test(name)),
    ),
    "--age",
    "70",
    "--column",
    "q",
  ]);
  expect(stdout + stderr).toContain("u × sqrt(n × V) / E");
});

test("ages outside the table are left out, with a warning", async () => {
  const { out, result } = await release([own("own", {})], cellsAt([60, 70, 72, 80]));
  expect(marginIn(out, "own")).toBeCloseTo(0.14762, 4);
  expect(result.warnings.join()).toContain("for male at age 60, 80, outside the table");
});

test.each([
  [{ direction: "up" }, CELLS.replaceAll("1000.1", "1"), /reaches 100 %/],
  [{ weight: "amount" }, CELLS.replace(/,exposure_amount.*|,\d+,\d+,\d+$/gm, ""), /no amounts/],
  [{ weight: "amount" }, "age,male,female\n70,9000,9000\n", /need a study's cells.csv/],
  [{ weight: "amount" }, CELLS.replace(",1000100000", ",0"), /cells.csv, line 2.*no exposure_amount_squared/],
  [{}, CELLS.replace(/,201[89],/g, ",,"), /Add "years"/],
  [{}, CELLS.replace("1000.1", "-1"), /cells.csv, line 2.*exposure is/],
  [{}, CELLS.replace(/^(fe)?male/gm, "unisex"), /no cells for male/],
  [{}, CELLS.replace(/^female.*\n/gm, ""), /no cells for female/],
])("%j is refused: %#", async (keys, cells, message) => {
  await expect(release([own("own", keys)], cells)).rejects.toThrow(message);
});

test("a recipe's margin reaches a verified release from the derived folder alone", async () => {
  const margin = { ...MARGIN, weight: "amount" };
  const recipe = { id: "haus", base: { experience: { file: "cells.csv" } }, margin };
  const cells = cellsAt(Array.from({ length: 36 }, (_, n) => 60 + n));
  const dir = scratch({ "cells.csv": cells, "recipe.json": JSON.stringify(recipe) });
  await derive(join(dir, "recipe.json"), { out: join(dir, "haus") });
  const direct = { id: "direct", base: { file: join(dir, "haus/base.csv") }, margin };
  const due = marginIn((await release([direct], cells)).out, "direct");
  const config = { descriptors: ["haus/haus.table.json"], tables: ["haus"], formats: ["csv", "html"] };
  const elsewhere = scratch({ "release.json": JSON.stringify(config) });
  renameSync(join(dir, "haus"), join(elsewhere, "haus"));
  rmSync(dir, { recursive: true });
  const out = join(scratch(), "out");
  await build({ config: join(elsewhere, "release.json"), out });
  expect(marginIn(out, "haus")).toBe(due);
  const checked = await verify(out, { originals: elsewhere });
  expect([checked.ok, originalsOf(checked)]).toEqual([true, "exact"]);
});

test("in seeded portfolios the margin holds in about 95 % of years, by lives and by amounts", async () => {
  // 500 years give a standard error of one point.
  const shares = (await calibrate(20)).map(({ measured }) => Number.parseFloat(measured));
  expect(shares).toHaveLength(8);
  expect(Math.min(...shares)).toBeGreaterThan(90);
});
