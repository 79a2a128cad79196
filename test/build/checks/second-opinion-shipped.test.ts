import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { readChains } from "../../../pipeline/build/checks/second-opinion/inputs.js";
import { chainsFromShipped } from "../../../pipeline/build/checks/second-opinion/shipped/rebuild.js";
import { checkShipped } from "../../../pipeline/build/checks/second-opinion/shipped.js";
import { InputError } from "../../../pipeline/util/errors.js";
import { built, csvOf, invented, json, ROOT, rows, text } from "../../support.js";

const QUICK = { cohorts: "1965-1965", formats: ["csv"], interest: ["1"], actives: { endAges: [60] } };
const BESTAND = Array.from({ length: 20 }, (_, n) => `dav2004r-b${n + 1}`);
const SECOND = { id: "dav2004r-2nd", damping: { t1: 12, t2: 18 } };
const BASE = "inputs/dav2004r-1st/base.csv";
const source = (name) => join(ROOT, "sources", name);

/** A release in memory, which a test may change. */
function open(dir) {
  const manifest = json(dir, "manifest.json");
  const paths = Object.keys(manifest.inputs ?? {});
  const texts = Object.fromEntries(paths.map((path) => [path, text(dir, path)]));
  const bytes = (path) => {
    if (texts[path] === undefined) throw new InputError(path, "the file is missing.");
    return Buffer.from(texts[path]);
  };
  return { manifest, texts, files: { bytes }, chains: manifest.inputs ? readChains({ bytes }) : {} };
}

function check(dir, change = () => {}) {
  const release = open(dir);
  change(release);
  const { result, warnings } = checkShipped(release.manifest, release.chains, release.files);
  return { ...result, warnings, said: result.failures.map(({ place, problem }) => `${place}: ${problem}`).join("\n") };
}

const replace = (path, from, to) => (release) => {
  release.texts[path] = release.texts[path].replace(from, to);
};

let all = "";
let mixed = "";
beforeAll(async () => {
  const tables = ["dav1997", "dav2004r-1st", SECOND, "dav2004r-b", ...BESTAND, "dav2006hur-1st", "dav2006hur-2nd"];
  all = await built([], { ...QUICK, tables });
  const bestand = rows(source("dav2004r/base-1999.csv")).map((row) => Object.values(row).slice(0, 5));
  const hur = source("dav2006hur/base-2001.csv");
  const descriptors = [
    { id: "on-2nd", from: "dav2004r-2nd", factor: "0.9" },
    { id: "on-b7", from: "dav2004r-b7", factor: "0.9" },
    { id: "mine", base: { file: "mine.csv" }, tail: { method: "close" } },
    { id: "plain", base: { file: hur, male: "2nd_male", female: "1st_female" } },
    {
      id: "pair",
      base: [
        { file: hur, column: "1st_male", sex: "male" },
        { file: source("dav2006hur/grundtafel.csv"), sex: "female" },
      ],
    },
    { id: "men", base: { file: hur, male: "1st_male" }, selection: { file: source("dav2004r/selection-factors.csv") } },
    { id: "named", base: { file: hur, male: "1st_male", female: "1st_female", sex: "female" } },
    { id: "letters", base: { file: hur, male: "B", female: "C" } },
  ];
  mixed = await built(
    [],
    {
      ...QUICK,
      tables: [SECOND, "dav2004r-b20", "dav1994r", ...descriptors.map(({ id }) => id)],
      cohorts: "1880-1880",
      descriptors,
      supply: { "dav2004r-bestand": "bestand.csv", dav1994r: { file: "r.csv", tail: { method: "close" } } },
    },
    {
      "mine.csv": csvOf(invented()),
      "bestand.csv": csvOf(bestand, "age,aggregate_male,aggregate_female,select_male,select_female"),
      "r.csv": csvOf(
        invented().map((row) => [...row, "0.01", "0.02"]),
        "age,male,female,trend_male,trend_female",
      ),
    },
  );
});

