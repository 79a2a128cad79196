// An option is declared once, in a table under the library's key. That gives its type, its check, its flag and its help.
import { checkChoice, checkKeys, InputError, quote } from "./errors.js";
import { optionName } from "./option-names.js";

export interface Option<T = unknown> {
  /** Never set: it carries the type of the value. */
  type?: T;
  check?(value: unknown, place: string): void;
  /** Makes the value from the text of the flag. `earlier` is the value so far, where the flag is repeated. */
  parse?(text: string, place: string, earlier?: T): unknown;
  /** The flag's argument, as in "<dir>". The flag comes first where it is not the hyphenated key: "--table <id>". */
  usage?: string;
  /** An option without help has no flag. */
  help?: string;
  heading?: string;
  choices?: readonly string[];
  /** The options inside this one. Each has a flag of its own. */
  nested?: OptionTable;
  isNeeded?: boolean;
  /** Null counts as leaving an option out, unless this is set. */
  refusesNull?: boolean;
}

export type OptionTable = Record<string, Option>;

type ValueOf<O> = O extends { type?: infer T } ? T : never;

/** The object that has a table's keys, each with its value. */
export type OptionsOf<Table> = { [Key in keyof Table]?: ValueOf<Table[Key]> } & {
  [Key in keyof Table as Table[Key] extends { isNeeded: true } ? Key : never]: ValueOf<Table[Key]>;
};

/** Refuses an unknown key and a value of the wrong kind. `path` is the key of the option that holds these. */
export function checkOptions<Table extends OptionTable>(given: unknown, table: Table, path?: string): OptionsOf<Table> {
  checkKeys(given, Object.keys(table), path);
  const options: Record<string, unknown> = {};
  for (const [key, { check, nested, isNeeded, refusesNull }] of Object.entries(table)) {
    const value = refusesNull ? given[key] : (given[key] ?? undefined);
    const name = path ? `${path}.${key}` : key;
    if (value !== undefined) {
      check?.(value, optionName(name));
      options[key] = nested ? checkOptions(value, nested, name) : value;
    } else if (isNeeded) throw new InputError(optionName(name), "this is needed. Give it.");
  }
  return options as OptionsOf<Table>;
}

/** Checks an argument that names a file or a folder. */
export function checkPath(path: unknown, what: string): string {
  if (isText(path) && path !== "") return path;
  throw new InputError("", `${what} is needed. Name it.`);
}

const isText = (value: unknown): value is string => typeof value === "string";

const mustBe =
  (what: string, accepts: (value: unknown) => boolean) =>
  (value: unknown, place: string): void => {
    if (accepts(value)) return;
    const shown = isText(value) ? quote(value) : typeof value === "number" ? value : "this";
    throw new InputError(place, `${shown} is not ${what}. Correct it.`);
  };

export const text = <T = string>(usage?: string, help?: string): Option<NoInfer<T>> => ({
  usage,
  help,
  check: mustBe("a string", isText),
});

/** Text that may be given as a number, such as a rate or a year. */
export const figure = <T = string | number>(usage?: string, help?: string): Option<NoInfer<T>> => ({
  usage,
  help,
  check: mustBe("a string or a number", (value) => isText(value) || typeof value === "number"),
});

export const wholeNumber = (
  usage?: string,
  help?: string,
  range?: [least: number, most: number],
  noun = "a whole number",
): Option<number> => ({
  usage,
  help,
  check: mustBe(
    range ? `${noun} from ${range.join(" to ")}` : noun,
    (n) => typeof n === "number" && Number.isInteger(n) && (!range || (range[0] <= n && n <= range[1])),
  ),
  parse(digits, place) {
    mustBe("a whole number", () => /^\d{1,9}$/.test(digits))(digits, place);
    return Number(digits);
  },
});

export const choice = <const T extends string>(choices: readonly T[], usage?: string, help?: string): Option<T> => ({
  usage,
  help,
  choices,
  check: (value, place) => checkChoice(place, value, choices),
});

export const toggle = (help: string): Option<boolean> => ({
  help,
  check: mustBe("true or false", (value) => typeof value === "boolean"),
});

export const callback = <T>(): Option<T> => ({ check: mustBe("a function", (value) => typeof value === "function") });

/** The flag takes "a,b", and may be repeated. `item` checks each of the items. */
export const list = <T = string>(usage: string, help: string, item: Option<T> = text<T>()): Option<NoInfer<T>[]> => ({
  usage,
  help,
  check(items, place) {
    if (!Array.isArray(items)) throw new InputError(place, 'a list is needed. Write it as ["…"].');
    for (const each of items) item.check?.(each, place);
  },
  parse: (items, _, earlier = []) => [...earlier, ...items.split(",").map((each) => each.trim())],
});

/** The flag takes one item each time, since a user's header may hold a comma. */
export const repeated = (usage: string, help: string): Option<readonly string[]> => ({
  ...list(usage, help),
  parse: (item, _, earlier = []) => [...earlier, item],
});

/** The flag takes NAME=VALUE, and may be repeated. `sample` is such a pair, and `value` the pattern of its right side. */
export const pairs = (usage: string, help: string, sample: string, value = /^/): Option<Record<string, string>> => ({
  usage,
  help,
  check: mustBe(
    `an object of strings such as { ${sample.replace("=", ': "')}" }`,
    (given) =>
      typeof given === "object" && given !== null && !(Symbol.iterator in given) && Object.values(given).every(isText),
  ),
  parse(pair, place, earlier = {}) {
    const [, name, right = ""] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    const form = usage.replace(/.*<|>/g, "").toUpperCase();
    if (!name || !value.test(right))
      throw new InputError(place, `${quote(pair)} is not ${form}. Write it as ${sample}.`);
    if (Object.hasOwn(earlier, name)) throw new InputError(place, `${name} is given twice. Keep one.`);
    return { ...earlier, [name]: right };
  },
});

/** An option that takes an object as well as text. `checkObject` looks at the object. */
export const figureOrObject = <T>(usage: string, help: string, checkObject: Option["check"]): Option<T> => ({
  usage,
  help,
  check: (value, place) => (typeof value === "object" ? checkObject : figure().check)?.(value, place),
});

export const nested = <Table extends OptionTable>(table: Table): Option<OptionsOf<Table>> => ({ nested: table });

export const needed = <T>(option: Option<T>): Option<T> & { isNeeded: true } => ({ ...option, isNeeded: true });

export const notNull = <T>(option: Option<T>): Option<T> => ({ ...option, refusesNull: true });

/** Puts options under a heading of the help. */
export const under = <Table extends OptionTable>(heading: string, table: Table): Table => ({
  ...table,
  ...Object.fromEntries(Object.entries(table).map(([key, option]) => [key, { ...option, heading }])),
});
