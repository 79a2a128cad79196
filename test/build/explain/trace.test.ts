import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { explanationLines } from "../../../pipeline/build/explain/text.js";
import { explain } from "../../../pipeline/index.js";
import { pathOf, seriesOf } from "../../../pipeline/model/catalog.js";
import { KINDS } from "../../../pipeline/model/kinds/all.js";
import { cached } from "../../../pipeline/util/lists.js";
import { json, parseRows, ROOT, rows, text } from "../../support.js";
import { calculate, Exact } from "./calculator.js";
import { DESCRIPTORS, releaseWith } from "./tables.js";

const ROW_KEYS = { age: "age", entry_age: "entryAge", birth_year: "born", first_year: "year" };
const own = Object.fromEntries(
  // Each trace reads the manifest, so a release for each table is quicker than one for all.
  await Promise.all(DESCRIPTORS.map(async ({ id }) => [id, await releaseWith({ tables: [id] })])),
);
const shipped = await releaseWith({
  tables: [
    ...["dav2004r-b7", "dav2006hur-2nd", "later"].map((id) => ({ id, interest: [] })),
    ...["dav2006hur-1st", "destatis2003-05", "dav1997"].map((id) => ({ id, interest: ["20"] })),
  ],
  interpolation: "trends",
  csvDialect: "german",
  decimals: 12,
  cohorts: "1965",
  actives: { endAges: [60] },
});
const RELEASES = { "own tables": Object.values(own), "shipped tables, on the trends, in German CSV": [shipped] };
const seriesIn = (dirs) =>
  dirs.flatMap((dir) =>
    json(dir, "manifest.json")
      .tables.flatMap(seriesOf)
      .map((series) => ({ ...series, dir })),
  );

/** Traces share most of their lines and files, so each is worked out once. */
function once(make) {
  const made = new Map();
  return (...args) => cached(made, args.join("\n"), () => make(...args));
}
const sourcesOf = once((dir) => json(dir, "manifest.json").sources);
const copybookOf = once((dir, file) => text(dir, file.replace(/\w+$/, "cpy")).replace(/\s+/g, " "));
const bytesOf = once((dir, file) => readFileSync(join(dir, file)));
const cellsIn = once((dir, path) => {
  const csv = text(dir, path);
  return csv.includes(";") ? parseRows(csv.replaceAll(",", "."), ";") : parseRows(csv);
});
const rowsIn = once(rows);

const isNear = (a, b) => new Exact(a).minus(b).abs().lte(new Exact(b).abs().times(1e-12).plus(1e-15));

const gives = once((figures, value) => isNear(calculate(figures), value));

/** Each line's figures give its value, and each value is used by a later line or is the result. */
function expectArithmetic({ steps, result, kind }) {
  expect(steps.filter(({ figures, value }) => figures && !gives(figures, value))).toEqual([]);
  const lines = steps.map(({ figures, what, value }) => `${figures} ${what} ${value}`);
  const isUnused = ({ value }, n) => !lines.slice(n + 1).some((line) => line.includes(value));
  if (kind !== "age-shift") expect(steps.slice(0, -1).filter(isUnused)).toEqual([]);
  if (result.rounded === null) return;
  expect(isNear(steps.at(-1).value, result.unrounded)).toBe(true);
  expect(new Exact(result.unrounded).toDecimalPlaces(result.places).eq(result.rounded)).toBe(true);
}

const stands = once((dir, file, column, figures, value) => {
  const isShown = (cell) => (figures ? figures.includes(new Exact(cell).toFixed()) : new Exact(cell).eq(value));
  return value === "0" || rowsIn(dir, file).some((row) => row[column] && isShown(row[column]));
});

/** A figure that is said to be read stands in the carried file, in the column that is named. */
function expectSources(dir, { steps }) {
  const read = steps.filter(({ source }) => source);
  const isListed = ([{ name, sha256 }]) => sourcesOf(dir).some((each) => each.name === name && each.sha256 === sha256);
  expect(
    read.filter(({ source: { file, column }, figures, value }) => !stands(dir, file, column, figures, value)),
  ).toEqual([]);
  expect(read.filter(({ source }) => !isListed(source.originals))).toEqual([]);
}

