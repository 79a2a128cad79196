import { OLDEST_ENTRY, shiftedRates } from "../../actuarial/age-shift.js";
import { annuitiesDue, discount, selectRate } from "../../actuarial/commutation.js";
import type { Disability } from "../../actuarial/disability.js";
import { div, type Fixed, fixed, format, mix, ONE } from "../../actuarial/fixed.js";
import { type ByAge, dampingWeight, improvement } from "../../actuarial/projection.js";
import { byAge } from "../../model/dataset.js";
import { interestRate } from "../../model/limits.js";
import type { Sex, TableInfo } from "../../model/manifest.js";
import { disabilityIn, factorsIn, grundtafelIn, ratesIn, type Store, shiftIn } from "../../model/store.js";
import { type Axes, curves, type PlotCurve } from "../../pages/figure.js";
import { type HtmlContent, html } from "../../pages/html.js";
import { type Language, numberIn } from "../../pages/language.js";
import { PLOT_WORDS } from "../../pages/words/plots.js";
import { at, cached, clamp, range } from "../../util/lists.js";

const toNumber = (value: Fixed): number => Number(format(value, 12));
const percent = (value: Fixed): number => toNumber(100n * value);
const pointsOf = (values: ByAge, from: number = 0, to: number = Infinity): PlotCurve["points"] =>
  values.flatMap((value, x): PlotCurve["points"] => (x >= from && x <= to ? [[x, toNumber(value)]] : []));
const sexName = (sex: Sex, language: Language): string => PLOT_WORDS[sex][language];
const curvesBySex = (
  sexes: readonly Sex[],
  language: Language,
  points: (sex: Sex) => PlotCurve["points"],
): PlotCurve[] => sexes.map((sex) => ({ name: sexName(sex, language), points: points(sex) }));
const rateAxes = (language: Language): Axes => ({ x: PLOT_WORDS.age[language], y: "q", log: true, language });

function cohortCurves(store: Store, { id, cohorts, sexes }: TableInfo, language: Language): HtmlContent {
  const points = (sex: Sex, cohort?: number): PlotCurve["points"] => pointsOf(ratesIn(store, id, sex, cohort));
  if (!cohorts) return curves(PLOT_WORDS.rates[language], rateAxes(language), curvesBySex(sexes, language, points));
  const shown = [...new Set([0, 1, 2, 3].map((n) => Math.round(cohorts.from + ((cohorts.to - cohorts.from) * n) / 3)))];
  const born = (sex: Sex): PlotCurve[] =>
    shown.map((year) => ({ name: PLOT_WORDS.born[language](year), points: points(sex, year) }));
  return sexes.map((sex) =>
    curves(PLOT_WORDS.cohorts[language](sexName(sex, language)), rateAxes(language), born(sex)),
  );
}

function selection(
  store: Store,
  { id, cohorts, sexes, select, baseYear = 0 }: TableInfo,
  language: Language,
): HtmlContent {
  if (!select) return false;
  const sex = at(sexes, 0);
  const cohort = cohorts && clamp(1965, cohorts);
  const start = Math.max(65, baseYear - (cohort ?? baseYear));
  const qR = ratesIn(store, id, sex, cohort, "R");
  const factors = factorsIn(store, id, sex);
  const selected = qR.map((q, x) => selectRate(q, factors, x - start));
  return curves(
    PLOT_WORDS.selection[language](sexName(sex, language) + (cohort ? `, ${PLOT_WORDS.born[language](cohort)}` : "")),
    rateAxes(language),
    [
      { name: "τqA", points: pointsOf(ratesIn(store, id, sex, cohort), start - 10, start + 15) },
      { name: "τqR", points: pointsOf(qR, start - 10, start + 15) },
      { name: PLOT_WORDS.selectedFrom[language](start), points: pointsOf(selected, start, start + 15), dashed: true },
    ],
  );
}

function trends(
  store: Store,
  { id, trend, sexes, firstAge, baseYear = 0 }: TableInfo,
  language: Language,
): HtmlContent {
  if (!trend) return false;
  const dataset = store.read({ table: id, kind: "trend" });
  const inPercent = (F: Fixed): Fixed => 100n * improvement(F);
  const byAgeOf = (column: string): PlotCurve["points"] =>
    pointsOf(byAge(dataset, column).slice(0, -1).map(inPercent), firstAge);
  const axes = { x: PLOT_WORDS.age[language], y: PLOT_WORDS.fall[language], zero: true, language };
  const starts = sexes.map(
    (sex, colour): PlotCurve => ({ name: sexName(sex, language), colour, points: byAgeOf(sex) }),
  );
  if (!trend.damping) return curves(PLOT_WORDS.undamped[language], axes, starts);
  const targets = sexes.map(
    (sex, colour): PlotCurve => ({
      name: PLOT_WORDS.target[language](sexName(sex, language)),
      colour,
      dashed: true,
      points: byAgeOf(`target_${sex}`),
    }),
  );
  const damping = { ...trend.damping, floor: fixed(trend.damping.floor ?? "0") };
  const age = clamp(65, { from: firstAge, to: byAge(dataset, at(sexes, 0)).length - 2 });
  const trendAt = (column: string): Fixed => at(byAge(dataset, column), age);
  const inYear = (sex: Sex, year: number): number =>
    percent(improvement(mix(trendAt(sex), trendAt(`target_${sex}`), dampingWeight(damping, year))));
  const years = range(baseYear, Math.max(baseYear, damping.from + damping.t2) + 5);
  return [
    curves(PLOT_WORDS.startAndTarget[language], axes, [...starts, ...targets]),
    curves(
      PLOT_WORDS.damping[language](age, damping.t1, damping.t2),
      { ...axes, x: PLOT_WORDS.calendarYear[language] },
      sexes.map((sex) => ({ name: sexName(sex, language), points: years.map((year) => [year, inYear(sex, year)]) })),
    ),
  ];
}

