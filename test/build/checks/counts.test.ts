import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../../pipeline/api/verify.js";
import { judge, newTally, skipFile } from "../../../pipeline/build/checks/tally.js";
import { listFiles } from "../../../pipeline/release/folder.js";
import { built, copyOf, edit, reseal, text } from "../../support.js";

const out = await built([], {
  tables: ["dav2004r-1st", "destatis2003-05"].map((id) => ({ id, interest: ["1", "2"] })),
  cohorts: "1960-1961",
  formats: ["mainframe", "xtbml", "xlsx"],
  mainframe: { forms: ["ebcdic", "ascii"] },
});

test("each check counts the files that it names, and none counts more than the release has", () => {
  const files = listFiles(out);
  const checks = JSON.parse(text(out, "verification.json")).checks.filter(({ kind }) => kind === "integrity");
  const counts = Object.fromEntries(checks.map(({ id, checked }) => [id, checked]));
  for (const { id, checked, notRun } of checks) expect(checked + notRun, id).toBeLessThanOrEqual(files.length);
  for (const format of ["mainframe", "xtbml", "xlsx"])
    expect(counts[`formats/${format}`], format).toBe(files.filter((path) => path.startsWith(`${format}/`)).length);
  expect(counts).toMatchObject({
    "files/presence": files.length,
    "files/ages": files.filter((path) => /^(tables|commutation)\//.test(path)).length,
    "files/manifest": 1,
    "files/labels": 1,
  });
});

test("a file counts once, and as failed if any rule fails it", () => {
  const tally = newTally();
  for (const problem of [undefined, "one", undefined, "two"]) judge(tally, "a", problem);
  for (const _ of [1, 2]) judge(tally, "b", undefined);
  for (const reason of ["this", "that"]) skipFile(tally, "c", reason);
  expect(tally).toMatchObject({ checked: 2, exact: 1, failed: 1, notRun: 1, notRunReasons: ["this", "that"] });
  expect(tally.failures).toHaveLength(2);
});

test("the copybook and the DDL of each file by year of birth must warn of its zeros, with the year", async () => {
  const warned = listFiles(join(out, "mainframe")).filter(
    (path) =>
      /\/.*\.(cpy|sql)$/.test(path) && !path.includes("ascii") && text(out, "mainframe", path).includes("ZEROS:"),
  );
  expect(warned.sort()).toEqual(
    ["CA", "CR", "QX"].flatMap((code) => ["cpy", "sql"].map((ending) => `dav2004r-1st/D04R1${code}.${ending}`)),
  );
  const dir = copyOf(out);
  const edits = [
    ["dav2004r-1st/D04R1QX.cpy", "than 1999", "than 1998"],
    ["dav2004r-1st/D04R1CR.sql", "ZEROS:", ""],
    ["dav2004r-1st/D04R1GT.sql", "-- Generated", "-- ZEROS: Generated"],
  ];
  for (const [path, from, to] of edits) edit(join(dir, "mainframe", path), from, to);
  reseal(dir);
  const { failures } = (await verify(dir)).checks.find(({ id }) => id === "formats/mainframe");
  for (const [path] of edits)
    expect(failures).toContainEqual({ place: `mainframe/${path}`, problem: expect.stringContaining("ZEROS:") });
});
