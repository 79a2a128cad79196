// The words and figures that the terminal and the page share. This file must load no plots.

import { count, several } from "../../../util/text.js";
import { EVENTS } from "../../analysis/judging.js";
import type { LeftOut, Ratio } from "../../analysis/types.js";
import type { StudyEvent } from "../../cells.js";
import type { RecordSummary } from "../records/types.js";
import type { Study } from "../study.js";

export function decimal(value: number, places: number = 1): string {
  const [whole = "", fraction] = value.toFixed(places).split(".");
  return count(Number(whole)) + (fraction === undefined ? "" : `.${fraction}`);
}

/** Cells that a user made may hold fractions of an event. */
export const events = (n: number): string => decimal(n, Number.isInteger(n) ? 0 : 1);

const eventsText = (n: number, event: StudyEvent): string => `${events(n)} ${n === 1 ? event : EVENTS[event]}`;

export const ratioPercent = (ratio: number | null): string => (ratio === null ? "–" : `${decimal(100 * ratio)} %`);

export const interval = ({ low, high }: Ratio): string =>
  low === null || high === null ? "" : `${decimal(100 * low)}–${decimal(100 * high)}`;

export const periodOf = ({ years }: Study): string | undefined =>
  years && (years.from === years.to ? String(years.from) : `${years.from}–${years.to}`);

export const totalText = ({ total, event }: Study): string =>
  `${decimal(total.exposure)} years of exposure, ${eventsText(total.deaths, event)}`;

export const recordsText = ({ read, used, outside, skipped }: RecordSummary): string =>
  `${several(read, "record")}: ${count(used)} used, ${count(outside)} without exposure in these years, ${count(skipped)} skipped`;

export const causeName = (cause: string): string => cause || "(none given)";

export const leftOutText = ({ reason, exposure, deaths }: LeftOut, event: StudyEvent): string =>
  `${decimal(exposure)} years and ${eventsText(deaths, event)}, because ${reason}`;

export const NO_TABLE: string = "No table was named. Add --table to compare with one; `tafelwerk list` shows them.";
