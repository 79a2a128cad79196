import { InputError, quote } from "../util/errors.js";
import type { OptionSpelling } from "../util/option-names.js";

// Each turns the text of a flag into its value. The stages check the values themselves.

/** "a,b", or the flag given several times. */
export const list = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((item) => item.trim()),
];

/** The flag given several times. A user's header or cause may hold a comma. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export const wholeNumber =
  (flag: string) =>
  (text: string): number => {
    if (/^\d{1,9}$/.test(text)) return Number(text);
    throw new InputError(flag, `${quote(text)} is not a whole number. Correct it.`);
  };

type Pairs = Record<string, string>;

/** NAME=VALUE, given several times. `pattern` has a group for each of the two. */
const pairs =
  (flag: string, pattern: RegExp, form: string, sample: string) =>
  (text: string, earlier: Pairs = {}): Pairs => {
    const [, name, value = ""] = pattern.exec(text) ?? [];
    if (!name) throw new InputError(flag, `${quote(text)} is not ${form}. Write it as ${sample}.`);
    if (Object.hasOwn(earlier, name)) throw new InputError(flag, `${name} is given twice. Keep one.`);
    return { ...earlier, [name]: value };
  };

export const supply: ReturnType<typeof pairs> = pairs("--supply", /^([^=]+)=(.+)$/s, "ID=FILE", "dav1994t=table.csv");

/** An empty header says that the field is not to be read. */
export const column: ReturnType<typeof pairs> = pairs("--column", /^([^=]+)=(.*)$/s, "FIELD=HEADER", "born=GebDat");

/** "paymentsPerYear" as "payments-per-year". */
export const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** An option as it is typed. `flags` has those whose flag is not their hyphenated key. */
export const flagSpelling =
  (flags: Readonly<Record<string, string>>): OptionSpelling =>
  (key, value) => {
    const flag = `--${flags[key] ?? hyphenated(key.replace(/^\w+\./, ""))}`;
    if (value === undefined) return flag;
    const words =
      typeof value !== "object"
        ? [String(value)]
        : Array.isArray(value)
          ? value
          : Object.entries(value).map((pair) => pair.join("="));
    return words.map((word) => `${flag} ${/^[\p{L}\d_=,./-]+$/u.test(word) ? word : quote(word)}`).join(" ");
  };
