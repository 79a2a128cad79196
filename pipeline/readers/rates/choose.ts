import type { Sex } from "../../model/manifest.js";
import { InputError, quote } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { fold, isOtherFunction, wordsOf } from "../formats/words.js";
import type { Candidate, Purpose, ReadOptions } from "./candidate.js";
import { headClue } from "./evidence.js";

const PAIR = ["male", "female"] as const;
const distinct = <T>(values: readonly (T | undefined)[]): T[] =>
  [...new Set(values)].filter((value): value is T => value !== undefined);

function listColumns(candidates: readonly Candidate[]): string {
  const lines = distinct(
    candidates.map(({ letter, label, sex }) => `\n  ${letter}  ${label}${sex ? ` (${sex})` : ""}`),
  );
  return lines.slice(0, 40).join("") + (lines.length > 40 ? "\n  …" : "");
}

/** The user must name a sheet or period where the file offers several. */
function narrow(file: string, candidates: Candidate[], key: "sheet" | "period", wanted?: string): Candidate[] {
  const offered = distinct(candidates.map((candidate) => candidate[key]));
  if (wanted === undefined && offered.length <= 1) return candidates;
  // "2022/2024" and "2022-24" both mean the period that GENESIS calls "2022/24".
  const spelling = (text: string): string =>
    fold(text)
      .trim()
      .replace(/^(\d{4})[/-](?:\d\d)?(\d\d)$/, "$1/$2");
  const kept = candidates.filter((candidate) => wanted && spelling(candidate[key] ?? "") === spelling(wanted));
  if (kept.length > 0) return kept;
  const areCohorts = key === "period" && candidates.some(({ isCohort }) => isCohort);
  const [one, many] = areCohorts ? ["year of birth", "years of birth"] : [key, `${key}s`];
  const cause = wanted === undefined ? `there are ${offered.length} ${many}` : `there is no ${one} ${quote(wanted)}`;
  const option = optionName(key);
  const remedy =
    offered.length > 0 ? `Choose one with ${option}: ${offered.map(quote).join(", ")}` : `Leave out ${option}`;
  throw new InputError(file, `${cause}. ${remedy}.`);
}

const namesColumn = ({ column, male, female }: ReadOptions): boolean => (column ?? male ?? female) !== undefined;

/** Where the years run across the top, a column's name or its sex may say which one is meant. */
function narrowPeriod(file: string, candidates: Candidate[], options: ReadOptions): Candidate[] {
  const cohort = candidates.filter(({ isCohort, period, name }) => isCohort && !period && name === options.period);
  if (cohort.length > 0) return cohort;
  const isAcross = candidates.every(({ period, isPeriodAcross }) => isPeriodAcross || period === undefined);
  const isOnePerSex = new Set(candidates.map(({ sex }) => sex)).size === candidates.length;
  if (options.period === undefined && isAcross && (namesColumn(options) || isOnePerSex)) return candidates;
  return narrow(file, candidates, "period", options.period);
}

function narrowEntryAge(file: string, candidates: Candidate[], options: ReadOptions): Candidate[] {
  const { entryAge } = options;
  const offered = distinct(candidates.map((candidate) => candidate.entryAge));
  const kept = candidates.filter((candidate) => candidate.entryAge === entryAge);
  if (kept.length > 0 && (offered.length === 0 || entryAge !== undefined || namesColumn(options))) return kept;
  const remedy = `Leave out ${optionName("entryAge")}, or head the ages "entry age" and the columns 1, 2, … and "ultimate"`;
  if (offered.length === 0) throw new InputError(file, `this is not a select table. ${remedy}.`);
  const select = `${optionName("entryAge")} N (${offered[0]} to ${offered.at(-1)}) for the rates of a life selected at N`;
  const columns = candidates.filter((candidate) => candidate.entryAge === undefined);
  const isUltimate = columns.every(({ name }) => name === "ultimate");
  const other = isUltimate
    ? `, or ${optionName("column", "ultimate")}.`
    : `, or one column with ${optionName("column")}:${listColumns(columns)}`;
  throw new InputError(file, `this is a select table. Choose ${select}${columns.length > 0 ? other : "."}`);
}

function hasWords({ label }: Candidate, wanted: string): boolean {
  const words = wordsOf(wanted);
  return words.length > 0 && words.every((word) => wordsOf(label).includes(word));
}

/** Only the columns under the group's head stay. If no head names both group and column, all stay, with a caution. */
function narrowGroup(candidates: Candidate[], { group, column }: ReadOptions): Candidate[] {
  if (group === undefined) return candidates;
  const kept = candidates.filter((candidate) => hasWords(candidate, `${group} ${column}`));
  const caution = `"column" has no effect, since no head above the "years" says ${quote(group)}. Give the words of their group's head, or drop it.`;
  return kept.length > 0 ? kept : candidates.map((candidate) => ({ ...candidate, caution }));
}

