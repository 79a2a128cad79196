// The ages below and above the graduated ones. DAV 2004 R, 3.2.4 and Anhang 9.

import type { Span } from "../../../actuarial/age-shift.js";
import type { Phase } from "../../../actuarial/projection.js";
import { LIMITS } from "../../../model/limits.js";
import type { Sex } from "../../../model/manifest.js";
import { Refusal } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import { fitLaw, LAWS, type Law } from "../laws.js";
import { spanText } from "../spans.js";
import { AS_GOOD_AS_ONE } from "./graduate.js";
import { livesOf } from "./raw.js";
import type { RecipeScope } from "./scope.js";
import { lastAgeOfCurve, periodRates, rateAt, standardOf } from "./standard.js";
import type { Borrowed, Fit, LawComparison, LawResult, OldAges, RateCurve } from "./types.js";

/** Which base is being completed. */
export interface CompletedBase {
  sex: Sex;
  of: LawComparison["of"];
  baseYear?: number;
}

const FITTED_AGES: number = 15;
/** Below this, a law that is carried to the closing age has not seen the old ages at all. */
const OLD: number = 85;

/** The other table, and its factor: the given one, or the one with which it meets `curve` at `age`. */
function borrow(
  { table, factor }: Partial<Borrowed>,
  { sex, of, baseYear }: CompletedBase,
  meet: { curve: RateCurve; age: number; scale: (q: number) => number },
  scope: RecipeScope,
): { other: RateCurve; factor: number } {
  const phase: Phase = of === "select" ? "R" : "A";
  const other = periodRates(standardOf(table, sex, "life", scope), baseYear, phase, scope);
  const theirs = other.rates[meet.age - other.firstAge] ?? 0;
  if (!(theirs > 0 && theirs < 1))
    throw scope.in("table").error(`${table} has no rate between 0 and 1 at age ${meet.age}. Name a table that has.`);
  const given = typeof factor === "object" ? factor[sex] : factor;
  if (factor !== undefined && given === undefined) throw scope.in("factor").error(`there is none for ${sex}. Add it.`);
  const value =
    given === undefined
      ? meet.scale(rateAt(meet.curve, meet.age)) / meet.scale(theirs)
      : scope.positive("factor", given);
  scope.note("factor", `${given ?? value.toFixed(6)} (${sex}, ${of})`, given === undefined);
  return { other, factor: value };
}

/** `curve`, with `other` times `factor` below it. */
export function continuedBelow(curve: RateCurve, other: RateCurve, factor: number, scope: RecipeScope): RateCurve {
  const rates = range(other.firstAge, curve.firstAge - 1).map((age) => factor * rateAt(other, age));
  const odd = rates.findIndex((q) => q >= AS_GOOD_AS_ONE);
  if (odd >= 0) throw scope.error(`the factor ${factor} takes age ${other.firstAge + odd} to 1. Give a smaller one.`);
  return { firstAge: curve.firstAge - rates.length, rates: [...rates, ...curve.rates] };
}

export function withYoungAges(
  curve: RateCurve,
  young: Borrowed | undefined,
  subject: CompletedBase,
  parent: RecipeScope,
): RateCurve {
  if (!young) {
    parent.note("young", `none: the table starts at ${curve.firstAge}`, true);
    return curve;
  }
  const scope = parent.in("young");
  const { other, factor } = borrow(young, subject, { curve, age: curve.firstAge, scale: (q) => q }, scope);
  return continuedBelow(curve, other, factor, scope);
}

function lawResult(law: Law, { points }: Fit, ages: Span, from: number, closingAge: number): LawResult {
  const all = points.map((point) => ({ age: point.age, q: point.graduated, weight: livesOf(point) }));
  try {
    const fittedAges = all.filter(({ age }) => age >= ages.from && age <= ages.to);
    const { rate, ...fitted } = fitLaw(law, fittedAges);
    const above = all.filter(({ age }) => age > ages.to);
    const expected = total(above, ({ age, weight }) => weight * rate(age));
    const deviation = expected > 0 ? 1 - total(above, ({ q, weight }) => weight * q) / expected : null;
    const firstAge = Math.min(ages.from, from);
    const leaves = range(firstAge, closingAge - 1).find((age) => !(rate(age) > 0 && rate(age) < AS_GOOD_AS_ONE));
    const falls = range(from, (leaves ?? closingAge) - 1).find((age) => rate(age) < rate(age - 1));
    // Above the graduated ages, a law that reaches 1 closes the table.
    const isBroken = leaves !== undefined && !(leaves >= from && rate(leaves) >= AS_GOOD_AS_ONE);
    const objection =
      falls !== undefined ? `it falls at age ${falls}` : isBroken && `it reaches 0 or 1 at age ${leaves}`;
    const curve = { firstAge, rates: range(firstAge, (leaves ?? closingAge) - 1).map(rate) };
    return { ...fitted, curve, deviation, ...(objection && { objection }) };
  } catch (error) {
    if (error instanceof Refusal) return { law, problem: error.message };
    throw error;
  }
}

interface Closed {
  curve: RateCurve;
  laws?: LawComparison;
}

