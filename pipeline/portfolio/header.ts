// The header of a contracts file. A column that looks like a term and is not read stops the run.

import type { ContractField } from "../pricing/fields.js";
import { tidy } from "../readers/formats/delimited.js";
import { type ColumnChoices, fieldOfHead, resolveHeader, snakeCase, twinsError } from "../readers/persons/header.js";
import { InputError, quote } from "../util/errors.js";
import { at } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import { CONTRACT_FIELDS } from "./columns.js";
import { lookalikeOf } from "./lookalikes.js";
import { fieldMeaningOf, type Reading } from "./meanings.js";

/** These computed columns look like terms when a result is valued again. */
const COMPUTED: RegExp =
  /^((single|annual|net|gross|gross_single)_premium|disabled_annuity|benefit_value|annuity_factor|\w+_computed)$/;

/** How many cells of a row are headers of contracts. */
export const headerScore = (cells: readonly string[], choices: ColumnChoices): number =>
  cells.filter((cell) => fieldOfHead(CONTRACT_FIELDS, cell, choices)).length;

function question(header: string, field: ContractField | undefined): string {
  const name = field ? snakeCase(field) : "FIELD";
  const meaning = field && fieldMeaningOf(field);
  const read = `${optionName("columns")} ${quote(`${name}=${tidy(header)}`)} reads it${meaning ? ` as ${meaning}` : ""}`;
  return `  ${quote(header)}: ${read}; ${optionName("pass")} ${quote(tidy(header))} values without it.`;
}

/** An earlier result has amounts among its computed columns. Read as terms, they would make other contracts. */
function refuseComputedTerms(names: readonly string[], guessed: readonly number[], place: string): void {
  const first = names.findIndex((name) => /^(single_premium|disabled_annuity)(_computed)?$/.test(name));
  const last = names.findLastIndex((name) => /^error(_computed)?$/.test(name));
  const computed = names.filter((_, c) => first >= 0 && c > first && c < last && guessed.includes(c));
  if (computed.length === 0) return;
  const problem = `this is the result of an earlier run, which computed ${computed.map((name) => quote(name)).join(" and ")}`;
  const passes = computed.map((name) => optionName("pass", name)).join(" ");
  throw new InputError(place, `${problem}. Value the original file, or give ${passes}.`);
}

/** The column of each reading. `own` is the column that is compared, and is no term whatever its name. */
export function readingsIn(
  names: readonly string[],
  choices: ColumnChoices,
  place: string,
  own?: number,
): Map<Reading, number> {
  const reserved = own === undefined ? [] : [own];
  const { columns: readings, answered } = resolveHeader(CONTRACT_FIELDS, names, place, choices, {
    reserved,
    canPass: true,
  });
  const read = [...readings.values()];
  const guessed = read.filter((c) => !answered.has(c));
  refuseComputedTerms(names, guessed, place);
  const [each, yearly] = [readings.get("payment"), readings.get("yearlyPayment")];
  if (each !== undefined && yearly !== undefined) throw twinsError(place, at(names, each), at(names, yearly));
  const questions = names.flatMap((name, c) => {
    const isSettled =
      read.includes(c) || answered.has(c) || c === own || (names.includes("error") && COMPUTED.test(name));
    const lookalike = isSettled ? undefined : lookalikeOf(name);
    return lookalike ? question(name, lookalike.field) : [];
  });
  if (questions.length === 0) return readings;
  const problem = questions.length > 1 ? "these columns look like terms" : "this column looks like a term";
  const remedy = "Say how to read a column, or pass it through if no value depends on it";
  const fields = "The fields are the flags of a contract in `tafelwerk value --help`.";
  throw new InputError(place, [`${problem} of the contract. ${remedy}:`, ...questions, fields].join("\n"));
}
