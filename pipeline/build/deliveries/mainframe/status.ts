// The warning that the mainframe files carry for a derived table or a stand-in.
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
