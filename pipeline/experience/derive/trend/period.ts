// What both kinds of history have in common: rates by age, for one year after another.
import type { Span } from "../../../actuarial/age-shift.js";
import { InputError } from "../../../util/errors.js";
import type { DerivedTrend, HistorySource, TrendSex } from "./types.js";

/** A period holds one year's rates of one sex. Its faults count only at the ages that are fitted. */
export interface Period {
  /** The middle of the period: 1992 for 1991/93. */
  year: number;
  label: string;
  /** The single ages that have a figure. */
  ages: number[];
  placeOf(age: number): string;
  /** Why an age has no rate, as in: has an empty cell. */
  faultAt(age: number): string | undefined;
  /** q at each age of a span that has no fault. */
  rates(ages: Span): number[];
  /** Life tables have no counts. */
  counts?(age: number): { deaths: number; exposure: number };
}

/** The history that is wanted for one sex. */
export interface HistoryRequest {
  source: HistorySource;
  path: string;
  exposuresPath?: string;
  sex: TrendSex;
  /** Set where the recipe names this source for this sex alone. */
  isOwn: boolean;
  /** From the first to the last year that either sex needs, if the recipe says. */
  years?: Span;
}

export type TrendRemarks = Pick<DerivedTrend, "notes" | "warnings">;

export const TREND_SEXES: readonly TrendSex[] = ["male", "female"];
export const PEOPLE: Record<TrendSex, string> = { male: "men", female: "women" };

/** A file that is named for one sex is read as that sex. A file for both must mark the sexes itself. */
export const sexToRead = ({ source, sex, isOwn }: HistoryRequest): HistorySource["sex"] =>
  source.sex ?? (isOwn ? sex : undefined);

/** The items of the wanted sex, or else the unisex ones. */
export function ofSex<T extends { sex?: string }>(
  items: readonly T[],
  request: HistoryRequest,
  { notes }: TrendRemarks,
): T[] {
  const { path, sex, source } = request;
  const wanted = (request.isOwn && source.sex) || sex;
  const found = [wanted, "unisex"]
    .map((each) => items.filter((item) => item.sex === each))
    .find(({ length }) => length);
  const taken = found?.[0]?.sex;
  if (found && taken !== sex) notes.push(`The trend of ${PEOPLE[sex]} comes from ${taken} rates.`);
  if (found) return found;
  throw new InputError(
    path,
    `nothing here is marked as the rates of ${PEOPLE[sex]}. Name a file for each sex, as in "history": {"male": {"file": …}, "female": {"file": …}}. If the rates serve both, add "sex": "unisex".`,
  );
}

/** Rewrites each flag in a reader's message, such as --years, as the key that a recipe has for it. */
export const inKeys = (text: string): string =>
  text
    .replace(/--column (\w+)=HEADER/g, '"columns": {"$1": "HEADER"}')
    .replace(/(?<=\s)--age-column\b/g, '"ageColumn"')
    .replace(/(?<=\s)--([a-z]+)\b/g, '"$1"');
