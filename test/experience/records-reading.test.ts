import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { holdsCells } from "../../pipeline/experience/cell-files/read.js";
import { cellsCsv } from "../../pipeline/experience/study/cells-csv.js";
import { countRecords } from "../../pipeline/experience/study/records/count.js";
import { written } from "../readers/samples.js";
import { scratch } from "../support.js";

const HEAD = "sex,born,entry,exit,cause";
const DEAD = "m,1950-07-01,2019-01-01,2020-07-01,death";
const ALIVE = "f,1950-01-01,2019-01-01,,";
const counted = (content, options = {}) =>
  countRecords(join(scratch({ r: Array.isArray(content) ? content.join("\n") : content }), "r"), {
    years: { from: 2020, to: 2020 },
    ...options,
  });
const csvOf = async (...args) => [...cellsCsv((await counted(...args)).experience)].join("");
const warningsOf = async (...args) => (await counted(...args)).experience.warnings.join("\n");
const times = (n, row) => Array.from({ length: n }, (_, k) => row(k));

const CELLS = `sex,birth_year,year,age,duration,exposure,deaths
male,1950,2020,69,,0.49726776,0
male,1950,2020,70,,0.00273224,1
female,1950,2020,70,,1.00000000,0
`;

describe("forms of one portfolio", () => {
  test.each([
    [[HEAD, DEAD, "", ALIVE], {}],
    [
      [
        "Bestand",
        "Geschlecht;Geburtsdatum;Beginn;Abgang;Abgangsgrund",
        "M;1.7.1950;01.01.2019;01.07.2020;TOD",
        "W;01.01.1950;01.01.2019;31.12.9999;",
      ],
      {},
    ],
    [
      ["a,b,entry,exit,why", "1,19500701,20190101,20200701,03", "2,19500101,20190101,00000000,"],
      { sexCodes: "1=male,2=female", columns: { sex: "a", born: "b", cause: "why" }, causes: ["3"] },
    ],
    [[HEAD, "m,7/1/1950,1/13/2019,2020-07-01 14:30,died", "f,1/1/1950,1/1/2019,NULL,"], {}],
    [written("xlsx", { Bestand: [HEAD, DEAD, ALIVE].map((row) => row.split(",")) }), {}],
  ])("%#", async (content, options) => expect(await csvOf(content, options)).toBe(CELLS));

  test("records are told from cells", async () =>
    expect(await Promise.all([HEAD, CELLS].map((r) => holdsCells(join(scratch({ r }), "r"))))).toEqual([false, true]));
});

test.each(["1950-13-01", "1950-00-10", "19x0-01-01", "1950-1a-01", "31.04.1950", "01.01.195O", "29.02.1900"])(
  "%s is no date",
  (born) => expect(counted([HEAD, DEAD, `m,${born},2019-01-01,,`])).rejects.toThrow(/unreadable date of birth: line 3/),
);

describe("impossible rows", () => {
  const BAD = {
    "a stray quotation mark": 'm,"1950-01-01"x,2019-01-01,,',
    "more or fewer cells than the header": "m,1950-01-01,2019-01-01",
    "an unknown sex": "unisex,1950-01-01,2019-01-01,,",
    "an unreadable date of birth": "m,1950-02-30,2019-01-01,,",
    "no date of entry": "m,1950-01-01,,,",
    "an unreadable date of exit": "m,1950-01-01,2019-01-01,1.1.20,lapse",
    "a birth after the entry": "m,2020-01-01,2019-01-01,,",
    "an age above 130 at entry": "m,0001-01-01,2019-01-01,,",
    "an exit before the entry": "m,1950-01-01,2019-01-01,2018-12-31,death",
    "an event without a date": "m,1950-01-01,2019-01-01,9999-12-31,death",
  };
  const lines = [HEAD, DEAD, ALIVE, ...Object.values(BAD)];
  test("stop the run", () =>
    expect(counted(lines)).rejects.toThrow(/10 of 12 records.*skipBadRows[\s\S]*1 with an unknown sex: line 6/));
  test("are counted when they are skipped", async () => {
    const { experience, records, firstLines } = await counted(lines, { skipBadRows: true });
    expect(firstLines).toEqual(Object.keys(BAD).map((fault, n) => ({ fault, lines: [n + 4] })));
    expect(records).toMatchObject({ read: 12, used: 2, outside: 0, skipped: 10 });
    expect([...cellsCsv(experience)].join("")).toBe(CELLS);
  });
});

