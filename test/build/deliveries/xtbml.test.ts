// pymort is the usual reader of XTbML. Its demands are stated here, since the tests do not run Python.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { importTable } from "../../../pipeline/api/import.js";
import { verify } from "../../../pipeline/api/verify.js";
import { childOf, childrenOf, elementTextOf, parseXml } from "../../../pipeline/readers/formats/xml.js";
import { xtbmlCandidates } from "../../../pipeline/readers/rates/xtbml.js";
import { listFiles } from "../../../pipeline/release/folder.js";
import { built, copyOf, csvOf, edit, invented, outside, ROOT, reseal, rows, text } from "../../support.js";

const CLASSIFICATION =
  "TableIdentity ProviderDomain ProviderName TableReference ContentType TableName TableDescription Comments KeyWord";

function whole(digits) {
  expect(digits).toMatch(/^\d+$/);
  return Number(digits);
}
const namesIn = (element) => [...new Set(element.children.map(({ name }) => name))].join(" ");
const ratesUnder = (element) => (element.name === "Y" ? [element] : element.children.flatMap(ratesUnder));

/** Each table as pymort shapes it: rows of age, duration where an outer Axis has a `t`, and rate. It drops empty cells. */
function asPymortReads(xml) {
  const root = parseXml("t.xml", xml);
  const about = childOf(root, "ContentClassification");
  expect(namesIn(about)).toBe(CLASSIFICATION);
  const tables = childrenOf(root, "Table").map((table) => {
    const meta = childOf(table, "MetaData");
    expect(namesIn(meta)).toBe("ScalingFactor DataType Nation TableDescription AxisDef");
    whole(elementTextOf(meta, "ScalingFactor"));
    const axes = childrenOf(meta, "AxisDef").map((axis) => {
      expect(namesIn(axis)).toBe("ScaleType AxisName MinScaleValue MaxScaleValue Increment");
      return axis.children.slice(2).map((bound) => whole(bound.text));
    });
    const values = childrenOf(childOf(table, "Values"), "Axis").flatMap((axis) =>
      ratesUnder(axis)
        .filter((y) => y.text)
        .map((y) => [...[axis.attributes.t ?? [], y.attributes.t].flat().map(whole), Number(y.text)]),
    );
    expect(values.length).toBeGreaterThan(0);
    expect(values.filter((row) => row.some(Number.isNaN))).toEqual([]);
    return { axes, values, nation: childOf(meta, "Nation") };
  });
  return { about, identity: whole(elementTextOf(about, "TableIdentity")), tables };
}

const TITLE = "Bestand für 𝜏 <&> \u0085";
const TREND = { kind: "improvement", start: { file: "trend.csv" } };
const CONFIG = {
  tables: [
    ..."dav2004r-1st dav2004r-b20 dav2006hur-1st dav1997 destatis2003-05 dav1994t own on-top own-bu dav2004r-haus heir late".split(
      " ",
    ),
  ].map((id) => ({ id, interest: [] })),
  descriptors: [
    { id: "own", title: TITLE, base: { file: "t.csv" }, tail: { method: "close" } },
    { id: "on-top", from: "dav2004r-1st", factor: "0.9", unisex: { maleShare: "0.4", entryAge: 60 } },
    { id: "own-bu", from: "dav1997", factor: "1.1" },
    { id: "dav2004r-haus", base: { file: "zero.csv" }, tail: { method: "close" }, baseYear: 2005, trend: TREND },
    { id: "heir", from: "on-top", factor: "0.9" },
    { id: "late", from: "dav2004r-haus", baseYear: 2080 },
  ],
  supply: { dav1994t: "closed.csv" },
  actives: { mortality: "destatis2003-05" },
  cohorts: "1965",
  formats: ["xtbml"],
};
let out: string;
let paths: string[];
const read = (path) => asPymortReads(text(out, "xtbml", path));
beforeAll(async () => {
  out = await built([], CONFIG, {
    "zero.csv": csvOf(invented().with(40, [40, "0", "0"])),
    "trend.csv": csvOf(invented().map(([age]) => [age, "0.01", "0.01"])),
    "t.csv": csvOf(invented()),
    "closed.csv": csvOf([...invented(), [101, 1, 1]]),
  });
  paths = listFiles(join(out, "xtbml"));
});

