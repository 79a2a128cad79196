// From entries to cells: what is left out, what is suspect, and what is added up.

import { InputError, quote } from "../../util/errors.js";
import { cached, range } from "../../util/lists.js";
import { several } from "../../util/text.js";
import { total } from "../analysis/ratios.js";
import { byGroup, byRow, SEX_ORDER, type StudyCell, ULTIMATE } from "../cells.js";
import { type CellEntry, type CellRemarks, entryText } from "./entries.js";
import { AMOUNTS, hasFigure } from "./header.js";
import type { CellFile } from "./open.js";

export const TWO_COHORTS_NOTE: string =
  "A cell without a year of birth holds those born in year − age and in the year before, in equal parts.";

export const figureTotal = (entries: readonly CellEntry[], figure: "exposure" | "deaths"): number =>
  total(entries, ({ figures }) => figures[figure] ?? 0);
const distinct = (numbers: readonly (number | undefined)[]): number[] =>
  [...new Set(numbers)].filter((n) => n !== undefined).sort((a, b) => a - b);
const listed = (numbers: readonly number[]): string =>
  numbers.slice(0, 8).join(", ") + (numbers.length > 8 ? ", …" : "");

/** Leaves some entries out, and says what they held. */
export function leaveOut(
  entries: CellEntry[],
  isOut: (entry: CellEntry) => boolean,
  why: string,
  remarks: string[],
): CellEntry[] {
  const out = entries.filter(isOut);
  if (out.length === 0) return entries;
  const held = (["exposure", "deaths"] as const)
    .filter((figure) => out.some(({ figures }) => figures[figure] !== undefined))
    .map((figure) => `, ${figure} ${Number(figureTotal(out, figure).toFixed(2))}`);
  remarks.push(`Left out: ${several(out.length, "cell")} ${why}${held.join("")}.`);
  return entries.filter((entry) => !isOut(entry));
}

/** An open group's deaths are not those of its first age, so no rate can be set against them. */
export function withoutOpenGroups({ place }: CellFile, entries: CellEntry[], { notes }: CellRemarks): CellEntry[] {
  const groupOf = ({ sex, year, duration, by, others }: CellEntry): string =>
    JSON.stringify([sex, year, duration, by, others]);
  const open = new Map(entries.filter(({ isOpen }) => isOpen).map((entry) => [groupOf(entry), entry]));
  if (open.size === 0) return entries;
  for (const entry of entries) {
    const group = open.get(groupOf(entry));
    if (group && (entry.age ?? 0) > (group.age ?? 0))
      throw new InputError(
        place(group.line),
        `the open group ${group.age}+ overlaps line ${entry.line}. Remove one of them.`,
      );
  }
  const names = distinct([...open.values()].map(({ age }) => age)).map((age) => `${age}+`);
  return leaveOut(entries, ({ isOpen }) => isOpen === true, `of the open age group ${names.join(", ")}`, notes);
}

/** A cell with a missing figure stops the run. In HMD's files and year-end counts gaps are usual, and are left out. */
export function usableEntries(
  source: CellFile,
  entries: CellEntry[],
  mayHaveGaps: boolean,
  { warnings }: CellRemarks,
): CellEntry[] {
  const needed = ["exposure", "deaths", ...AMOUNTS.filter((figure) => hasFigure(source.layout, figure))] as const;
  const lacking = ({ figures }: CellEntry): string[] => needed.filter((figure) => figures[figure] === undefined);
  const isUnexposed = ({ figures }: CellEntry): boolean =>
    Boolean((figures.deaths && !figures.exposure) || (figures.deaths_amount && !figures.exposure_amount));
  for (const entry of mayHaveGaps ? [] : entries) {
    const [missing, ...more] = lacking(entry);
    const problem =
      missing && more.length + 1 < needed.length
        ? `has no figure for its ${missing}. Fill it in, with 0 where there is none`
        : isUnexposed(entry) && "has deaths but no exposure. Count the time up to each death as exposure";
    if (problem) throw new InputError(source.place(entry.line), `this cell (${entryText(entry)}) ${problem}.`);
  }
  const filled = leaveOut(entries, (entry) => lacking(entry).length > 0, "with missing figures", warnings);
  return leaveOut(filled, isUnexposed, "with deaths but no exposure", warnings);
}

