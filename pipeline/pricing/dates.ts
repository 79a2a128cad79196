import { type Day, daysIn } from "../readers/formats/dates.js";

/** Destatis 2003/2005, section 3: the nearest birthday, six full months rounding up. Below 0 before the birth. */
export function actuarialAge(birth: Day, date: Day): number {
  // A month that lacks the day of birth is complete on its last day.
  const isComplete = date.day >= Math.min(birth.day, daysIn(date.year, date.month));
  const months = 12 * (date.year - birth.year) + date.month - birth.month - (isComplete ? 0 : 1);
  return months < 0 ? -1 : Math.floor((months + 6) / 12);
}

export const isBefore = (a: Day, b: Day): boolean => (a.year - b.year || a.month - b.month || a.day - b.day) < 0;

/** The end of a month's last day is the start of the next month: a cover up to 30 June ends on 1 July. */
export function asFirstOfMonth({ year, month, day }: Day): Day {
  if (day < daysIn(year, month)) return { year, month, day };
  return month === 12 ? { year: year + 1, month: 1, day: 1 } : { year, month: month + 1, day: 1 };
}
