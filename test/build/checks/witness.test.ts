import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { checkWitnesses } from "../../../pipeline/build/checks/witness/all.js";
import { build, verify } from "../../../pipeline/index.js";

const dir = mkdtempSync(join(tmpdir(), "witness-"));
afterAll(() => rmSync(dir, { recursive: true }));
const original = "Alter;Männer in ‰;Frauen in ‰;Notiz\n60;1,5;0,7;geheim\n61;2,5;1,7;\n62;3,5;2,7;\n63;1000;1000;\n";
const out = join(dir, "out");
writeFileSync(join(dir, "q.csv"), original);
writeFileSync(join(dir, "own.table.json"), JSON.stringify({ id: "own", base: { file: "q.csv" } }));
const tables = ["own"];
writeFileSync(
  join(dir, "release.json"),
  JSON.stringify({ tables, descriptors: ["own.table.json"], formats: ["csv", "html"] }),
);
const built = await build({ config: join(dir, "release.json"), out });
const read = (path) => readFileSync(join(out, path), "utf8");
const checkOf = ({ checks }) => checks.find(({ id }) => id === "inputs/originals");

test("the build follows the witness, and shows the rows but no other column", () => {
  expect(checkOf(built.verification).status).toBe("exact");
  expect(read("report.html")).toContain("Männer in ‰");
  expect(read("inputs/witness.json")).toContain('"figures":"B2:B5"');
  expect(read("inputs/witness.json") + read("report.html")).not.toMatch(/geheim|Notiz|witness-/);
});

test("a later verify needs the originals, finds a renamed one, and fails on a changed one", async () => {
  expect(checkOf(await verify(out)).status).toBe("notRun");
  mkdirSync(join(dir, "below"));
  renameSync(join(dir, "q.csv"), join(dir, "below/other.csv"));
  const found = await verify(out, { originals: dir });
  expect([found.ok, checkOf(found).status]).toEqual([true, "exact"]);
  rmSync(join(dir, "below/other.csv"));
  writeFileSync(join(dir, "q.csv"), original.replace("2,5", "2,6"));
  const changed = await verify(out, { originals: dir });
  expect([changed.ok, checkOf(changed).failures[0].problem]).toEqual([false, expect.stringContaining("has changed")]);
});

// In each case the witness and the carried file agree with each other, as a faulty reader would write them.
test.each([
  ["sexes swapped", original.replace("Männer in ‰;Frauen", "Frauen in ‰;Männer"), /for female, and not for male/],
  ["ages off by one", original.replace(/^6\d/gm, (age) => `${Number(age) - 1}`), /beside the age "59"/],
  ["another unit", original.replaceAll("‰", "%"), /contradicts the unit/],
  ["another digit", original.replace("3,5", "3,6"), /B4 has "3,6"/],
  ["the first row lost", original.replace(/^.*/, "59;1,1;0,5;"), /was left out/],
])("%s", async (_, truth, problem) => {
  const files = { bytes: (path) => Buffer.from(read(path)) };
  const { failures } = await checkWitnesses(built.manifest, files, () => Buffer.from(truth));
  expect(failures[0]?.problem).toMatch(problem);
});
