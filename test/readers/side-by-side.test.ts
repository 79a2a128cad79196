// Sheets that hold several things side by side, and whose unit may be any one's. All figures are invented.
import { join } from "node:path";
import { expect, test } from "vitest";
import { importTable } from "../../pipeline/api/import.js";
import { command, expectRefusal, rows, scratch, text } from "../support.js";

const sheet = (header, q = ["200", "250", "1000"], trend = "0.02") =>
  `${header}\n${q.map((rate, n) => `${90 + n};${rate};${rate};${trend};${trend}\n`).join("")}`;
const HEADS = "Alter;qx Männer;qy Frauen;Trend Männer;Trend Frauen";

async function build(content, { base = {}, trend = {} } = {}) {
  const descriptor = {
    id: "own",
    baseYear: 2020,
    base: { file: "t.csv", male: "B", female: "C", ...base },
    trend: { kind: "improvement", start: { file: "t.csv", male: "D", female: "E", ...trend } },
  };
  const config = { descriptors: [descriptor], tables: ["own"], cohorts: "1931", interest: ["1"], formats: ["csv"] };
  const cwd = scratch({ "t.csv": content, "release.json": config });
  return { cwd, ...(await command(["build", "--config", "release.json"], { cwd })) };
}

/** A man born in 1931 is 90 in 2021: 0.2 · (1 − 0.02). */
const expectRight = ({ cwd, stderr }) =>
  expect(stderr + text(cwd, "out/tables/own/male/1931.csv")).toMatch(/^90,.*0\.1960000000/m);

test.each([
  `Sterblichkeiten in ‰, Basisjahr 2020\n${HEADS}`,
  "Sterblichkeiten in ‰\nAlter;qx Männer (‰);qy Frauen (‰);Trend Männer;Trend Frauen",
  "Werte in ‰\nAlter;Männer;Frauen;Trend Männer;Trend Frauen",
  "Rates per mille\nage;qx;qy;F male;F female",
  `Sterblichkeit und Trend, in ‰\n${HEADS}`,
  `Basistafel in ‰ und Trendfunktion\n${HEADS}`,
  "Werte in ‰\nAlter;Männer;Frauen;Fx;Fy",
  `;in ‰;;;\n${HEADS}`,
])("the unit of the rates is not put on the trend unasked: %j", async (header) => {
  expectRefusal(await build(sheet(header)), /may be meant for .*, and not for .*--unit probability/);
  expectRight(await build(sheet(header), { trend: { unit: "probability" } }));
  expectRight(await build(sheet(header, undefined, "2"), { trend: { unit: "percent" } }));
});

test("nor is the unit of the trend put on the rates", async () => {
  const content = sheet(`Trend in %\n${HEADS}`, ["0.2", "0.25", "1"], "2");
  expectRefusal(await build(content), /"Trend in %" may be meant for "Trend Männer", and not for "qx Männer"/);
  expectRight(await build(content, { base: { unit: "probability" } }));
});

test.each([
  "Sterblichkeiten in ‰\nAlter;qx Männer;qy Frauen;Trend Männer in %;Trend Frauen in %",
  `;in ‰;;in %;\n${HEADS}`,
  "age;q in ‰;;improvement in %;\n;male;female;male;female",
])("each kind with a unit of its own needs no question: %j", async (header) =>
  expectRight(await build(sheet(header, undefined, "2"))),
);

test("import says which unit it applied, and that a trend is no mortality", async () => {
  const cwd = scratch({ "t.csv": "Angaben in %\nAlter;Trend Männer;Trend Frauen\n90;2;3\n91;2;3\n" });
  const { columns, findings } = await importTable(join(cwd, "t.csv"));
  expect([columns[0].values, findings[0].quantity.value]).toEqual([["0.02", "0.02"], "scale"]);
  expect((await command(["import", "t.csv"], { cwd })).stderr).toContain(
    'Unit: percent, since the file says "Angaben in %".',
  );
});