/** A column goes by its header, by its letter, or by words from the header rows above it. */
function matching(file: string, candidates: Candidate[], wanted: string): Candidate[] {
  const tests: ((candidate: Candidate) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ letter }) => letter === wanted,
    ({ name, label }) => fold(name) === fold(wanted) || fold(label) === fold(wanted),
    (candidate) => hasWords(candidate, wanted),
  ];
  for (const test of tests) if (candidates.some(test)) return candidates.filter(test);
  throw new InputError(file, `there is no column ${quote(wanted)}. These are the columns:${listColumns(candidates)}`);
}

function refuseSeveral(file: string, candidates: readonly Candidate[]): never {
  const remedy = `Choose with ${optionName("column")}, or with ${optionName("male")} and ${optionName("female")}, by header or by letter`;
  throw new InputError(file, `there are ${candidates.length} candidates. ${remedy}:${listColumns(candidates)}`);
}

function withSex(candidate: Candidate, sex: Sex): Candidate {
  if (candidate.sex === sex) return candidate;
  const isOtherSex = sex !== "unisex" && ![undefined, "unisex"].includes(candidate.sex) && candidate.label.length > 1;
  const against = `${quote(candidate.label)} is taken for ${sex}, as you said, although the file has it for ${candidate.sex}.`;
  return { ...candidate, sex, sexReason: "you said so", blend: undefined, ...(isOtherSex && { caution: against }) };
}

/** In a whole life table the user means the columns of the named quantity, or else those of q. */
function likelyColumns(pool: Candidate[], { quantity }: ReadOptions, purpose: Purpose): Candidate[] {
  const contentOf = (candidate: Candidate): string => headClue(candidate)?.value ?? "";
  const named = pool.filter((candidate) => quantity !== "q" && contentOf(candidate) === quantity);
  if (named.length > 0) return named;
  const areRates = ["mortality", "rate", "any"].includes(purpose);
  const kept = pool.filter(
    (each) =>
      !isOtherFunction(each.name) && !(areRates && ["m", "mu", "p", "l", "counts", "other"].includes(contentOf(each))),
  );
  return kept.length > 0 ? kept : pool;
}

/** The options must leave one candidate, or one for men and one for women. */
export function chooseCandidates(file: string, all: Candidate[], given: ReadOptions, purpose: Purpose): Candidate[] {
  // A year of birth may be named as a column or as a period, whichever way the file is laid out.
  const namesCohort =
    !given.period && all.some(({ isCohort, period }) => isCohort && period && period === given.column);
  const options = namesCohort ? { ...given, period: given.column, column: undefined } : given;
  const onSheet = narrow(file, all, "sheet", options.sheet);
  let pool = narrowEntryAge(file, narrowPeriod(file, onSheet, options), options);
  if (options.column !== undefined) pool = matching(file, narrowGroup(pool, options), options.column);

  const bySex = PAIR.flatMap((sex) => {
    const wanted = options[sex];
    if (wanted === undefined) return [];
    const matches = likelyColumns(matching(file, pool, wanted), options, purpose);
    const narrowed = matches.length > 1 ? matches.filter((candidate) => candidate.sex === sex) : matches;
    return narrowed.length === 1 ? withSex(at(narrowed, 0), sex) : refuseSeveral(file, matches);
  });
  if (bySex.length > 0) return bySex;

  if (options.column === undefined) pool = likelyColumns(pool, options, purpose);
  const { sex } = options;
  if (sex) {
    const named = pool.filter((candidate) => candidate.sex === sex);
    const unnamed = pool.filter(
      (candidate) => candidate.sex === undefined || candidate.blend || (sex === "unisex" && pool.length === 1),
    );
    if (named.length + unnamed.length === 0) {
      throw new InputError(file, `there is no column for ${sex}. These are the columns:${listColumns(pool)}`);
    }
    pool = named.length > 0 ? named : unnamed;
    return pool.length === 1 ? [withSex(at(pool, 0), sex)] : refuseSeveral(file, pool);
  }
  if (pool.length === 1) return pool;
  const pair = PAIR.flatMap((wanted) => pool.find((candidate) => candidate.sex === wanted) ?? []);
  // A long file may have a third set of rows, for both sexes together.
  const hasTotal =
    pool.length === 3 && pool.some(({ sex }) => !sex) && distinct(pool.map(({ letter }) => letter)).length === 1;
  return (pool.length === 2 || hasTotal) && pair.length === 2 ? pair : refuseSeveral(file, pool);
}
