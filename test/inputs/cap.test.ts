import { expect, test } from "vitest";
import { built, command, expectRefusal, json, rows, scratch, text } from "../support.js";

const config = (...descriptors) => ({
  descriptors,
  tables: descriptors.map(({ id }) => id),
  cohorts: "1950-1951",
  interest: ["1"],
});
const attempt = (descriptor) =>
  command(["build", "--config", "release.json"], { cwd: scratch({ "release.json": config(descriptor) }) });
const rated = { id: "rated", from: "destatis2003-05", factor: "2.5" };

test("a factor past 1 is refused, and the message points to the cap", async () =>
  expectRefusal(await attempt(rated), /at age 102 .* Add "cap": true/));

test("a capped table ends at its first 1, and the report says so", async () => {
  const out = await built([], { ...config({ ...rated, cap: true }), tables: ["rated", "destatis2003-05"] });
  const [capped, plain] = ["rated", "destatis2003-05"].map((id) => rows(out, `tables/${id}/male.csv`));
  expect(capped.at(-1)).toEqual({ age: "102", q: "1.0000000000" });
  expect(Number(capped[101].q)).toBeCloseTo(2.5 * Number(plain[101].q), 9);
  expect(text(out, "report.html")).toMatch(/capped at 1 at age 102 \(male\)/);
});

test("the second opinion agrees on capped generation tables, mixes and their children", async () => {
  const ageShift = { referenceCohort: 1965, interest: "1", window: "2025-2030", cohorts: "1950-1970" };
  const out = await built(
    ["--formats", "csv,mainframe,xtbml"],
    config(
      { id: "one", from: "dav2004r-b7", factor: { male: "3", female: "1.1" }, cap: true, trendLoading: "0.001" },
      { id: "mix", from: "one", unisex: { maleShare: "0.5", entryAge: 60 } },
      { id: "again", from: "mix", factor: "2", cap: true },
      { id: "shift", from: "dav2004r-1st", factor: "4", cap: true, ageShift },
    ),
  );
  const { lastAge } = json(out, "manifest.json").tables.find(({ id }) => id === "one");
  expect([lastAge.male < 110, lastAge.female]).toEqual([true, 121]);
});

test.each([
  [{ id: "idle", from: "destatis2003-05", cap: true }, /goes with "factor"/],
  [{ id: "bu", from: "dav1997", factor: "30", cap: true }, /only a mortality/],
])("a cap that cannot act is refused", async (descriptor, message) =>
  expectRefusal(await attempt(descriptor), message),
);
