// From a table of options to the flags of a command, and back.
import { type Command, Option as CommanderOption } from "commander";
import { quote } from "../util/errors.js";
import type { OptionSpelling } from "../util/option-names.js";
import type { Option, OptionTable } from "../util/options.js";

/** "paymentsPerYear" as "payments-per-year". */
export const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

interface Flag extends Option {
  key: string;
  /** The key of the option that holds this one. */
  parent?: string;
  /** The flag as it is typed, such as "--out". */
  name: string;
  /** The key of a flag that must not be given with this one. */
  conflicts?: string;
}

export const flagsOf = (table: OptionTable, parent?: string): Flag[] =>
  Object.entries(table).flatMap(([key, option]) => {
    if (option.nested) return flagsOf(option.nested, key);
    const [, name = `--${hyphenated(key)}`, usage] = /^(--\S+)?(.*)/.exec(option.usage ?? "") ?? [];
    return option.help ? { ...option, key, parent, name, usage: `${name} ${usage?.trim()}`.trim() } : [];
  });

export function addFlag(command: Command, flag: Flag): void {
  const { name, usage = name, help, heading, choices, parse, isNeeded = false, conflicts = [] } = flag;
  const option = new CommanderOption(usage, help).makeOptionMandatory(isNeeded).conflicts(conflicts);
  if (heading) option.helpGroup(heading);
  if (choices) option.choices(choices);
  if (parse) option.argParser((text, earlier) => parse(text, name, earlier));
  command.addOption(option);
}

/** The values of the flags that were given, under the library's keys. */
export function optionsGiven(command: Command, flags: readonly Flag[]): object {
  const options: Record<string, object> = {};
  for (const { key, parent, name } of flags) {
    const value = command.getOptionValue(new CommanderOption(name).attributeName());
    if (value !== undefined) options[parent ?? key] = parent ? { ...options[parent], [key]: value } : value;
  }
  return options;
}

/** Spells an option as it is typed. The first of `flags` with its key counts. */
export const flagSpelling =
  (flags: readonly Flag[]): OptionSpelling =>
  (path, value) => {
    const declared = flags.find(({ key, parent }) => path === (parent ? `${parent}.${key}` : key));
    const name = declared?.name ?? `--${hyphenated(path)}`;
    if (value === undefined) return name;
    const isPairs = typeof value === "object" && !Array.isArray(value);
    const words = isPairs ? Object.entries(value).map((pair) => pair.join("=")) : [value].flat().map(String);
    return words.map((word) => `${name} ${/^[\p{L}\d_=,./-]+$/u.test(word) ? word : quote(word)}`).join(" ");
  };
