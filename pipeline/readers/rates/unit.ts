// A column's unit is never guessed from the size of its figures. Where the words leave a doubt, the user is asked.

import { quote } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { unitOfCell } from "../formats/numbers.js";
import { isFineUnit, parseAge, type RateUnit, UNITS, unitIn } from "../formats/words.js";
import {
  type Candidate,
  type ColumnContent,
  inLowestHead,
  type Point,
  type ReaderFinding,
  type RefuseLine,
} from "./candidate.js";
import { contentIn } from "./content.js";

const AT_MOST_ONE: RegExp = /^(0?[.,]\d+|[01]([.,]0{1,2}|[.,]0{4,})?|[\d.,]+e-\d+)$/i;
/** Improvements and factors of this size make sense without any unit. */
const NEEDS_NO_UNIT: Partial<Record<ColumnContent, RegExp>> = {
  scale: /^[-−]?(0|0?[.,]0\d*)$/,
  factors: /^\d([.,]\d+)?$/,
};
const OF_NO_RATE: RegExp = /trend|improv|verbesser|fa[ck]tor|(zu|ab)schl(a|ae|ä)g|loading|margin|zins|interest/i;
const OF_RATES: RegExp = /tafel|table|sterbe|death|mortality(?! improv| trend)|sterblichkeit(en)?\b|basis|\bq[xy]?\b/i;
const ANY_UNIT: string = UNITS.join(", ").replace(/, (?=\w+$)/, " or ");

const contentOf = (label: string): ColumnContent | undefined => inLowestHead(label, (head) => contentIn(head, true));

/** The header's unit may be another column's: "Sterblichkeit in ‰" may stand over rates and a trend alike. */
function doubtOf(
  { label, unit, unitSource }: Candidate,
  points: readonly Point[],
  takenAs?: ColumnContent,
): string | undefined {
  if (!unitSource) return undefined;
  const { text, alsoOver, against } = unitSource;
  const meantFor = (other?: string): string =>
    `${quote(text)} may be meant for ${other === undefined ? "something else" : quote(other)}, and not for ${quote(label)}`;
  const headed = contentOf(label);
  const own = takenAs ?? headed;
  const needsNoUnit = own && NEEDS_NO_UNIT[own];
  const clauses = text.split(/[;:]|,(?!\d)| und | and /).filter(unitIn);
  const namesOwnKind = (clause: string): boolean =>
    needsNoUnit ? OF_NO_RATE.test(clause) && !OF_RATES.test(clause) : OF_RATES.test(clause) && !OF_NO_RATE.test(clause);
  if (clauses.some((clause) => unitIn(clause) === unit && namesOwnKind(clause))) return undefined;
  if (against) return `${quote(against)} and ${quote(text)} name two units`;
  if (clauses.some((clause) => unitIn(clause) !== unit)) return `${quote(text)} names two units`;
  if (!needsNoUnit) {
    // Rates above 1 need the unit.
    if (!points.every(({ value }) => AT_MOST_ONE.test(value))) return undefined;
    const rival = alsoOver.find((other) => OF_NO_RATE.test(other));
    return rival !== undefined || OF_NO_RATE.test(text) ? meantFor(rival) : undefined;
  }
  const rival = alsoOver.find((other) => ![own, headed].includes(contentOf(other)));
  // The unit stands over more than a pair of columns, and their heads do not say what they hold.
  const isCrowded =
    alsoOver.length > 1 && !headed && (unit !== "percent" || points.every(({ value }) => needsNoUnit.test(value)));
  return rival !== undefined || isCrowded ? meantFor(rival) : undefined;
}

/** `option` is the user's answer, and `takenAs` what the column is read for, if that is known. */
export function unitOf(
  candidate: Candidate,
  points: readonly Point[],
  option: RateUnit | undefined,
  takenAs: ColumnContent | undefined,
  refuse: RefuseLine,
): ReaderFinding<RateUnit> & { warning?: string } {
  const { unit, unitSource, unitRemark, sheet = "" } = candidate;
  const { line } = at(points, 0);
  const answer = option && { value: option, reason: "you said so" };
  const giveUnit = `Give ${optionName("unit")} ${ANY_UNIT}`;
  const givePlain = `Give ${optionName("unit", "probability")}`;
  const signed = points.find(({ value }) => unitOfCell(value));
  const bare = points.find(({ value }) => !unitOfCell(value) && !/^[01]([.,]0*)?$/.test(value));
  if (unit) {
    const says = unitSource ? quote(unitSource.text) : unit;
    const ask = (doubt: string): ReaderFinding<RateUnit> => answer ?? refuse(line, doubt);
    const isSmall = points.every(({ value }) => AT_MOST_ONE.test(value));
    // No table has rates this low in old age: the unit is that of another column, such as l or d.
    if (isSmall && isFineUnit(unit) && points.some(({ age }) => (parseAge(age) ?? 0) >= 60))
      return ask(`the header says ${unit}, but no value is above 1. ${givePlain}, or ${optionName("unit", unit)}.`);
    const doubt = bare && doubtOf(candidate, points, takenAs);
    if (doubt) return ask(`${doubt}. ${givePlain} if its figures are plain fractions, or else percent or permille.`);
    if (answer && answer.value !== unit) {
      if (!unitSource?.isTitle)
        refuse(line, `the header says ${unit}, but ${optionName("unit")} says ${option}. Drop one.`);
      return { ...answer, warning: `taken as ${option}, as you said, although the title says ${says}.` };
    }
    return { value: unit, reason: `the file says ${says}` };
  }
  if (answer) return answer;
  if (signed && bare)
    refuse(
      bare.line,
      `${quote(bare.value)} has no unit, but line ${signed.line} has. Add it, or give ${optionName("unit")} for the cells without one.`,
    );
  if (!signed && unitRemark !== undefined) {
    const cause = "this line speaks of ‰ or % or a like unit, but the column's own header does not";
    refuse(unitRemark, `${cause}. ${giveUnit}.`);
  }
  if (!signed && unitIn(sheet))
    refuse(line, `the sheet's name speaks of a unit, but the column's own header does not. ${giveUnit}.`);
  return { value: "probability", reason: "nothing in the file says otherwise" };
}
