// What a cell of a column that is not read says about its contract.

import { type FieldValue, frequencyNamed, productNamed, termNamed } from "../pricing/cells.js";
import type { ContractField } from "../pricing/fields.js";
import { fold, sexIn, wordsOf } from "../readers/formats/words.js";
import { lookalikeOf } from "./lookalikes.js";

export interface Clue {
  /** The fields that the cell may give, the likeliest first. There is none where the head only looks like some term. */
  fields: ContractField[];
  value: FieldValue;
  /** A word means what it says. A number may have another unit or origin than its field, so no trial can clear it. */
  isWord: boolean;
  /** False where the cell only leaves a doubt. */
  isSure: boolean;
}

const NOTHING: RegExp = /^([-–.,0\s%‰€]*|0[.,0]* ?eur|no?|nein|false|falsch|keine?|ohne|none|null|n\/?a)$/;
const NO: RegExp = /^(0|no?|nein|false|falsch)$/;
const YES: RegExp = /^(x|y|yes|j|ja|true|wahr|1)$/;
/** These words describe the contract that is valued by default. */
const PLAIN: RegExp = /^(laufend|lebenslang|lebenslanglich|aktiv|active|lifelong|in ?(force|payment)|(renten)?bezug)/;
const FOREIGN_UNIT: RegExp = /monat|month|‰|mille/;
const SHIPPED_TABLE: RegExp = /^(dav|destatis)\d{4}[a-z\d-]*$/;

function wordClue(text: string): Clue | undefined {
  const clue = (value: FieldValue, ...fields: ContractField[]): Clue => ({ fields, value, isWord: true, isSure: true });
  const words = wordsOf(text).filter((word) => !/\d/.test(word));
  const word = words.join("");
  const [term, frequency, product] = [termNamed(word), frequencyNamed(word), productNamed(word)];
  if (term) return clue(term.value, term.field);
  if (frequency) return clue(frequency, "paymentsPerYear", "premiumsPerYear");
  if (product) return clue(product, "product");
  return /^(mae?nnlich|weiblich|male|female)$/.test(word) ? clue(sexIn(word), "sex") : undefined;
}

/** "Risiko" or "male" in a head or a remark is mostly about something else than the product or the insured. */
function termClue(text: string): Clue | undefined {
  const clue = wordClue(text);
  return clue?.fields.includes("product") || clue?.fields.includes("sex") ? undefined : clue;
}

/** A term among other words, as in a remark, may be denied or lie in the future. */
function remarkClue(text: string): Clue | undefined {
  const [clue] = wordsOf(text).flatMap((word) => termClue(word) ?? []);
  return clue && { ...clue, isSure: false };
}

/** Gives the reader of the cells under a head. */
export function cluesUnder(head: string): (cell: string) => Clue | undefined {
  const lookalike = lookalikeOf(head);
  const hinted = lookalike?.field;
  const ticked = termClue(head);
  const hasForeignUnit = FOREIGN_UNIT.test(fold(head));
  return (cell) => {
    if (!lookalike && !ticked && !/[a-z]{3}/i.test(cell)) return undefined;
    if (SHIPPED_TABLE.test(cell)) return { fields: ["table"], value: cell, isWord: true, isSure: true };
    const text = fold(cell);
    // Under a head such as "vorschüssig", a no says as much as a yes.
    if (ticked && YES.test(text)) return ticked;
    if (NOTHING.test(text)) {
      if (NO.test(text) && typeof ticked?.value === "boolean") return { ...ticked, value: !ticked.value };
      return hinted === "interest" && /0/.test(text)
        ? { fields: [hinted], value: 0, isWord: true, isSure: true }
        : undefined;
    }
    const clue = wordClue(text);
    if (clue) return hinted && clue.fields.includes(hinted) ? { ...clue, fields: [hinted] } : clue;
    if (!lookalike) return remarkClue(text);
    if (PLAIN.test(text)) return undefined;
    const isSure = hinted !== undefined || /\d/.test(text) || YES.test(text);
    const value = hasForeignUnit ? undefined : cell.replace(",", ".");
    return { fields: hinted ? [hinted] : [], value, isWord: false, isSure };
  };
}

export const isShareHead = (head: string): boolean =>
  /%|prozent|percent|pct|anteil|share|ue?bergang|quote|witwe|hinterblieb|surviv|reversion/.test(fold(head));

/** The percentage that a cell would be as a share: 0.6, 60 and 60 % are the same. */
export function shareInPercent(cell: string): number | undefined {
  const [, digits, unit] = /^(\d{1,3}(?:[.,]\d+)?)(?:e0)? ?(%?)$/.exec(cell) ?? [];
  const number = Number(digits?.replace(",", "."));
  return number <= 1 && !unit ? number * 100 : number <= 100 ? number : undefined;
}

/** Tariffs give a survivor a round share, or two thirds. */
export const isUsualShare = (percent: number): boolean =>
  Math.abs(percent - 5 * Math.round(percent / 5)) < 1e-9 || Math.abs(percent - 66.5) <= 0.5;
