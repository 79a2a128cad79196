import { expect, test } from "vitest";
import { PUBLICATIONS, publicationIn } from "../../pipeline/build/checks/publication.js";
import { noticesOf } from "../../pipeline/build/report/provenance.js";
import { whatWasNotChecked } from "../../pipeline/build/report/scope.js";
import { command } from "../support.js";

const GUIDELINE = /24 January 2018/;
const WORKBOOK = /workbook/;
const bestand = [{ id: "dav2004r-2nd" }, { id: "dav2004r-b" }];

test.each([
  [[{ id: "dav2004r-1st" }], [GUIDELINE]],
  [bestand, [GUIDELINE, WORKBOOK]],
  [
    [...bestand, { id: "own", factor: "0.9" }],
    [GUIDELINE, WORKBOOK],
  ],
  [[...bestand, { id: "own", trend: {} }], [GUIDELINE]],
  [[{ id: "dav2006hur-1st", trend: {} }], [WORKBOOK]],
  [[{ id: "dav2006hur-2nd" }], []],
  [[{ id: "own" }], []],
])("a notice is given only where it holds: %j", (chain, texts) => {
  const { id } = chain.at(-1);
  expect(noticesOf({ [id]: chain }, [{ id, origin: "published" }])).toEqual(
    texts.map((text) => ({ text: expect.stringMatching(text), tables: [id] })),
  );
});

test("each notice names shipped tables", async () => {
  const words = (await command(["list"])).stdout.split(/\s+/);
  const named = PUBLICATIONS.flatMap((folder) => publicationIn(folder).notices ?? []).flatMap(({ tables }) => tables);
  expect(named.length).toBeGreaterThan(0);
  expect(words).toEqual(expect.arrayContaining(named));
});

test("values that were not recomputed, and checks that did not run, are said first", () => {
  const tables = [
    { id: "a", delivered: 5000, recomputed: 3000, comparedWithPrint: 1 },
    { id: "b", delivered: 10, recomputed: 10, comparedWithPrint: 0 },
  ];
  const checks = [{ kind: "integrity", title: "it fits", checked: 0, notRun: 2, notRunReasons: ["no inputs"] }];
  expect(whatWasNotChecked({ config: { formats: [] }, tables: [] }, { tables, checks }).slice(0, 3)).toEqual([
    "2,000 values of a were not recomputed.",
    "“It fits” did not run: no inputs.",
    "Printed values of b: there are none that this release can reproduce.",
  ]);
});
