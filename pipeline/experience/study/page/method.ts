// The method in brief, so that the page can be filed without the manual.

import { bullets, type HtmlContent } from "../../../pages/html.js";
import type { Study } from "../study.js";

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

export const method = ({ records, tables }: Study): HtmlContent =>
  bullets([
    ...(records ? COUNTING : []),
    ...(tables.length > 0 ? COMPARING : []),
    "A raw rate is 1 − exp(−events/exposure). An age without an event has no point on the logarithmic scale.",
    "The manual's page study-methods.md has the formulas. A study is an estimate in floating point, and no second implementation recomputes it as it does a release.",
  ]);