test("every file meets pymort's demands in any platform's encoding, under a number of its own", () => {
  for (const path of paths) expect(text(out, "xtbml", path)).toMatch(/^[\n -~]+$/);
  const identities = paths.map((path) => read(path).identity);
  for (const { axes, values } of paths.flatMap((path) => read(path).tables))
    expect(new Set(values.map((row) => row.length - 1))).toEqual(new Set([axes.length]));
  expect(new Set(identities).size).toBe(paths.length);
  for (const identity of identities) expect(String(identity)).toHaveLength(15);
  expect(read("dav1997/male/reactivation.xml").identity).toBe(250188616488936);
  expect(elementTextOf(read("own/male.xml").about, "TableName")).toBe(`${TITLE} (own)`);
});

const soa = outside("pymort's demands on the SOA's own files");
test.skipIf(!soa)("the SOA's own files meet the same demands", () => {
  const files = listFiles(soa).filter((path) => /\bt\d+\.xml$/.test(path));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) expect(asPymortReads(text(soa, file).replace("\uFEFF", "")).identity).toBeLessThan(1e6);
});

test.each([
  ["dav2004r-1st/male/1965-R.xml", "78", "49", /^DAV, Herleitung/, "published", "q"],
  ["dav2004r-1st/male/grundtafel.xml", "78", "49", /^DAV, Herleitung/, "published", "q"],
  ["dav2004r-b20/male/1965-A.xml", "78", "49", /^Derived by tafelwerk from: DAV/, "derived", "q"],
  ["dav2006hur-1st/female/1965.xml", "78", "49", /2006 HUR/, "published", "q"],
  ["destatis2003-05/male.xml", "84", "49", /^Statistisches Bundesamt/, "published", "q"],
  ["dav1994t/male.xml", "4", "49", /that the user supplied/, "supplied", "q"],
  ["dav1997/male/incidence_2nd.xml", "80", "49", /DAV 1997/, "stand-in", "incidence"],
  ["dav1997/male/disabled-mortality.xml", "2", "49", /DAV 1997/, "stand-in", "q"],
  ["dav1997/male/reactivation.xml", "8", "49", /DAV 1997/, "stand-in", "recovery"],
  ["own/male.xml", "4", "0", /^The user's own table own\./, "own", "q"],
  ["dav2004r-haus/male/1965.xml", "4", "0", /^The user's own/, "own", "q"],
  ["late/male/1965.xml", "4", "0", /^The user's own/, "own, derived", "q"],
  ["heir/unisex/1965-A.xml", "78", "0", /^The user's own/, "own, derived", "q"],
  ["on-top/unisex/1965-A.xml", "78", "0", /^The user's own/, "own, derived", "q"],
  ["own-bu/male/incidence.xml", "80", "0", /^The user's own/, "stand-in, own, derived", "incidence"],
])("%s has the content %s and the nation %s", (path, content, nation, reference, status, quantity) => {
  const { about, tables } = read(path);
  expect(childOf(about, "ContentType").attributes.tc).toBe(content);
  for (const table of tables) expect(table.nation.attributes.tc).toBe(nation);
  expect(elementTextOf(about, "TableReference")).toMatch(reference);
  expect(elementTextOf(about, "Comments")).toContain(`Status: ${status}.`);
  expect(xtbmlCandidates(path, text(out, "xtbml", path))[0].declared.value).toBe(quantity);
});

test("a select table goes by the age at entry and the year, and the ultimate one by the age reached", () => {
  const byAge = new Map(rows(out, "tables/dav1997/male/reactivation.csv").map((row) => [Number(row.age), row]));
  const [select, ultimate] = read("dav1997/male/reactivation.xml").tables;
  expect(select.values).toHaveLength(55 + 54 + 53 + 52 + 51);
  for (const [age, year, rate] of select.values) expect(rate).toBe(Number(byAge.get(age + year - 1)[`year${year}`]));
  expect(ultimate.axes).toEqual([[20, 69, 1]]);
  expect(ultimate.values).toEqual([...byAge].slice(5).map(([age, { year6 }]) => [age, Number(year6)]));
});

test("a cohort starts in the base year, even with a true 0, and keeps its closing 1 if it has died out by then", () => {
  for (const phase of ["A", "R"]) {
    const [{ axes, values }] = read(`dav2004r-1st/male/1965-${phase}.xml`).tables;
    const due = rows(out, "tables/dav2004r-1st/male/1965.csv").map((row) => [
      Number(row.age),
      Number(row[`q${phase}`]),
    ]);
    expect(axes).toEqual([[34, 121, 1]]);
    expect(values).toEqual(due.filter(([, q]) => q > 0));
  }
  expect(read("dav2004r-haus/male/1965.xml").tables[0].values[0]).toEqual([40, 0]);
  expect(read("late/male/1965.xml").tables[0].values).toEqual([[101, 1]]);
  expect(read("dav2004r-1st/male/grundtafel.xml").tables[0].axes).toEqual([[0, 121, 1]]);
});

test("our own reader takes every file by age back", async () => {
  for (const path of paths.filter((each) => !/reactivation|disabled/.test(each))) {
    const [{ firstAge, values }] = (await importTable(join(out, "xtbml", path))).columns;
    expect(
      values.map((value, n) => [firstAge + n, Number(value)]),
      path,
    ).toEqual(read(path).tables[0].values);
  }
});

describe("verify", () => {
  const failuresOf = async (dir) => {
    reseal(dir);
    return JSON.stringify((await verify(dir)).checks.flatMap(({ failures }) => failures));
  };

  test("holds the classification", async () => {
    const dir = copyOf(out);
    edit(join(dir, "xtbml/own/male.xml"), '"0">Unknown', '"49">Germany');
    edit(join(dir, "xtbml/dav1994t/male.xml"), /(?<=<TableIdentity>)\d/, "9");
    edit(join(dir, "xtbml/dav1997/male/incidence.xml"), "Status: stand-in", "Status: published");
    edit(join(dir, "xtbml/dav1997/female/reactivation.xml"), "&#252;", "\xc3\xbc");
    edit(join(dir, "xtbml/heir/unisex/1965-A.xml"), 'tc="78"', 'tc="4"');
    edit(join(dir, "xtbml/dav2004r-1st/male/1965-A.xml"), '<Y t="34">', '<Y t="33">0.0000000000</Y><Y t="34">');
    const failures = await failuresOf(dir);
    for (const part of ["<ContentType", "dav2004r-1st/male/1965-A.xml"]) expect(failures).toContain(part);
    for (const part of ["<Nation", "<TableIdentity>", "<Comments>", "beyond ASCII"]) expect(failures).toContain(part);
  });

  test("takes a file of format 1 in a release of that format only", async () => {
    const { xtbmlCheck } = await import("../../../pipeline/build/checks/second-opinion/formats/xtbml.js");
    const manifest = JSON.parse(text(ROOT, "test/fixtures/format-1/release/manifest.json"));
    const lines = rows(ROOT, "test/fixtures/format-1/release/tables/small-bu/male/reactivation.csv");
    const columns = Object.keys(lines[0]).map((name) => {
      const part = (n) =>
        Float64Array.from(lines, (line) => (line[name] ? Number(line[name].split(".")[n] ?? 0) : Number.NaN));
      return { name, index: name === "age", places: name === "age" ? 0 : 10, whole: part(0), fraction: part(1) };
    });
    const sheet = { key: { table: "small-bu", kind: "reactivation", sex: "male" }, rows: lines.length, columns };
    const files = { bytes: () => readFileSync(join(ROOT, "test/build/deliveries/reactivation-format-1.xml")) };
    const holding = (formatVersion) => () =>
      xtbmlCheck.readers(sheet, { ...manifest, formatVersion }, files)[0].hold(sheet);
    expect(holding(1)).not.toThrow();
    expect(holding(2)).toThrow(/<TableIdentity> is due/);
  });
});
