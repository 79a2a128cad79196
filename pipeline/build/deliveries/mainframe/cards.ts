// Text for a mainframe, whose lines are cards of 80 columns.

export const CARD: number = 80;

export const deck = (lines: readonly string[]): string => `${lines.join("\n")}\n`;

export const zeroPadded = (n: number, length: number): string => String(n).padStart(length, "0");

/** Breaks a text between its words. */
export const wrappedToCards = (text: string, width: number): string[] =>
  text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)`, "g")) ?? [];
