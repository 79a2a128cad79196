// A caution warns of a column that can be read, but is probably not what the descriptor takes it for.
import { quote } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import type { Candidate, Purpose } from "./candidate.js";
import { CONTENT_NAMES } from "./content.js";
import { headClue } from "./evidence.js";

/** DAV 2004 R's trends lie between 0.7 % and 3.5 % a year. These bounds are far outside what any table has. */
const [SMALLEST_TREND, LARGEST_TREND] = [0.0003, 0.1];
const A_LOADING: RegExp = /(zu|ab)schl(a|ae|ä)g|loading|surcharge|discount/i;

function ofTrend(values: readonly string[]): string | undefined {
  const sorted = values.filter((value) => Number(value) !== 0).sort((a, b) => Number(a) - Number(b));
  if (sorted.length === 0) return undefined;
  const median = at(sorted, sorted.length >> 1);
  const usual = `the trend is about ${median} a year, where 0.02 is an improvement of 2 %`;
  if (Math.abs(Number(median)) > LARGEST_TREND)
    return `${usual}. For figures in percent, give "unit": "percent". A factor such as 0.98 must be written as 0.02.`;
  if (sorted.every((value) => Math.abs(Number(value)) < SMALLEST_TREND)) return `${usual}. Check its unit.`;
  return Number(at(sorted, sorted.length - 1)) < 0
    ? `${usual}, so mortality rises at every age. Check its sign.`
    : undefined;
}

/** `values` are the column's figures after their unit. They are only looked at here, so floating point will do. */
export function cautionsOf(candidate: Candidate, values: readonly string[], purpose: Purpose): string[] {
  const { label, caution } = candidate;
  const head = purpose === "trend" || purpose === "factor" ? headClue(candidate) : undefined;
  const isLoading = purpose === "factor" && A_LOADING.test(label) && !/fa[ck]tor/i.test(label);
  return [
    caution,
    head?.value === "q" && `this is read as a ${purpose}, but ${head.reason}, which points to ${CONTENT_NAMES.q}.`,
    purpose === "trend" && ofTrend(values),
    isLoading &&
      `the base is multiplied by the figures under ${quote(label)}. A loading of 15 % must be written as 1.15.`,
  ].filter((text) => typeof text === "string");
}