describe("causes", () => {
  const left = (cause) => `m,1950-07-01,2019-01-01,2020-07-01,${cause}`;
  test.each(["Unfalltod", "Tod der VP", "decesed", "07", "T", "Suizid"])("%s is asked about", (cause) =>
    expect(counted([HEAD, DEAD, left(cause)])).rejects.toThrow(/might mean death too.*causes/),
  );
  test.each(["Storno", "Ablauf", "Rückkauf", "lapse", "BU", "other"])("%s is not", async (cause) =>
    expect((await counted([HEAD, DEAD, left(cause)])).records.causes).toContainEqual({
      cause,
      count: 1,
      isEvent: false,
    }),
  );
  test("no evident cause, or a misspelt one, is not counted as zero", async () => {
    await expect(counted([HEAD, left("Leistung")])).rejects.toThrow(/no cause of exit evidently.*"Leistung" \(1\)/);
    await expect(counted([HEAD, left("Leistung")], { causes: ["Leistng"] })).rejects.toThrow(/no record has the cause/);
  });
  test("the width of its letters does not hide a death", async () =>
    expect(await csvOf([HEAD, left("Ｔｏｄ"), ALIVE])).toBe(CELLS));
  test("a named cause is the only event", async () =>
    expect(await warningsOf([HEAD, DEAD, left("Unfall")], { causes: ["unfall"] })).toMatch(/Not counted.*"death"/));
  test("reactivation goes by the duration of the disability", async () =>
    expect(
      await csvOf([`${HEAD},disabled_at`, `${left("reaktiviert")},2019-07-01`, `${ALIVE},`], { event: "reactivation" }),
    ).toMatch(/deaths\nmale,1950,2020,69,1,0.49726776,0\nmale,1950,2020,70,2,0.00273224,1\n$/));
});

describe("amounts", () => {
  const german = (...amounts) => [
    `${HEAD},Jahresrente`.replaceAll(",", ";"),
    ...amounts.map((amount) => `${DEAD.replaceAll(",", ";")};${amount}`),
  ];
  test("the last row may show the decimal mark", async () =>
    expect(await csvOf(german(...times(2000, () => "1.200"), "0,50 €"))).toMatch(/,2001,[\d.]+,2400000.5,/));
  test("an ambiguous amount is asked about, and not skipped", () =>
    expect(counted(german("1.200", "600"), { skipBadRows: true })).rejects.toThrow(/line 2.*decimal: "point"/));
  test.each(["", "-5", "5 %", "viel"])("%j is no amount", (amount) =>
    expect(counted(german(amount))).rejects.toThrow(/unreadable amount/),
  );
  test("a class includes its lower edge, and a lone amount is pointed out", async () => {
    const { cells, sizes, notes } = (await counted(german("1200"))).experience;
    expect([sizes[cells[0].size], notes.join()]).toEqual([
      "1,200 to under 3,000",
      expect.stringMatching(/alone in 2 cells/),
    ]);
  });
});

describe("--by", () => {
  test("text stays text", async () =>
    expect(await csvOf([`${HEAD},=T`, `${DEAD},"=1,""x"""`], { by: ["=T"] })).toMatch(
      /deaths,'=T\n.*,0,"'=1,""x"""\n/,
    ));
  test.each(["Vertragsnummer", "born", "ref"])("%s would show single records", (name) =>
    expect(
      counted([`${HEAD},Vertragsnummer,ref`, ...times(9, (k) => `${DEAD},${k},r${k}`)], { by: [name] }),
    ).rejects.toThrow(/single records/),
  );
});

describe("warnings", () => {
  const dead = (year, k) => `m,1950-0${1 + (k % 9)}-${10 + (k % 19)},2018-01-01,${year}-12-20,death`;
  test("a plain file has none", async () =>
    expect(await warningsOf([HEAD, ALIVE, ...times(50, (k) => dead(2020, k))])).toBe(""));
  test.each([
    [times(30, () => DEAD), /30 births \(100.0 %\) fall on 1 July/],
    [[DEAD, "m,1904-12-31,2000-01-01,,", "m,1905-01-01,2000-01-01,,"], /past 115 is reached in 1 record/],
    [[DEAD, "m,1950-01-01,2000-01-01,2202-01-01,lapse"], /future, up to the year 2202/],
    [[...times(50, (k) => dead(2019, k)), ...times(100, () => ALIVE)], /2020 has 0 cases of death[\s\S]*last 377 days/],
  ])("%#", async (rows, warning) =>
    expect(await warningsOf([HEAD, ...rows], { years: { from: 2019, to: 2020 } })).toMatch(warning),
  );
  test("repeated ids", async () =>
    expect(await warningsOf([`id,${HEAD}`, ...times(5000, (k) => `${k % 4997},${DEAD}`)])).toMatch(
      /repeated in 3 records/,
    ));
  test("a stray date does not stretch the default years", async () =>
    expect((await counted([HEAD, DEAD, DEAD, dead(5009, 0)], { years: undefined })).records.years).toEqual({
      from: 2020,
      to: 2020,
    }));
});
