// A few figures of each table that a signer can look up by hand, each with its file, column and age.

import { pathOf, seriesOf } from "../../model/catalog.js";
import { cellText, type Dataset, type DatasetKey, unitsOf } from "../../model/dataset.js";
import type { Kind } from "../../model/kinds/all.js";
import type { TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { claim, type HtmlContent, html, type Markup, table } from "../../pages/html.js";
import { type Language, numberIn } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { termIn } from "../../pages/words/terms.js";
import { at, clamp } from "../../util/lists.js";
import { fileLink } from "./links.js";

const COHORT: number = 1965;
const END_AGE: number = 65;

/** For each kind of dataset, the ages that are shown, and the name of each column that is shown. */
const SHOWN: Partial<Record<Kind, { ages: number[]; names: Record<string, keyof typeof WORDS.figures> }>> = {
  rates: { ages: [40, 65, 85], names: { q: "q", qA: "qA", qR: "qR" } },
  commutation: { ages: [65], names: { annuity_due: "annuity" } },
  "commutation-select": { ages: [65], names: { annuity_due_select: "selectAnnuity" } },
  incidence: { ages: [30, 45, 60], names: { i: "incidence" } },
  "disabled-mortality": { ages: [30, 45, 60], names: { year1: "disabledMortality" } },
  reactivation: { ages: [30, 45, 60], names: { year1: "reactivation" } },
  actives: { ages: [40], names: { disabled_annuity: "disabledAnnuity", net_premium: "netPremium" } },
};

const nearest = (wanted: number, choices: readonly number[]): number =>
  choices.reduce((best, n) => (Math.abs(n - wanted) < Math.abs(best - wanted) ? n : best), at(choices, 0));

const labelOf = (name: string, { sex, cohort, endAge, interest }: DatasetKey, language: Language): HtmlContent => [
  name,
  sex && html`, ${claim("part", termIn(language, sex))}`,
  cohort !== undefined && html`, ${WORDS.release.born[language]} ${claim("part", cohort)}`,
  endAge !== undefined && html`, ${WORDS.release.toAge[language]} ${claim("part", endAge)}`,
  interest !== undefined && html`, ${WORDS.release.at[language]} ${claim("part", numberIn(language, interest))}\u00a0%`,
];

function rowsOf(info: TableInfo, dataset: Dataset, language: Language): { cells: HtmlContent[]; command: string }[] {
  const { key, columns } = dataset;
  const { ages: wanted = [], names = {} } = SHOWN[key.kind] ?? {};
  const path = pathOf(info, key);
  const all = unitsOf(dataset, "age");
  // A cohort has no rates before the base year.
  const firstAge = key.cohort === undefined ? 0 : (info.baseYear ?? 0) - key.cohort;
  const ages = new Set(wanted.map((age) => nearest(Math.max(age, firstAge), all)));
  return columns.flatMap(({ name }, c) => {
    const label = names[name];
    if (!label) return [];
    const figures = [...ages].map(
      (age) =>
        html`<div>${claim("age", age)}: ${claim("figure", numberIn(language, cellText(dataset, all.indexOf(age), c) ?? ""))}</div>`,
    );
    const what = labelOf(WORDS.figures[label][language], key, language);
    return {
      cells: [what, fileLink(path, claim("file", path)), claim("column", name), figures],
      command: `tafelwerk explain ${path} --age ${at([...ages], 0)} --column ${name}`,
    };
  });
}

export function keyFigures(store: Store, info: TableInfo, language: Language): Markup {
  const cohort = info.cohorts && clamp(COHORT, info.cohorts);
  const endAge = info.actives && nearest(END_AGE, info.actives.endAges);
  const rows = seriesOf(info)
    .flatMap(({ kind, keys }) => (SHOWN[kind] ? keys : []))
    .filter((key) => key.cohort === cohort && (key.endAge ?? endAge) === endAge)
    .flatMap((key) => rowsOf(info, store.read(key), language));
  const { keyFigure, file, column, ageValueHead } = WORDS.release;
  const figures = table(
    [keyFigure, file, column, ageValueHead].map((head) => head[language]),
    rows.map(({ cells }) => cells),
    [26, 36, 15, 23],
  );
  return html`${figures}${rows[0] && html`<p>${WORDS.chapters.trace[language]} <code>${rows[0].command}</code></p>`}`;
}
