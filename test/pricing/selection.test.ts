import { expect, test } from "vitest";
import { command, csvOf, expectRefusal, scratch } from "../support.js";

const byAge = (length, rate) => csvOf(Array.from({ length }, (_, age) => [age, rate(age), rate(age)]));
const own = {
  id: "own",
  base: { file: "base.csv" },
  tail: { method: "close" },
  baseYear: 2000,
  trend: { kind: "force", start: { file: "trend.csv" } },
  selection: [{ firstYear: 1, lastYear: 2, male: "2", female: "2" }],
};

test("a selection factor that takes a worsening rate to 1 is refused, for the contracts that meet it", async () => {
  const cwd = scratch({
    "base.csv": byAge(101, (age) => (0.001 + 0.004 * age).toFixed(3)),
    "trend.csv": byAge(102, () => "-0.005"),
    "release.json": { descriptors: [own], tables: ["own"] },
  });
  const startingAt = (age) =>
    command(`value --config release.json --table own --sex male --born 1970 --interest 1 --age ${age}`.split(" "), {
      cwd,
    });
  // q(91) = 0.365 · e^(0.005 · 61) = 0.495, and q(92) = 0.369 · e^(0.005 · 62) = 0.503.
  expect((await startingAt(90)).status).toBe(0);
  expectRefusal(
    await startingAt(91),
    /table own: the selection factor of year 2 .* male cohort 1970 to 1 or more at age 92/,
  );
});
