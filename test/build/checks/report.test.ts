import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { verify } from "../../../pipeline/api/verify.js";
import { checkPrinted } from "../../../pipeline/build/checks/printed/all.js";
import { faultsOfReport } from "../../../pipeline/build/checks/report/read-back.js";
import { junitReport } from "../../../pipeline/build/report/junit.js";
import { totalsLine } from "../../../pipeline/commands/verdict.js";
import { releaseAt } from "../../../pipeline/release/release.js";
import { built, copyOf, edit, json, ROOT, reseal, text } from "../../support.js";

const own = (from, more = {}) => ({
  descriptors: [{ id: "own", title: "Müller & <Söhne>", from, factor: "0.87" }],
  tables: ["own"],
  cohorts: "1960-1961",
  interest: ["1", "2.75"],
  formats: ["html"],
  ...more,
});

let dir: string;
beforeAll(async () => {
  dir = await built([], own("dav2004r-1st", { csvDialect: "german" }));
});

async function failedAfter(release, file, from, to) {
  const copy = copyOf(release);
  edit(join(copy, file), from, to);
  reseal(copy);
  return (await verify(copy)).checks.filter(({ failed }) => failed > 0).map(({ id }) => id);
}

describe("the report is read back", () => {
  const faultsOf = (page) => faultsOfReport(page, releaseAt(dir), json(dir, "verification.json"));

  test("a change to the text of any claim is found", () => {
    const page = text(dir, "report.html");
    const ends = [...page.matchAll(/<\/bdi>/g)].map(({ index }) => index);
    expect([faultsOf(page), ends.length > 100]).toEqual([[], true]);
    expect(ends.filter((end) => faultsOf(`${page.slice(0, end)}9${page.slice(end)}`).length === 0)).toEqual([]);
  });

  test.each([
    [/<bdi data-claim="status own">.*?<\/bdi>/g, /"status own" is not shown/],
    [/<tr>.*commutation\/own\/2\.75\/male.*/g, /no key figure from commutation\/own\/2.75\/male/],
  ])("what is left out is found: %s", (part, fault) =>
    expect(faultsOf(text(dir, "report.html").replace(part, "")).join()).toMatch(fault),
  );
});

describe("an edited record fails, with its checksum made to fit", () => {
  test("an unedited one passes", async () => expect((await verify(dir)).ok).toBe(true));

  test.each([
    ["report.html", /0\.87(?!\d)/, "0.78"],
    ["report.html", /<li>.*?<\/li>/, ""],
    ["verification.json", '"exact": 244', '"exact": 245'],
    ["verification.json", '"status": "exact"', '"status": "notRun"'],
    ["verification.json", /.*/s, "null"],
  ])("%s: %s", async (file, from, to) => expect(await failedAfter(dir, file, from, to)).toContain("files/records"));

  test.each([
    [1, '"checked": 844', '"checked": 845'],
    [2, '"fingerprint": "d', '"fingerprint": "e'],
    [2, '"title": "Grundtafel"', '"title": "Tafel"'],
  ])("of format %i: %s", async (format, from, to) => {
    const release = join(ROOT, `test/fixtures/format-${format}/release`);
    expect(await failedAfter(release, "verification.json", from, to)).toEqual(["files/records"]);
  });
});

describe("a parent's print counts", () => {
  test("it is called the parent's everywhere, and nothing unrelated is listed", () => {
    const verification = json(dir, "verification.json");
    const printed = verification.checks.filter(({ kind }) => kind === "printed");
    expect(printed.filter(({ parent, notRun }) => parent !== "dav2004r-1st" || notRun > 0)).toEqual([]);
    expect(verification.totals.checked).toBeGreaterThan(1000);
    for (const said of [totalsLine(verification), junitReport(verification), text(dir, "report.html")])
      expect(said).toContain("of the parent dav2004r-1st");
  });

  test.each([
    [/^65,0\.00/m, "65,0.01"],
    [/^65,.*\n/m, ""],
  ])("a change in its carried inputs fails it: %s", async (from, to) =>
    expect(await failedAfter(dir, "inputs/dav2004r-1st/base.csv", from, to)).toContain("dav2004r/grundtafel"),
  );

  test.each([
    ["dav2004r-b20", ["dav2004r-2nd"]],
    ["dav2006hur-1st", ["dav2006hur-1st"]],
    ["dav1997", ["dav1997", "destatis2003-05"]],
  ])("on top of %s", async (from, parents) => {
    const { checks } = await checkPrinted(releaseAt(await built([], own(from, { interest: [], formats: ["csv"] }))));
    expect([...new Set(checks.filter(({ checked }) => checked > 0).map(({ parent }) => parent))]).toEqual(parents);
  });
});
