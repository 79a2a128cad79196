// The warnings that the mainframe files carry: for a derived table, a stand-in, and zeros that are no rates.
import type { DatasetSeries } from "../../../model/catalog.js";
import { tableStatus } from "../../../model/status.js";
import { wrappedToCards } from "./cards.js";

export interface TableStatusText {
  words: string[];
  note?: string;
}

const DERIVED: string = "The rates are derived from the published ones. They are not the official table.";
const ADJUSTED: string = "The rates are derived. The release's report says from what and how.";

/** Only the values for actives rest on their mortality, so the other files of a BU table are no stand-ins. */
export function statusTextOf({ table, kind }: DatasetSeries): TableStatusText {
  const { words, reason } = tableStatus({ ...table, actives: kind === "actives" ? table.actives : undefined });
  const derived = table.origin === "own" ? ADJUSTED : DERIVED;
  const notes = [...(reason ? [`STAND-IN: ${reason}`] : []), ...(table.derived ? [`DERIVED: ${derived}`] : [])];
  return { words, note: notes.join(" ") || undefined };
}

/** The note as the lines of a comment. */
export const noteLines = (series: DatasetSeries): string[] => wrappedToCards(statusTextOf(series).note ?? "", 60);

/** A file by year of birth has a record for each age, even for one that was reached before the table's first year. */
function zerosText({ table: { baseYear }, kind, keys }: DatasetSeries): string {
  if (keys[0]?.cohort === undefined) return "";
  const where = `ZEROS: Where year of birth + age is less than ${baseYear}, the base year,`;
  return kind === "rates"
    ? `${where} q = 0 is no rate, but marks that the table has none. Do not price with these records.`
    : `${where} the numbers rest on q = 0, which is no rate. Nobody dies there, so annuities are too high. Do not price with these records. From ${baseYear} on, ratios within one year of birth are right.`;
}

/** All that a reader of the records must be warned of, as the lines of a comment. */
export const warningLines = (series: DatasetSeries): string[] => [
  ...noteLines(series),
  ...wrappedToCards(zerosText(series), 60),
];