describe("the carried inputs against the shipped sources", () => {
  test("every shipped table agrees, and every input is compared", () => {
    const checked = Object.keys(open(all).manifest.inputs).length + 1;
    expect(check(all)).toMatchObject({ id: "inputs/shipped", said: "", checked, notRun: 0, warnings: [] });
  });

  test("any changed digit fails, with its file and the right figure", () => {
    const { texts } = open(all);
    const paths = Object.keys(texts).filter((path) => path.endsWith(".csv"));
    fc.assert(
      fc.property(fc.constantFrom(...paths), fc.nat(), fc.integer({ min: 1, max: 9 }), (path, n, step) => {
        const figures = [...texts[path].matchAll(/(?<=,)-?\d+\.\d+|(?<=^\d{4},)-?\d+/gm)];
        const { 0: figure, index } = figures[n % figures.length];
        const wrong = figure.slice(0, -1) + ((Number(figure.at(-1)) + step) % 10);
        const { said } = check(all, (release) => {
          release.texts[path] = texts[path].slice(0, index) + wrong + texts[path].slice(index + figure.length);
        });
        expect(said).toMatch(new RegExp(`^${path}: .* is ${wrong}, but sources/\\S+ gives ${figure}$`));
      }),
    );
  });

  const last = ({ chains }, id) => chains[id].at(-1);
  test.each([
    ["swapped sexes", replace(BASE, "male,female", "female,male"), "female, age 0 is 0.003439, but"],
    [
      "a lost row",
      replace(BASE, /^50,.*\n/m, ""),
      "line 52 has age 51, but sources/dav2004r/base-1999.csv gives age 50",
    ],
    ["a lost last row", replace(BASE, /^121,.*\n/m, ""), "line 123 has no row"],
    ["an added row", replace(BASE, /$/, "122,1,1\n"), "gives no row"],
    ["a lost column", replace(BASE, /,[^,\n]*$/gm, ""), "the columns are age,male, but"],
    ["a damaged row", replace(BASE, "0.003439", "x"), "base.csv:2: the row is damaged"],
    ["a lost file", (r) => delete r.texts[BASE], `${BASE}: the file is missing`],
    ["a wrong unit", replace("inputs/dav1997/disability-incidence.csv", "0.0007490", "0.007490"), "gives 0.0007490"],
    ["a filled gap", replace("inputs/dav1997/disability-mortality.csv", ",,", ",0,"), "male_year2, age 15 is 0, but"],
    ["a lost key", (r) => delete last(r, "dav2006hur-2nd").damping.from, "damping.from is missing"],
    [
      "an added key",
      (r) => (last(r, "dav1997").factor = "2"),
      'factor is "2", but sources/dav1997/dav1997.table.json gives none',
    ],
    ["a wrong weight", (r) => (last(r, "dav2004r-b7").undampedWeight = "0.65"), 'gives "0.35"'],
    ["a wrong ancestor", (r) => (r.chains["dav2004r-b19"][1].basePlaces = 7), "dav2004r-b: basePlaces is 7"],
    ["a lost ancestor", (r) => r.chains["dav2004r-b3"].splice(1, 1), "dav2004r-b3: the list does not run"],
    ["another table's list", (r) => (r.chains["dav2004r-b3"] = r.chains["dav2004r-b4"]), "dav2004r-b3: the list"],
    ["a lost mortality", (r) => delete r.chains["destatis2003-05"], "destatis2003-05: the list"],
    ["an ignored T1", (r) => (last(r, "dav2004r-2nd").damping.t1 = 5), "damping.t1 is 5"],
    ["a T1 that reaches Bestand", (r) => (r.chains["dav2004r-b"][0].damping.t1 = 12), "damping.t1 is 12"],
    ["a wrong checksum", (r) => (last(r, "dav2004r-1st").base.originals[0].sha256 = "0"), "originals.0.sha256"],
    ["a wrong name", (r) => (last(r, "dav2004r-1st").base.originals[0].name = "a.csv"), "originals.0.name"],
    ["another clean file", (r) => (last(r, "dav2004r-1st").selectBase.file = BASE), "selectBase.file"],
    ["a shipped id called own", (r) => (last(r, "dav1997").origin = "own"), 'origin is "own"'],
    ["a shipped id called supplied", (r) => (last(r, "dav2004r-b").origin = "supplied"), 'origin is "supplied"'],
    ["own in the manifest", (r) => (r.manifest.tables[0].origin = "own"), "is called own, but it is published"],
    ["a wrong checksum in the manifest", (r) => (r.manifest.sources[0].sha256 = "0"), "manifest.json: the checksum"],
    ["a source that the manifest lacks", (r) => r.manifest.sources.pop(), "is missing, but the shipped file has"],
    ["a name outside sources/", (r) => r.manifest.sources.push({ name: "sources/../package.json" }), "no such file"],
  ])("%s fails", (_, change, words) => expect(check(all, change).said).toContain(words));

  test("a difference from another version is a warning, and counts as not run", () => {
    const result = check(all, (release) => {
      release.manifest.tool.version = "0.9.0";
      replace(BASE, "0.003439", "0.003438")(release);
    });
    expect(result).toMatchObject({ failed: 0, notRun: 1, checked: check(all).checked - 1 });
    expect(result.warnings).toEqual([
      expect.stringContaining(`${BASE}: male, age 0 is 0.003438, but sources/dav2004r/base-1999.csv gives 0.003439`),
    ]);
  });

  test("what is not compared is said", () => {
    const result = check(mixed);
    expect(result).toMatchObject({ said: "", notRun: 5 });
    expect(result.notRunReasons.toSorted()).toEqual([
      "dav1994r was supplied, so its figures are not compared",
      "dav2004r-bestand was supplied, so its figures are not compared",
      "letters reads sources/dav2006hur/base-2001.csv in a way that this check does not follow",
    ]);
  });

  test.each([
    ["the keys beside a supplied file", (r) => delete r.chains["on-b7"][1].trendLoading, "trendLoading is missing"],
    ["a stand-in's factor that stayed", (r) => (r.chains["on-b7"][1].factor = "0.9"), 'factor is "0.9"'],
    ["T1 below an own table", (r) => (r.chains["on-2nd"][0].damping.t1 = 5), "damping.t1 is 5"],
    ["an own table called shipped", (r) => (last(r, "mine").origin = "shipped"), "no such table is shipped"],
    ["a shipped file in an own table", replace("inputs/plain/base.csv", "0.009077", "0.009"), "gives 0.009077"],
    ["two shipped files in one source", replace("inputs/pair/base.csv", "0.000546", "0.0005"), "gives 0.000546"],
    ["one sex of a shipped file", replace("inputs/men/selection.csv", "0.670538", "0.712823"), "gives 0.670538"],
    ["its checksum", (r) => (last(r, "letters").base.originals[0].sha256 = "0"), "the checksum of sources/"],
  ])("it checks %s", (_, change, words) => expect(check(mixed, change).said).toContain(words));
});

