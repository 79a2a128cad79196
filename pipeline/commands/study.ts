import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { study } from "../api/study.js";
import { verdictLine } from "../experience/analysis/worst.js";
import { STUDY_FILES } from "../experience/study/folder.js";
import { leftOutText, NO_TABLE, periodOf, ratioRows, recordLines, totalText } from "../experience/study/page/words.js";
import type { Study } from "../experience/study/study.js";
import { InputError } from "../util/errors.js";
import type { StudyFlags } from "./options.js";
import { aligned, complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";

function tableLines({ tables, event }: Study): string[] {
  if (tables.length === 0) return [NO_TABLE];
  return [
    ...aligned(ratioRows(tables, event)),
    ...tables.flatMap(({ table, leftOut }) =>
      leftOut.map((each) => `Left out for ${table}: ${leftOutText(each, event)}.`),
    ),
  ];
}

const summary = (result: Study, out: string): string[] => [
  ...(result.verdict ? [verdictLine(result.answers), ""] : []),
  ...(result.records ? recordLines(result.records) : []),
  ...result.notes.map((note) => `Note: ${note}`),
  `${periodOf(result) ?? "In all"}: ${totalText(result)}.`,
  "",
  ...tableLines(result),
  ...result.answers.flatMap(({ asked, sentence }) => ["", asked, `  ${sentence}`]),
  "",
  `The breakdowns and plots: ${join(out, STUDY_FILES.report)}`,
];

export async function studyCommand(file: string, exposures: string | undefined, flags: StudyFlags): Promise<ExitCode> {
  if (exposures !== undefined && flags.exposures !== undefined)
    throw new InputError("--exposures", "a second file is given too. Keep one.");
  // Without this flag V8 lets its garbage grow to four times what it keeps.
  setFlagsFromString("--heap-growing-percent=50");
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
