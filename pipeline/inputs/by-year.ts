// Reads a source by age and calendar year, one year at a time. A missing year or cell is never filled in.
import type { Span } from "../actuarial/age-shift.js";
import { type BySex, forSex, type Sex, sexesOf } from "../model/manifest.js";
import { isMissing } from "../readers/formats/numbers.js";
import { fold, parseAge } from "../readers/formats/words.js";
import type { Candidate, Purpose } from "../readers/rates/candidate.js";
import { chooseCandidates } from "../readers/rates/choose.js";
import type { AgeColumn, ReadColumn } from "../readers/rates/column.js";
import { InputError, quote } from "../util/errors.js";
import { at, groupedBy, range } from "../util/lists.js";
import type { FileSource, SourceFiles } from "./descriptor.js";
import { filesOf, locate, readSource, type Sources, withKeysHint } from "./sources.js";

/** The columns of each year from `firstYear` on. All years have the same sexes, and a sex the same ages in all. */
export interface YearColumns<T extends AgeColumn = AgeColumn> {
  firstYear: number;
  years: BySex<T>[];
}

export interface YearChoice {
  years?: Span;
  lastAge?: number;
  anySex?: readonly Sex[];
}

const candidatesIn = (sources: Sources, folder: string, part: FileSource): Promise<Candidate[]> =>
  withKeysHint(() => sources.candidates({ ...part, file: locate(folder, part.file) }));

const periodsIn = (candidates: readonly Candidate[]): string[] => [
  ...new Set(candidates.flatMap(({ period }) => period ?? [])),
];

/** The reader refuses a sheet that is not there, with the names of those that are. */
function onSheet(candidates: Candidate[], { sheet }: FileSource): Candidate[] {
  const named = candidates.filter(
    (each) => sheet !== undefined && fold(each.sheet ?? "").trim() === fold(sheet).trim(),
  );
  return named.length > 0 ? named : candidates;
}

