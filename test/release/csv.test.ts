import fc from "fast-check";
import { expect, test } from "vitest";
import { formatUnits, fromUnits } from "../../pipeline/actuarial/fixed.js";
import { cellAt, datasetOf } from "../../pipeline/model/dataset.js";
import { parseCsv, writeCsv } from "../../pipeline/release/csv.js";

function csvOf(dataset, dialect) {
  const parts = [];
  writeCsv(dataset, dialect, (bytes) => parts.push(Buffer.from(bytes)));
  return Buffer.concat(parts);
}

import "../support.js";

const key = { table: "t", kind: "rates" };
const units = fc
  .tuple(fc.bigInt(1n - 10n ** 18n, 10n ** 18n - 1n), fc.nat(18))
  .map(([large, cut]) => large / 10n ** BigInt(cut));

test("any cell is spelt as its number, and read back", () =>
  fc.assert(
    fc.property(fc.array(fc.option(units), { minLength: 1 }), fc.nat(15), (cells, places) => {
      const columns = [
        { name: "age", places: 0 },
        { name: "x", places, signed: true, nullable: true },
      ];
      const dataset = datasetOf(key, columns, {
        age: cells.map(() => 0n),
        x: cells.map((cell) => (cell === null ? null : fromUnits(cell, places))),
      });
      const lines = cells.map((cell) => `0;${cell === null ? "" : formatUnits(cell, places).replace(".", ",")}\n`);
      expect(csvOf(dataset, "german").toString()).toBe(`age;x\n${lines.join("")}`);
      const read = parseCsv("f", Buffer.from(csvOf(dataset, "standard")), key, columns);
      expect(cells.map((_, row) => cellAt(read, row, 1))).toEqual(cells);
    }),
    { numRuns: 1000 },
  ));

test("the reader takes exactly what a plain pattern takes", () =>
  fc.assert(
    fc.property(
      fc.nat(22),
      fc.nat(3),
      fc.string({ unit: fc.constantFrom(..."019.,-\n\r :/e"), maxLength: 3 }),
      (at, cut, piece) => {
        const sound = "1,0.25,-1.5\n20,10.00,\n";
        const body = sound.slice(0, at) + piece + sound.slice(at + cut);
        const columns = [
          { name: "a", places: 0 },
          { name: "b", places: 2 },
          { name: "c", places: 1, signed: true, nullable: true },
        ];
        const read = () => parseCsv("f", Buffer.from(`a,b,c\n${body}`), key, columns);
        if (/^(\d+,\d+\.\d\d,((?!-0+\.0\n)-?\d+\.\d)?\n)+$/.test(body)) expect(read).not.toThrow();
        else expect(read).toThrow(/^f, line \d/);
      },
    ),
    { numRuns: 5000 },
  ));
