// These rules explain the keys that read or change a base rate or an incidence.
import { inYear, lastYearOf } from "../../../actuarial/by-year.js";
import { CONVERTED_PLACES, type Unconverted } from "../../../actuarial/conversion.js";
import { fitPolynomial, TAIL_SUPPORT } from "../../../actuarial/fitting.js";
import { type Fixed, fixed, mul, ONE, sum, whole } from "../../../actuarial/fixed.js";
import { fluctuationMargin, normalQuantile } from "../../../actuarial/margins.js";
import type { ByAge, Phase } from "../../../actuarial/projection.js";
import { type DescriptorStep, perSex } from "../../../inputs/context.js";
import { closeTail, readBase } from "../../../inputs/steps/base.js";
import { readBaseByYear } from "../../../inputs/steps/base-by-year.js";
import { applyFactor, applyFactorByAge, applyMargin, atAgesOf, roundBase } from "../../../inputs/steps/factors.js";
import { baseOrIncidence, byAgeOf, type Table } from "../../../inputs/table.js";
import { forSex, type Sex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import { type FigureAtStep, projectionIn, type Quantity, type Rule } from "../follow.js";
import { studyYearsOf } from "../history.js";
import { figures, joined } from "../sheet.js";
import type { FigureSource } from "../types.js";

/** A factor never changes the closing rate of 1, so a rate that has become 1 was capped. */
const unlessClosing =
  (rule: Rule): Rule =>
  (turn) => {
    if (turn.value !== ONE) return rule(turn);
    const isCapped = turn.descriptor.cap && baseOrIncidence(turn.before, turn.sex)[turn.row] !== ONE;
    return isCapped
      ? { what: `A factor takes a rate to 1 or past it, so "cap" closes the table at age ${turn.row}.` }
      : undefined;
  };

const factor: Rule = ({ descriptor, context, sex, symbol, earlier }) => ({
  what: `"factor" for ${sex}.`,
  formula: `${symbol} × factor`,
  figures: figures`${earlier()} × ${fixed(perSex(context, "factor", descriptor.factor ?? "", sex))}`,
});

const factorByAge: Rule = ({ descriptor: { factorByAge: given = [] }, sex, row, symbol, earlier, columnsIn, cite }) => {
  const times = (f: Fixed): { formula: string; figures: string } => ({
    formula: `${symbol} × factor`,
    figures: figures`${earlier()} × ${f}`,
  });
  if (!Array.isArray(given)) {
    const f = at(byAgeOf(forSex(columnsIn(given), sex)), row);
    return { what: `"factorByAge" for ${sex} at age ${row}.`, ...times(f), source: cite(given, sex) };
  }
  const bands = given.filter(({ fromAge, toAge }) => fromAge <= row && row <= toAge);
  const band = at(bands, 0);
  const what = `"factorByAge" for ${sex} at the ages ${band.fromAge} to ${band.toAge}.`;
  return { what, ...times(fixed(band[sex] ?? band.factor ?? "")) };
};

const margin: Rule = ({ descriptor, before, sheet, sex, symbol, earlier, columnsIn, cite }) => {
  if (!descriptor.margin) return undefined;
  const { portfolio, confidence, direction, error, weight } = descriptor.margin;
  const q = earlier();
  const rates = baseOrIncidence(before, sex);
  const years = studyYearsOf(portfolio);
  const isByAmounts = weight === "amount";
  const lives = atAgesOf(before, sex, forSex(columnsIn(portfolio), sex));
  const squares = isByAmounts ? atAgesOf(before, sex, forSex(columnsIn(portfolio, "_squared"), sex)) : lives;
  const terms = lives.flatMap((L, x) => (L > 0n ? { L, S: at(squares, x), rate: at(rates, x) } : []));
  const counted = years === undefined ? "lives" : `years lived${isByAmounts ? " times the amounts," : ""}`;
  const expected = sheet.put(
    {
      what: `The ${isByAmounts ? "amount" : "cases"} that the portfolio expects (${sex}): its ${counted} L at each age, on the aggregate rates so far.`,
      symbol: "E",
      formula: "Σ L × q",
      source: cite(portfolio, sex),
      figures: terms.map(({ L, rate }) => figures`${L} × ${rate}`).join(" + "),
    },
    sum(terms.map(({ L, rate }) => mul(L, rate))),
  );
  const variance = sheet.put(
    {
      what: isByAmounts ? "Its variance, from the years lived times the squared amounts, S." : "Their variance.",
      symbol: "V",
      formula: `Σ ${isByAmounts ? "S" : "L"} × q × (1 − q)`,
      source: isByAmounts ? cite(portfolio, `${sex}_squared`) : undefined,
      figures: terms.map(({ S, rate }) => figures`${S} × ${rate} × (1 − ${rate})`).join(" + "),
    },
    sum(terms.map(({ S, rate }) => mul(mul(S, rate), ONE - rate))),
  );
  const u = sheet.put(
    { what: `The normal quantile of ${confidence}.`, symbol: "u" },
    normalQuantile(fixed(confidence)),
  );
  const s = sheet.put(
    {
      what: `The margin for fluctuation${years ? `, in an average one of the study's n = ${years} years` : ""}.`,
      symbol: "s",
      formula: years ? "u × sqrt(n × V) / E" : "u × sqrt(V) / E",
      figures: years
        ? figures`${u} × sqrt(${whole(years)} × ${variance}) / ${expected}`
        : figures`${u} × sqrt(${variance}) / ${expected}`,
    },
    fluctuationMargin(rates, lives, u, squares, years),
  );
  const sign = direction === "down" ? "−" : "+";
  return {
    what: `"margin" ${direction}, for fluctuation and for error.`,
    formula: `${symbol} × (1 ${sign} s) × (1 ${sign} error)`,
    figures: figures`${q} × (1 ${sign} ${s}) × (1 ${sign} ${fixed(error)})`,
  };
};

const basePlaces: Rule = ({ descriptor: { basePlaces: places = 0 }, symbol, earlier }) => ({
  what: `"basePlaces" rounds the rate to ${places} places.`,
  formula: `round(${symbol}, ${places})`,
  figures: figures`round(${earlier()}, ${places})`,
});

/** These keys act on a base and on an incidence alike. */
export const FACTOR_RULES: [DescriptorStep, Rule][] = [
  [applyFactor, unlessClosing(factor)],
  [applyFactorByAge, unlessClosing(factorByAge)],
  [applyMargin, unlessClosing(margin)],
  [roundBase, unlessClosing(basePlaces)],
];

/** Explains a rate of the tail. `open` holds the rates before the tail was added. */
function tail({ sheet, row, value, earlier }: FigureAtStep, open: ByAge): ReturnType<Rule> {
  if (open[row] === value) return undefined;
  if (value === ONE) return { what: `"tail" closes the table at age ${row}.` };
  const first = open.length - TAIL_SUPPORT;
  earlier({ row: open.length - 1 });
  const cubic = fitPolynomial(open.slice(first), 0, 3);
  // The cubic's coefficients follow from its values at −1, 0, 1 and 2.
  const [c0, even, odd] = [cubic(0), (cubic(1) + cubic(-1)) / 2n, (cubic(1) - cubic(-1)) / 2n];
  const c2 = even - c0;
  const c3 = (cubic(2) - c0 - 4n * c2 - 2n * odd) / 6n;
  const support = `the rates at the ages ${first} to ${open.length - 1}: ${joined(open.slice(first), ", ")}`;
  const n = row - first;
  sheet.put({ what: `The years since age ${first}.`, symbol: "n", figures: `${row} − ${first}` }, whole(n));
  return {
    what: `"tail" continues the table with the least-squares cubic through ${support}.`,
    formula: "c0 + c1 × n + c2 × n^2 + c3 × n^3",
    figures: figures`${c0} + ${odd - c3} × ${n} + ${c2} × ${n}^2 + ${c3} × ${n}^3`,
  };
}

/** Explains how q follows from the file's m, μ, p or l. `n` is the index of the age in `original.values`. */
function converted(
  { sheet, sex, row }: FigureAtStep,
  original: Unconverted,
  n: number,
  source: FigureSource,
): ReturnType<Rule> {
  const { quantity, values, openAge } = original;
  if (row === openAge) return { what: `the open group from age ${row} has the rate 1.` };
  const given = (k: number, symbol: string): Fixed =>
    sheet.put(
      { what: `The file's ${quantity} for ${sex} at age ${row + k}.`, symbol, source },
      fixed(at(values, n + k)),
    );
  const figure = given(0, quantity);
  if (quantity === "m" && figure >= 2n * ONE) return { what: "a central death rate of 2 or more gives the rate 1." };
  const spelt = {
    m: () => ["m / (1 + m / 2)", figures`${figure} / (1 + ${figure} / 2)`],
    mu: () => ["1 − exp(−mu)", figures`1 − exp(−${figure})`],
    p: () => ["1 − p", figures`1 − ${figure}`],
    l: () => ["1 − l[next] / l", figures`1 − ${given(1, "l[next]")} / ${figure}`],
  };
  const [formula, filled] = spelt[quantity]().map((text) => `round(${text}, ${CONVERTED_PLACES})`);
  return { what: `"quantity" turns ${quantity} into the base for ${sex} at age ${row}.`, formula, figures: filled };
}

/** `year` matters only in a table by age and calendar year. */
export function baseIn(table: Table, sex: Sex, phase: Phase, year: number = Infinity): ByAge {
  const projection = projectionIn(table, sex);
  const { earlier } = projection ?? {};
  if (earlier && year >= earlier.firstYear && year <= lastYearOf(earlier)) return inYear(earlier, year);
  return (phase === "R" && projection?.selectBase) || (projection?.base ?? []);
}

const baseByYear =
  (part: Sex, year: number): Rule =>
  ({ descriptor, after, sex, row, cite }) => {
    const { earlier } = projectionIn(after, part) ?? {};
    if (!earlier || !descriptor.baseByYear) return undefined;
    const last = lastYearOf(earlier) + 1;
    const read = year < earlier.firstYear ? last : Math.min(year, last);
    const what = `the rate for ${sex} at age ${row} in ${read}${year > last ? ", the last year of its source" : ""}.`;
    return { what, source: cite(descriptor.baseByYear.rates, `${sex}_${read}`) };
  };

/** `part` is the sex whose base is followed, even within a unisex table. */
export function baseRate(phase: Phase, part: Sex, year: number = Infinity): Quantity {
  const base: Rule = (turn) => {
    const { descriptor, sex, row, cite, columnsIn } = turn;
    const { base, selectBase } = descriptor;
    const isSelect = phase === "R" && selectBase !== undefined;
    const name = isSelect ? "select base" : selectBase ? "aggregate base" : "base";
    const given = (isSelect ? selectBase : base) ?? [];
    const { original, firstAge = 0 } = columnsIn(given)[sex] ?? {};
    if (original && row >= firstAge) return converted(turn, original, row - firstAge, cite(given, sex));
    return { what: `the ${name} for ${sex} at age ${row}.`, source: cite(given, sex) };
  };
  return {
    symbol: "q0",
    valueIn: (table, sex, age) => baseIn(table, sex, phase, year)[age],
    rules: new Map([
      [readBase, base],
      [readBaseByYear, baseByYear(part, year)],
      [closeTail, (turn) => tail(turn, baseIn(turn.before, part, phase, year))],
      ...FACTOR_RULES,
    ]),
  };
}
