// Actual against expected for one table: in total, and along each dimension that the cells have.
import type { Store } from "../../model/store.js";
import { at, cached } from "../../util/lists.js";
import { type Experience, SEX_ORDER, type StudyCell, type StudyEvent, ULTIMATE } from "../cells.js";
import { rateCells } from "./expected.js";
import { addEvents, type EventSums, eventSumsOf, noEvents, ratioOf, rounded, total } from "./ratios.js";
import type { Breakdown, Comparison, Outcome } from "./types.js";

type Key = string | number | undefined;

type BothSums = [count: EventSums, amount: EventSums];

interface Dimension extends Omit<Breakdown, "groups"> {
  keyOf(cell: StudyCell): Key;
  labelOf?(key: number): string;
}

const BAND: number = 5;

/** The first age of a cell's band. */
export const bandOf = ({ age }: { age: number }): number => age - (age % BAND);
export const bandText = (first: number): string => `${first}-${first + BAND - 1}`;

const dimensionsOf = ({ by, sizes = [] }: Experience): Dimension[] => [
  { by: "sex", title: "sex", keyOf: ({ sex }) => SEX_ORDER.indexOf(sex), labelOf: (index) => at(SEX_ORDER, index) },
  { by: "age", title: "age", keyOf: bandOf, labelOf: bandText },
  { by: "year", title: "year", keyOf: ({ year }) => year },
  {
    by: "duration",
    title: "duration",
    keyOf: ({ duration }) => duration,
    labelOf: (duration) => (duration === ULTIMATE ? `${ULTIMATE}+` : String(duration)),
  },
  { by: "size", title: "yearly amount", keyOf: ({ size }) => size, labelOf: (size) => at(sizes, size) },
  ...by.map((title, column): Dimension => ({ by: "column", title, keyOf: (cell) => cell.by[column] ?? "" })),
];

/** Numbers by size, then texts by code unit, which no locale changes, and the cells without a key last. */
function inOrder(a: string, b: string): number {
  const rank = (key: string): number => (key.trim() && Number.isFinite(Number(key)) ? Number(key) : Infinity);
  return Number(a === "") - Number(b === "") || rank(a) - rank(b) || (a < b ? -1 : 1);
}

export function compareWithTable(experience: Experience, store: Store, tableId: string, event: StudyEvent): Comparison {
  const { cells, partsOf } = experience;
  const { rated, unrated } = rateCells(cells, store, tableId, event);
  const hasAmounts = cells.some(({ amounts }) => amounts);
  const outcomeOf = ([count, amount]: BothSums): Outcome => ({
    ...ratioOf(count),
    ...(hasAmounts && { amounts: ratioOf(amount) }),
  });
  function breakdownOf({ by, title, keyOf, labelOf }: Dimension): Breakdown {
    const sums = new Map<string, BothSums>();
    for (const { cell, force } of rated)
      for (const part of by === "column" && partsOf ? partsOf(cell) : [cell]) {
        const both = cached(sums, String(keyOf(part) ?? ""), (): BothSums => [noEvents("count"), noEvents("amount")]);
        for (const each of both) addEvents(each, part, force);
      }
    const labelFor = (key: string): string => (key === "" ? "(empty)" : (labelOf?.(Number(key)) ?? key));
    const groups = [...sums].sort(([a], [b]) => inOrder(a, b));
    return { by, title, groups: groups.map(([key, both]) => ({ label: labelFor(key), ...outcomeOf(both) })) };
  }
  return {
    table: tableId,
    title: store.table(tableId).title,
    event,
    ...outcomeOf([eventSumsOf(rated, "count"), eventSumsOf(rated, "amount")]),
    leftOut: [...unrated].map(([reason, left]) => ({
      reason,
      exposure: rounded(total(left, ({ exposure }) => exposure)),
      deaths: rounded(total(left, ({ deaths }) => deaths)),
    })),
    breakdowns: dimensionsOf(experience)
      .filter(({ keyOf }) => rated.some(({ cell }) => keyOf(cell) !== undefined))
      .map(breakdownOf),
  };
}
