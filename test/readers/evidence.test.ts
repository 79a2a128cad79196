// What a file holds: its quantity, its sex and its ages. All figures are invented.
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { importTable } from "../../pipeline/api/import.js";
import { built, command, expectRefusal, json, scratch, text } from "../support.js";
import { read, select, ultimate, xtbml } from "./samples.js";

const imported = (content, options = {}) => importTable(join(scratch({ "t.csv": content }), "t.csv"), options);
const column = (head, values, title = "", first = 90) =>
  `${title && `${title}\n`}age;${head}\n${values.map((value, n) => `${first + n};${value}\n`).join("")}`;
const numbers = async (content, options) => (await imported(content, options)).columns[0].values.map(Number);
const build = (files, config) =>
  command(["build", "--config", "release.json"], { cwd: scratch({ ...files, "release.json": config }) });
const own = (base, more = {}) => ({
  descriptors: [{ id: "own", base, tail: { method: "close" }, ...more }],
  tables: ["own"],
  interest: ["1"],
  formats: ["csv"],
});

const RISING = [0.2, 0.25, 0.3];
const FALLING = [0.8, 0.7, 0.5];
const LIVES = [100000, 80000, 40000];
const FLAT = [0.05, 0.04, 0.04];
const MX = "Central death rates m(x)\nage,male,female\n90,0.2,0.1\n91,0.25,0.2\n92,0.3,0.25\n";
const HMD = "Year   Age   Female   Male   Total\n2020   97   0.30   0.35   0.32\n2020   98   0.34   0.40   0.36\n";

describe("what is not q", () => {
  test.each([
    ...[
      "mx",
      "mx_male",
      "m(x)",
      "Männer m_x",
      "nMx",
      "mxMale",
      "mx (not qx)",
      "MX",
      "Sterbeziffer",
      "central rate",
    ].map((h) => [h, RISING, "m"]),
    ...["mu", "μ", "µ_x", "mu(x)", "hazard", "Sterbeintensität"].map((h) => [h, RISING, "mu"]),
    ...["px", "p", "1px", "p_y", "survival probability", "Überlebenswahrscheinlichkeit"].map((h) => [h, FALLING, "p"]),
    ...["lx", "l(x)", "survivors", "Überlebende", "Lebende"].map((h) => [h, LIVES, "l"]),
    ["male", FALLING, "p"],
    ["male", LIVES, "l"],
    ["male", [1, 0.8, 0.4], "l"],
  ])("a column %s of %j is refused even where it is named", async (head, values, quantity) => {
    for (const options of [{}, { column: head }, { male: "B" }])
      await expect(read(column(head, values), options)).rejects.toThrow(`Give quantity: "${quantity}" to convert`);
  });

  test.each([
    ["Central death rates m(x)", RISING, /are central death rates/],
    ["Nowhere, Death rates (period 1x1)", RISING, /are central death rates/],
    ["Altersspezifische Sterbeziffern 2020", RISING, /are central death rates/],
    ["Central death rates;Nowhere", RISING, /are central death rates/],
    ["Table No. 3, from Nowhere: central death rates", RISING, /are central death rates/],
    ["Sterbefälle je 1000 Einwohner", [20.1, 22.3, 25], /may be central death rates/],
    ["Force of mortality", RISING, /are forces of mortality/],
    ["Überlebenswahrscheinlichkeiten", FALLING, /are probabilities of survival/],
    ["Nirgendland, Deaths", ["411.00", "455.00", "503.00"], /are counts/],
    ["", [411, 455, 503], /are counts/],
    ["", [4110.5, 4550.5, 5030.5], /are counts/],
    ["Sterberaten", RISING, /may be central death rates/],
    ["", [0.7, 0.9, 1.2], /may be central death rates.*pass 1 at age 92/],
  ])("the title %j over %j", (title, values, message) =>
    expect(read(column("male", values, title))).rejects.toThrow(message),
  );

  test("a column of one repeated word is a title", () =>
    expect(read("Alter;Merkmal;Wert\n60;Sterbeziffer;0.02\n61;Sterbeziffer;0.03\n")).rejects.toThrow(/are central/));

  test("so is a footnote on what the figures are", () =>
    expect(read(`${column("male", RISING)}\nThe figures are central death rates.\n`)).rejects.toThrow(/are central/));

  test("counts do not become rates by a unit", () =>
    expect(read(column("male", [411, 455], "Deaths"), { unit: "permille" })).rejects.toThrow(/are counts/));

  test.each([
    ["Lapse rates", "lapses"],
    ["Termination Rates", "lapses"],
    ["Stornowahrscheinlichkeiten", "lapses"],
    ["Wiederverheiratung der Witwen", "remarriage"],
    ["Mortality improvement scale", "q"],
    ["Scale AA", "q"],
    ["Sterblichkeitstrend", "q"],
    ["Selektionsfaktoren", "factors"],
  ])("%s are imported as %s, and are no base", async (title, name) => {
    const files = { "t.csv": column("male", FLAT, title) };
    const { stdout } = await command(["import", "t.csv"], { cwd: scratch(files) });
    expect(stdout).toBe(`age,${name}\n90,0.05\n91,0.04\n92,0.04\n`);
    for (const content of name === "q" ? [files["t.csv"]] : [files["t.csv"], stdout])
      expectRefusal(
        await build({ "t.csv": content }, own({ file: "t.csv", sex: "male" })),
        /not probabilities of death/,
      );
  });

  test("a declared scale is no base, whatever the user says", async () => {
    const files = { "t.xml": xtbml(ultimate(60, FLAT), 22) };
    expectRefusal(await build(files, own({ file: "t.xml", quantity: "q" })), /are yearly improvements/);
  });

  test("declared factors are refused before the question which entry age is meant", async () => {
    const files = { "t.xml": xtbml(select(60, [FALLING, FALLING]), 86) };
    expectRefusal(await build(files, own({ file: "t.xml" })), /are factors/);
  });

  test("incidence is read, but not as a base", async () => {
    const content = column("male", FLAT, "Invalidisierungswahrscheinlichkeiten");
    expect((await imported(content)).findings[0].quantity.value).toBe("incidence");
    expectRefusal(await build({ "t.csv": content }, own({ file: "t.csv" })), /under "disability"/);
  });

  test("--supply refuses it too", async () => {
    const args = ["build", "--tables", "dav1994t", "--supply", "dav1994t=t.csv"];
    expectRefusal(await command(args, { cwd: scratch({ "t.csv": MX }) }), /are central death rates/);
  });
});

