// The tables that the reserves rest on, and how far each is a publication's.

import { format } from "../../actuarial/fixed.js";
import { originOf } from "../../inputs/store/open.js";
import { tableStatus } from "../../model/status.js";
import { bullets, type HtmlContent, table } from "../../pages/html.js";
import { countIn, percentIn } from "../../pages/language.js";
import { type ElasticBlock, shortTable, wrapped } from "../../pages/signed-page.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { termIn } from "../../pages/words/terms.js";
import { previousIn, type ReserveBasis, tablesOf } from "../../pricing/reference.js";
import type { FinishedRun } from "./sink.js";

const { valuation: words, release } = WORDS;
const PERCENT_WIDTHS: number[] = [16, 14, 17, 14, 29, 10];
/** A line of the printed page has about this many characters for each percent of its width. */
const CHARACTERS: number = 1.15;

const statusIn = ({ plan, language }: FinishedRun, id: string): string =>
  tableStatus(plan.store.table(id))
    .words.map((word) => termIn(language, word))
    .join(", ");

function referenceIn(run: FinishedRun, { table, towards, basis, interest }: ReserveBasis): string {
  const { language } = run;
  const named = (id: string): string => `${id} (${statusIn(run, id)})`;
  const weight = towards && `, ${percentIn(language, format(100n * towards.weight, 0))} → ${named(towards.table)}`;
  const terms = [basis && words[basis][language], interest && percentIn(language, interest)];
  return [named(table) + (weight ?? ""), ...terms].filter(Boolean).join(", ");
}

function basisTable(run: FinishedRun): { heads: string[]; rows: string[][] } {
  const { bases, language } = run;
  const heads = [release.table, release.status, words.basis, release.interest, words.reference, words.contracts];
  return {
    heads: heads.map((head) => head[language] + (head === words.contracts ? "#" : "")),
    rows: bases.map(({ table, basis, interest, reference, contracts }) => [
      table,
      statusIn(run, table),
      basis ? words[basis][language] : "",
      percentIn(language, interest),
      reference ? referenceIn(run, reference) : words.noReference[language],
      countIn(language, contracts),
    ]),
  };
}

export function shortBases(run: FinishedRun): ElasticBlock {
  const { heads, rows } = basisTable(run);
  return shortTable({
    heads,
    percentWidths: PERCENT_WIDTHS,
    rows: rows.map((row) => row.map((cell, c) => wrapped(cell, CHARACTERS * (PERCENT_WIDTHS[c] ?? 0)))),
    later: words.allBases[run.language],
    language: run.language,
  });
}

/** Every table that a figure rests on, with the references of this year and the last. */
function usedTables({ bases, plan: { store } }: FinishedRun): string[] {
  const ids = bases.flatMap(({ table, reference }) => [
    table,
    ...tablesOf(reference),
    ...tablesOf(reference && previousIn(store, reference)),
  ]);
  return [...new Set(ids)];
}

export const standIns = (run: FinishedRun): string[] =>
  usedTables(run).flatMap((id) => {
    const { reason } = tableStatus(run.plan.store.table(id));
    return reason ? `${id}: ${recordedIn(run.language, reason)}` : [];
  });

export function allBases(run: FinishedRun): HtmlContent {
  const { plan, language } = run;
  const { heads, rows } = basisTable(run);
  const described = usedTables(run).map((id) => {
    const { title, notes } = plan.store.table(id);
    return [`${id}: ${title} (${statusIn(run, id)}).`, ...notes.map((note) => recordedIn(language, note))].join(" ");
  });
  const { reference } = plan.setting;
  const previous = reference && previousIn(plan.store, reference);
  const byYear = originOf(plan.store).interpolation === "trends" ? words.byTrends : words.byRates;
  return [
    table(heads, rows, PERCENT_WIDTHS),
    bullets([
      ...described,
      ...(typeof previous === "object" ? [`${words.previousReference[language]}: ${referenceIn(run, previous)}.`] : []),
      ...(usedTables(run).some((id) => /^dav2004r-b1?\d$/.test(id)) ? [byYear[language]] : []),
    ]),
  ];
}
