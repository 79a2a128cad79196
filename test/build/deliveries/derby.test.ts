// The runbook of docs/mainframe.md, with the delivered jobs, scripts and data files.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { built, json, program, ROOT, rows, text } from "../../support.js";
import { catalogOf, dataSetsOf, load, openDerby, runSql, submit } from "./derby.js";

const ij = program("the runbook on Apache Derby", "ij");
const FORMAT_1 = join(ROOT, "test/fixtures/format-1");
const RATES = "small/SMALLQX.dat";
const LONGEST = "A".repeat(30);

/** A generation table, a BU table with empty cells, and commutation numbers whose totals pass 18 digits. */
function release({ factor, decimals, mainframe, tables = ["small", "small-bu", "destatis2003-05"] }) {
  const names = ["small.csv", "small-trend.csv", "small-bu.csv"];
  const files = Object.fromEntries(names.map((name) => [name, text(FORMAT_1, name)]));
  const stored = JSON.parse(text(FORMAT_1, "release.json"));
  const small = { ...JSON.parse(text(FORMAT_1, "small.table.json")), factor };
  const config = {
    ...stored,
    descriptors: [small, stored.descriptors[1]],
    formats: ["csv", "mainframe"],
    decimals,
    mainframe,
    tables: tables.map((id) => ({ id, interest: id.startsWith("small") ? [] : ["0"] })),
  };
  return built([], config, files);
}

