// A study's report.html: the answers first, then what they rest on.

import { swatch } from "../../../pages/figure.js";
import {
  box,
  bullets,
  type HtmlContent,
  html,
  type Markup,
  quiet,
  section,
  type Tone,
  table,
} from "../../../pages/html.js";
import { titledPage } from "../../../pages/page.js";
import { count, several } from "../../../util/text.js";
import type { Answer, Comparison, StudyVerdict } from "../../analysis/types.js";
import { verdictLine } from "../../analysis/worst.js";
import type { AtAge } from "../rates-by-age.js";
import type { LineRange, RecordSummary } from "../records/types.js";
import type { Study } from "../study.js";
import { countsByAgeAndSex, ratiosByAgeAndSex } from "./ages.js";
import { fileTable } from "./files.js";
import { BY_AMOUNT, BY_COUNT, intervalTable } from "./intervals.js";
import { ratePlots } from "./rates.js";
import {
  causeName,
  decimal,
  leftOutText,
  NO_TABLE,
  periodOf,
  reconciledLines,
  recordsText,
  totalText,
} from "./words.js";

const QUALITY: string = "The data";

const VERDICTS: Record<StudyVerdict, [tone: Tone | "quiet", words: string]> = {
  holds: ["good", "Holds"],
  safe: ["good", "Differs, on the safe side"],
  unsafe: ["bad", "Differs, on the unsafe side"],
  differs: ["fair", "Differs"],
  open: ["fair", "Not proved"],
  thin: ["quiet", "Too thin to tell"],
  lacking: ["quiet", "Cannot be told"],
};

const COUNTING: string[] = [
  "The days of entry and of exit both count. A day is 1/365 or 1/366 of its calendar year. Observation is cut to the study's years, and an event outside them is none.",
  "Age is completed years. An anniversary of 29 February falls on 1 March in other years. An event belongs to the cell of its day.",
  "Duration is 0 before the annuity or the disability starts, then its year 1 to 5, then 6 for all later years.",
];

const COMPARING: string[] = [
  "Expected = Σ exposure · −ln(1 − q), with the delivered rate q. A generation table gives that of the life's own cohort: τqA in deferral or without a duration, and else τqR times the selection factor.",
  "Exposure that a table cannot answer is left out of both the actual and the expected.",
  "The 95 % interval is the exact Poisson one by counts, and a normal approximation by amounts. Each holds for its own row: among twenty rows, one is expected to miss 100 % by chance.",
  "The intervals take each record for a life of its own. Where people hold several contracts, they are too narrow.",
];

/** The method in brief, so that the page can be filed without the manual. */
const method = ({ records, tables }: Study): HtmlContent =>
  bullets([
    ...(records ? COUNTING : []),
    ...(tables.length > 0 ? COMPARING : []),
    "A raw rate is 1 − exp(−events/exposure). An age without an event has no point on the logarithmic scale.",
    "The manual's page study-methods.md has the formulas. A study is an estimate in floating point, and no second implementation recomputes it as it does a release.",
  ]);

function answerBox({ question, asked, verdict, sentence }: Answer): Markup {
  const [tone, usual] = VERDICTS[verdict];
  // For a margin, "holds" proves that some of it is left, not all.
  const words = question === "margin" && verdict === "holds" ? "Still on the safe side" : usual;
  return box(tone, html`<p><b>${asked}</b> <b class="${tone}">${words}</b></p>`, sentence);
}

/** The reservations stand above the answers, so that a reader learns first what the answers leave out. */
function reservations({ records, warnings, tables }: Study): HtmlContent {
  const partial = tables.filter(({ leftOut }) => leftOut.length > 0).map(({ table }) => table);
  const sentences = [
    records && records.skipped > 0 && `Skipped as impossible: ${several(records.skipped, "row")}; see “${QUALITY}”.`,
    warnings.length > 0 && `Mind ${several(warnings.length, "warning")} under “${QUALITY}”.`,
    partial.length > 0 && `Some exposure is left out for ${partial.join(", ")}; each table's section says how much.`,
  ].filter(Boolean);
  return sentences.length > 0 && box("fair", html`<b>Reservations</b>`, sentences.join(" "));
}

