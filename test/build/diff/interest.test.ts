import { expect, test } from "vitest";
import { diff } from "../../../pipeline/api/diff.js";
import { interestPairs } from "../../../pipeline/build/diff/interest.js";
import { markdownSummary } from "../../../pipeline/build/diff/page/markdown.js";
import { diffSummaryOf } from "../../../pipeline/build/diff/summary.js";
import { built, command } from "../../support.js";

const release = (config) => built([], { cohorts: 1960, formats: ["csv"], ...config });
const units = (text) => BigInt(text.replace(".", ""));
const WOMAN = "female, born 1960, age 65, single premium";

test("equal rates pair first, and the rest in ascending order", () => {
  const pairs = (a, b) => interestPairs(a, b).map((pair) => `${pair.old} ${pair.new}`);
  expect(pairs(["10.00", "2.75", "1.00"], ["1.00", "0.25"])).toEqual(["1.00 1.00", "2.75 0.25"]);
  expect([pairs([], ["2.75"]), pairs([], [])]).toEqual([["2.75 2.75"], ["1.00 1.00"]]);
});

test("a change of interest is named and priced, also for BU and by age shift", async () => {
  const [old, now] = await Promise.all(
    [2.75, 1].map((rate) => release({ tables: ["dav1997", "dav2004r-1st"], interest: [rate] })),
  );
  const result = await diff(old, now);
  const [bu, annuity] = result.tables;
  expect(annuity.kinds).toEqual(["coverage"]);
  expect(annuity.money.find(({ contract }) => contract === WOMAN)).toMatchObject({ old: "20744.65", new: "26684.00" });
  expect([bu.money.length, annuity.money.filter(({ contract }) => contract.endsWith("shift")).length]).toEqual([4, 2]);
  for (const { interest, split } of [...bu.money, ...annuity.money])
    expect([interest, split]).toEqual([{ old: "2.75", new: "1.00" }, undefined]);
  for (const text of [diffSummaryOf(result).join("\n"), markdownSummary(result)])
    expect(text).toMatch(/\(interest\): `?interest 2.75 % → 1.00 %/);
});

test("table and interest add up, each side agrees with value, and the cause that moves a rate leads", async () => {
  const own = (factor) => ({ tables: ["own"], descriptors: [{ id: "own", from: "dav2004r-2nd", factor }] });
  const old = await release({ ...own("0.9"), interest: [2.75] });
  const now = await release({ ...own("0.8"), interest: [1], name: "next", csvDialect: "german" });
  const { causes, tables } = await diff(old, now);
  expect(causes.slice(0, 2).map(({ name }) => name)).toEqual(["own.factor", "tables.own.interest"]);
  const flags = "--table own --sex female --born 1960 --age 65 --payment 1000 --json".split(" ");
  const price = async (dir, rate) =>
    JSON.parse((await command(["value", "--release", dir, "--interest", rate, ...flags])).stdout).price;
  const woman = tables[0].money.find(({ contract }) => contract === WOMAN);
  expect([woman.old, woman.new]).toEqual([await price(old, "2.75"), await price(now, "1")]);
  expect(units(woman.split.table.amount)).toBe(units(await price(now, "2.75")) - units(woman.old));
  for (const { split, ...change } of tables[0].money) {
    expect(units(split.table.amount) + units(split.interest.amount)).toBe(units(change.new) - units(change.old));
    expect(units(split.table.percent) + units(split.interest.percent)).toBe(units(change.percent));
  }
});
