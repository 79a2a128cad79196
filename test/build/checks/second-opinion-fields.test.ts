// How the second opinion decodes one mainframe field: its code pages and its packed numbers.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, EBCDIC } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/characters.js";
import { pictureOf } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/copybook.js";
import { blockOf, firstWrongNumber } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/fields.js";
import { program } from "../../support.js";

const iconv = program("the comparison of the second opinion's code pages", "iconv");
test.skipIf(!iconv).each(Object.keys(EBCDIC))("code page %s agrees with iconv", (page) => {
  const input = Buffer.from(Array.from({ length: 191 }, (_, n) => 0x40 + n));
  const { stdout } = spawnSync(iconv, ["-f", `IBM${page}`, "-t", "UTF-8"], { input });
  expect(decode(input, EBCDIC[page])).toBe(stdout.toString());
});

test("a packed field of any picture equals its number, and no longer once a half byte is changed", () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 15 }),
      fc.nat(15),
      fc.bigInt(1n, 10n ** 18n),
      fc.constantFrom("f", "c", "d"),
      fc.nat(),
      fc.integer({ min: 1, max: 15 }),
      (before, wanted, seed, sign, n, bits) => {
        const places = Math.min(wanted, 18 - before);
        const picture = pictureOf(`${sign === "f" ? "" : "S"}9(${before})${places ? `V9(${places})` : ""} COMP-3`);
        const units = seed % 10n ** BigInt(before + places) || 1n;
        const part = (value) => Float64Array.of(Number(sign === "d" ? -value : value));
        const one = 10n ** BigInt(places);
        const due = { places, whole: part(units / one), fraction: part(units % one) };
        const bytes = Buffer.from("ff".repeat(8) + `${units}${sign}`.padStart(2 * picture.length, "0"), "hex");
        const wrongRow = () => firstWrongNumber(blockOf(bytes, 1, bytes.length), { ...picture, offset: 8 }, due);
        expect(wrongRow()).toBe(-1);
        const at = n % (2 * picture.length);
        bytes[8 + (at >> 1)] ^= at % 2 ? bits : bits << 4;
        expect(wrongRow()).toBe(0);
      },
    ),
    { numRuns: 3000 },
  ));
