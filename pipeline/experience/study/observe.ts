// The cells of a study, whichever kind of file they come from.

import { InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { findHeader } from "../cell-files/open.js";
import { holdsCells, readCells } from "../cell-files/read.js";
import { calendarYearsOf, type Experience } from "../cells.js";
import type { StudyOptions } from "../options.js";
import { countRecords } from "./records/count.js";
import { holdsBirths } from "./records/source.js";
import type { ObservedDays, RecordSummary, Years } from "./records/types.js";

interface ObservedCells {
  experience: Experience;
  years?: Years;
  records?: RecordSummary;
}

function yearsIn({ cells }: Experience): Years | undefined {
  const years = calendarYearsOf(cells);
  return years.length > 0 ? { from: Math.min(...years), to: Math.max(...years) } : undefined;
}

/** An option that would change nothing is refused, so that nobody believes that it did. */
export function refuseStray(given: Record<string, unknown>, problem: string): void {
  const [key] = Object.entries(given).find(([, value]) => value) ?? [];
  if (key) throw new InputError(optionName(key), problem);
}

/** Records may have heads or a title like those of cells. In a workbook, only the sheet that has them is looked at. */
async function onlySeemsCells(file: string, options: StudyOptions & { years?: Years }): Promise<boolean> {
  if (options.exposures !== undefined) return false;
  const sheet = (await findHeader(file, options))?.stream.sheet;
  return holdsBirths(file, { ...options, sheet, progress: undefined });
}

export async function observe(
  file: string,
  years: Years | undefined,
  days: ObservedDays | undefined,
  options: StudyOptions,
): Promise<ObservedCells> {
  const { sex, causes, dateOrder, skipBadRows, start } = options;
  const shared = { ...options, years };
  if ((await holdsCells(file, shared)) && !(await onlySeemsCells(file, shared))) {
    refuseStray(
      { causes: causes?.length, dateOrder, skipBadRows, start },
      `this is for policy records, and ${file} holds cells. Leave it out.`,
    );
    const experience = await readCells(file, shared);
    return { experience, years: yearsIn(experience) ?? years };
  }
  refuseStray({ sex }, `this is for cells, and ${file} holds policy records. Leave it out.`);
  const progress = (records: number): void => options.progress?.("records", records, 0);
  const { experience, records, firstLines } = await countRecords(file, { ...shared, days, progress });
  for (const { fault, lines } of firstLines) options.onSkipped?.(fault, lines);
  return { experience, records, years: records.years };
}
