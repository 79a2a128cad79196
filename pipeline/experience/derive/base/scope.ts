// A RecipeScope reads the settings under one key of a recipe, records them as choices, and names that key in errors.

import type { Span } from "../../../actuarial/age-shift.js";
import { LIMITS } from "../../../model/limits.js";
import type { Store } from "../../../model/store.js";
import { InputError, quote, withErrorPlace } from "../../../util/errors.js";
import { spanText } from "../spans.js";
import type { BaseContext, Choice, Decimal } from "./types.js";

export class RecipeScope {
  constructor(
    private readonly context: BaseContext,
    private readonly keys: string[] = [],
    readonly choices: Choice[] = [],
    readonly warnings: string[] = [],
  ) {}

  get store(): Store {
    return this.context.store;
  }

  in(key: string): RecipeScope {
    return new RecipeScope(this.context, [...this.keys, key], this.choices, this.warnings);
  }

  error(problem: string): InputError {
    return new InputError(this.context.placeOf(...this.keys), problem);
  }

  /** An error from `work` that has no place gets this key as its place, and `whose` before its text. */
  trying<T>(whose: string, work: () => T): T {
    try {
      return withErrorPlace("", work);
    } catch (error) {
      throw error instanceof InputError && !error.place ? this.error(`${whose}: ${error.problem}`) : error;
    }
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  note(name: string, value: string, isDefault: boolean): void {
    const key = [...this.keys, name].join(".");
    if (!this.choices.some((choice) => choice.key === key && choice.value === value))
      this.choices.push({ key, value, isDefault });
  }

  choose<T extends string | number>(name: string, given: T | undefined, otherwise: T): T {
    this.note(name, String(given ?? otherwise), given === undefined);
    return given ?? otherwise;
  }

  /** A key that would have no effect is refused, never passed over. */
  without<T extends object>(settings: T, names: (keyof T & string)[], why: string): void {
    const name = names.find((each) => settings[each] !== undefined);
    if (name) throw this.in(name).error(`${why}. Drop this key.`);
  }

  ages(given: string | undefined, otherwise: () => Span): Span {
    const text = given ?? spanText(otherwise());
    const [, from, to = from] = /^(\d{1,3})(?:\s*[-–]\s*(\d{1,3}))?$/.exec(text.trim()) ?? [];
    const ages = { from: Number(from), to: Number(to) };
    if (!(ages.from <= ages.to && ages.to < LIMITS.lastAge))
      throw this.in("ages").error(`${quote(text)} is not a range of ages below ${LIMITS.lastAge}. Write it as 60-99.`);
    this.note("ages", spanText(ages), given === undefined);
    return ages;
  }

  positive(name: string, given: Decimal, mayBeZero: boolean = false): number {
    const value = String(given).trim() === "" ? Number.NaN : Number(given);
    if (value < Infinity && (value > 0 || (mayBeZero && value === 0))) return value;
    const wanted = mayBeZero ? "of 0 or more" : "above 0";
    throw this.in(name).error(
      `${quote(String(given))} is not a number ${wanted}. Write one with a point, as in "0.5".`,
    );
  }
}
