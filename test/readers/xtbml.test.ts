import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openTables } from "../../pipeline/index.js";
import { xtbmlCandidates } from "../../pipeline/readers/rates/xtbml.js";
import { outside, ROOT, scratch, text } from "../support.js";
import { read, select, ultimate, xtbml } from "./samples.js";

const Q = ultimate(60, ["0.1", "0.2", "1"]);
const described = (table, words) => table.replace("<MetaData>", `$&<TableDescription>${words}</TableDescription>`);
const named = (name, tables, type = 4) => xtbml(tables, type).replace("Invented - Female", name);
const labelled = (code, label) => xtbml(Q, code).replace('"/>', `">${label}</ContentType>`);
const first = (content) => xtbmlCandidates("t.xml", content)[0];

const axisDef = (name, from, to, step = 1) =>
  `<AxisDef><AxisName>${name}</AxisName><MinScaleValue>${from}</MinScaleValue><MaxScaleValue>${to}</MaxScaleValue><Increment>${step}</Increment></AxisDef>`;
/** The values as { place: value } or { place: { place: value } }. */
const along = (values) =>
  Object.entries(values)
    .map(([t, v]) =>
      typeof v === "object" ? `<Axis t="${t}"><Axis>${along(v)}</Axis></Axis>` : `<Y t="${t}">${v}</Y>`,
    )
    .join("\n");
const table = (axes, values) =>
  `<Table><MetaData>${axes.map((axis) => axisDef(...axis)).join("")}</MetaData><Values><Axis>${along(values)}</Axis></Values></Table>`;

describe("a whole file", () => {
  const selectAndUltimate = xtbml(
    select(20, [
      ["", "0.02"],
      ["0.03", "0.04"],
    ]) + ultimate(22, ["0.1", "0.2", "1"]),
  );

  test("ultimate, and select with empty cells", async () => {
    expect(await read(xtbml(ultimate(5, ["0.10", "1E-2"])))).toEqual([["female", 5, "0.10", "0.01"]]);
    await expect(read(selectAndUltimate)).rejects.toThrow(/entryAge N \(20 to 21\).*column: "ultimate"/);
    expect(await read(selectAndUltimate, { entryAge: 20 })).toEqual([["female", 21, "0.02", "0.1", "0.2", "1"]]);
    expect(await read(selectAndUltimate, { entryAge: 21 })).toEqual([["female", 21, "0.03", "0.04", "0.2", "1"]]);
    expect(await read(selectAndUltimate, { column: "ultimate" })).toEqual([["female", 22, "0.1", "0.2", "1"]]);
  });

  test("an improvement scale may be negative", async () =>
    expect(await read(xtbml(ultimate(0, ["0.01", "-0.002"]), 22))).toEqual([["female", 0, "0.01", "-0.002"]]));

  test.each([
    ["an abridged table", xtbml(ultimate(0, ["0.1", "0.2"], 5)), /abridged/],
    ["a scale by age and year", xtbml(select(0, [["0.1"]], "Year"), 22), /goes by Age and Year/],
    [
      "a lost last value",
      xtbml(ultimate(0, ["0.1", "0.2"])).replace('<Y t="1">0.2</Y>', ""),
      /runs from 0 to 1, but the values have 0 to 0/,
    ],
    ["a cut-off file", selectAndUltimate.slice(0, -30), /line \d+: the XML is damaged or cut off/],
    ["entities", '<!DOCTYPE x [<!ENTITY a "aaaa">]><XTbML>&a;</XTbML>', /entities/],
    ["deep nesting", "<a>".repeat(50), /deeper than 32/],
  ])("%s is refused", (_, content, message) => expect(read(content)).rejects.toThrow(message));
});

describe("the content", () => {
  test.each([
    ...[1, 2, 3, 4, 78, 83, 84, 85].map((code) => [code, "", "q"]),
    [5, "Termination Voluntary", "lapses"],
    [8, "Disability Recovery", "recovery"],
    [14, "Remarriage", "remarriage"],
    [18, "Premium Persistency", "lapses"],
    [22, "Projection Scale", "scale"],
    [50, "Claim Cost (in Disability)", "other"],
    [57, "Life Table", undefined],
    [77, "ADB, AD&amp;D", "other"],
    [80, "Claim Incidence", "incidence"],
    [82, "Claim Termination", "other"],
    [86, "Selection Factors", "factors"],
    [0, "Stornotafel", "lapses"],
    [0, "Mortality Improvement", "scale"],
  ])("ContentType %i %s is %s", (code, label, content) =>
    expect(first(labelled(code, label)).declared?.value).toBe(content),
  );

  test.each([5, 8, 14, 18, 22, 50, 77, 80, 82, 86])("ContentType %i is refused as a base", (code) => {
    const config = {
      tables: ["own"],
      descriptors: [{ id: "own", base: { file: "t.xml" }, tail: { method: "close" } }],
    };
    const dir = scratch({ "t.xml": xtbml(ultimate(60, ["0.07", "0.06"]), code), "release.json": config });
    const opened = openTables({ config: join(dir, "release.json"), tables: ["own"] });
    return expect(opened).rejects.toThrow(`the ContentType is ${code}`);
  });

  test("group life cover of disability is no mortality", () => {
    expect(first(named("Group Life Waiver-Only", Q, 83)).declared.value).toBe("incidence");
    expect(first(named("Group Life Death-Only", Q, 83)).declared.value).toBe("q");
  });

  test("the ages at entry are told from attained ones", () => {
    expect(first(xtbml(table([["Issue Age", 60, 61]], { 60: 0.1, 61: 0.2 }))).ages.value).toBe("entry");
    expect(first(xtbml(Q)).ages).toBeUndefined();
  });
});

