import { join } from "node:path";
import { expect, test } from "vitest";
import { auditWith } from "../../../pipeline/build/checks/audit/all.js";
import { allErrata } from "../../../pipeline/build/checks/publication.js";
import { checked } from "../../../pipeline/readers/formats/json.js";
import { command, copyOfTool, edit, tafelwerk } from "../../support.js";

test("the audit re-derives 3,904 printed values", async () => {
  const { status, stdout } = await command(["audit", "--json"]);
  expect(status).toBe(0);
  expect(checked("verification", JSON.parse(stdout), "audit").value.totals).toMatchObject({
    checked: 3904,
    failed: 0,
    notRun: 0,
  });
});

test("it prints the misprint of DAV 1997 TI with both values", async () => {
  expect((await command(["audit"])).stdout).toMatch(
    /Table 6, male, age 56, year 5 .*printed 17.6421, recomputed 17.705/,
  );
});

test("a wrong digit in a source fails it", () => {
  const tool = copyOfTool();
  edit(join(tool, "sources/dav1997/reactivation.csv"), "87.8873", "87.8973");
  const { status, stderr } = tafelwerk(["audit"], { cli: join(tool, "dist/bin/cli.cjs") });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Table 10, .*male, age 16, year 2: printed 87.8973/)]);
});

test("an erratum that is missing, no longer needed or without a place is an error", () => {
  const [first, ...rest] = allErrata();
  const needless = { ...first, place: "male, born 1950" };
  const { ok, checks } = auditWith([...rest, needless, { ...first, place: "nowhere" }]);
  expect(ok).toBe(false);
  expect(checks.find(({ id }) => id === first.check).failures[0]).toEqual({
    place: first.place,
    printed: first.printed,
    computed: first.recipe,
  });
  expect(checks.find(({ id }) => id === "errata").failures.map(({ problem }) => problem)).toEqual([
    expect.stringContaining("no longer needed"),
    expect.stringContaining("no check has this place"),
  ]);
});
