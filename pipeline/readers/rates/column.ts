import type { Unconverted } from "../../actuarial/conversion.js";
import { type Fixed, fixed, ONE, placesOf, SCALE } from "../../actuarial/fixed.js";
import type { Sex } from "../../model/manifest.js";
import { InputError, quote, withErrorPlace } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { lineOf } from "../formats/files.js";
import { isMissing, markOf, plainDecimal, unitOfCell } from "../formats/numbers.js";
import { ABRIDGED, isOpenGroup, parseAge, type RateUnit } from "../formats/words.js";
import type {
  AgeKind,
  Candidate,
  ColumnContent,
  Point,
  Purpose,
  ReaderFinding,
  ReadOptions,
  RefuseLine,
} from "./candidate.js";
import { cautionsOf } from "./cautions.js";
import { isUnknownHead } from "./content.js";
import { type AgePoint, convertedRates, plainRates, type UsedRates } from "./ending.js";
import { cluesOf } from "./evidence.js";
import { unitOf } from "./unit.js";
import { type ContentVerdict, contentVerdictOn, isConvertible } from "./verdict.js";

/** The findings say what the reader took a column for, and why. */
export interface ColumnFindings {
  /** The quantity is the file's own, before any conversion. */
  quantity: ReaderFinding<ColumnContent>;
  sex: ReaderFinding<Sex | "blend" | "unknown">;
  ages: ReaderFinding<AgeKind>;
  /** The unit is given only where one was applied to the whole column. */
  unit?: ReaderFinding<RateUnit>;
}

function sexFinding({ sex, sexReason, blend }: Candidate): ColumnFindings["sex"] {
  if (blend && sex === "unisex") return { value: "blend", reason: `the file says ${quote(blend)}` };
  if (!sex) return { value: "unknown", reason: "the file does not say" };
  return { value: sex, reason: sexReason ?? "its rows are marked so" };
}

function ageFinding({ ages, entryAge }: Candidate, lastAge: string): ColumnFindings["ages"] {
  if (ages) return ages;
  const life = entryAge === undefined ? "each row is one year of age" : `they follow a life selected at ${entryAge}`;
  const reason = isOpenGroup(lastAge) ? `${life}, up to the open group ${quote(lastAge)}` : life;
  return { value: "attained", reason };
}

/** A column has a checked value for every age from `firstAge` on. It keeps the file's digits unless converted. */
export interface AgeColumn {
  sex?: Sex;
  firstAge: number;
  values: string[];
  /** The file's own figures are kept where they were converted to q. */
  original?: Unconverted;
  /** The file may have rows without a value before the first age or after the last. */
  blankAges?: string;
  /** `end` names the file and line of the last value. */
  end: string;
  /** A column from a release's inputs has no findings. */
  found?: ColumnFindings;
  /** The candidate says where in the file the figures stand. */
  candidate?: Candidate;
  /** The points are the cells that were taken. */
  points?: Point[];
  /** `part` numbers the files of a source from 0. */
  part?: number;
}

export interface ReadColumn extends AgeColumn {
  found: ColumnFindings;
  candidate: Candidate;
  /** The notes say what the user should know before building on the column. */
  notes: string[];
}

type Range = "rate" | "trend" | "factor" | "count" | "force";

const RANGES: Partial<Record<ColumnContent, Range>> = {
  m: "force",
  mu: "force",
  l: "count",
  counts: "count",
  scale: "trend",
  factors: "factor",
};
const TAKEN_AS: Partial<Record<Purpose, ColumnContent>> = { trend: "scale", factor: "factors", count: "counts" };

