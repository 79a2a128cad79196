// The words of a command line are read a second time, without the command's parser.
import { type Choices, type Keys, KNOWN_CONFIG_KEYS } from "./config.js";

type Reading = (value: string, earlier: unknown) => unknown;

const list: Reading = (value, earlier = []) => [earlier, value.split(",").map((item) => item.trim())].flat();

/** Any other flag is taken as its text, and the last one counts. */
const READINGS: Record<string, Reading> = {
  tables: list,
  interest: list,
  formats: list,
  decimals: Number,
  supply(value, earlier) {
    const [id = "", ...file] = value.split("=");
    return { ...Object(earlier), [id]: file.join("=") };
  },
};

export function flagsIn(words: readonly string[]): Choices {
  const flags: Keys = {};
  for (let n = 0; n < words.length; n++) {
    const [, name = "", attached] = /^--([a-z-]+)(?:=(.*))?$/s.exec(words[n] ?? "") ?? [];
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    if (!KNOWN_CONFIG_KEYS.includes(key)) continue;
    const value = attached ?? words[++n] ?? "";
    flags[key] = READINGS[key]?.(value, flags[key]) ?? value;
  }
  return flags;
}
