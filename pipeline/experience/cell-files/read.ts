// Cells that are counted already: a study's own, a user's, HMD's, or year-end counts.

import type { Span } from "../../actuarial/age-shift.js";
import { sexIn } from "../../readers/formats/words.js";
import { ColumnQuestion } from "../../readers/persons/column-question.js";
import { COMMON_HEADS } from "../../readers/persons/fields.js";
import { bareName, columnOption, namedHeads } from "../../readers/persons/header.js";
import { checkChoice, InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { calendarYearsOf, type Experience, SEX_ORDER } from "../cells.js";
import { type CellEntry, type CellRemarks, entriesOf } from "./entries.js";
import { checkSteps, gatheredCells, leaveOut, usableEntries, withoutOpenGroups } from "./gather.js";
import { AMOUNTS, CELL_FIELDS, type CountedFigure, hasFigure } from "./header.js";
import { type CellFile, findHeader, openCellFile } from "./open.js";
import type { CellFileOptions } from "./options.js";
import { deathsFirst, joinedPair } from "./pair.js";
import { fromYearEnds } from "./year-end.js";

const holdsYearEnds = ({ layout }: CellFile): boolean => hasFigure(layout, "lives") && !hasFigure(layout, "exposure");

function checkColumns(source: CellFile, isPaired: boolean): void {
  const { layout } = source;
  const refuse = (problem: string): never => {
    throw new ColumnQuestion(source.place(source.headerLine), `${problem}.`);
  };
  const need = (field: string): never => refuse(`no column gives the ${field}. Name it with ${columnOption(field)}`);
  const isYearEnds = !isPaired && holdsYearEnds(source);
  if (isYearEnds && (layout.keys.has("age") || layout.keys.has("duration")))
    refuse(
      `a count of lives is no exposure. If it is the years lived, say so with ${columnOption("exposure")}. ` +
        "Counts at the year's end go by year and birth_year, without an age or a duration",
    );
  for (const key of isYearEnds ? (["year", "birth_year"] as const) : (["age"] as const))
    if (!layout.keys.has(key)) need(key);
  if (layout.keys.has("birth_year") && !layout.keys.has("year")) need("year");
  const amounts = AMOUNTS.filter((figure) => hasFigure(layout, figure));
  if (amounts.length > 0 && (isPaired || isYearEnds))
    refuse("amounts are read only beside exposure and deaths. Remove them");
  if (isPaired) return;
  if (hasFigure(layout, "value") && !hasFigure(layout, "deaths"))
    refuse(
      `there is one figure for each sex. Give the file of deaths, and that of exposures with ${optionName("exposures")}`,
    );
  const needed: CountedFigure[] = [isYearEnds ? "lives" : "exposure", "deaths", ...(amounts.length > 0 ? AMOUNTS : [])];
  for (const figure of needed) if (!hasFigure(layout, figure)) need(figure);
}

/** Reads a span of any years, since population data reach back further than the cohorts of a release do. */
export function spanOf(years: NonNullable<CellFileOptions["years"]>): { from: number; to: number } {
  const text = typeof years === "object" ? `${years.from}-${years.to}` : String(years).trim();
  const [, from, to = from] = /^(\d{4})(?:\s*[-–]\s*(\d{4}))?$/.exec(text) ?? [];
  if (Number(from) <= Number(to)) return { from: Number(from), to: Number(to) };
  throw new InputError(optionName("years"), `${quote(text)} is not a range of years. Write it as 2015-2024.`);
}

function withinYears(source: CellFile, entries: CellEntry[], { from, to }: Span, remarks: CellRemarks): CellEntry[] {
  const held = calendarYearsOf(entries);
  const [first, last = 0] = [held[0], held.at(-1)];
  if (first === undefined) {
    remarks.notes.push(`The cells have no year, so all of them are taken for ${from}-${to}.`);
    return entries;
  }
  if (!held.some((year) => from <= year && year <= to))
    throw new InputError(
      source.file,
      `no cell lies in ${from}-${to}. Choose ${optionName("years")} within ${first}-${last}.`,
    );
  if (from < first || to > last)
    remarks.warnings.push(`The cells cover ${first}-${last}, and not all of ${from}-${to}.`);
  return leaveOut(entries, ({ year = from }) => year < from || year > to, `outside ${from}-${to}`, remarks.notes);
}

export async function readCells(file: string, options: CellFileOptions = {}): Promise<Experience> {
  // A misspelt field is named as such, before it can make the header go unfound.
  namedHeads(CELL_FIELDS, options);
  const sex = options.sex === undefined ? undefined : sexIn(options.sex);
  if (!sex) checkChoice(optionName("sex"), options.sex, SEX_ORDER);
  const remarks: CellRemarks = { notes: [], warnings: [] };
  const { notes } = remarks;

  const read = (source: CellFile): CellEntry[] => {
    checkColumns(source, options.exposures !== undefined);
    notes.push(...source.notes);
    const own = entriesOf(source, sex, remarks);
    const entries = holdsYearEnds(source) ? fromYearEnds(source, own, remarks) : own;
    return options.years === undefined ? entries : withinYears(source, entries, spanOf(options.years), remarks);
  };
  const first = await openCellFile(file, options);
  const pair =
    options.exposures === undefined
      ? undefined
      : deathsFirst(first, await openCellFile(options.exposures, options), notes);
  const source = pair?.[0] ?? first;
  let entries = pair ? joinedPair(pair, read(pair[0]), read(pair[1])) : read(source);

  entries = leaveOut(entries, (entry) => entry.sex !== (sex ?? entry.sex), `of another sex than ${sex}`, notes);
  entries = withoutOpenGroups(source, entries, remarks);
  if (!holdsYearEnds(source)) checkSteps(source, entries, remarks);
  entries = usableEntries(source, entries, pair !== undefined || holdsYearEnds(source), remarks);
  if (!entries.some(({ figures }) => figures.exposure))
    throw new InputError(
      file,
      `no ${sex ? `${sex} ` : ""}cell has any exposure. Check the file${sex ? ` and ${optionName("sex")}` : ""}.`,
    );
  const cells = gatheredCells(source, entries, remarks);
  const by = [...(options.by ?? [])];
  return { cells, by, notes: [...new Set(notes)], warnings: [...new Set(remarks.warnings)] };
}

/** Records may carry an age and a mark of death too, but cells have no dates of a life. */
const isDateOfLife = (head: string): boolean =>
  [COMMON_HEADS.birthDate, COMMON_HEADS.entry].some((heads) => heads.test(bareName(head)));

/** Whether the header is one of cells, and not of policy records. */
export async function holdsCells(file: string, options: CellFileOptions = {}): Promise<boolean> {
  if (options.exposures !== undefined) return true;
  const fields = Object.keys(options.columns ?? {});
  if (fields.some((field) => field === "born" || field === "entry")) return false;
  const found = await findHeader(file, options);
  if (found?.heads.join().startsWith("sex,birth_year,")) return true;
  return found ? !found.heads.some(isDateOfLife) : fields.some((field) => field === "exposure" || field === "deaths");
}