describe("the inputs of a release of format 1", () => {
  const old = join(ROOT, "test/fixtures/format-1/release");
  const idsOf = (manifest) => Object.keys(chainsFromShipped(manifest).chains).sort();

  test("are those that a build carries, byte for byte", () => {
    const { manifest, chains, texts } = open(all);
    const rebuilt = chainsFromShipped(manifest);
    expect(rebuilt.chains).toEqual(chains);
    expect(readChains(rebuilt.files)).toEqual(chains);
    for (const path of Object.keys(texts).filter((path) => path.endsWith(".csv")))
      expect(rebuilt.files.bytes(path).toString(), path).toBe(texts[path]);
    const file = rebuilt.files.open(BASE);
    expect([file.read(3), file.read(1e6), file.read(1)].map(String)).toEqual(["age", texts[BASE].slice(3), ""]);
    expect(() => rebuilt.files.bytes("inputs/none.csv")).toThrow(InputError);
  });

  test("leave out own tables, and those on a supplied file", () => {
    expect(idsOf(open(old).manifest)).toEqual(["dav2004r-1st", "destatis2003-05"]);
    expect(idsOf(open(mixed).manifest)).toEqual(["dav2004r-2nd"]);
  });

  test.each([
    ["sources/dav2004r/trend.csv", ["dav1997", "destatis2003-05"]],
    [
      "sources/dav2004r/dav2004r-2nd.table.json",
      ["dav1997", "dav2004r-1st", "dav2006hur-1st", "dav2006hur-2nd", "destatis2003-05"],
    ],
  ])("leave out what rests on another %s", (name, left) => {
    const { manifest } = open(all);
    manifest.sources.find((each) => each.name === name).sha256 = "0";
    expect(idsOf(manifest)).toEqual(left);
  });

  test("leave out a BU table whose actives cannot be rebuilt", () => {
    const { manifest } = open(all);
    manifest.tables.find(({ id }) => id === "dav1997").actives.mortality = "mine";
    expect(idsOf(manifest)).not.toContain("dav1997");
  });

  test("are not claimed as compared", () =>
    expect(check(old)).toMatchObject({
      checked: 1,
      failed: 0,
      notRunReasons: ["a release of format 1 carries no inputs"],
    }));
});
