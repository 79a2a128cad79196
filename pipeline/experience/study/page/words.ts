// The words and figures of a study, for the terminal and the page. This file must load no plots.

import { count, several } from "../../../util/text.js";
import { EVENT_PLURALS } from "../../analysis/judging.js";
import type { Comparison, LeftOut, Ratio } from "../../analysis/types.js";
import type { StudyEvent } from "../../cells.js";
import type { RecordSummary } from "../records/types.js";
import type { Study } from "../study.js";

export function decimal(value: number, places: number = 1): string {
  const [whole = "", fraction] = value.toFixed(places).split(".");
  return count(Number(whole)) + (fraction === undefined ? "" : `.${fraction}`);
}

/** Cells that a user made may hold fractions of an event. */
export const events = (n: number): string => decimal(n, Number.isInteger(n) ? 0 : 1);

const eventsText = (n: number, event: StudyEvent): string => `${events(n)} ${n === 1 ? event : EVENT_PLURALS[event]}`;

export const ratioPercent = (ratio: number | null): string => (ratio === null ? "–" : `${decimal(100 * ratio)} %`);

export const interval = ({ low, high }: Ratio): string =>
  low === null || high === null ? "" : `${decimal(100 * low)}–${decimal(100 * high)}`;

export const periodOf = ({ years, span }: Study): string | undefined =>
  span
    ? `${span.start} to ${span.end}`
    : years && (years.from === years.to ? String(years.from) : `${years.from}–${years.to}`);

export const totalText = ({ total, event }: Study): string =>
  `${decimal(total.exposure)} years of exposure, ${eventsText(total.deaths, event)}`;

export const recordsText = ({ read, used, outside, skipped }: RecordSummary): string =>
  `${several(read, "record")}: ${count(used)} used, ${count(outside)} without exposure in these years, ${count(skipped)} skipped`;

export const reconciledLines = ({ reconciled, event }: RecordSummary): string[] =>
  reconciled
    ? [
        `The cells agree with a plain sum over the records: ${several(reconciled.days, "day")} and ${eventsText(reconciled.events, event)}${reconciled.withAmounts ? ", also by amount" : ""}.`,
      ]
    : [];

export const causeName = (cause: string): string => cause || "(none given)";

export const leftOutText = ({ reason, exposure, deaths }: LeftOut, event: StudyEvent): string =>
  `${decimal(exposure)} years and ${eventsText(deaths, event)}, because ${reason}`;

export const NO_TABLE: string = "No table was named. Add --table to compare with one; `tafelwerk list` shows them.";

const listed = (label: string, items: readonly string[]): string[] =>
  items.length > 0 ? [`${label}: ${items.join(", ")}.`] : [];

export function recordLines(records: RecordSummary): string[] {
  const { columns, causes, faults } = records;
  const read = columns.flatMap(({ header, field }) =>
    field ? (header === field ? header : `${header} (${field})`) : [],
  );
  return [
    ...listed("Columns read", read),
    ...listed(
      "Not read",
      columns.flatMap(({ header, field, isBy }) => (field || isBy ? [] : header)),
    ),
    ...listed(
      "Causes of exit, in all years",
      causes.map((each) => `${causeName(each.cause)} ${count(each.count)}${each.isEvent ? " (the event)" : ""}`),
    ),
    `${recordsText(records)}.`,
    ...faults.map((each) => `  ${count(each.count)} with ${each.fault}`),
    ...reconciledLines(records),
  ];
}

export function ratioRows(tables: readonly Comparison[], event: StudyEvent): string[][] {
  const ratio = (outcome?: Ratio): string =>
    outcome && outcome.low !== null
      ? `${ratioPercent(outcome.ratio)} (${interval(outcome)})`
      : ratioPercent(outcome?.ratio ?? null);
  const hasAmounts = tables.some(({ amounts }) => amounts);
  return [
    ["table", EVENT_PLURALS[event], "expected", "actual/expected (95 %)", hasAmounts ? "by amount" : ""],
    ...tables.map((each) => [
      each.table,
      events(each.deaths),
      decimal(each.expected),
      ratio(each),
      hasAmounts ? ratio(each.amounts) : "",
    ]),
  ];
}
