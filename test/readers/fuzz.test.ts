// Damaged copies of our own samples give a result or an InputError: never another error, and never a hang.
// TAFELWERK_FUZZ=50 runs fifty times as many, from the seed 50.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { load } from "../../pipeline/build/stages/load.js";
import { InputError, importTable, openTables, rates, valueContracts, verify } from "../../pipeline/index.js";
import { readSettings } from "../../pipeline/inputs/config.js";
import { computedStore } from "../../pipeline/inputs/store/commute.js";
import { releaseAt } from "../../pipeline/release/release.js";
import { copyOf, ROOT, scratch } from "../support.js";
import { damage, mutated, mutatedFiles, mutatedInPlace, mutatedZip, watchdog } from "./mutate.js";
import { genesis, hmd, replaced, select, ultimate, workbook, xtbml } from "./samples.js";

const TIMES = Number(process.env.TAFELWERK_FUZZ ?? 1);
const FIXTURE = join(ROOT, "test/fixtures/format-2");
const dir = scratch();
const dog = watchdog(120);
afterAll(() => dog.stop());

/** The sample itself must read, so that the damage is what is tested. `use` gets the sample, or a damaged copy. */
function fuzz(name, runs, sample, mutate, use) {
  const check = async () => {
    dog.begin(name);
    await use(sample);
    let refused = 0;
    const survives = fc.asyncProperty(damage, async (how) => {
      dog.begin(`${name} ${JSON.stringify(how)}`);
      try {
        await use(mutate(sample, how));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
      }
    });
    await fc.assert(survives, { numRuns: runs * TIMES, seed: TIMES });
    expect(refused).toBeGreaterThan(0);
  };
  test(name, check, 300_000 * TIMES);
}

const imported = (options) => async (content) => {
  const { columns } = await importTable(join(replaced({ table: content }, dir), "table"), options);
  for (const { firstAge, values } of columns) {
    expect(firstAge).toBeGreaterThanOrEqual(0);
    expect(values.join()).toMatch(/^(-?0(\.\d+)?|-?1(\.0+)?)(,(-?0(\.\d+)?|-?1(\.0+)?))*$/);
  }
};

