import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newYear, numberedDay } from "../../pipeline/experience/study/records/calendar.js";
import { runStudy } from "../../pipeline/experience/study/run.js";
import { scratch } from "../support.js";

const studied = (lines, options = {}) =>
  runStudy(join(scratch({ r: lines.join("\n") }), "r"), { years: "2015-2024", ...options });
const HEAD = "sex,born,entry";
const [HE, SHE] = ["m,1940-03-01,2010-01-01", "f,1942-07-01,2010-01-01"];
// He lives 4 years and 319 days of the study, and she all 10 years.
const TOTAL = { exposure: 14.873973, deaths: 1 };
const two = (heads, his, hers) => [`${HEAD},${heads}`, `${HE},${his}`, `${SHE},${hers}`];

test.each([
  [two("exit,cause,Todesdatum", "2021-06-30,Tod,15.11.2019", ",,")],
  [two("exit,cause,Sterbedatum", "2021-06-30,07,15.11.2019", "2024-12-31,03,")],
  [two("exit,cause,date of death", "2019-11-01,Tod,15.11.2019", "2024-12-31,Storno,2025-02-01")],
  [two("death_date", "2019-11-15", "")],
  [two("Tod", "2019-11-15", "")],
  [two("exit,event", "2019-11-15,death", "2024-12-31,lapse")],
  [two("exit,cause,Tod", "2019-11-15,Tod,50000", ",,20000")],
  ...["Y/N", "j/n", "X/", "1/0", "TRUE/FALSE", "WAHR/FALSCH"].map((pair) => {
    const [yes, no] = pair.split("/");
    return [two("Alter,exit,Tod", `79,2019-11-15,${yes}`, `82,2024-12-31,${no}`)];
  }),
  [["Bestand,Jahr,2024", "", ...two("exit,cause", "2019-11-15,Tod", ",")]],
  [["sex,birth,entry,exit,died", "M,1940.164,2010,2019.873,1", "F,1942.496,2010,2024.997,0"]],
  [["sex;dobth;entry;dodth", "M;1940,164;2010;2019,873", "F;1942,496;2010;NA"]],
  [["sex,born,entry_age,exit_age,event", "m,1940-03-01,69.838,79.707,TRUE", "f,1942-07-01,67.504,82.5,FALSE"]],
  [["sex,birthdate,enter,exit,event", "m,1940.164,60,79.707,TRUE", "f,1942.496,60,82.5,FALSE"]],
])("%j is one death at the right time, without a warning", async (lines) =>
  expect(await studied(lines)).toMatchObject({ total: TOTAL, warnings: [] }),
);

test.each([
  ["disability", two("exit,BU", "2019-11-15,J", ",N")],
  ["disability", two("disabled_at,died_at", "2019-11-15,2022-01-01", ",2024-12-31")],
  ["reactivation", two("disabled_at,exit,reaktiviert", "2012-01-01,2019-11-15,x", "2012-01-01,,")],
  ["reactivation", two("disabled_at,reactivated_at,died_at", "2012-01-01,2019-11-15,2022-01-01", "2012-01-01,,")],
  ["death", two("disabled_at,reactivated_at,died_at", "2012-01-01,,2019-11-15", "2012-01-01,2024-12-31,")],
])("%s is counted from %j", async (event, lines) => expect((await studied(lines, { event })).total).toEqual(TOTAL));

test.each([
  [two("exit,cause,Tod", "2019-11-15,Tod,N", ",,N"), /flag that denies/],
  [two("exit,death", ",Y", ",N"), /event without a date/],
  [two("exit,death", "2019-11-15,2", "2020-01-01,1"), /no cause of exit evidently/],
  [two("exit,cause,died_at", "2016-01-01,Tod,2019-11-15", ",,"), /long after the exit/],
  [two("died_at", "2009-11-15", ""), /death or reactivation before the entry/],
  [["sex,born,entry,exit,died", "M,1940.03,2010.01,2019.11,1"], /unreadable date of birth/],
])("%j stops", (lines, message) => expect(studied(lines)).rejects.toThrow(message));

test.each([
  [two("exit,cause,died_at", "2019-11-15,Tod,", ",,"), /date of death is missing in 1 record/],
  [two("exit,died_at", "2018-01-01,2019-11-15", ","), /after an exit without a cause/],
  [two("died_at,status", "2019-11-15,tot", ",storniert"), /no column says when/],
  [two("died_at,Storno", "2019-11-15,", ",2020-01-01"), /"Storno" holds dates/],
  [["sex,born,entry_age,exit_age,event", "m,1940-03-01,69,79,1"], /whole years/],
])("%j warns", async (lines, warning) => expect((await studied(lines)).warnings.join()).toMatch(warning));

test.each([
  ["records", two("exit,cause", "2019-11-15,Tod", ","), "Summe,,,,", TOTAL],
  [
    "cells",
    ["sex,year,age,exposure,deaths", "m,2020,60,100,1", "f,2020,60,50,2"],
    "-----",
    { exposure: 150, deaths: 3 },
  ],
])("a study of %s notes the rows that it does not count", async (_, [head, first, second], last, total) => {
  const out = join(scratch({}), "study");
  const found = await studied([head, first, head, second, last, "(2 rows affected)"], { out });
  expect(found.total).toEqual(total);
  const notes = found.notes.filter((note) => note.startsWith("Not counted"));
  expect(notes.join()).toMatch(/1 row repeating the header.*(1 row of totals|2 lines of layout)/);
  for (const file of ["study.json", "report.html"])
    for (const note of notes) expect(readFileSync(join(out, file), "utf8")).toContain(note);
});

test("each number of a day gives its date", () => {
  for (let n = 0; n < 365 * 210; n += 11) {
    const { year, month, day } = numberedDay(newYear(1895) + n);
    expect([year, month, day]).toEqual(new Date(Date.UTC(1895, 0, 1 + n)).toISOString().split(/[-T]/, 3).map(Number));
  }
});

test("the JSON has every skipped line, and the page says where it stops", async () => {
  const out = join(scratch({}), "study");
  const [good, bad] = [`${HE},2019-11-15`, `${HE},soon`];
  const rows = Array.from({ length: 250 }, () => [bad, bad, good]).flat();
  const { records } = await studied([`${HEAD},died_at`, ...rows], { skipBadRows: true, out });
  expect(records.faults[0].lines).toEqual(Array.from({ length: 250 }, (_, k) => [3 * k + 2, 3 * k + 3]));
  expect(readFileSync(join(out, "report.html"), "utf8")).toMatch(/2–3, 5–6, .*study.json has all/);
});
