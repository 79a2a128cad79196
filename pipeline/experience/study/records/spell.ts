// The days on which a policy is exposed to the event. The first and the last both count.
import type { NumberedDay } from "./calendar.js";
import type { PolicyRecord } from "./policy.js";
import type { ObservedDays, RecordSummary } from "./types.js";

export interface Spell {
  first: NumberedDay;
  /** A spell that has not ended has no last day. */
  last: NumberedDay | undefined;
  endsInEvent: boolean;
  /** The day from which the duration runs. */
  origin: NumberedDay | undefined;
}

/**
 * The day of a disability counts for the active, whose event it is, and for the disabled, who may die on it.
 * A record holds one disability: a reactivated life is active again only in a record of its own.
 */
export function spellOf(
  { entry, exit, isEvent, start }: PolicyRecord,
  lives: RecordSummary["lives"],
): Spell | undefined {
  if (lives === "all") return { first: entry, last: exit, endsInEvent: isEvent, origin: start };
  const isDisabledAtEntry = start !== undefined && start.number < entry.number;
  if (lives === "disabled")
    return start && { first: isDisabledAtEntry ? entry : start, last: exit, endsInEvent: isEvent, origin: start };
  if (isDisabledAtEntry) return undefined;
  // Actives have no duration: a 0 for those who become disabled later would sort the lives by their outcome.
  return { first: entry, last: start ?? exit, endsInEvent: start !== undefined || isEvent, origin: undefined };
}

export const touches = ({ first, last }: Spell, { start, end }: ObservedDays): boolean =>
  first.number <= end.number && (!last || last.number >= start.number);
