import type { CodePage, MainframeForm } from "../../../model/manifest.js";
import { quote, Refusal } from "../../../util/errors.js";
import { CODE_PAGES, FIRST_BYTE } from "./code-pages.js";
import { type FieldWriter, writeDisplay, writePacked } from "./number-fields.js";

/** A COBOL picture: `digits` counts those after the point too. */
export interface Picture {
  digits: number;
  places: number;
  signed: boolean;
}

/**
 * Turns text and numbers into a form's spelling. Records are put together as strings, hexadecimal for EBCDIC:
 * a packed number then is just its digits and a sign letter. What does not fit is refused.
 */
export interface Codec {
  encoding: "hex" | "latin1";
  /** What follows each record. */
  lineEnd: string;
  bytesOf(picture: Picture): number;
  text(value: string, length: number): string;
  number(units: bigint, picture: Picture): string;
  /** Writes a whole column at once, in the spelling of `number`. */
  writeColumn: FieldWriter;
}

export const pictureText = ({ digits, places, signed }: Picture): string =>
  `${signed ? "S" : ""}9(${digits - places})${places > 0 ? `V9(${places})` : ""}`;

function digitsOf(units: bigint, picture: Picture): string {
  const digits = (units < 0n ? -units : units).toString();
  if (digits.length <= picture.digits && (picture.signed || units >= 0n)) return digits;
  throw new Refusal(`the value does not fit PIC ${pictureText(picture)}`);
}

function padded(value: string, length: number): string[] {
  const characters = [...value.normalize("NFC")];
  if (characters.length <= length) return [...characters, ..." ".repeat(length - characters.length)];
  throw new Refusal(`${quote(value)} is longer than the ${length} characters of its field`);
}

function ebcdic(codePage: CodePage): Codec {
  const page = CODE_PAGES[codePage];
  const hexOf = (character: string): string => {
    if (page.includes(character)) return (FIRST_BYTE + page.indexOf(character)).toString(16);
    throw new Refusal(`code page ${codePage} has no character ${quote(character)}`);
  };
  return {
    encoding: "hex",
    lineEnd: "",
    bytesOf: ({ digits }) => (digits >> 1) + 1,
    text: (value, length) => padded(value, length).map(hexOf).join(""),
    number: (units, picture) =>
      digitsOf(units, picture).padStart(picture.digits | 1, "0") + (picture.signed ? (units < 0n ? "d" : "c") : "f"),
    writeColumn: writePacked,
  };
}

const ASCII: Codec = {
  encoding: "latin1",
  lineEnd: "\n",
  bytesOf: ({ digits, signed }) => digits + Number(signed),
  text(value, length) {
    const foreign = /[^ -~]/u.exec(value)?.[0];
    if (foreign) throw new Refusal(`ASCII has no character ${quote(foreign)}`);
    return padded(value, length).join("");
  },
  number: (units, picture) =>
    (picture.signed ? (units < 0n ? "-" : "+") : "") + digitsOf(units, picture).padStart(picture.digits, "0"),
  writeColumn: writeDisplay,
};

export const codecOf = (form: MainframeForm, codePage: CodePage): Codec =>
  form === "ascii" ? ASCII : ebcdic(codePage);
