import type { CodePage } from "../../../model/manifest.js";

/** The characters of code page 037 from 0x40 to 0xFE, 16 to a row. The bytes below are control codes. */
const US: string = [
  " \u00a0âäàáãåçñ¢.<(+|",
  "&éêëèíîïìß!$*);¬",
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?",
  "øÉÊËÈÍÎÏÌ`:#@'=\"",
  "Øabcdefghi«»ðýþ±",
  "°jklmnopqrªºæ¸Æ¤",
  "µ~stuvwxyz¡¿ÐÝÞ®",
  "^£¥·©§¶¼½¾[]¯¨´×",
  "{ABCDEFGHI\u00adôöòóõ",
  "}JKLMNOPQR¹ûüùúÿ",
  "\\÷STUVWXYZ²ÔÖÒÓÕ",
  "0123456789³ÛÜÙÚ",
].join("");

/** A page in which each character of `from` has given its byte to the one of `to`. */
const changed = (page: string, from: string, to: string): string =>
  [...page].map((character) => to[from.indexOf(character)] ?? character).join("");

const INTERNATIONAL: string = changed(US, "¢|!¬^[]", "[!]^¢¬|");
const GERMAN: string = changed(INTERNATIONAL, "ä[ß]Ä¦@~§{ö}ü\\ÖÜ", "{Ä~Ü[ö§ß@ä¦ü}Ö\\]");

export const FIRST_BYTE: number = 0x40;

export const CODE_PAGES: Record<CodePage, string> = {
  "037": US,
  "500": INTERNATIONAL,
  "273": GERMAN,
  "1141": changed(GERMAN, "¤", "€"),
};
