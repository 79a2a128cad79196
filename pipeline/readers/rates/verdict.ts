// The clues and the user's answer decide what a column holds, and whether that serves its purpose.

import { FORMULAS } from "../../actuarial/conversion.js";
import { Refusal } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import type { ColumnContent, LifeFunction, Purpose, ReaderFinding } from "./candidate.js";
import { CONTENT_NAMES, OTHER_DECREMENTS } from "./content.js";
import type { ContentClue } from "./evidence.js";

export interface ContentVerdict extends ReaderFinding<ColumnContent> {
  /** The user is warned where their answer goes against the file. */
  warning?: string;
}

const FOR_BU: ColumnContent[] = ["incidence", "recovery"];
const NO_MORTALITY: ColumnContent[] = ["lapses", "remarriage", "scale", "factors", "other"];
const NO_LIFE_FUNCTION: ColumnContent[] = [...FOR_BU, ...NO_MORTALITY];

export const isConvertible = (content: ColumnContent): content is keyof typeof FORMULAS => content in FORMULAS;

const stated = ({ value, reason }: ContentClue): string => `${reason}, which points to ${CONTENT_NAMES[value]}`;

/** The figures cannot tell m from μ, nor survivors from other large numbers. */
function agrees({ value, from }: ContentClue, content: ColumnContent): boolean {
  if (value === content) return true;
  if (from !== "figures") return false;
  if (value === "m") return content === "mu";
  return (value === "counts" || (value === "l" && content !== "p")) && ["l", "counts", "other"].includes(content);
}

/** Only some clues bear on the purpose. They keep their order, the strongest first. */
function relevant(clues: readonly ContentClue[], purpose: Purpose): ContentClue[] {
  const leading = clues.find(({ value, from }) => from !== "figures" && value !== "q");
  // A rate of any decrement may be headed q, and its figures may have any shape.
  if (leading && NO_LIFE_FUNCTION.includes(leading.value)) {
    const isServed = purpose === "rate" && FOR_BU.includes(leading.value);
    const isDisputed = !isServed && clues.some(({ from }) => from === "format");
    const mayBeHeadedQ = OTHER_DECREMENTS.includes(leading.value);
    return clues.filter(({ value, from }) => from !== "figures" && (value !== "q" || isDisputed || !mayBeHeadedQ));
  }
  const isSaidToBeQ = !leading && clues.some(({ value }) => value === "q");
  // Rates in ‰ that lack their unit get the message about their bounds.
  return clues.filter(({ value, isWeak }) => !(isSaidToBeQ && isWeak && value === "counts"));
}

function answered(clues: readonly ContentClue[], answer: LifeFunction): ContentVerdict {
  const verdict = { value: answer, reason: "you said so" };
  const [against, ...more] = clues.filter((clue) => !agrees(clue, answer) && !clue.isWeak);
  if (!against) return verdict;
  const isSupported = clues.some((clue) => agrees(clue, answer) && !clue.isWeak);
  const isDeclared = against.from === "format" && against.value !== "other" && NO_MORTALITY.includes(against.value);
  const shape = more.find((clue) => clue.from === "figures" && agrees(clue, against.value));
  if (!isSupported && (isDeclared || shape)) {
    const remedy = isConvertible(against.value)
      ? `Give ${optionName("quantity", against.value)}`
      : "Take a table of mortality";
    const reasons = against.reason + (shape ? `, and ${shape.reason}` : "");
    throw new Refusal(`these are ${CONTENT_NAMES[against.value]}, not ${CONTENT_NAMES[answer]}: ${reasons}. ${remedy}`);
  }
  // A format that declares mortality does not say in which function.
  if (against.from === "format" && against.value === "q" && more.length === 0 && isSupported) return verdict;
  return { ...verdict, warning: `taken as ${CONTENT_NAMES[answer]}, as you said, although ${against.reason}.` };
}

function remedyFor({ value, from, isWeak }: ContentClue, purpose: Purpose): string {
  if (isConvertible(value) && purpose === "rate") return `Convert them with \`tafelwerk import --quantity ${value}\``;
  const orElse =
    from === "format" && value !== "other" ? "" : ` If they are q after all, give ${optionName("quantity", "q")}`;
  if (isConvertible(value)) return `Give ${optionName("quantity", value)} to convert them by ${FORMULAS[value]}`;
  if (value === "counts" && isWeak)
    return `If they are rates in ‰ or %, give ${optionName("unit", "permille")} or ${optionName("unit", "percent")}`;
  if (value === "counts")
    return `Rates are deaths divided by exposure. If these are survivors, give ${optionName("quantity", "l")}`;
  const use: Partial<Record<ColumnContent, string>> = {
    scale: 'A descriptor takes them as its "trend".',
    factors: 'A descriptor takes them as its "factorByAge".',
    incidence: 'A descriptor takes them under "disability".',
    recovery: 'A descriptor takes them under "disability".',
  };
  return `${use[value] ?? "Take a table of mortality."}${orElse}`.replace(/\.$/, "");
}

/** A Refusal is thrown where the column does not serve its purpose, or where the user must be asked. */
export function contentVerdictOn(
  found: readonly ContentClue[],
  purpose: Purpose,
  answer?: LifeFunction,
): ContentVerdict {
  if (answer && answer !== "q" && purpose === "rate") {
    const remedy = `Convert the file with \`tafelwerk import --quantity ${answer}\`, and use its output`;
    throw new Refusal(`only "base" and "selectBase" are converted to q. ${remedy}`);
  }
  const clues = relevant(found, purpose);
  if (answer) return answered(clues, answer);
  const [first] = clues;
  if (!first) return { value: "q", reason: "nothing in the file says otherwise" };
  const isServed = ({ value }: ContentClue): boolean => value === "q" || (purpose === "rate" && FOR_BU.includes(value));
  if (clues.every(isServed)) return first;

  const ask = `Say what the figures are with ${optionName("quantity", "q")}, m, mu, p or l`;
  const isQuestion = (clue: ContentClue): boolean =>
    !agrees(clue, first.value) && (clue.value === "q" || first.value === "q");
  const other = clues.find(isQuestion);
  if (other) throw new Refusal(`the evidence conflicts: ${stated(first)}, but ${stated(other)}. ${ask}`);
  const clue = clues.find((each) => !isServed(each)) ?? first;
  if (clue.isWeak && clue.value === "m") throw new Refusal(`these may be ${CONTENT_NAMES.m}: ${clue.reason}. ${ask}`);
  if (clue.isWeak && clue.from === "head")
    throw new Refusal(`these may be ${CONTENT_NAMES[clue.value]}: ${clue.reason}. ${remedyFor(clue, purpose)}`);
  if (purpose === "any" && clue.value !== "other" && NO_LIFE_FUNCTION.includes(clue.value)) return clue;
  const isNot = purpose === "rate" ? "probabilities" : CONTENT_NAMES.q;
  throw new Refusal(
    `these are ${CONTENT_NAMES[clue.value]}, not ${isNot}: ${clue.reason}. ${remedyFor(clue, purpose)}`,
  );
}
