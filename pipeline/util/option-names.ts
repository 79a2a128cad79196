// How a message names an option: by its key to a user of the library, and by its flag to a user of the command.

type OptionValue = string | number | readonly string[] | Readonly<Record<string, string>>;
export type OptionSpelling = (key: string, value?: OptionValue) => string;

function literal(value: OptionValue): string {
  if (typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  const property = (name: string): string => (/^\w+$/.test(name) ? name : JSON.stringify(name));
  const pairs = Object.entries(value).map(([name, text]) => `${property(name)}: ${JSON.stringify(text)}`);
  return `{ ${pairs.join(", ")} }`;
}

export const keySpelling: OptionSpelling = (key, value) => (value === undefined ? key : `${key}: ${literal(value)}`);

let spelling: OptionSpelling = keySpelling;

/** The command line calls this once, before it runs a command. */
export function spellOptionsWith(chosen: OptionSpelling): void {
  spelling = chosen;
}

/**
 * `optionName("dateOrder", "dmy")` is `--date-order dmy` or `dateOrder: "dmy"`, and `optionName("columns", { born: "X" })`
 * is `--column born=X` or `columns: { born: "X" }`. A nested key has a dot, as in `reference.runOff`.
 * A text that is stored in a release must not use this, since the command and the library write the same bytes.
 */
export const optionName: OptionSpelling = (key, value) => spelling(key, value);