/** True if a file of the source has several years, and its options do not choose one. */
export async function hasYears(sources: Sources, folder: string, source: SourceFiles): Promise<boolean> {
  for (const part of filesOf(source)) {
    const candidates = (await candidatesIn(sources, folder, part)).filter(({ points }) => points.length > 0);
    if (part.period !== undefined || periodsIn(onSheet(candidates, part)).length < 2) continue;
    try {
      chooseCandidates(part.file, candidates, part, "any");
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  }
  return false;
}

/** The first and the last year of "2023", "2022/24" or "2022-2024". */
function spanOf(period: string): Span | undefined {
  const [, first, last] = /^(\d{4})(?:[/-](\d\d|\d{4}))?$/.exec(period.trim()) ?? [];
  if (!first) return undefined;
  const from = Number(first);
  const to = last?.length === 2 ? from + ((Number(last) - (from % 100) + 100) % 100) : Number(last ?? first);
  return to < from ? undefined : { from, to };
}

/** The file's name for each year that is wanted. A period counts as its middle year. */
function periodsByYear(file: string, periods: readonly string[], wanted?: Span): Map<number, string> {
  const byYear = new Map<number, string>();
  for (const period of periods) {
    const span = spanOf(period);
    const { from = Number.parseInt(period, 10), to = Infinity } = span ?? {};
    const year = (from + to) / 2;
    if (wanted && (year < wanted.from || (span ? year : from) > wanted.to)) continue;
    if (!Number.isInteger(year))
      throw new InputError(
        file,
        `the period ${quote(period)} has no middle year. Head it with the year that it is for.`,
      );
    const other = byYear.get(year);
    if (other) throw new InputError(file, `${quote(other)} and ${quote(period)} are both for ${year}. Keep one.`);
    byYear.set(year, period);
  }
  return byYear;
}

/** The same files without their rows above an age. */
const upToAge = (sources: Sources, lastAge: number): Sources => ({
  ...sources,
  async candidates(source) {
    const candidates = (await sources.candidates(source)).map((candidate) => {
      const points = candidate.points.filter(({ age }) => (parseAge(age) ?? 0) <= lastAge);
      return { ...candidate, points: points.every(({ value }) => isMissing(value)) ? [] : points };
    });
    if (candidates.some(({ points, problem }) => points.length > 0 || problem)) return candidates;
    throw new InputError(source.file, `there is no rate up to age ${lastAge}. Raise "lastAge".`);
  },
});

const agesOf = ({ firstAge, values }: AgeColumn): string => `${firstAge}-${firstAge + values.length - 1}`;

function checkAlike({ firstYear, years }: YearColumns, remedy: string): void {
  const first = at(years, 0);
  for (const [n, columns] of years.entries()) {
    const differs = (column: AgeColumn, has: string, had: string, wayOn: string): InputError =>
      new InputError(column.end, `${firstYear + n} has ${has}, but ${firstYear} has ${had}. ${wayOn}.`);
    const [sexes, firstSexes] = [sexesOf(columns).join(" and "), sexesOf(first).join(" and ")];
    if (sexes !== firstSexes)
      throw differs(at(Object.values(columns), 0), sexes, firstSexes, "Give each sex the same years");
    for (const sex of sexesOf(columns)) {
      const [column, ages] = [forSex(columns, sex), agesOf(forSex(first, sex))];
      if (agesOf(column) !== ages)
        throw differs(column, `the ages ${agesOf(column)} for ${sex}`, ages, `No cell is filled in for you. ${remedy}`);
    }
  }
}

export async function readByYear(
  sources: Sources,
  folder: string,
  source: SourceFiles,
  purpose: Purpose,
  { years: wanted, lastAge, anySex }: YearChoice,
): Promise<YearColumns<ReadColumn>> {
  const isScale = purpose === "trend";
  const parts = [];
  for (const part of filesOf(source)) {
    const file = locate(folder, part.file);
    const candidates = onSheet(await candidatesIn(sources, folder, part), part);
    const periods = periodsIn(candidates.filter(({ isCohort }) => !isCohort));
    if (periods.length === 0 && candidates.some(({ isCohort }) => isCohort)) {
      const remedy = isScale
        ? "Give a scale by calendar year"
        : 'Read one cohort at a time, with "base" and its year of birth as "period"';
      throw new InputError(file, `the file goes by year of birth, but calendar years are needed. ${remedy}.`);
    }
    if (part.period !== undefined || periods.length === 0) {
      const cause = part.period === undefined ? "the file has no calendar years" : '"period" chooses one year';
      const remedy = isScale ? "Give each sex a scale, or each a trend by age" : 'Use "base" for one year\'s rates';
      throw new InputError(file, `${cause}, but values by age and year are needed. ${remedy}.`);
    }
    parts.push({ part, file, periods: periodsByYear(file, periods, wanted) });
  }
  const offered = parts.flatMap(({ periods }) => [...periods.keys()]);
  const { from, to } = wanted ?? { from: Math.min(...offered), to: Math.max(...offered) };
  const cut = lastAge === undefined ? sources : upToAge(sources, lastAge);
  const years: BySex<ReadColumn>[] = [];
  for (const year of range(from, to)) {
    const ofYear = parts.map(({ part, file, periods }) => {
      const period = periods.get(year);
      if (period) return { ...part, period };
      const remedy = isScale ? "Add it" : 'Add it, or choose other "years"';
      throw new InputError(file, `there is no year ${year}, and each from ${from} to ${to} is needed. ${remedy}.`);
    });
    years.push(await readSource(cut, folder, ofYear, purpose, anySex));
  }
  const columns = { firstYear: from, years };
  checkAlike(
    columns,
    isScale ? "Give all years the same ages" : 'Leave out the old ages with "lastAge", or choose "years" that agree',
  );
  return columns;
}

/** A warning that is the same for every year is given once, at its first place. */
export function notesOn({ years }: YearColumns<ReadColumn>): string[] {
  const notes = years.flatMap((columns) => Object.values(columns).flatMap((column) => column.notes));
  const gist = (note: string): string => note.replace(/\d+/g, "");
  return [...groupedBy(notes, gist).values()].map((alike) => at(alike, 0));
}