describe("what is q", () => {
  test.each([
    "",
    "Mortality rates",
    "My table",
    "Tafel M",
    "RP-2000 projected with improvement scale AA",
    "Haustafel ohne Storno",
    "DAV 2004 R mit Trend und Selektionsfaktoren",
    "Joint and survivor annuitants",
    "Survivors of pensioners",
    "Absterbeordnung 2020",
    "Population mortality 2020",
    "Sterblichkeit der Bevölkerung",
    "Probability of death, derived from central death rates",
    "Mortality and remarriage of widows",
    "Sterbewahrscheinlichkeiten und Lebenserwartung",
    "Deaths per life",
    "Life table derived from m(x)",
    "Zentrale Haustafel",
  ])("the title %j asks no question", async (title) => {
    for (const head of ["m", "qx", "Männer", "q_x^M", "2020", "P-Tafel", "DAV2008T_x"])
      expect(await numbers(column(head, RISING, title))).toEqual(RISING);
  });

  test("death rates that close with 1 are q", async () =>
    expect(await numbers(column("male", [0.2, 0.5, 1], "Death rates"))).toEqual([0.2, 0.5, 1]));

  test.each([
    [HMD, { column: "Male" }, /layout of the Human Mortality Database/, [0.35, 0.4]],
    [column("qx", RISING, "Central death rates"), {}, /the evidence conflicts/, RISING],
    [column("qx", FALLING), {}, /the evidence conflicts/, FALLING],
  ])("doubt is a question, and the answer counts: %#", async (content, options, question, values) => {
    await expect(read(content, options)).rejects.toThrow(question);
    expect(await numbers(content, { ...options, quantity: "q" })).toEqual(values);
  });

  test("an answer against the words is noted, and against words and figures refused", async () => {
    expect((await imported(MX, { quantity: "q" })).notes[0]).toMatch(/as you said, although the title says/);
    await expect(read(column("px", FALLING), { quantity: "q" })).rejects.toThrow(/Give quantity: "p"/);
  });

  test.each([column("q", [0.33, 1, 0, 0]), xtbml(ultimate(90, [0.33, 1, 0, 0]))])("zeros after 1: %#", async (file) => {
    const { columns, notes } = await imported(file);
    expect(columns[0].values).toEqual(["0.33", "1"]);
    expect(notes).toEqual([expect.stringMatching(/ends with q = 1 at age 91/)]);
  });

  test.each(["100+", "100 und älter", "ab 100"])("%s is said to have q = 1", async (age) => {
    const { notes } = await imported(`age;qx\n98;0.3\n99;0.35\n${age};0.4\n`);
    expect(notes[0]).toMatch(/open group, and such a group has q = 1/);
  });
});