function ageShifts(
  store: Store,
  { id, ageShift, cohorts, sexes, firstAge, baseYear = 0 }: TableInfo,
  language: Language,
): HtmlContent {
  if (!ageShift) return false;
  const years = range(ageShift.cohorts.from, ageShift.cohorts.to);
  const interest = ageShift.recipe?.interest ?? "2.75";
  const start = ageShift.recipe?.window.from ?? baseYear + 5;
  const v = discount(interestRate(interest));
  const errors = (sex: Sex): PlotCurve["points"] => {
    const byShift = new Map<number, Fixed[]>();
    const shifted = (shift: number): Fixed[] =>
      cached(byShift, shift, () => annuitiesDue(shiftedRates(grundtafelIn(store, id, sex), shift, firstAge), v));
    return years.flatMap((cohort): PlotCurve["points"] => {
      const age = start - cohort;
      if (!cohorts || clamp(cohort, cohorts) !== cohort || age < firstAge || age > OLDEST_ENTRY) return [];
      const [exact] = annuitiesDue(ratesIn(store, id, sex, cohort).slice(age), v);
      const approximate = shifted(shiftIn(store, id, sex, cohort))[age];
      return exact && approximate ? [[cohort, percent(div(approximate, exact) - ONE)]] : [];
    });
  };
  return [
    curves(
      PLOT_WORDS.ageShifts[language],
      { x: PLOT_WORDS.birthYear[language], y: PLOT_WORDS.shiftInYears[language], zero: true, steps: true, language },
      sexes.map((sex) => ({
        name: sexName(sex, language),
        points: years.map((cohort) => [cohort, shiftIn(store, id, sex, cohort)]),
      })),
    ),
    cohorts !== undefined &&
      curves(
        PLOT_WORDS.shiftError[language](start, numberIn(language, interest)),
        { x: PLOT_WORDS.birthYear[language], y: PLOT_WORDS.excess[language], zero: true, language },
        curvesBySex(sexes, language, errors),
      ),
  ];
}

function disability(store: Store, { id, sexes, firstAge }: TableInfo, language: Language): HtmlContent {
  const perMille = (rates: ByAge, from: number): PlotCurve["points"] =>
    pointsOf(
      rates.filter((q) => q < ONE).map((q) => div(q, ONE / 1000n)),
      from,
    );
  const known = new Map<Sex, Disability>();
  const ratesOf = (sex: Sex): Disability => cached(known, sex, () => disabilityIn(store, id, sex));
  const incidence = curvesBySex(sexes, language, (sex) => perMille(ratesOf(sex).incidence, firstAge));
  const select = (sex: Sex, part: "mortality" | "reactivation"): PlotCurve[] =>
    ratesOf(sex)[part].map((rates, k, all) => ({
      name: PLOT_WORDS.year[language](`${k + 1}${k === all.length - 1 ? "+" : ""}`),
      points: perMille(rates, firstAge + k),
    }));
  const axes = { x: PLOT_WORDS.attainedAge[language], y: PLOT_WORDS.perMille[language], zero: true, language };
  return [
    curves(
      PLOT_WORDS.incidence[language],
      { x: PLOT_WORDS.age[language], y: PLOT_WORDS.incidencePerMille[language], log: true, language },
      incidence,
    ),
    sexes.map((sex) =>
      curves(PLOT_WORDS.disabledMortality[language](sexName(sex, language)), axes, select(sex, "mortality")),
    ),
    sexes.map((sex) =>
      curves(PLOT_WORDS.reactivation[language](sexName(sex, language)), axes, select(sex, "reactivation")),
    ),
  ];
}

/** A table's plots, drawn from its delivered files. They are markup as plain text, which can leave a thread. */
export function plotsOf(store: Store, table: TableInfo, language: Language): string {
  const kinds = table.disability ? [disability] : [cohortCurves, selection, trends, ageShifts];
  return html`${kinds.map((draw) => draw(store, table, language))}`.text;
}