/** Groups that are named by their first age or year look like single ones with gaps between them. */
export function checkSteps({ file, layout }: CellFile, entries: CellEntry[], { warnings }: CellRemarks): void {
  for (const key of layout.isOwn ? (["year"] as const) : (["age", "year"] as const)) {
    const values = distinct(entries.map((entry) => entry[key]));
    // An abridged table starts with 0, 1 and 5.
    const later = values.filter((value) => value >= 5);
    const steps = distinct(later.slice(1).map((value, n) => value - (later[n] ?? 0)));
    if (!layout.isOwn && later.length > 3 && steps.every((step) => step % 5 === 0))
      throw new InputError(file, `the ${key}s ${listed(values)} look like groups. Give single ${key}s.`);
    const gaps = range(values[0] ?? 0, values.at(-1) ?? -1).filter((value) => !values.includes(value));
    if (gaps.length > 0)
      warnings.push(`There are no cells for the ${key}${gaps.length > 1 ? "s" : ""} ${listed(gaps)}.`);
  }
}

const inOrder = (a: StudyCell, b: StudyCell): number =>
  SEX_ORDER.indexOf(a.sex) - SEX_ORDER.indexOf(b.sex) || byRow(a, b) || byGroup(a, b);

const emptyCell = ({ sex, birthYear, year, age = 0, duration, by }: CellEntry): StudyCell => ({
  sex,
  ...(birthYear !== undefined && { birthYear }),
  ...(year !== undefined && { year }),
  age,
  ...(duration !== undefined && { duration: Math.min(duration, ULTIMATE) }),
  by,
  exposure: 0,
  deaths: 0,
});

export function gatheredCells(
  { layout }: CellFile,
  entries: CellEntry[],
  { notes, warnings }: CellRemarks,
): StudyCell[] {
  const cells = new Map<string, StudyCell>();
  for (const entry of entries) {
    const empty = emptyCell(entry);
    const cell = cached(cells, JSON.stringify(empty), () => empty);
    const { exposure = 0, deaths = 0, exposure_amount, deaths_amount = 0, exposure_amount_squared = 0 } = entry.figures;
    cell.exposure += exposure;
    cell.deaths += deaths;
    if (exposure_amount === undefined) continue;
    cell.amounts ??= { exposure: 0, deaths: 0, exposureSquared: 0 };
    cell.amounts.exposure += exposure_amount;
    cell.amounts.deaths += deaths_amount;
    cell.amounts.exposureSquared += exposure_amount_squared;
  }
  const others = layout.others.flatMap((column) => layout.heads[column] || []).map(quote);
  if (others.length > 0) notes.push(`Columns not used: ${others.join(", ")}.`);
  if (cells.size < entries.length)
    (layout.isOwn ? notes : warnings).push(
      `${several(entries.length, "cell")} were added up to ${several(cells.size, "cell")}, as they differ only in unused columns or in durations past ${ULTIMATE}.`,
    );
  if (!layout.isOwn && entries.some(({ duration }) => duration !== undefined))
    notes.push(
      "Duration 0 is taken as the time before the annuity starts, 1 as its first year, and 6 as all from the sixth.",
    );
  if (entries.some(({ year, birthYear }) => year !== undefined && birthYear === undefined))
    notes.push(TWO_COHORTS_NOTE);
  if (figureTotal(entries, "deaths") > figureTotal(entries, "exposure"))
    warnings.push(
      "There are more deaths than years lived. Check that the columns are not swapped, and that exposure is in years.",
    );
  return [...cells.values()].sort(inOrder);
}