describe("the sex", () => {
  test.each([
    ["House (80% Male Blend)", "House, 80% Male / 20% Female", "unisex"],
    ["House, 90 % female", "", "unisex"],
    ["Haustafel", "62,5 Prozent Männer", "unisex"],
    ["Haustafel, Männeranteil 40 %", "", "unisex"],
    ["House, Male and Female Combined", "", "unisex"],
    ["House unisex", "Unisex, from the male rates", "unisex"],
    ["House, 100% Male", "", "male"],
    ["House", "Males Combined", "male"],
    ["House - Male", "Male, 75% of the standard", "male"],
    ["House - Female", "Female: the male rates, set back by three years", "female"],
    ["House, male and female", "Female", "female"],
    ["House", "Smokers", undefined],
  ])("%s; %s: %s", (name, description, sex) => {
    const candidate = first(named(name, described(Q, description)));
    expect([candidate.sex, candidate.sexConflict]).toEqual([sex, undefined]);
  });

  test.each([
    ["Female", "Male", "the name says female, but the description says male"],
    ["Male", "10% Male", 'the name says male, but the description says "10% Male"'],
  ])("%s against %s is a conflict", (name, description, conflict) => {
    const candidate = first(named(name, described(Q, description)));
    expect([candidate.sex, candidate.sexConflict]).toEqual([undefined, conflict]);
  });

  test("in our own files a table's title does not count", () => {
    const own = text(ROOT, "test/fixtures/format-2/release/xtbml/small-bu/male/incidence.xml");
    expect(first(own.replace("<TableName>", "$&For a fund of 70 % women ")).sex).toBe("male");
  });
});

describe("select tables", () => {
  const AGES = ["Age", 60, 61];
  const SELECT = table([AGES, ["Duration", 1, 2]], { 60: { 1: 0.05, 2: 0.08 }, 61: { 1: 0.06, 2: 0.09 } });
  const LATER = { 62: 0.11, 63: 0.22, 64: 1 };
  const ULTIMATE = table([["Age", 62, 64]], LATER);
  const AT_60 = [["female", 60, "0.05", "0.08", "0.11", "0.22", "1"]];

  test.each([
    [
      "an ultimate table of one duration",
      SELECT +
        table(
          [
            ["Age", 62, 64],
            ["Duration", 3, 3, 0],
          ],
          LATER,
        ),
    ],
    [
      "durations from 0",
      table([AGES, ["Duration", 0, 1]], { 60: { 0: 0.05, 1: 0.08 }, 61: { 0: 0.06, 1: 0.09 } }) + ULTIMATE,
    ],
    [
      "the duration outside",
      table([["Duration", 1, 2], AGES], { 1: { 60: 0.05, 61: 0.06 }, 2: { 60: 0.08, 61: 0.09 } }) + ULTIMATE,
    ],
    [
      "one select year",
      table([AGES, ["Duration", 1, 1, 0]], { 60: 0.05, 61: 0.06 }) + table([["Age", 61, 64]], { 61: 0.08, ...LATER }),
    ],
    ["a fault in another row", SELECT.replace('<Y t="2">0.09</Y>', "") + ULTIMATE],
  ])("%s", async (_, tables) => expect(await read(xtbml(tables), { entryAge: 60 })).toEqual(AT_60));

  test.each(["", '<Y t="2"/>'])("no ultimate rate fills a lost select rate: %j", (cell) => {
    const tables = SELECT.replace('<Y t="2">0.09</Y>', cell) + ULTIMATE;
    return expect(read(xtbml(tables), { entryAge: 61 })).rejects.toThrow(/no value for age 62/);
  });

  test("a table that begins with the third year begins two ages later", async () => {
    const late = table(
      [
        ["Age", 60, 60],
        ["Duration", 3, 4],
      ],
      { 60: { 3: 0.1, 4: 0.2 } },
    );
    expect(await read(xtbml(late), { entryAge: 60 })).toEqual([["female", 62, "0.1", "0.2"]]);
  });

  test("the men's ultimate table does not continue the women's select table", async () => {
    const content = named("House", described(SELECT, "Female") + described(ULTIMATE, "Male"));
    expect(await read(content, { entryAge: 60 })).toEqual([["female", 60, "0.05", "0.08"]]);
  });

  test("a table that cannot be read blocks no other", async () => {
    const grouped = table(
      [
        ["Age", 55, 60, 5],
        ["Duration", 1, 2],
      ],
      { 55: { 1: 0.05, 2: 0.08 }, 60: { 1: 0.06, 2: 0.09 } },
    );
    const later = [["female", 62, "0.11", "0.22", "1"]];
    expect(await read(xtbml(grouped + ULTIMATE), { column: "ultimate" })).toEqual(later);
    await expect(read(xtbml(grouped + ULTIMATE), { entryAge: 60 })).rejects.toThrow(/in groups.*column: "ultimate"/);
    const monthly = xtbml(select(60, [["0.1", "0.2"]], "Duration in months") + ULTIMATE);
    expect(await read(monthly, { column: "2" })).toEqual(later);
    await expect(read(monthly, { column: "1" })).rejects.toThrow(/goes by Age and Duration in months/);
  });
});

