// The header of a contracts file.

import type { ContractField } from "../pricing/fields.js";
import { ColumnQuestion } from "../readers/persons/column-question.js";
import type { PersonFields } from "../readers/persons/fields.js";
import { type ColumnChoices, fieldOfHead, resolveHeader, twinsError } from "../readers/persons/header.js";
import { quote } from "../util/errors.js";
import { at } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import { fieldOf, isTermReading, type Reading } from "./meanings.js";

/** These computed columns look like terms when a result is valued again. */
const COMPUTED: RegExp =
  /^((single|annual|net|gross|gross_single)_premium|disabled_annuity|benefit_value|annuity_factor|\w+_computed)$/;

/** How many cells of a row are headers of contracts. */
export const headerScore = (cells: readonly string[], choices: ColumnChoices, fields: PersonFields<Reading>): number =>
  cells.filter((cell) => fieldOfHead(fields, cell, choices)).length;

/** An earlier result has amounts among its computed columns. Read as terms, they would make other contracts. */
function refuseComputedTerms(names: readonly string[], guessed: readonly number[], place: string): void {
  const first = names.findIndex((name) => /^(single_premium|disabled_annuity)(_computed)?$/.test(name));
  const last = names.findLastIndex((name) => /^error(_computed)?$/.test(name));
  const computed = names.filter((_, c) => first >= 0 && c > first && c < last && guessed.includes(c));
  if (computed.length === 0) return;
  const problem = `this is the result of an earlier run, which computed ${computed.map((name) => quote(name)).join(" and ")}`;
  const passes = computed.map((name) => optionName("pass", name)).join(" ");
  throw new ColumnQuestion(
    place,
    `${problem}. Value the original file, or give ${passes}.`,
    computed.map((head) => ({ head })),
  );
}

export interface HeaderReading {
  readings: Map<Reading, number>;
  /** The columns that the user named or passed, and those that are neither read nor answered. */
  answered: Set<number>;
  unread: number[];
}

/** The column of each reading. `own` is the column that is compared, and is no term whatever its name. */
export function readingsIn(
  names: readonly string[],
  choices: ColumnChoices,
  place: string,
  fields: PersonFields<Reading>,
  own?: number,
): HeaderReading {
  const reserved = own === undefined ? [] : [own];
  const { columns: readings, answered } = resolveHeader(fields, names, place, choices, { reserved, canPass: true });
  const read = [...readings.values()];
  const guessed = read.filter((c) => !answered.has(c));
  refuseComputedTerms(names, guessed, place);
  const [each, yearly] = [readings.get("payment"), readings.get("yearlyPayment")];
  if (each !== undefined && yearly !== undefined) throw twinsError(place, at(names, each), at(names, yearly));
  const isSettled = (name: string, c: number): boolean =>
    read.includes(c) || answered.has(c) || c === own || (names.includes("error") && COMPUTED.test(name));
  return { readings, answered, unread: names.flatMap((name, c) => (isSettled(name, c) ? [] : c)) };
}

export const columnsIn = (readings: HeaderReading["readings"]): Map<ContractField, number> =>
  new Map([...readings].flatMap(([reading, c]) => (isTermReading(reading) ? [[fieldOf(reading), c]] : [])));