describe("conversion", () => {
  test.each([
    ["m", [0.2, 0.5], [0.181818181818, 0.4]],
    ["m", [1.2, 2.5, 0.9], [0.75, 1]],
    ["mu", [0.1, 2], [0.095162581964, 0.864664716763]],
    ["p", [0.8, 0.7, 0, 0], [0.2, 0.3, 1]],
    ["p", ["0.8999999999995", 0.5], [0.100000000001, 0.5]],
    ["l", [900, 600, 150], [0.333333333333, 0.75]],
    ["l", [900, 600, 0, 0], [0.333333333333, 1]],
  ])("%s %j", async (quantity, values, rates) =>
    expect(await numbers(column("male", values), { quantity })).toEqual(rates),
  );

  test.each(["m", "mu", "p", "l"])("an open group of %s has q = 1", async (quantity) =>
    expect((await numbers("age,male\n99,0.6\n100+,0.5\n", { quantity })).slice(1)).toEqual([1]),
  );

  test.each([
    ["l", [900, 950, 100], 90, /never rise/],
    ["p", [0.8, 0, 0.5], 90, /nobody survives age 91/],
    ["m", [5.4, 6.1], 60, /no death rate/],
  ])("%s %j is refused", (quantity, values, first, message) =>
    expect(read(column("male", values, "", first), { quantity })).rejects.toThrow(message),
  );

  test("each function of a life table gives its q back", () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 2, maxLength: 6 }), async (permille) => {
        const q = permille.map((each) => each / 1000);
        const l = (n) => q.slice(0, n).reduce((lives, rate) => lives * (1 - rate), 1e5);
        const row = (rate, n) => [rate / (1 - rate / 2), -Math.log(1 - rate), 1 - rate, l(n)].map((v) => v.toFixed(14));
        const table = column(
          "mx;mu;px;lx",
          q.map((rate, n) => row(rate, n).join(";")),
        );
        for (const quantity of ["m", "mu", "p", "l"])
          expect(await numbers(table, { quantity })).toEqual(quantity === "l" ? q.slice(0, -1) : q);
      }),
      { seed: 13, numRuns: 20 },
    ));

  test("a release carries m, and equals one built from the output of import", async () => {
    const files = { "m.csv": MX.replace("92,", "92+,") };
    const { stdout, stderr } = await command(["import", "m.csv", "--quantity", "m"], { cwd: scratch(files) });
    expect(stderr).toMatch(/^Quantity: central death rates.*\nSex: male, since the head/);
    const direct = await built([], own({ file: "m.csv", quantity: "m" }), files);
    const byImport = await built([], own({ file: "q.csv" }), { "q.csv": stdout });
    expect(text(direct, "DIGESTS")).toBe(text(byImport, "DIGESTS"));
    expect(text(direct, "inputs/own/base.csv")).toBe("age,male,female\n90,0.2,0.1\n91,0.25,0.2\n92,0.3,0.25\n");
    expect(json(direct, "inputs/descriptors.json").own[0].base).toMatchObject({
      quantity: { male: "m", female: "m" },
      openAge: { male: 92, female: 92 },
    });
    expect(json(direct, "manifest.json").tables[0].lineage.join()).toContain("converted by q = m/(1 + m/2)");
  });

  test("a supply entry converts", async () => {
    const supply = { dav1994t: { file: "p.csv", quantity: "p" } };
    const config = { tables: ["dav1994t"], interest: ["1"], formats: ["csv"], supply };
    const dir = await built([], config, { "p.csv": "age,px,py\n0,0.9,0.95\n1,0.6,0.7\n2,0,0\n" });
    expect(json(dir, "manifest.json").tables[0].lineage.join()).toContain("converted by q = 1 − p (male, female)");
  });

  test("only a base converts", async () => {
    const config = own({ file: "m.csv", quantity: "m" }, { factorByAge: { file: "m.csv", quantity: "m" } });
    expectRefusal(await build({ "m.csv": MX }, config), /"quantity" is for rates/);
  });
});

describe("the sex", () => {
  const LETTERS = ";q_x Ausgang;;Jahrgang;\nx;Tafel M;Tafel F;qx;qy\n60;0,11;0,07;0,15;0,09\n61;1;1;1;1\n";

  test("a letter counts where the other one stands beside it", async () => {
    expect(await read(LETTERS, { column: "Tafel F" })).toEqual([["female", 60, "0.07", "1"]]);
    await expect(read(LETTERS, { sex: "female" })).rejects.toThrow(/\n {2}C .*\n {2}E /);
    await expect(read(LETTERS, { sex: "male" })).rejects.toThrow(/\n {2}B .*\n {2}D /);
    expect((await read(column("Tafel F", RISING)))[0][0]).toBeUndefined();
  });

  test.each(["Mischtafel 90 % Frauen", "Blend, 80% male", "Männeranteil 0,4"])("%s is a blend", async (title) => {
    const { columns, findings } = await imported(column("qx", RISING, title));
    expect([columns[0].sex, findings[0].sex.value]).toEqual(["unisex", "blend"]);
  });

  test("a title against the head is a question, and the answer counts", async () => {
    const content = column("male", RISING, "Sterbetafel Frauen");
    await expect(read(content)).rejects.toThrow(/conflicts: the title says.*sex: "male"/);
    expect((await read(content, { sex: "female" }))[0][0]).toBe("female");
  });
});