function overview({ tables, event }: Study): HtmlContent {
  const groups = tables.map((each) => ({ ...each, label: each.table }));
  const legend = [
    swatch(BY_COUNT, "by count"),
    tables.some(({ amounts }) => amounts) && swatch(BY_AMOUNT, "by amount"),
  ];
  return [
    intervalTable("Table", groups, event),
    html`<div class="legend">${legend}<span class="quiet">Each plot has its own scale. A hollow point lies beyond it, and a line ends at its edge.</span></div>\n`,
  ];
}

function tableSection({ table, title, event, leftOut, breakdowns }: Comparison, ages: readonly AtAge[]): Markup {
  return section(
    `Against ${table}: ${title}`,
    bullets(leftOut.map((each) => `Left out: ${leftOutText(each, event)}.`)),
    ratePlots(ages),
    breakdowns.map((each) => [
      intervalTable(each.title, each.groups, event),
      each.by === "age" && ratiosByAgeAndSex(ages, event),
    ]),
  );
}

const headed = (title: string, content: HtmlContent): HtmlContent => content && html`<h3>${title}</h3>\n${content}`;

const MOST_RANGES: number = 200;

function linesText(ranges: readonly LineRange[]): string {
  const shown = ranges.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? first : `${first}–${last}`));
  return shown.join(", ") + (ranges.length > MOST_RANGES ? ", … These are the first; study.json has all." : "");
}

function recordTables(records: RecordSummary): HtmlContent {
  const { faults, causes, columns, bySex } = records;
  const sexes = table(
    ["Sex", "Days#", "Exposure#", "Events#"],
    bySex.map(({ sex, days, exposure, events }) => [sex, count(days), decimal(exposure), count(events)]),
  );
  const skipped = table(
    ["Fault", "Rows#", "Lines"],
    faults.map((each) => [each.fault, count(each.count), linesText(each.lines ?? [])]),
  );
  const exits = table(
    ["Cause", "Is the event", "Records#"],
    causes.map((each) => [causeName(each.cause), each.isEvent ? "yes" : "no", count(each.count)]),
  );
  const read = table(
    ["Column", "Read as"],
    columns.map(({ header, field, isBy }) => [
      header,
      [field, isBy && "a breakdown"].filter(Boolean).join(" and ") || html`<span class="quiet">not read</span>`,
    ]),
  );
  return html`<p>${[`${recordsText(records)}.`, ...reconciledLines(records)].join(" ")}</p>
${headed("Skipped rows", faults.length > 0 && skipped)}
<div class="beside"><div>${headed("Exposure", sexes)}${headed("Causes of exit, in all years", causes.length > 0 && exits)}</div>
<div>${headed("Columns", read)}</div></div>\n`;
}

/** How the file was read, and what was not counted. */
const quality = ({ inputs = [], records, warnings, notes }: Study): HtmlContent => [
  fileTable(inputs),
  records ? recordTables(records) : html`<p>The file held cells that were counted already. No record was checked.</p>`,
  headed("Warnings", bullets(warnings)),
  headed("Notes", bullets(notes)),
];

/** `agesOf` gives the figures by sex and age: those that a table answers, or all of them. */
export function studyReport(study: Study, agesOf: (table?: string) => readonly AtAge[]): string {
  const { tool, records, tables, answers } = study;
  const title = ["Experience study", periodOf(study)].filter(Boolean).join(" ");
  return titledPage(
    title,
    [
      ["Observed", totalText(study)],
      ["Source", records ? recordsText(records) : "cells that were counted already"],
      ["Made with", `${tool.name} ${tool.version}`],
    ],
    study.verdict && box(VERDICTS[study.verdict][0], html`<b>In brief</b>`, verdictLine(answers)),
    reservations(study),
    answers.length > 0 && section("The answers", answers.map(answerBox)),
    tables.length > 0
      ? section("Actual over expected", overview(study))
      : section("Raw rates", quiet(NO_TABLE), ratePlots(agesOf())),
    tables.map((each) => tableSection(each, agesOf(each.table))),
    section(QUALITY, quality(study)),
    section("Method", method(study)),
    section("Exposure by age and sex", countsByAgeAndSex(agesOf(), study.event)),
  );
}
