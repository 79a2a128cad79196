import { join } from "node:path";
import { study } from "../api/study.js";
import { EVENTS } from "../experience/analysis/judging.js";
import type { Comparison, Ratio } from "../experience/analysis/types.js";
import { STUDY_FILES } from "../experience/study/folder.js";
import {
  causeName,
  decimal,
  events,
  interval,
  leftOutText,
  NO_TABLE,
  periodOf,
  ratioPercent,
  recordsText,
  totalText,
} from "../experience/study/page/words.js";
import type { RecordSummary } from "../experience/study/records/types.js";
import type { Study } from "../experience/study/study.js";
import { InputError } from "../util/errors.js";
import { count } from "../util/text.js";
import type { StudyFlags } from "./options.js";
import { aligned, complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";

const listed = (label: string, items: readonly string[]): string[] =>
  items.length > 0 ? [`${label}: ${items.join(", ")}.`] : [];

function recordLines(records: RecordSummary): string[] {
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
  ];
}

function tableLines(tables: readonly Comparison[], { event }: Study): string[] {
  if (tables.length === 0) return [NO_TABLE];
  const ratio = (outcome?: Ratio): string =>
    outcome && outcome.low !== null
      ? `${ratioPercent(outcome.ratio)} (${interval(outcome)})`
      : ratioPercent(outcome?.ratio ?? null);
  const hasAmounts = tables.some(({ amounts }) => amounts);
  const rows = [
    ["table", EVENTS[event], "expected", "actual/expected (95 %)", hasAmounts ? "by amount" : ""],
    ...tables.map((each) => [
      each.table,
      events(each.deaths),
      decimal(each.expected),
      ratio(each),
      hasAmounts ? ratio(each.amounts) : "",
    ]),
  ];
  return [
    ...aligned(rows),
    ...tables.flatMap(({ table, leftOut }) =>
      leftOut.map((each) => `Left out for ${table}: ${leftOutText(each, event)}.`),
    ),
  ];
}

const summary = (result: Study, out: string): string[] => [
  ...(result.records ? recordLines(result.records) : []),
  ...result.notes.map((note) => `Note: ${note}`),
  `${periodOf(result) ?? "In all"}: ${totalText(result)}.`,
  "",
  ...tableLines(result.tables, result),
  ...result.answers.flatMap(({ asked, sentence }) => ["", asked, `  ${sentence}`]),
  "",
  `The breakdowns and plots: ${join(out, STUDY_FILES.report)}`,
];

export async function studyCommand(file: string, exposures: string | undefined, flags: StudyFlags): Promise<ExitCode> {
  if (exposures !== undefined && flags.exposures !== undefined)
    throw new InputError("--exposures", "a second file is given too. Keep one.");
  const { json, ...options } = flags;
  const result = await study(file, {
    ...options,
    exposures: exposures ?? flags.exposures,
    progress: progressLine(),
    onSkipped: (fault, lines) =>
      complain(`Skipped for ${fault}: first in line${lines.length > 1 ? "s" : ""} ${lines.join(", ")}.`),
  });
  warn(result.warnings);
  if (json) printJson(result);
  else print(...summary(result, flags.out));
  return 0;
}
