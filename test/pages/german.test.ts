import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { build, verify } from "../../dist/index.js";
import { PRINTED_CHECKS, roundingWarnings } from "../../pipeline/build/checks/printed/all.js";
import { PUBLICATIONS, publicationIn, translatedPublication } from "../../pipeline/build/checks/publication.js";
import { visibleText } from "../../pipeline/build/checks/report/read-back.js";
import { makeStore } from "../../pipeline/model/store.js";
import { recordedIn } from "../../pipeline/pages/words/recorded.js";
import { copyOf, csvOf, edit, hashes, invented, json, reseal, scratch, text } from "../support.js";

const ENGLISH =
  /\b(the|of|and|or|to|is|are|was not|not|no|with|from|for|by|at|on|this|that|your|all|tables?|values?|files?|rates?|printed|checked|exact|failed|input|born|age|year|men|women|male|female|own|order|section|interest|fingerprint|February|June|October)\b/gi;
const englishIn = (words) =>
  [...words.matchAll(ENGLISH)].map(({ index }) => words.slice(Math.max(0, index - 30), index + 30));

const CONFIG = {
  name: "Tarif",
  descriptors: [
    { id: "haus", title: "Haustafel", base: { file: "haus.csv" }, tail: { method: "close" } },
    { id: "rente", title: "Rententafel", from: "dav2004r-1st", factor: "0.87" },
  ],
  tables: ["haus", "rente", "dav2004r-b20", "dav2006hur-1st", "dav1997"],
  cohorts: "1965-1965",
  interest: ["1", "2.75"],
  actives: { endAges: [65] },
  decimals: 7,
  formats: ["html"],
};

let english: string;
let german: string;
let byOption: string;
beforeAll(async () => {
  const dir = scratch({
    "haus.csv": csvOf(invented(), "Alter,Männer,Frauen"),
    "en.json": CONFIG,
    "de.json": { ...CONFIG, language: "de" },
  });
  const builtWith = async (config, out, language?) =>
    (await build({ config: join(dir, config), out: join(dir, out), language })).out;
  english = await builtWith("de.json", "overridden", "en");
  german = await builtWith("de.json", "by-key");
  byOption = await builtWith("en.json", "by-option", "de");
});

test("the language changes the report and its checksum, and nothing else", () => {
  const [en, de] = [hashes(english), hashes(german)];
  expect(
    Object.keys({ ...en, ...de })
      .filter((path) => en[path] !== de[path])
      .sort(),
  ).toEqual(["SHA256SUMS", "report.html"]);
  expect(hashes(byOption)).toEqual(de);
  const { fingerprint } = json(english, "verification.json");
  expect(text(german, "report.html")).toContain(`Fingerabdruck\\20 ${fingerprint}`);
});

test("a German release verifies", async () => expect((await verify(german)).ok).toBe(true));

test.each([
  ["another digit", /(?<=data-claim="figure">\d+,\d{3})\d/, (digit) => String((Number(digit) + 1) % 10)],
  ["a decimal point", /(?<=data-claim="figure">\d+),/, "."],
])("a German key figure with %s fails", async (_, from, to) => {
  const copy = copyOf(german);
  edit(join(copy, "report.html"), from, to);
  reseal(copy);
  const failed = (await verify(copy)).checks.filter((check) => check.failed > 0);
  expect(failed.map(({ id }) => id)).toEqual(["files/report", "files/records"]);
});

/** The text of a report without titles, lineage, the names of checks, and the names of files and columns. */
function proseOf(dir) {
  const { tables } = json(dir, "manifest.json");
  const titles = json(dir, "verification.json").checks.map(({ title }) => title);
  const allowed = [
    ...tables.flatMap(({ title, lineage }) => [title, ...lineage]),
    ...titles.flatMap((title) => [title, title[0].toUpperCase() + title.slice(1)]),
  ].filter((words) => words.includes(" "));
  const page = text(dir, "report.html").replace(/<(style|code)\b.*?<\/\1>/gs, "");
  return allowed
    .sort((a, b) => b.length - a.length)
    .reduce((rest, words) => rest.replaceAll(words, ""), visibleText(page))
    .replace(/\S+\.(csv|json)\b|\S+=FILE|\S+\/(?=\s)/g, "");
}

test("a German report has no English word, and no decimal point", () => {
  expect(englishIn(proseOf(english)).length).toBeGreaterThan(300);
  const prose = proseOf(german);
  expect(englishIn(prose)).toEqual([]);
  const withoutOriginals = prose.replace(/Ihre Dateien, und was.*?Toleranzen/, "");
  const points = withoutOriginals
    .replace(/(tafelwerk|Abschnitt) [\d.]+/g, "")
    .match(/\b(0\.\d+|\d+\.(\d\d?|\d{4,}))\b/g);
  expect(points).toBeNull();
});

test.each(PUBLICATIONS)("every text of %s, and each cause of a tolerance, has its German", (folder) => {
  const { citation, tables, notices, errata } = translatedPublication(folder, "de");
  const checks = PRINTED_CHECKS[folder](makeStore([], () => expect.unreachable()));
  const recorded = [
    ...publicationIn(folder).tables.map(({ name }) => name),
    ...errata.map(({ table }) => table),
    ...checks.flatMap(({ tolerance }) => tolerance?.cause ?? []),
  ];
  const texts = [
    citation,
    ...tables.flatMap(({ content, notCheckable = "" }) => [content, notCheckable]),
    ...notices.map((notice) => notice.text),
    ...errata.flatMap(({ place, reason }) => [place, reason]),
    ...recorded.map((sentence) => recordedIn("de", sentence)),
  ];
  expect(englishIn(texts.join(" | "))).toEqual([]);
});

test.each([
  ["dav1997 is not commuted at 3.50 %", "dav1997 hat keine Kommutationswerte zum Rechnungszins 3,50 %"],
  [roundingWarnings(6)[0], /^Bei 6 Nachkommastellen .* Ab 8 Stellen/],
  [
    'The rates after "factor" are capped at 1 at age 110 and 111 (male), 112 (female). No later age is delivered.',
    "im Alter 110 und 111 (Männer), 112 (Frauen) auf 1 begrenzt",
  ],
  ["Table of the men, seen on 3.5.", /^Table of the men, seen on 3\.5\.$/],
])("a recorded sentence keeps its figures, and a user's note its words: %s", (sentence, due) =>
  expect(recordedIn("de", sentence)).toMatch(due),
);