describe("the axes", () => {
  const values = { 60: 0.1, 61: 0.2, 62: 1 };

  test.each([
    ["stop short at a rate of 1", ["Age", 60, 64]],
    ["run past the announced end", ["Age", 60, 61]],
    ["go by single years, whatever the increment", ["Age", 60, 62, 5]],
  ])("the values may %s", async (_, axis) =>
    expect(await read(xtbml(table([axis], values)))).toEqual([["female", 60, "0.1", "0.2", "1"]]),
  );

  test.each([
    [["Age", 59, 61], values, /set MinScaleValue to 60 and MaxScaleValue to 62/],
    [["Age", 60, 62], { 60: 0.1, 61: 0.2 }, /runs from 60 to 62, but the values have 60 to 61. If none is lost/],
    [["Duration", 60, 62], values, /goes by Duration/],
  ])("%j is refused", (axis, cells, message) => expect(read(xtbml(table([axis], cells)))).rejects.toThrow(message));

  test("the first ages of an abridged table are groups too", () =>
    expect(
      read(xtbml(ultimate(0, ["0.05", "0.02"]) + ultimate(5, ["0.01", "0.02"], 5)), { column: "1" }),
    ).rejects.toThrow(/abridged/));

  test.each([
    [
      [
        ["Age", 60, 61],
        ["Year", 2020, 2021],
      ],
      { 60: { 2020: 0.01, 2021: 0.02 }, 61: { 2020: 0.03, 2021: -0.04 } },
    ],
    [
      [
        ["Year", 2020, 2021],
        ["Age", 60, 61],
      ],
      { 2020: { 60: 0.01, 61: 0.03 }, 2021: { 60: 0.02, 61: -0.04 } },
    ],
  ])("%j has a period for each year", async (axes, cells) => {
    const scale = xtbml(table(axes, cells), 22);
    await expect(read(scale)).rejects.toThrow(/period: "2020", "2021"/);
    expect(await read(scale, { period: "2021" })).toEqual([["female", 60, "0.02", "-0.04"]]);
  });

  test("a year of birth is a column, and no period", async () => {
    const content = xtbml(
      table(
        [
          ["Age", 60, 60],
          ["Year of birth", 1960, 1961],
        ],
        { 60: { 1960: 0.2, 1961: 0.1 } },
      ),
    );
    expect(first(content).period).toBeUndefined();
    expect(await read(content, { column: "1961" })).toEqual([["female", 60, "0.1"]]);
  });
});

const third = outside("the SOA's XTbML files");
test.runIf(third).each([
  ["t187.xml", {}, "unisex", 15, 85],
  ["t439.xml", { entryAge: 40, sex: "female" }, "female", 40, 65],
  ["t1076.xml", { entryAge: 0 }, "male", 16, 105],
  ["t2319.xml", { entryAge: 60 }, "male", 60, 61],
  ["t2319.xml", { column: "ultimate" }, "male", 19, 102],
  ["t3135.xml", { period: "2020" }, "male", 20, 101],
  ["t3403.xml", {}, "female", 45, 76],
])("%s with %j is %s, from age %i, with %i ages", async (name, options, ...expected) => {
  const [[sex, firstAge, ...values]] = await read(text(third, "as-found", name), options);
  expect([sex, firstAge, values.length]).toEqual(expected);
});
