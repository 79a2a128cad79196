// A trace is written line by line on a sheet. The build's functions compute its values; the figures only spell them out.
import { abs, type Fixed, formatExact, round, SCALE } from "../../actuarial/fixed.js";
import type { TraceStep } from "./types.js";

const DIGITS: number = 16;
const LEAST_PLACES: number = 12;

/** A number is shown with 16 digits and at least 12 places, unless it ends sooner. */
export function shown(value: Fixed): string {
  const digitsBeforePoint = abs(value).toString().length - SCALE;
  return formatExact(round(value, Math.min(SCALE, Math.max(LEAST_PLACES, DIGITS - digitsBeforePoint))));
}

type Figure = Fixed | number | string;

/** A string is a part of the formula, and stays as it is. A negative number gets brackets. */
function spelt(figure: Figure): string {
  if (typeof figure === "string") return figure;
  const text = typeof figure === "bigint" ? shown(figure) : String(figure);
  return figure < 0 ? `(${text})` : text;
}

/** Puts numbers into a formula, as in figures`${q} × ${factor}`. */
export const figures = (parts: TemplateStringsArray, ...values: Figure[]): string =>
  String.raw({ raw: parts }, ...values.map(spelt));

export const joined = (values: readonly Figure[], operator: string): string => values.map(spelt).join(operator);

export type Line = Omit<TraceStep, "value">;

export interface Workings {
  steps: TraceStep[];
  notes: Set<string>;
  /** Writes a line unless it is there already, and gives its value back. */
  put(line: Line, value: Fixed): Fixed;
}

export function emptySheet(): Workings {
  const steps: TraceStep[] = [];
  const written = new Set<string>();
  return {
    steps,
    notes: new Set(),
    put(line, value) {
      const step = { ...line, value: shown(value) };
      const text = JSON.stringify(step);
      if (!written.has(text)) steps.push(step);
      written.add(text);
      return value;
    },
  };
}

/** Marks tell figures with the same symbol apart, as in "q[male, damped]". */
export const marked = (symbol: string, marks: readonly string[]): string =>
  marks.length > 0 ? `${symbol}[${marks.join(", ")}]` : symbol;
