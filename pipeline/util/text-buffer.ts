// Joins many short texts. Copying their characters into bytes is several times quicker than `replace` and `join`.

/** For each ASCII code, the code that is written in its place, or 0 for one that is refused. */
export type AsciiMap = Uint8Array;

export const asciiMap = (written: (char: string) => string | undefined): AsciiMap =>
  Uint8Array.from({ length: 128 }, (_, code) => written(String.fromCharCode(code))?.charCodeAt(0) ?? 0);

export interface TextBuffer {
  add(text: string): void;
  /** Adds the text as the map writes it. If the map refuses a character, nothing is added, and this is false. */
  addMapped(text: string, map: AsciiMap): boolean;
  /** Gives all that was added, and starts afresh. */
  take(): string;
}

const UNCHANGED: AsciiMap = asciiMap((char) => char);
/** UTF-8 takes at most this many bytes for one unit of a string. */
const MOST_BYTES: number = 3;

export function textBuffer(): TextBuffer {
  let bytes = Buffer.alloc(0);
  let end = 0;
  function addMapped(text: string, map: AsciiMap): boolean {
    const { length } = text;
    const needed = end + MOST_BYTES * length;
    if (needed > bytes.length) bytes = Buffer.concat([bytes], 2 * needed);
    const target = bytes;
    const start = end;
    for (let n = 0; n < length; n++) {
      const code = map[text.charCodeAt(n)];
      if (!code) return false;
      target[start + n] = code;
    }
    end += length;
    return true;
  }
  return {
    addMapped,
    add(text) {
      if (!addMapped(text, UNCHANGED)) end += bytes.write(text, end);
    },
    take() {
      const text = bytes.toString("utf8", 0, end);
      end = 0;
      return text;
    },
  };
}