describe.skipIf(!ij)("on Apache Derby", () => {
  let [db, first, second, sibling] = [];
  beforeAll(async () => {
    const opening = openDerby(ij);
    first = await release({ factor: "0.9", decimals: 10, mainframe: { db2Readers: ["BESTAND"] } });
    second = await release({ factor: "0.8", decimals: 9, mainframe: { db2Readers: ["BESTAND"], dataSetPrefix: "R2" } });
    sibling = await release({ factor: "0.91", decimals: 10, tables: ["small"] });
    db = await opening;
  });
  afterAll(() => db?.close());

  const tablesOf = async (schema = "TAFEL") =>
    [...new Set((await catalogOf(db, schema)).map(([table]) => table))].sort();
  async function dropAll() {
    await db.sql("ROLLBACK");
    for (const schema of ["TAFEL", LONGEST])
      for (const table of await tablesOf(schema)) await db.sql(`DROP TABLE ${schema}.${table}`);
    await db.sql("COMMIT");
  }

  async function succeed(dir, ...jobs) {
    for (const job of jobs) expect(await submit(db, dir, job), job).toMatchObject({ code: 0 });
  }
  const failure = (step, error) => ({ code: 8, errors: { [step]: expect.stringMatching(error) } });
  // The SQLSTATE of Db2's −420: a text cannot be cast to a number.
  const REFUSED = /22018/;
  const liveRelease = () => db.sql("SELECT NAME, TAG FROM TAFEL.TW_RELEASES WHERE STATE = 'LIVE'");
  const rowOf = (dir) => [
    [json(dir, "manifest.json").config.name, /(?<=Release tag )\w+/.exec(text(dir, "mainframe/BACK.sql"))[0]],
  ];
  const ratesIn = (dir) => rows(dir, "tables/small/unisex/1965.csv").map(Object.values);
  const liveRates = (schema = "TAFEL") => db.sql(`SELECT AGE, QAX, QRX FROM ${schema}.SMALLQX ORDER BY AGE`);
  const fileOf = (dir, file) => readFileSync(join(dir, "mainframe", file));

  /** Every row of every live table. */
  async function live() {
    const all = {};
    for (const table of (await tablesOf()).filter((name) => !name.includes("_")))
      all[table] = (await db.sql(`SELECT * FROM TAFEL.${table}`)).map(String).sort();
    return all;
  }

  describe("from an empty database", () => {
    afterEach(dropAll);

    test("one release goes live, a second one beside it, and the switch goes both ways", async () => {
      expect(ratesIn(second)).not.toEqual(ratesIn(first));
      expect(text(first, "mainframe/CHECK.sql")).toMatch(/= \d{11,}\.\d{8}\n/);
      await succeed(first, "CREATE", "LOAD");
      expect(await liveRates()).toEqual([]);
      await succeed(first, "SWITCH", "SWITCH", "CREATE");
      expect(await submit(db, first, "BACK")).toMatchObject(failure("BACK", REFUSED));
      expect(await liveRates()).toEqual(ratesIn(first));
      const reactivation = rows(first, "tables/small-bu/male/reactivation.csv").map(Object.values);
      expect(reactivation.flat()).toContain("");
      expect(await db.sql("SELECT AGE, YEAR1, YEAR2 FROM TAFEL.SMALBURI ORDER BY AGE")).toEqual(
        reactivation.map((row) => row.map((cell) => cell || "NULL")),
      );
      await succeed(first, "RETIRE");

      const before = await live();
      await succeed(second, "LOAD");
      expect(await live()).toEqual(before);
      await succeed(second, "SWITCH");
      expect(await liveRates()).toEqual(ratesIn(second));
      expect(await liveRelease()).toEqual(rowOf(second));
      await succeed(second, "BACK", "BACK");
      expect([await live(), await liveRelease()]).toEqual([before, rowOf(first)]);
      await succeed(second, "SWITCH", "RETIRE", "RETIRE");
      expect(await liveRates()).toEqual(ratesIn(second));
      expect(await tablesOf()).toEqual([...Object.keys(before), "TW_COUNTS", "TW_RELEASES"]);
      expect(await submit(db, second, "BACK")).toMatchObject(failure("BACK", REFUSED));

      await succeed(first, "LOAD", "DISCARD");
      expect(await tablesOf()).toEqual([...Object.keys(before), "TW_COUNTS", "TW_RELEASES"]);
      expect(await liveRates()).toEqual(ratesIn(second));
    });

    test("a release replaces the tables of format 1, and gives them back", async () => {
      const old = join(FORMAT_1, "release");
      for (const data of dataSetsOf(old).values()) {
        if (!/^small.*\.dat$/.test(data.file)) continue;
        const beside = (extension) => text(old, "mainframe", data.file.replace(".dat", extension));
        expect(await runSql(db, beside(".sql"))).toEqual([]);
        await load(db, beside(".load"), data);
      }
      expect(await liveRates()).toEqual(ratesIn(old));
      await succeed(second, "LOAD", "SWITCH");
      expect(await liveRates()).toEqual(ratesIn(second));
      await succeed(second, "BACK");
      expect(await liveRates()).toEqual(ratesIn(old));
    });

    test("a release replaces one that the jobs of format 2 switched in, and gives it back", async () => {
      const old = join(ROOT, "test/fixtures/format-2/release");
      await succeed(old, "CREATE", "LOAD", "SWITCH");
      await succeed(sibling, "LOAD", "SWITCH");
      expect(await liveRates()).toEqual(ratesIn(sibling));
      await succeed(sibling, "BACK", "DISCARD");
      expect(await liveRates()).toEqual(ratesIn(old));
    });

    test("the ASCII form loads, under the longest names", async () => {
      const dataSet = "A2345678.B2345678.C2345678.D2345678.E2345678";
      const mainframe = {
        forms: ["ascii"],
        db2Schema: LONGEST,
        dataSetPrefix: dataSet.slice(0, 31),
        db2Readers: ["PUBLIC"],
        db2ExitLibrary: dataSet,
        db2LoadLibrary: dataSet,
        db2RunLibrary: dataSet,
        controlLibrary: "CONTROLS",
        jobCard: { account: "1".repeat(40), programmer: "P".repeat(20) },
      };
      const dir = await release({ factor: "0.9", decimals: 15, mainframe });
      for (const { file, bytes } of dataSetsOf(dir).values()) {
        const widest = Math.max(
          ...bytes
            .toString()
            .split("\n")
            .map(({ length }) => length),
        );
        if (!file.endsWith(".txt")) expect(widest, file).toBeLessThanOrEqual(file.endsWith(".jcl") ? 71 : 72);
      }
      await succeed(dir, "CREATE", "LOAD", "SWITCH");
      expect(await liveRates(LONGEST)).toEqual(ratesIn(dir));
    });

    test("a file's own LOAD statement refuses a table with rows or with other places", async () => {
      await db.sql("CREATE TABLE CATALOG.SYSCOLUMNS (TBCREATOR CHAR(30), TBNAME CHAR(30), NAME CHAR(30), SCALE INT)");
      expect(await runSql(db, text(first, "mainframe/small/SMALLQX.sql"))).toEqual([]);
      for (const [table, column, scale] of await catalogOf(db, "TAFEL"))
        await db.sql(`INSERT INTO CATALOG.SYSCOLUMNS VALUES ('TAFEL', '${table}', '${column}', ${scale})`);
      async function loadFrom(dir) {
        const [, guard, statement] = text(dir, "mainframe/small/SMALLQX.load").split(/^(?:EXEC SQL|ENDEXEC)$/m);
        await db.sql(guard.replace("SYSIBM.SYSCOLUMNS", "CATALOG.SYSCOLUMNS"));
        await load(
          db,
          statement,
          [...dataSetsOf(dir).values()].find(({ file }) => file === RATES),
        );
      }
      await expect(loadFrom(second)).rejects.toThrow(/cannot accept a NULL/);
      expect(await liveRates()).toEqual([]);
      await loadFrom(first);
      await expect(loadFrom(sibling)).rejects.toThrow(/cannot accept a NULL/);
      expect(await liveRates()).toEqual(ratesIn(first));
      await db.sql("DELETE FROM TAFEL.SMALLQX");
      await loadFrom(sibling);
      expect(await liveRates()).toEqual(ratesIn(sibling));
    });
  });

  describe("while a release is live", () => {
    let [before, tables] = [];
    beforeAll(async () => {
      await succeed(second, "CREATE", "LOAD", "SWITCH");
      [before, tables] = [await live(), await tablesOf()];
    });
    afterEach(async () => {
      expect(await live()).toEqual(before);
      await submit(db, first, "DISCARD");
      expect(await tablesOf()).toEqual(tables);
    });
    const differs = expect.stringMatching(REFUSED);

    test("only the readers can read it, before and after a switch", async () => {
      await succeed(first, "LOAD", "SWITCH");
      await db.connect("STRANGER");
      await expect(liveRates()).rejects.toThrow(/does not have SELECT permission/);
      await db.connect("BESTAND");
      expect(await liveRates()).toEqual(ratesIn(first));
      await expect(db.sql("DELETE FROM TAFEL.SMALLQX")).rejects.toThrow(/does not have DELETE permission/);
      await db.sql("SET CONNECTION OPERATOR");
      await succeed(first, "BACK");
      await db.sql("SET CONNECTION BESTAND");
      expect(await liveRates()).toEqual(ratesIn(second));
      await db.sql("SET CONNECTION OPERATOR");
    });

    test("nothing is dropped while UNDO has failed too, and REPAIR brings the release back", async () => {
      await succeed(first, "LOAD", "LOAD");
      const fails = (step, sql) =>
        sql.startsWith("RENAME") && sql.endsWith('TO "SMALBURI"') && /SWITCH|UNDO/.test(step);
      expect((await submit(db, first, "SWITCH", {}, fails)).code).toBe(16);
      const mixed = await tablesOf();
      for (const job of ["CREATE", "RETIRE", "SWITCH", "BACK", "DISCARD", "LOAD"])
        expect((await submit(db, first, job, {}, fails)).code, job).toBe(16);
      expect([await tablesOf(), await liveRelease()]).toEqual([mixed, []]);
      await succeed(first, "REPAIR", "REPAIR");
      expect(await liveRelease()).toEqual(rowOf(second));
    });

    test("a release that was live is not dropped while a live table lacks a row", async () => {
      async function withoutRow(job) {
        await db.sql("CREATE TABLE TAFEL.ASIDE AS SELECT * FROM TAFEL.SMALLQX WITH NO DATA");
        await db.sql("INSERT INTO TAFEL.ASIDE SELECT * FROM TAFEL.SMALLQX");
        await db.sql("DELETE FROM TAFEL.SMALLQX WHERE AGE = (SELECT MAX(AGE) FROM TAFEL.ASIDE)");
        const all = await tablesOf();
        expect([await submit(db, first, job), await tablesOf()]).toMatchObject([failure(job, REFUSED), all]);
        await db.sql("INSERT INTO TAFEL.SMALLQX SELECT * FROM TAFEL.ASIDE EXCEPT SELECT * FROM TAFEL.SMALLQX");
        await db.sql("DROP TABLE TAFEL.ASIDE");
      }
      await succeed(first, "LOAD", "SWITCH");
      await withoutRow("RETIRE");
      await succeed(first, "BACK");
      await withoutRow("DISCARD");
    });

    const lengthOf = () => [...dataSetsOf(first).values()].find(({ file }) => file === RATES).length;
    test.each([
      ["a row is missing", (bytes) => Buffer.concat([bytes.subarray(0, lengthOf()), bytes.subarray(2 * lengthOf())])],
      // Byte 20 of the first detail record holds the last digit of its rate.
      [
        "a last digit is changed",
        (bytes) => bytes.fill(bytes[lengthOf() + 19] ^ 0x10, lengthOf() + 19, lengthOf() + 20),
      ],
      ["the file is another release's", () => fileOf(sibling, RATES)],
      ["the file has other places", () => fileOf(second, RATES)],
    ])("LOAD and SWITCH fail if %s", async (_, change) => {
      const changed = { [RATES]: change(fileOf(first, RATES)) };
      expect(await submit(db, first, "LOAD", changed)).toMatchObject(failure("CHECK", REFUSED));
      expect(await submit(db, first, "SWITCH")).toMatchObject(failure("SWITCH", REFUSED));
      expect(await runSql(db, text(first, "mainframe/SWITCH.sql"))).toEqual([differs]);
    });

    test("LOAD fails if the table has other places", async () => {
      const changed = { "STAGE.sql": Buffer.from(text(first, "mainframe/STAGE.sql").replace("(11, 10)", "(11, 9)")) };
      expect(await submit(db, first, "LOAD", changed)).toMatchObject(failure("CHECK", REFUSED));
    });

    test("BACK fails for a release that is no longer live", async () => {
      await succeed(first, "LOAD", "SWITCH");
      expect(await submit(db, second, "BACK")).toMatchObject(failure("BACK", REFUSED));
      expect(await runSql(db, text(second, "mainframe/BACK.sql"))).toEqual([differs]);
      expect(await liveRates()).toEqual(ratesIn(first));
      await succeed(first, "BACK");
    });

    test("SWITCH fails if a live table is missing", async () => {
      await succeed(first, "LOAD");
      await db.sql("RENAME TABLE TAFEL.DS0305CA TO ASIDE");
      expect(await submit(db, first, "SWITCH")).toMatchObject(failure("SWITCH", /DS0305CA/));
      await db.sql("RENAME TABLE TAFEL.ASIDE TO DS0305CA");
    });

    /** A view keeps its table from being renamed, after the tables before it have been. */
    async function withViewOn(pattern, work) {
      const table = (await tablesOf()).find((name) => pattern.test(name));
      await db.sql(`CREATE VIEW TAFEL.V AS SELECT AGE FROM TAFEL.${table}`);
      await db.sql("COMMIT");
      await work();
      await db.sql("DROP VIEW TAFEL.V");
    }

    test.each([/^SMALBURI$/, /^SMALBURI_NEW/])(
      "SWITCH takes back its renames if %s cannot be renamed",
      async (name) => {
        await succeed(first, "LOAD");
        const loaded = await tablesOf();
        await withViewOn(name, async () => {
          expect(await submit(db, first, "SWITCH")).toMatchObject(failure("SWITCH", /VIEW/));
          expect([await live(), await tablesOf()]).toEqual([before, loaded]);
          // Without the job, a rollback does the same.
          expect(await runSql(db, text(first, "mainframe/SWITCH.sql"))).toEqual([expect.stringMatching(/VIEW/)]);
          await db.sql("ROLLBACK");
        });
        expect(await tablesOf()).toEqual(loaded);
      },
    );

    test.each([/^SMALBURI$/, /^SMALBURI_BEFORE/])(
      "BACK takes back its renames if %s cannot be renamed",
      async (name) => {
        await succeed(first, "LOAD", "SWITCH");
        const [tag] = /(?<=Release tag )\w+/.exec(text(first, "mainframe/BACK.sql"));
        await withViewOn(name.source.endsWith("$") ? name : new RegExp(`${name.source}_${tag}`), async () => {
          expect(await submit(db, first, "BACK")).toMatchObject(failure("BACK", /VIEW/));
          expect(await liveRates()).toEqual(ratesIn(first));
        });
        await succeed(first, "BACK");
      },
    );
  });
});