test("of two units in the titles, each goes only to the kind that it names", async () => {
  const inOne = sheet(`Haustafel (q in ‰, Trend in %)\n${HEADS}`, undefined, "2");
  expectRefusal(await build(inOne), /names two units/);
  expectRight(await build(inOne, { trend: { unit: "percent" } }));
  const inTwo = sheet(`Sterblichkeit in ‰\nTrend in %\n${HEADS}`, undefined, "2");
  expectRefusal(await build(inTwo), /name two units/);
  expectRight(await build(inTwo, { base: { unit: "permille" } }));
});

const imported = (content, options) => importTable(join(scratch({ "t.csv": content }), "t.csv"), options);

test.each([
  "Haustafel mit Zuschlag in %\nAlter;s;qx;qy",
  "Sterbetafel und Rechnungszins in %\nAlter;i;qx;qy",
  ";Zuschlag in %;;\nAlter;;Männer;Frauen",
  ";Zuschlag;;\n;in %;;\nAlter;s;qx;qy",
])("a loading's percent is not put on plain rates unasked: %j", async (header) => {
  const content = `${header}\n60;34;0.006;0.003\n61;34;0.007;0.004\n`;
  await expect(imported(content, { male: "C", quantity: "q" })).rejects.toThrow(/may be meant for/);
  expect((await imported(content, { male: "C", quantity: "q", unit: "probability" })).columns[0].values).toEqual([
    "0.006",
    "0.007",
  ]);
});

test("an answer against a title is taken with a warning", async () => {
  const { columns, notes } = await imported("Werte in %\nAlter;q\n60;6\n61;7\n", { unit: "permille" });
  expect([columns[0].values, notes[0]]).toEqual([["0.006", "0.007"], expect.stringContaining("although the title")]);
});

const PLAIN = ["0.2", "0.25", "1"];

test.each([
  [sheet(HEADS, PLAIN, "0.75"), {}, /about 0\.75 a year.*"unit": "percent"/],
  [sheet(HEADS, PLAIN, "0.00002"), {}, /Check its unit/],
  [sheet(HEADS, PLAIN, "-0.02"), {}, /Check its sign/],
  [sheet(HEADS, PLAIN), { base: { male: "C", female: "B" } }, /"qy Frauen" is taken for male/],
  [sheet("Alter;qx;qy;qx 2. Ordnung;qy 2. Ordnung", PLAIN), {}, /read as a trend, but the column is headed "qx 2/],
])("a probable slip gets a warning: %#", async (content, sources, warning) =>
  expect(await build(content, sources)).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) }),
);

test("an ordinary sheet gets none", async () => expect((await build(sheet(HEADS, PLAIN))).stderr).toBe(""));

async function buildDisability(mortality, reactivation) {
  const content =
    ";;Tod;;Reaktivierung;\nAlter;i;J1;J2;J1;J2\n40;0.001;0.02;;0.1;\n41;0.002;0.03;0.01;0.09;0.08\n42;1;;;;\n";
  const [incidence, ...rest] = ["i", mortality, reactivation].map((column) => ({ file: "t.csv", sex: "male", column }));
  const disability = { incidence, mortality: rest[0], reactivation: rest[1], years: ["J1", "J2"] };
  const config = {
    descriptors: [{ id: "bu", disability }],
    tables: [{ id: "bu", interest: [] }],
    actives: { endAges: [42] },
    formats: ["csv"],
  };
  const cwd = scratch({ "t.csv": content, "release.json": config });
  return { cwd, ...(await command(["build", "--config", "release.json"], { cwd })) };
}

test("BU rates that stand side by side go by the heads of their groups", async () => {
  const { cwd, stderr } = await buildDisability("Tod", "Reaktivierung");
  expect(stderr).toBe("");
  const lastRow = (part) => Object.values(rows(cwd, `out/tables/bu/male/${part}.csv`).at(-1)).map(Number);
  expect(lastRow("reactivation")).toEqual([41, 0.09, 0.08]);
  expect((await buildDisability("Tod", "Tod")).stderr).toMatch(/have the same figures/);
  expect((await buildDisability("Reaktivierung", "Tod")).stderr).toMatch(/mortality: these are rates of recovery/);
});