const upTo = ({ firstAge, rates }: RateCurve, from: number, tail: number[]): RateCurve => ({
  firstAge,
  rates: [...rates.slice(0, from - firstAge), ...tail, 1],
});

const warnOfClosing = (age: number, { sex, of }: CompletedBase, scope: RecipeScope): void =>
  scope.warn(`The rate reaches 1 at ${age} (${sex}, ${of}), and the table closes there.`);

/** The factor acts on the force, so that no rate passes 1. */
function byTable(curve: RateCurve, old: OldAges, from: number, subject: CompletedBase, scope: RecipeScope): Closed {
  scope.without(old, ["law", "ages"], "the old ages come from a table, and not from a law");
  const { other, factor } = borrow(old, subject, { curve, age: from - 1, scale: (q) => Math.log1p(-q) }, scope);
  const closingAge = scope.choose("closingAge", old.closingAge, lastAgeOfCurve(other));
  if (closingAge > lastAgeOfCurve(other))
    throw scope
      .in("closingAge")
      .error(`${old.table} closes at ${lastAgeOfCurve(other)}. Give that age or a lower one.`);
  const tail = range(from, closingAge - 1).map((age) => 1 - (1 - rateAt(other, age)) ** factor);
  const odd = tail.findIndex((q) => q >= AS_GOOD_AS_ONE);
  if (odd >= 0) warnOfClosing(from + odd, subject, scope);
  scope.note("from", String(from), old.from === undefined);
  return { curve: upTo(curve, from, odd < 0 ? tail : tail.slice(0, odd)) };
}

function byLaw(
  curve: RateCurve,
  fit: Fit,
  old: OldAges,
  latest: number,
  { sex, of }: CompletedBase,
  scope: RecipeScope,
): Closed {
  scope.without(old, ["factor"], 'a factor needs a "table"');
  const graduated = { from: at(fit.points, 0).age, to: lastAgeOfCurve(curve) };
  const chosen = scope.choose("law", old.law, "kannisto");
  const closingAge = scope.choose("closingAge", old.closingAge, Math.max(121, latest));
  const ages = scope.ages(old.ages, () => ({ from: Math.max(graduated.from, latest - FITTED_AGES), to: latest - 1 }));
  if (ages.from < graduated.from || ages.to > graduated.to)
    throw scope.in("ages").error(`a law is fitted on graduated rates. Choose ages within ${spanText(graduated)}.`);
  const laws = LAWS.map((law) => lawResult(law, fit, ages, latest, closingAge));
  const result = at(laws, LAWS.indexOf(chosen));
  if ("problem" in result) throw scope.error(`${sex}, ${of}: ${result.problem}.`);
  if (result.objection)
    throw scope.error(
      `${sex}, ${of}: the law ${chosen}, fitted on ${spanText(ages)}, gives no tail, as ${result.objection}. ` +
        'Choose another "law", "ages" or "closingAge", or take the old ages from a "table".',
    );
  const closing = lastAgeOfCurve(result.curve) + 1;
  if (closing < closingAge) warnOfClosing(closing, { sex, of }, scope);
  // The last graduated rates are the least certain, so by default the law takes over where it means no step down.
  const joins = (age: number): boolean => age === closing || rateAt(result.curve, age) >= rateAt(curve, age - 1);
  const from = old.from ?? range(Math.max(ages.from, curve.firstAge) + 1, latest).findLast(joins) ?? latest;
  scope.note("from", old.from === undefined ? `${from} (${sex}, ${of})` : String(from), old.from === undefined);
  if (ages.to < OLD)
    scope.warn(`The law for the old ages is fitted on ages up to ${ages.to} only. "old" can name a "table" instead.`);
  const tail = result.curve.rates.slice(from - result.curve.firstAge);
  return { curve: upTo(curve, from, tail), laws: { sex, of, chosen, ages, from, laws } };
}

/** Closes `curve`, which is `fit` from some age on. */
export function withOldAges(
  curve: RateCurve,
  fit: Fit,
  old: OldAges,
  subject: CompletedBase,
  parent: RecipeScope,
): Closed {
  const scope = parent.in("old");
  const next = lastAgeOfCurve(curve) + 1;
  const { from = next, closingAge = from } = old;
  if (!(from > curve.firstAge && from <= next))
    throw scope.in("from").error(`the tail must join the graduated ages. Give ${curve.firstAge + 1} to ${next}.`);
  if (!(closingAge >= from && closingAge <= LIMITS.lastAge))
    throw scope.in("closingAge").error(`the table closes after its graduated ages. Give ${from} to ${LIMITS.lastAge}.`);
  const closed =
    old.table === undefined ? byLaw(curve, fit, old, from, subject, scope) : byTable(curve, old, from, subject, scope);
  const join = closed.laws?.from ?? from;
  const [before, after] = [rateAt(closed.curve, join - 1), rateAt(closed.curve, join)];
  if (after < before)
    scope.warn(
      `The rate steps down from ${before.toFixed(6)} to ${after.toFixed(6)} where the tail begins at ${join} ` +
        `(${subject.sex}, ${subject.of}). Try a lower "from" in "old".`,
    );
  return closed;
}
