import { join } from "node:path";
import { expect, test } from "vitest";
import { derive } from "../../pipeline/index.js";
import { range } from "../../pipeline/util/lists.js";
import { scratch, text } from "../support.js";

const deaths = (year, age) => Math.round(1e4 * Math.exp(0.1 * (age - 65) - 0.02 * (year - 2000)));
const cells = ["male", "female"].flatMap((sex) =>
  range(2000, 2011).flatMap((year) => range(60, 90).map((age) => [sex, year, age, 1e6, deaths(year, age)])),
);

test.each([
  [{ male: "0", female: "0" }, false],
  [{ male: "0", female: "0.002" }, true],
])("a trend with the loading %o is called loaded: %s, and its page speaks of no cohorts", async (loading, isLoaded) => {
  const dir = scratch({
    "cells.csv": ["sex,year,age,exposure,deaths", ...cells].join("\n"),
    "recipe.json": { id: "haus", from: "dav2006hur-2nd", trend: { history: { file: "cells.csv" }, loading } },
  });
  await derive(join(dir, "recipe.json"), { out: join(dir, "haus") });
  const page = text(dir, "haus/report.html");
  expect(page.includes("The trend has a loading")).toBe(isLoaded);
  expect(page).not.toContain("without a year of birth");
});
