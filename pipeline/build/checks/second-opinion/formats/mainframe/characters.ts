// Each code page has the printable characters of glibc's iconv. A test compares them with it.
import type { CodePage } from "../../../../../model/manifest.js";

/** The string has a character for each byte. A control character is U+FFFD. */
export type Characters = string;

const NONE: string = "\ufffd";
const from = (first: number, printable: string): Characters => (NONE.repeat(first) + printable).padEnd(256, NONE);

const GERMAN: string = [
  " \u00a0â{àáãåçñÄ.<(+!&éêëèíîïì~Ü$*);^-/Â[ÀÁÃÅÇÑö,%_>?øÉÊËÈÍÎÏÌ`:#§'=\"",
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µßstuvwxyz¡¿ÐÝÞ®¢£¥·©@¶¼½¾¬|¯¨´×",
  "äABCDEFGHI\u00adô¦òóõüJKLMNOPQR¹û}ùúÿÖ÷STUVWXYZ²Ô\\ÒÓÕ0123456789³Û]ÙÚ",
].join("");

export const EBCDIC: Record<CodePage, Characters> = {
  "037": from(
    0x40,
    [
      " \u00a0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
      "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×",
      "{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ",
    ].join(""),
  ),
  "500": from(
    0x40,
    [
      " \u00a0âäàáãåçñ[.<(+!&éêëèíîïìß]$*);^-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
      "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®¢£¥·©§¶¼½¾¬|¯¨´×",
      "{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ",
    ].join(""),
  ),
  "273": from(0x40, GERMAN),
  "1141": from(0x40, GERMAN.replace("¤", "€")),
};

export const ASCII: Characters = from(0x20, String.fromCharCode(...Array.from({ length: 95 }, (_, n) => 0x20 + n)));

export const decode = (bytes: Uint8Array, characters: Characters): string =>
  Array.from(bytes, (byte) => characters[byte]).join("");

/** The result is undefined if the code page lacks one of the characters. */
export function encode(text: string, characters: Characters): Buffer | undefined {
  const bytes = [...text].map((character) => (character === NONE ? -1 : characters.indexOf(character)));
  return bytes.includes(-1) ? undefined : Buffer.from(bytes);
}
