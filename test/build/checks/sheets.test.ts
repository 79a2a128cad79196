import { expect, test } from "vitest";
import { interestOf } from "../../../pipeline/build/checks/second-opinion/commutation/interest.js";
import { fillLife, fillLifeBy } from "../../../pipeline/build/checks/second-opinion/commutation/life.js";
import { pairVectors } from "../../../pipeline/build/checks/second-opinion/commutation/pairs.js";
import { columnOf, freshRoom, shownCell } from "../../../pipeline/build/checks/second-opinion/sheets/cells.js";
import { parseSheet } from "../../../pipeline/build/checks/second-opinion/sheets/csv.js";
import { formFor } from "../../../pipeline/build/checks/second-opinion/sheets/forms.js";

const table = { id: "t", sexes: ["male"], firstAge: 8, lastAge: { male: 9 }, places: 3 };
const read = (csv, dialect = "standard") =>
  parseSheet(Buffer.from(csv), formFor(table, { kind: "rates", sex: "male" }, freshRoom), dialect, freshRoom);
const texts = ({ columns }) => columns.map((column) => [0, 1].map((row) => shownCell(column, row)));

test("both dialects give the digits", () => {
  const cells = [
    ["8", "9"],
    ["-0.025", "empty"],
  ];
  expect(texts(read("age,q\n8,-0.025\n9,\n"))).toEqual(cells);
  expect(texts(read("age;q\n8;-0,025\n9;\n", "german"))).toEqual(cells);
});

test.each([
  ...[
    "0.25",
    "0.2500",
    ".250",
    "00.250",
    "+0.250",
    "-0.000",
    " 0.250",
    "0.250 ",
    "0.250\r",
    "0,250",
    "0.250,",
    '"0.250"',
    "2.5e-1",
    "-",
    "0",
  ].map((cell) => [`age,q\n8,${cell}\n9,1.000\n`, /line 2 must have q as a number with 3 places/]),
  ["", /cut off/],
  ["age,q\n8,0.250\n9,1.000", /cut off/],
  ["\uFEFFage,q\n8,0.250\n9,1.000\n", /line 1 must be age,q/],
  ["age,q\r\n8,0.250\r\n9,1.000\r\n", /line 1 must be age,q/],
  ["age;q\n8;0,250\n9;1,000\n", /line 1 must be age,q/],
  ["age,q\n8,0.250\n", /line 3 must have age 9, but has nothing/],
  ["age,q\n,0.250\n9,1.000\n", /line 2 must have age 8, but has nothing/],
  ["age,q\n9,0.250\n8,1.000\n", /line 2 must have age 8, but has 9/],
  ["age,q\n8,0.250\n9,1.000\n\n", /line 4 lies past the last age/],
])("%j is refused", (csv, message) => expect(() => read(csv)).toThrow(message));

test("a tie is left to the integers, which round it away from zero", () => {
  const form = formFor(table, { kind: "commutation", sex: "male", interest: "0.00" }, freshRoom);
  // 100,000 · 0.00000000000005 is half a unit of the 8th place.
  const rates = { places: 14, whole: [0, 1], fraction: [5, 0] };
  const basis = { firstAge: 8, rates, interest: interestOf("0.00") };
  expect(fillLifeBy(pairVectors(form.rows), form, basis)).toBe(false);
  fillLife(form, basis);
  expect([0, 1].map((row) => shownCell(columnOf(form, "deaths"), row))).toEqual(["0.00000001", "100000.00000000"]);
});
