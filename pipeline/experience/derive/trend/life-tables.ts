// A history of life tables: GENESIS, the HMD, years across the top, or a long file.

import type { Span } from "../../../actuarial/age-shift.js";
import { lineOf } from "../../../readers/formats/files.js";
import { isMissing } from "../../../readers/formats/numbers.js";
import { isOpenGroup, parseAge } from "../../../readers/formats/words.js";
import type { Candidate } from "../../../readers/rates/candidate.js";
import { chooseCandidates } from "../../../readers/rates/choose.js";
import { readCandidate } from "../../../readers/rates/column.js";
import { speaksOfCohorts } from "../../../readers/rates/layout/heads.js";
import { InputError, quote, suggest } from "../../../util/errors.js";
import { at, groupedBy } from "../../../util/lists.js";
import { type HistoryRequest, ofSex, type Period, sexToRead, type TrendRemarks } from "./period.js";

/** 1991/93 is the year 1992, and 1998/00 the year 1999. */
function middleOf(file: string, period: string): number {
  const [, first, end] = /^(\d{4})(?:[/–-](\d\d|\d{4})|[+-])?$/.exec(period.trim()) ?? [];
  const from = Number(first);
  const length = end?.length === 2 ? (Number(end) - (from % 100) + 100) % 100 : Number(end ?? from) - from;
  if (length >= 0 && length <= 10) return from + length / 2;
  throw new InputError(file, `${quote(period)} is no year or period. Write it as 2019 or 2018/20.`);
}

function periodOf(label: string, all: Candidate[], request: HistoryRequest, remarks: TrendRemarks): Period {
  const { path } = request;
  const options = { ...request.source, sex: sexToRead(request) };
  const candidate = at(ofSex(chooseCandidates(path, all, options, "mortality"), request, remarks), 0);
  const { points, problem, sheet } = candidate;
  const byAge = new Map(points.map((point) => [parseAge(point.age), point]));
  const ages = points.flatMap(({ age, value }) => (isMissing(value) || isOpenGroup(age) ? [] : (parseAge(age) ?? [])));
  const read = (kept: Candidate["points"]): ReturnType<typeof readCandidate> =>
    readCandidate(path, { ...candidate, points: kept }, all, options, "mortality");
  // The rate reader is left to refuse an unreadable age or an age group, since it has the messages for both.
  const isOdd = byAge.has(undefined) || 3 * byAge.size < Math.max(...ages) - Math.min(...ages);
  const placeOf = (age: number): string => {
    const line = byAge.get(age)?.line;
    return line === undefined ? path : lineOf(path, line, sheet);
  };
  // Survivors give the rate of an age only with those of the next.
  const beyond = options.quantity === "l" ? 1 : 0;
  const lacks = (age: number): boolean => isMissing(byAge.get(age)?.value ?? "");

  return {
    year: middleOf(path, label),
    label,
    ages: ages.filter((age) => !lacks(age + beyond)),
    placeOf,
    faultAt(age: number): string | undefined {
      if (problem) throw problem;
      if (isOdd && ages.length > 0) read(points);
      const point = byAge.get(age);
      if (!point) return "has no row";
      if (isOpenGroup(point.age)) return `is the open group ${quote(point.age)}`;
      if (lacks(age)) return "has an empty cell";
      if (lacks(age + beyond)) return "has no survivors at the next age";
      return /^0*[.,]?0+$/.test(point.value) ? "has a figure of 0, which has no logarithm" : undefined;
    },
    rates({ from, to }: Span): number[] {
      const isWanted = (age: number = from): boolean => from <= age && age <= to + beyond;
      const { values, notes } = read(points.filter(({ age }) => isWanted(parseAge(age))));
      remarks.warnings.push(...notes.map((note) => note.replace(/^.*?, (line|row) \d+: /, `${request.source.file}: `)));
      // The reader stops at a rate of 1.
      return Array.from({ length: to - from + 1 }, (_, n) => Number(values[n] ?? 1));
    },
  };
}

export function lifeTablePeriods(
  candidates: readonly Candidate[],
  request: HistoryRequest,
  remarks: TrendRemarks,
): Period[] {
  const { path, source } = request;
  const onSheet = candidates.filter(({ sheet }) => source.sheet === undefined || sheet === source.sheet);
  if (source.sheet !== undefined && onSheet.length === 0) {
    const sheets = [...new Set(candidates.flatMap(({ sheet }) => sheet ?? []))];
    const remedy = sheets.length > 0 ? suggest(source.sheet, sheets) : 'Leave out "sheet".';
    throw new InputError(path, `there is no sheet ${quote(source.sheet)}. ${remedy}`);
  }
  const tables = onSheet.filter(({ points }) => points.length > 0);
  const refusal = onSheet[0]?.problem;
  if (tables.length === 0 && refusal) throw refusal;
  if (tables.some(({ declared }) => declared?.value === "scale"))
    throw new InputError(path, "this is a scale of improvements already. A history holds rates of mortality.");
  const dated = tables.filter(({ period }) => period !== undefined);
  const { titles = [], label = "" } = dated[0] ?? tables[0] ?? {};
  const cohortTitle = [...titles, label].find(speaksOfCohorts);
  if (cohortTitle)
    throw new InputError(
      path,
      `${quote(cohortTitle)} says that these tables go by year of birth. A trend needs period tables, by calendar year.`,
    );
  if (dated.length === 0) {
    const layouts = "Give life tables with the years across the top or in a column, or year, age, deaths and exposure";
    throw new InputError(path, `no rates by year were found. ${layouts}.`);
  }
  return [...groupedBy(dated, ({ period }) => period ?? "")].map(([period, all]) =>
    periodOf(period, all, request, remarks),
  );
}