const inUnit = (unit: string): string => optionName("unit", unit);
const ifInPercent = (): string => `If the file is in %, say so with ${inUnit("percent")}`;
const BOUNDS: Record<Range, [lowest: Fixed, highest: Fixed, rule: () => string]> = {
  rate: [
    0n,
    ONE,
    () =>
      `a rate lies within [0, 1]. If the file is in ‰ or %, say so with ${inUnit("permille")} or ${inUnit("percent")}; there are also per10000 and per100000`,
  ],
  trend: [-ONE, ONE - 1n, () => `a trend lies between −1 and 1. ${ifInPercent()}`],
  factor: [0n, 10n * ONE - 1n, () => `a factor lies between 0 and 10. ${ifInPercent()}`],
  force: [
    0n,
    50n * ONE,
    () => `a death rate lies between 0 and 50. If the file is in ‰ or %, say so with ${optionName("unit")}`,
  ],
  count: [0n, 10n ** 15n * ONE, () => "a count lies between 0 and 10^15. Correct the cell"],
};

const AT_ENTRY: string = "a base goes by attained age, but these are ages at entry";

/** The points that have a value must cover their ages without a gap. They are returned by ascending age. */
function orderedPoints(points: readonly Point[], refuse: RefuseLine): (Point & { x: number })[] {
  const aged = points.map((point) => {
    const x = parseAge(point.age);
    if (x !== undefined) return { ...point, x };
    if (/^\d+ ?(-|–|bis|to) ?(unter )?\d+/.test(point.age)) refuse(point.line, ABRIDGED);
    const cause = point.age ? `${quote(point.age)} is not an age` : "the age is missing";
    return refuse(point.line, `${cause}. Give each row a whole age from 0 to 150, or remove the row.`);
  });
  aged.sort((a, b) => a.x - b.x);
  const present = aged.filter(({ value }) => !isMissing(value));
  const steps = present.slice(1).map(({ x }, n) => x - at(present, n).x);
  for (const [n, { x, line }] of aged.slice(1).entries()) {
    const before = at(aged, n);
    if (before.x === x) refuse(line, `age ${x} is already in line ${before.line}. Keep one row for each age.`);
  }
  const gap = steps.findIndex((step) => step > 1);
  if (gap < 0) return present;
  const { x } = at(present, gap);
  const { line } = aged.find((point) => point.x > x) ?? at(present, gap);
  if (steps.length > 2 && 2 * steps.filter((step) => step >= 4).length > steps.length) refuse(line, ABRIDGED);
  const remedy = "Every age from the first to the last needs one, if only a 0";
  return refuse(line, `there is no value for age ${x + 1}. ${remedy}.`);
}

/** A last line without a line break whose number is shorter than those before it was most likely cut. */
function checkEnd({ points, openLine }: Candidate, refuse: RefuseLine): void {
  const last = points.at(-1);
  if (!last || last.line !== openLine || /^10*([.,]0*)?$/.test(last.value)) return;
  const before = points.slice(-4, -1);
  if (before.length > 0 && before.every(({ value }) => !isMissing(value) && value.length > last.value.length)) {
    refuse(last.line, `the file seems cut off at ${quote(last.value)}. If it is whole, end it with a line break.`);
  }
}

function verdictOn(
  candidate: Candidate,
  all: readonly Candidate[],
  cells: readonly AgePoint[],
  options: ReadOptions,
  purpose: Purpose,
): ContentVerdict {
  const taken = TAKEN_AS[purpose];
  if (taken && options.quantity)
    throw new InputError("", `"quantity" is for rates, and this is a ${purpose}. Drop it.`);
  if (taken)
    return { value: candidate.declared?.value === "scale" ? "scale" : taken, reason: "the descriptor says so" };
  const figures = cells.map(({ x, text }) => ({ age: x, value: Number(text) }));
  const isUnitGiven = !candidate.unit && (options.unit ?? "probability") !== "probability";
  const clues = cluesOf(candidate, all, figures, isUnitGiven);
  const verdict = contentVerdictOn(clues, purpose, options.quantity);
  const { name, label, titles = [] } = candidate;
  const isGuess = clues.length === 0 && !options.quantity && purpose !== "rate" && !titles.includes(name);
  if (!isGuess || !isUnknownHead(label)) return verdict;
  const warning = `the head ${quote(label)} does not say what the figures are, so they are taken as q. If that is right, give ${optionName("quantity", "q")}.`;
  return { ...verdict, warning };
}