const SELECT = select(20, [
  ["", "0.02"],
  ["0.03", "0.04"],
]);
const SCALE = xtbml(select(20, [["0.01"], ["-0.02"]], "Year"), 22).replace(/(?<=<Y t="|Value>)1\b/g, "2020");

for (const [name, sample, options] of [
  [
    "German CSV",
    'Haustafel;;\r\nAlter;"Männer in ‰";Frauen in ‰\r\n60;12,5;7,5\r\n61;25,0;15,0\r\n62 u. älter;1000;1000\r\n',
    {},
  ],
  ["a column of sexes", "sex,age,q\nm,60,0.0125\nm,61,2.5E-2\nf,60,0.0075\nf,61,0.015\n", { tail: "close" }],
  ["ages across the top", "Alter;60;61;62\nMänner je 10.000;125;250;500\nFrauen je 10.000;75;150;400\n", {}],
  ["years across the top", "age,2020,2021\n60,0.011,0.010\n61,0.021,0.020\n62,0.031,0.030\n", { period: "2021" }],
  ["a second block", "Alter;qx;Alter;qx\n60;0,1;63;0,4\n61;0,2;64;0,5\n62;0,3;65;1\n", {}],
  ["central rates", "age,mx\n60,0.011\n61,0.021\n62,0.031\n", { quantity: "m" }],
  ["forces", "age,mu\n60,0.011\n61,0.021\n62,0.031\n", { quantity: "mu" }],
  ["survivors", "age,lx\n60,1000\n61,900\n62,500\n63,0\n", { quantity: "l" }],
  ["GENESIS", genesis, { period: "2002/04" }],
  ["the HMD's layout", hmd, {}],
  ["XTbML by age", xtbml(ultimate(60, ["0.1", "0.2", "1"])), {}],
  ["select XTbML", xtbml(SELECT + ultimate(22, ["0.1", "0.2", "1"])), { entryAge: 21 }],
  ["XTbML by year", SCALE, { period: "2020" }],
])
  fuzz(name, 100, sample, mutated, imported(options));

const BOOK = workbook({
  Info: [["An invented table"]],
  q: [["Alter", "Männer", "Frauen"], ...[60, 61, 62].map((age) => [[age], [age / 1000], [age / 2000, 1]])],
});
fuzz("a workbook's bytes", 100, BOOK, mutated, imported({}));
fuzz("a workbook's parts", 200, BOOK, mutatedZip, imported({}));
const SHEET = utils.aoa_to_sheet([
  ["Alter", "Männer", "Frauen"],
  ...[60, 61, 62].map((age) => [age, age / 1000, age / 2000]),
]);
const savedAs = (bookType) => write(utils.book_new(SHEET, "q"), { type: "buffer", bookType });
fuzz("an ods workbook's parts", 100, savedAs("ods"), mutatedZip, imported({}));
// Each xls file is read by a process of its own, so these are few.
fuzz("an xls workbook", 10, savedAs("biff8"), mutatedInPlace, imported({}));

const tables = await openTables({ tables: ["dav2004r-1st", "dav2006hur-1st", "dav1997"] });

for (const [table, sample] of [
  [
    "dav2004r-1st",
    'Nummer;Geschlecht;Geburtsjahr;Alter;Rentenbeginn;Rente;Rechnungszins\r\n"A;\n1";m;1965;60;65;12.000,00;1\r\nB;w;1965;70;65;600,50;2,75\r\n',
  ],
  [
    "dav2006hur-1st",
    "Schaden;Geschlecht;Geburtsdatum;Stichtag;Rente;Zahlweise;Rechnungszins\nH1;m;15.03.1985;31.12.2026;1.500,00;monatlich;1,0\n",
  ],
  [
    "dav1997",
    "id,sex,age,entry_age,disabled_at,end_age,payment,interest\na,male,62,55,,65,12000,1\nb,male,63,,60,65,12000,1\n",
  ],
])
  fuzz(`contracts on ${table}`, 80, sample, mutated, async (content) => {
    const file = join(replaced({ "contracts.csv": content }, dir), "contracts.csv");
    const defaults = table === "dav2004r-1st" ? { table, basis: "aggregate" } : { table };
    const { bad } = await valueContracts(tables, file, { out: join(dir, "values.csv"), defaults });
    if (content === sample) expect(bad).toBe(0);
    expect(readFileSync(join(dir, "values.csv"), "latin1").match(/NaN|Infinity|undefined/)?.[0] ?? "").toSatisfy(
      (word) => Buffer.from(content).toString("latin1").includes(word),
    );
  });

const filesIn = (folder, names) => Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
const CONFIG = filesIn(
  FIXTURE,
  readdirSync(FIXTURE).filter((name) => /\.(json|csv)$/.test(name)),
);
const readSmall = (store) => [
  rates(store, { table: "small", sex: "unisex", born: 1965 }),
  rates(store, { table: "small-bu", sex: "male" }),
];

fuzz("a config, its descriptors and their sources", 80, CONFIG, mutatedFiles, async (files) => {
  const settings = await readSettings({ config: join(replaced(files, dir), "release.json") });
  readSmall(computedStore((await load(settings)).tables));
});

const release = copyOf(join(FIXTURE, "release"));
const inRelease = (...names) => filesIn(release, names);
const TABLES = inRelease(
  "tables/small/unisex/1965.csv",
  "tables/small-bu/male/incidence.csv",
  "tables/small-bu/male/reactivation.csv",
);
const WHOLE = {
  ...TABLES,
  ...inRelease(
    "manifest.json",
    "SHA256SUMS",
    "inputs/descriptors.json",
    "inputs/small/base.csv",
    "xtbml/small/unisex/1965-A.xml",
  ),
};

fuzz("a release's CSV", 200, TABLES, mutatedFiles, (files) => readSmall(releaseAt(replaced(files, release)).store));
fuzz("a release's manifest", 100, inRelease("manifest.json"), mutatedFiles, async (files) =>
  readSmall(await openTables({ release: replaced({ ...TABLES, ...files }, release) })),
);
fuzz("a release that is verified", 5, WHOLE, mutatedFiles, async (files) => {
  const { ok } = await verify(replaced(files, release));
  if (files === WHOLE) expect(ok).toBe(true);
  if (!ok) throw new InputError(release, "it fails");
});

test("a manifest without the last age of a sex is refused", () => {
  const manifest = JSON.parse(WHOLE["manifest.json"]);
  delete manifest.tables[0].lastAge.male;
  expect(() => releaseAt(scratch({ "manifest.json": manifest }))).toThrow(/lastAge: there is no last age for male/);
});
