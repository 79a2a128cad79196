// How a message names an option: by its key to a user of the library, and by its flag to a user of the command.

type Spelling = (key: string, value?: string | number) => string;

let spelling: Spelling = (key, value) => (value === undefined ? key : `${key}: ${JSON.stringify(value)}`);

/** The command line calls this once, before it runs a command. */
export function spellOptionsWith(chosen: Spelling): void {
  spelling = chosen;
}

/**
 * `optionName("dateOrder", "dmy")` is `--date-order dmy` or `dateOrder: "dmy"`.
 * A text that is stored in a release must not use this, since the command and the library write the same bytes.
 */
export const optionName: Spelling = (key, value) => spelling(key, value);
