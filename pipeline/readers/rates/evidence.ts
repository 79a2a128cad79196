// A column's head, its titles, its format and its figures each give a clue to what it holds.
import { quote } from "../../util/errors.js";
import { fold } from "../formats/words.js";
import { type Candidate, type ColumnContent, inLowestHead, type ReaderFinding } from "./candidate.js";
import { contentIn, hintIn, OTHER_DECREMENTS, saysDeathRate, speaksOfMortality, symbolsIn } from "./content.js";

/** The unit has been applied to the value. No result rests on it, so floating point will do. */
interface ScaledFigure {
  age: number;
  value: number;
}

export interface ContentClue extends ReaderFinding<ColumnContent> {
  from: "format" | "head" | "title" | "figures";
  /** A weak clue raises a doubt and settles nothing. */
  isWeak?: boolean;
}

/** From this age on a central rate or a force may well pass 1. */
export const OLD_AGE: number = 90;

const cited = (text: string): string => quote(text.trim());

/** The nearest head that names a content gives the clue. */
export function headClue({ name, label, titles = [] }: Candidate): ContentClue | undefined {
  // In XTbML a table's name is its description.
  if (titles.includes(name)) return undefined;
  const heads = [name, ...label.split(" / ").reverse()].filter((head) => !titles.includes(head));
  const clues = heads.flatMap((head): ContentClue[] => {
    const value = contentIn(head, true);
    return value ? [{ value, from: "head", reason: `the column is headed ${cited(head)}` }] : [];
  });
  // GENESIS writes "Anzahl" below "Überlebende", and a q may stand below "Storno".
  const isVague = ({ value }: ContentClue): boolean => value === "counts" || value === "q";
  const [nearest] = clues;
  const fitting: ColumnContent[] = nearest?.value === "q" ? OTHER_DECREMENTS : ["l", "other"];
  return (nearest && isVague(nearest) && clues.find(({ value }) => fitting.includes(value))) || nearest;
}

function figureClue(figures: readonly ScaledFigure[]): ContentClue | undefined {
  const clue = (value: ColumnContent, reason: string): ContentClue => ({ value, reason, from: "figures" });
  const values = figures.map(({ value }) => value);
  const [first = 0] = values;
  const steps = values.slice(1).map((value, n) => value - (values[n] ?? 0));
  const falls = steps.filter((step) => step < 0).length;
  const highest = Math.max(...values);
  const isRadix = Number.isInteger(Math.log10(first)) && first >= 1;
  if (falls > 1 && isRadix && steps.every((step) => step <= 0)) return clue("l", `the figures fall from ${first}`);
  if (values.filter((value) => value > 1000).length > 1)
    return clue("counts", `the figures are as large as ${highest}`);
  // Whole numbers that rise up to 1000 may be rates in ‰.
  if (values.length > 2 && values.every(Number.isInteger) && first > 1 && ![100, 1000].includes(values.at(-1) ?? 0))
    return { ...clue("counts", "the figures are whole numbers"), isWeak: true };
  if (highest <= 1 && first >= 0.75 && falls > 1 && falls >= 0.7 * steps.length)
    return clue("p", "the figures fall from near 1");
  const young = figures.filter(({ age }) => age < OLD_AGE);
  if (highest <= 1 && young.length > 2 && young.slice(0, 10).every(({ value }) => value > 0.9 && value < 1))
    return clue("p", "the figures lie near 1");
  const above = figures.find(({ value }) => value > 1);
  if (above && above.age >= OLD_AGE && first < 1 && highest < 10)
    return { ...clue("m", `the figures pass 1 at age ${above.age}, as only m and μ do`), isWeak: true };
  return undefined;
}

/** Words that the figures rule out only describe the table, as "Survivors" does over the mortality of widows. */
function isRuledOut(content: ColumnContent, values: readonly number[], isUnitGiven: boolean): boolean {
  const [first = 0] = values;
  const last = values.findLast((value) => value > 0) ?? 0;
  const areRates = values.every((value) => value >= 0 && value <= 1);
  const lowest = Math.min(...values.filter((value) => value > 0));
  const risesLikeMortality = areRates && last === Math.max(...values) && last > 5 * lowest;
  if (content === "p" || content === "l") return areRates && first < last && first < 0.5;
  if (content === "counts") return areRates && !isUnitGiven;
  if (content === "other") return areRates && first < last;
  return (content === "scale" || content === "factors") && risesLikeMortality;
}

/** The Human Mortality Database heads its files of one quantity Year, Age, Female, Male, Total. */
const isHmdLayout = ({ period, sheet }: Candidate, all: readonly Candidate[]): boolean =>
  period !== undefined &&
  all
    .filter((each) => each.period === period && each.sheet === sheet)
    .map(({ name }) => fold(name))
    .join() === "female,male,total";

/** The strongest clue comes first. `isUnitGiven` is set where the user, not the file, scaled the figures down. */
export function cluesOf(
  candidate: Candidate,
  all: readonly Candidate[],
  figures: readonly ScaledFigure[],
  isUnitGiven: boolean,
): ContentClue[] {
  const { declared, name, label, sheet, titles = [] } = candidate;
  const values = figures.map(({ value }) => value);
  const head = headClue(candidate);
  const named = [...titles.map((text) => ["the title says", text]), ...(sheet ? [["the sheet is named", sheet]] : [])];
  // A title may name what another column holds.
  const elsewhere = all.filter((each) => each.sheet === sheet && each.label !== label).slice(0, 100);
  const isElsewhere = (value: ColumnContent): boolean => elsewhere.some((each) => headClue(each)?.value === value);
  const fromTitles = named.flatMap(([lead, text = ""]): ContentClue[] => {
    const value = contentIn(text, false);
    const isAside =
      value && head && value !== head.value && (value === "q" || head.value !== "q" || isElsewhere(value));
    return value && !isAside ? [{ value, from: "title", reason: `${lead} ${cited(text)}` }] : [];
  });
  const isSymbol = symbolsIn(name, true).length > 0;
  const words = [...(head ? [head] : []), ...fromTitles].filter(
    ({ value, from }) => (from === "head" && isSymbol) || !isRuledOut(value, values, isUnitGiven),
  );
  const clues: ContentClue[] = declared ? [{ ...declared, from: "format" }, ...words] : words;

  const isClosed = values.includes(1);
  const mortal = titles.find(speaksOfMortality);
  if (declared && declared.value !== "q" && mortal && isClosed && !words.some(({ value }) => value === declared.value))
    clues.push({ value: "q", from: "title", reason: `the title says ${cited(mortal)}` });
  if (clues.length === 0 && !isClosed) {
    const loose = [label, ...titles].find(saysDeathRate);
    const doubt = { value: "m", from: "title", isWeak: true } as const;
    if (loose) clues.push({ ...doubt, reason: `${cited(loose)} can mean m as well as q` });
    else if (isHmdLayout(candidate, all) && values.every((value) => value < 10))
      clues.push({ ...doubt, reason: "this is the layout of the Human Mortality Database's death rates" });
  }
  const isSettled = (head && words.includes(head)) || titles.includes(name);
  const hint = isSettled ? undefined : inLowestHead(label, hintIn);
  if (hint && clues.every(({ value }) => value === "q") && !isRuledOut("scale", values, isUnitGiven))
    clues.push({ value: hint, from: "head", isWeak: true, reason: `the column is headed ${cited(label)}` });
  const shape = figureClue(figures);
  return shape ? [...clues, shape] : clues;
}
