/** Orders by code unit, which no locale changes. */
export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** 6379 as "6,379", whatever the locale. */
export const count = (n: number): string => String(n).replace(/\B(?=(\d{3})+$)/g, ",");

export const several = (n: number, noun: string): string => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

/** The first `shown` items, and how many are left out: "a, b and 3 more". */
export const firstAndMore = (items: readonly string[], shown: number): string =>
  items.slice(0, shown).join(", ") + (items.length > shown ? ` and ${items.length - shown} more` : "");