/** The candidate chosen from `all` is checked and converted. A refusal names the line and the cause. */
export function readCandidate(
  file: string,
  candidate: Candidate,
  all: readonly Candidate[],
  options: ReadOptions,
  purpose: Purpose,
): ReadColumn {
  if (candidate.problem) throw candidate.problem;
  const placeOf = (line: number): string => lineOf(file, line, candidate.sheet);
  const refuse: RefuseLine = (line, problem) => {
    throw new InputError(placeOf(line), problem);
  };
  checkEnd(candidate, refuse);
  const points = orderedPoints(candidate.points, refuse);
  const takenAs = TAKEN_AS[purpose] ?? (purpose === "any" ? options.quantity : "q");
  const { warning: unitWarning, ...unit } = unitOf(candidate, points, options.unit, takenAs, refuse);
  const shown = markOf(points.map(({ value }) => value)) ?? candidate.mark;
  const cells = points.map((point): AgePoint => {
    const { value, line } = point;
    const text = withErrorPlace(placeOf(line), () =>
      plainDecimal(value, unitOfCell(value) ?? unit.value, shown, options.decimal),
    );
    if (placesOf(text) > SCALE) refuse(line, `${quote(value)} has more than ${SCALE} decimal places. Round it.`);
    return { ...point, text };
  });
  const start = at(cells, 0).line;
  const { warning, ...quantity } = withErrorPlace(placeOf(start), () =>
    verdictOn(candidate, all, cells, options, purpose),
  );
  const { sex, sexConflict } = candidate;
  const saySex = `Say which sex it is with ${optionName("sex", "male")}, female or unisex`;
  if (sexConflict && !sex) refuse(start, `the evidence conflicts: ${sexConflict}. ${saySex}.`);
  const range = RANGES[quantity.value] ?? "rate";
  const [lowest, highest, rule] = BOUNDS[range];
  for (const { text, value, line, x } of cells)
    if (fixed(text) < lowest || fixed(text) > highest) refuse(line, `age ${x} has ${quote(value)}, but ${rule()}.`);
  const whole: UsedRates = { values: cells.map(({ text }) => text), last: at(cells, cells.length - 1) };
  // A table of survivors may have zeros before the age at which it starts.
  const firstAlive = cells.findIndex(({ text }) => fixed(text) > 0n);
  const skipped = quantity.value === "l" ? Math.max(0, firstAlive) : 0;
  const firstAge = at(cells, skipped).x;
  const late = skipped > 0 ? `the survivors start at age ${firstAge}. The zeros before it are left out.` : [];
  const { values, original, last, note } = isConvertible(quantity.value)
    ? convertedRates(cells.slice(skipped), quantity.value, refuse)
    : range === "rate"
      ? plainRates(cells)
      : whole;
  const ages = ageFinding(candidate, last.age);
  const blank = candidate.points.flatMap(({ age, value }) => (isMissing(value) ? age : []));
  const blankAges = blank.length > 3 ? `${blank[0]} … ${blank.at(-1)}` : blank.join(", ");
  const atEntry = purpose === "mortality" && ages.value === "entry" ? `${AT_ENTRY}, since ${ages.reason}.` : [];
  const atStart = [warning ?? [], unitWarning ?? [], cautionsOf(candidate, values, purpose), atEntry, late].flat();
  return {
    sex,
    blankAges,
    candidate,
    points: points.slice(skipped, skipped + (original?.values ?? values).length),
    firstAge,
    values,
    original,
    end: placeOf(last.line),
    found: { quantity, sex: sexFinding(candidate), ages, ...(unit.value !== "probability" && { unit }) },
    notes: [
      ...atStart.map((text) => `${placeOf(start)}: ${text}`),
      ...(note ? [`${placeOf(last.line)}: ${note}`] : []),
    ],
  };
}
