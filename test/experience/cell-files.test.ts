import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { holdsCells, readCells } from "../../pipeline/experience/cell-files/read.js";
import { cellsCsv } from "../../pipeline/experience/study/cells-csv.js";
import { InputError } from "../../pipeline/util/errors.js";
import { written } from "../readers/samples.js";
import { outside, rows, scratch } from "../support.js";

const fileOf = (lines) => join(scratch({ "a.csv": `${lines.replaceAll(" / ", "\n")}\n` }), "a.csv");
const read = (lines, options = {}) => readCells(fileOf(lines), options);
const brief = ({ cells }) => cells.map((c) => [c.sex, c.year, c.age, c.exposure, c.deaths].join(" "));
const sum = (list, key) => list.reduce((total, each) => total + Number(each[key]), 0);
const OWN = "sex,birth_year,year,age,duration,exposure,deaths";
const LONG = "sex,year,age,exposure,deaths";

describe("a study's own cells", () => {
  const own = `${OWN},Bestand,tariff,exposure_amount,deaths_amount,exposure_amount_squared / male,1950,2020,69,1,1.50000000,1,x,total,30,20,600 / male,1950,2020,69,1,0.25000000,0,y,total,5,0,100`;
  test("are added up over the columns that are not asked for", async () =>
    expect((await read(own, { by: ["tariff"] })).cells).toEqual([
      {
        sex: "male",
        birthYear: 1950,
        year: 2020,
        age: 69,
        duration: 1,
        by: ["total"],
        exposure: 1.75,
        deaths: 1,
        amounts: { exposure: 35, deaths: 20, exposureSquared: 700 },
      },
    ]));
  test.each([
    'sex,age,exposure,deaths,t / m,60,10.5,1,=A / m,60,3,0,"B, C" / f,70,2,0,',
    "sex,year,age,exposure,deaths,t / m,2020,60,10.5,1,-x / m,2020,60,3,0,'y",
  ])("come back as they were written: %s", async (lines) => {
    const experience = await read(lines, { by: ["t"] });
    expect((await read([...cellsCsv(experience)].join(""), { by: ["t"] })).cells).toStrictEqual(experience.cells);
  });
  test("stay apart by the others", async () =>
    expect((await read(own, { by: ["bestand"] })).cells.map(({ by }) => by)).toEqual([["x"], ["y"]]));
});