function expectBytes(dir, { mainframe, delivered }, places) {
  expect(mainframe.map(({ form }) => form).sort()).toEqual(["ascii", "ebcdic"]);
  for (const { form, file, field, picture, record, offset, fileOffset, hex, value } of mainframe) {
    const bytes = bytesOf(dir, file).subarray(fileOffset, fileOffset + hex.length / 2);
    expect(bytes.toString("hex").toUpperCase()).toBe(hex);
    const digits = form === "ascii" ? bytes.toString() : (hex.endsWith("D") ? "-" : "") + hex.slice(0, -1);
    expect(new Exact(`${digits}e-${places}`).eq(delivered ?? 0), `${hex} is ${delivered}`).toBe(true);
    expect(value).toBe(delivered);
    const { lrecl } = rowsIn(dir, "mainframe/transfer.csv").find((row) => `mainframe/${row.file}` === file);
    expect((record - 1) * (Number(lrecl) + Number(form === "ascii")) + offset).toBe(fileOffset);
    expect(copybookOf(dir, file)).toContain(` ${field} PIC ${picture}.`);
  }
}

describe.each(Object.entries(RELEASES))("%s", (_, dirs) => {
  const all = seriesIn(dirs);
  test.each(all.map((series) => [series.table.id, series.kind, series]))(
    "%s, %s: a trace of any cell gives it, by its figures and in its bytes",
    async (_id, _kind, { dir, table, kind, keys, columns }) => {
      for (const [c, { name: column, places }] of columns.filter(({ index }) => !index).entries()) {
        const property = fc.asyncProperty(fc.constantFrom(...keys), fc.integer(), async (key, n) => {
          const path = pathOf(table, key);
          const cells = cellsIn(dir, path);
          const row = cells.at(n % cells.length);
          const where = KINDS[kind].indexedBy.map((name) => [ROW_KEYS[name], Number(row[name])]);
          const trace = await explain(join(dir, path), { column, ...Object.fromEntries(where) });
          const cell = row[column] || null;
          expect(trace).toMatchObject({ ok: true, delivered: cell, result: { rounded: cell, equal: true } });
          expectArithmetic(trace);
          expectSources(dir, trace);
          expectBytes(dir, trace, places);
          expect(explanationLines(trace).join("\n")).not.toMatch(/undefined|NaN|\[object/);
        });
        // The first and the last row have the most special cases. Rates have more of them than commutation numbers.
        const isCommuted = KINDS[kind].part === "commutation";
        const examples = isCommuted ? [[keys[0], -(c % 2)]] : [0, -1].map((n) => [keys.at(n), n]);
        const numRuns = examples.length + (isCommuted ? 1 : 4);
        await fc.assert(property, {
          examples,
          numRuns,
          seed: 1999 + c + all.indexOf(all.find((s) => s.keys === keys)),
        });
      }
    },
  );
});

test("these releases have every kind of dataset, and every key of a descriptor that bears on the rates", () => {
  const kinds = seriesIn(Object.values(own)).map(({ kind }) => kind);
  expect(new Set(kinds)).toEqual(new Set(Object.keys(KINDS)));
  const others = ["$schema", "title", "shortName", "notes", "supply", "balanceYear", "derivation"];
  const keys = Object.keys(json(ROOT, "schemas/table.schema.json").$defs.descriptor.properties);
  expect(new Set([...DESCRIPTORS.flatMap(Object.keys), ...others])).toEqual(new Set(keys));
});

test("every step of a long descent shows, in its order and with its figures", async () => {
  const { steps } = await explain(join(own.later, "tables/later/unisex/1965.csv"), {
    age: 72,
    column: "qR",
  });
  const men = steps.filter(({ symbol }) => symbol === "q0[male]");
  expect(men.map(({ what, figures }) => [/^(\w+): "(\w+)"/.exec(what).slice(1).join(" "), Boolean(figures)])).toEqual(
    ["root tail", "loaded factor", "loaded factorByAge", "loaded margin", "loaded basePlaces", "later factorByAge"].map(
      (step) => [step, true],
    ),
  );
  expect(steps[0].source).toMatchObject({ publication: "Invented", originals: [{ name: "select.csv" }] });
});