describe("a user's cells", () => {
  test.each([
    [`${LONG} / female,2.020E+03,60,2000.5,3 / male,2020,60,1234.5,7`],
    [
      "Bestand 2020 /  / Geschlecht;Jahr;Alter;Tote;Verweildauer / m;2020;60;7;1.234,5 / w;2020;60;3;2.000,5 / Quelle: Haus",
    ],
    ["Jahr;Alter;Exposure Männer;Tote Männer;Exposure Frauen;Tote Frauen;Tote gesamt / 2020;60;1234,5;7;2000,5;3;10"],
    [
      `${LONG} / m,2020,60,1234.5,7 / f,2020,60,2000.5,3 / total,2020,60,3235,10 / m,2020,Total,1234.5,7 / Summe,,,3235,10`,
    ],
    [
      "sex,year,age,E,D / 1,2020,60,1234.5,7 / 2,2020,60,2000.5,3",
      { sexCodes: "1=m,2=f", columns: { exposure: "E", deaths: "D" } },
    ],
  ])("%s", async (lines, options = {}) => {
    expect(await holdsCells(fileOf(lines), options)).toBe(true);
    const experience = await read(lines, options);
    expect(brief(experience)).toEqual(["male 2020 60 1234.5 7", "female 2020 60 2000.5 3"]);
    expect(experience.cells[0].birthYear).toBeUndefined();
  });

  test("in a workbook keep three decimal places", async () => {
    const sheet = [["Auswertung"], ["Geschlecht", "Jahr", "Alter", "Exposure", "Tote"], ["m", 2020, 60, 1.234, 1]];
    const file = join(scratch({ "a.xlsx": written("xlsx", { Info: [["Jahr"]], Zellen: sheet }) }), "a.xlsx");
    expect([await holdsCells(file), brief(await readCells(file))]).toEqual([true, ["male 2020 60 1.234 1"]]);
  });

  test("by age alone have no years", async () =>
    expect((await read("age,exposure,deaths / 60,10,1", { sex: "w", years: "2015-2024" })).cells).toStrictEqual([
      { sex: "female", age: 60, by: [], exposure: 10, deaths: 1 },
    ]));

  test("say all that is left out", async () => {
    const lines = `${LONG} / m,2016,60,8,2 / m,2018,60,9,1 / m,2020,60,10,1 / m,2020,61+,5,3 / f,2020,60,7,0 / m,2020,59,,`;
    const experience = await read(lines, { years: "2018-2021", sex: "male" });
    expect(brief(experience)).toEqual(["male 2018 60 9 1", "male 2020 60 10 1"]);
    expect([...experience.notes, ...experience.warnings]).toEqual([
      "Left out: 1 cell outside 2018-2021, exposure 8, deaths 2.",
      "Left out: 1 cell of another sex than male, exposure 7, deaths 0.",
      "Left out: 1 cell of the open age group 61+, exposure 5, deaths 3.",
      "A cell without a year of birth holds those born in year − age and in the year before, in equal parts.",
      "The cells cover 2016-2020, and not all of 2018-2021.",
      "There are no cells for the year 2019.",
      "Left out: 1 cell with missing figures.",
    ]);
  });

  test.each([
    [`${LONG} / m,2020,60,-1,0`, /line 2: .*negative/],
    [`${LONG} / m,2020,60,NaN,0`, /line 2: .*not a number/],
    [`${LONG} / m,2020,60,1e999,0`, /line 2: .*not a number/],
    [`${LONG} / m,2020,60,10,`, /line 2: .*no figure for its deaths/],
    [`${LONG} / m,2020,60,0,1`, /line 2: .*deaths but no exposure/],
    [`${LONG} / m,2020,60-64,9,1`, /line 2: .*is a group/],
    [`${LONG} / m,2020-2024,60,9,1`, /line 2: .*is a group/],
    [`${LONG} / m,2020,60,9,1 / m,2020,65,9,1 / m,2020,70,9,1 / m,2020,75,9,1`, /look like groups/],
    [`${LONG} / m,2020,60,9,1 / male,2020,60,8,1`, /line 3: .*in line 2 too/],
    [`${LONG} / m,,60,9,1`, /line 2: the year is missing/],
    [`${LONG} / m,2020,60,9,5,1`, /line 2: .*more cells than the header/],
    [`${LONG} / m,2020,60,9,1 / m;2020;61;9;1`, /line 3/],
    [`${LONG} / m,2020,60,1.234,1`, /line 2: .*decimal: "point"/],
    [`${LONG} / m,2020,60+,9,1 / m,2020,61,9,1`, /line 2: .*overlaps line 3/],
    [`${LONG} / 1,2020,60,9,1`, /sexCodes/],
    [`${LONG} / total,2020,60,9,1`, /only totals/],
    [`${LONG},tariff / m,2020,60,9,1,A / m,2020,60,9,1,Gesamt`, /line 3: .*count twice/],
    [`${LONG},exposure_amount,deaths_amount / m,2020,60,9,1,9,1`, /exposure_amount_squared/],
    [`${OWN} / m,1950,2020,68,,9,1`, /line 2: a life born in 1950 is not 68 in 2020/],
    ["age,exposure,deaths / 60,9,1", /line 1: .*sex: "male"/],
    ["sex,age,Bestand,Tote / m,60,9,1", /columns: . exposure/],
    ["age,exposure_m,deaths_m,exposure_f / 60,9,1,9", /deaths_female/],
    ["sex,year,birth_year,lives,deaths / m,2000,1940,9,1 / m,2002,1940,9,1", /end of 2001/],
    ["Year Age Female Male Total / 2000 0 1 2 3", /with exposures/],
  ])("%s is refused", async (lines, message) => {
    const error = await read(lines).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test("give the same bits in any order", () => {
    const lines = Array.from(
      { length: 24 },
      (_, n) => `m,${2019 + (n % 2)},${60 + (n % 3)},${(n + 1) / 7},${n / 70},t${n}`,
    );
    const of = (some) => read([`${LONG},tariff`, ...some].join("\n"), { years: 2020 });
    const shuffled = fc.shuffledSubarray(lines, { minLength: lines.length });
    const same = async (some) => {
      expect(await of(some)).toStrictEqual(await of(lines));
    };
    return fc.assert(fc.asyncProperty(shuffled, same), { seed: 1, numRuns: 10 });
  });
});

test.each([
  "sex,born,entry,exit,cause / m,1950-01-01,2000-01-01,,",
  "Geburtsdatum;Alter;Beginn;Tote / 1.1.1950;70;1.1.2000;0",
])("records are no cells: %s", async (lines) => expect(await holdsCells(fileOf(lines))).toBe(false));

describe("HMD's two files", () => {
  const hmd = (title, body) => fileOf(`${title} /  /   Year   Age   Female   Male   Total / ${body}`);
  const body = (a, b) =>
    `1959-  0  1 1 2 / 1959+  0  ${a}  ${b}  ${a + b} / 1959+  1  .  .  . / 1959+  2+  ${a} ${b} 0`;
  const deaths = hmd("Utopia, Deaths (period 1x1)", body(1.5, 2));
  const exposures = hmd("Utopia, Exposure to risk (period 1x1)", body(100, 200));

  test("are read in either order", async () => {
    for (const experience of [
      await readCells(deaths, { exposures }),
      await readCells(exposures, { exposures: deaths }),
    ]) {
      expect(brief(experience)).toEqual(["male 1959 0 200 2", "female 1959 0 100 1.5"]);
      expect(experience.notes.join()).toMatch(/"Total".*1959-.*open age group 2\+, exposure 300, deaths 3.5/);
      expect(experience.warnings).toEqual(["Left out: 2 cells with missing figures."]);
    }
  });
  test.each([
    [deaths, deaths, /both files hold deaths/],
    [deaths, hmd("Erewhon, Exposure to risk (period 1x1)", body(100, 200)), /one population/],
    [deaths, hmd("Utopia, Exposure to risk (cohort 1x1)", body(100, 200)), /period files/],
    [hmd("Utopia, Death rates (period 1x1)", body(0.1, 0.2)), exposures, /period files/],
    [deaths, hmd("", "1959 0 100 200 300"), /line 6: .*is not in/],
    [hmd("", body(100, 200)), hmd("", body(1, 2)), /swapped/],
  ])("are refused where they do not belong together (%#)", (first, second, message) =>
    expect(readCells(first, { exposures: second })).rejects.toThrow(message),
  );
});

test("year-end counts follow HUR, 3.2", async () => {
  const experience = await read(
    "Geschlecht;Meldejahr;Geburtsjahr;Bestand;Todesfälle / m;1998;1929;100;9 / m;1998;1928;80;9 / m;1999;1929;96;4 / m;1999;1928;74;6",
  );
  // At 70: (80 + 100 + 96 + 74)/4 years, and (4 + 6)/2 deaths.
  expect(brief(experience)).toEqual(["male 1999 69 49 2", "male 1999 70 87.5 5", "male 1999 71 38.5 3"]);
  expect(experience.notes.join()).toMatch(/our reading of DAV 2006 HUR.*deaths of 1998/);
});

const folder = outside("Other people's cells were not read");
describe.skipIf(!folder)("other people's files", () => {
  test.each(["french-portfolio-by-age.csv", "germany-deaths-exposures.csv"])("%s keeps its totals", async (name) => {
    const { cells } = await readCells(join(folder, "experience", name));
    const plain = rows(folder, "experience", name);
    expect(cells.length).toBe(plain.length);
    for (const key of ["exposure", "deaths"]) expect(sum(cells, key) / sum(plain, key)).toBeCloseTo(1, 12);
  });
  test("Japan has 110 ages of two sexes in 30 years", async () => {
    const [deaths, exposures] = ["Deaths", "Exposures"].map((kind) => join(folder, `as-found/japan-${kind}_1x1.txt`));
    const { cells, warnings } = await readCells(deaths, { exposures });
    expect([cells.length, warnings]).toEqual([110 * 2 * 30, []]);
    expect((await readCells(exposures, { exposures: deaths })).cells).toEqual(cells);
  });
});
