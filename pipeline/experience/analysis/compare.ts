// Actual against expected for one table: in total, and along each dimension that the cells have.
import type { Store } from "../../model/store.js";
import { at, groupedBy } from "../../util/lists.js";
import type { Experience, StudyCell, StudyEvent } from "../cells.js";
import { type RatedCell, rateCells, ULTIMATE } from "./expected.js";
import { eventSumsOf, ratioOf, rounded, total } from "./ratios.js";
import type { Breakdown, Comparison, Outcome } from "./types.js";

type Key = string | number | undefined;

interface Dimension extends Omit<Breakdown, "groups"> {
  keyOf(cell: StudyCell): Key;
  labelOf?(key: number): string;
}

const SEXES: readonly string[] = ["male", "female", "unisex"];
const BAND: number = 5;

/** The first age of a cell's band. */
export const bandOf = ({ age }: StudyCell): number => age - (age % BAND);

const dimensionsOf = ({ by, sizes = [] }: Experience): Dimension[] => [
  { by: "sex", title: "sex", keyOf: ({ sex }) => SEXES.indexOf(sex), labelOf: (index) => at(SEXES, index) },
  { by: "age", title: "age", keyOf: bandOf, labelOf: (first) => `${first}-${first + BAND - 1}` },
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
  const { cells } = experience;
  const { rated, unrated } = rateCells(cells, store, tableId, event);
  const hasAmounts = cells.some(({ amounts }) => amounts);
  const outcomeOf = (group: readonly RatedCell[]): Outcome => ({
    ...ratioOf(eventSumsOf(group, "count")),
    ...(hasAmounts && { amounts: ratioOf(eventSumsOf(group, "amount")) }),
  });
  const breakdownOf = ({ by, title, keyOf, labelOf }: Dimension): Breakdown => ({
    by,
    title,
    groups: [...groupedBy(rated, ({ cell }) => String(keyOf(cell) ?? ""))]
      .sort(([a], [b]) => inOrder(a, b))
      .map(([key, group]) => ({
        label: key === "" ? "(empty)" : (labelOf?.(Number(key)) ?? key),
        ...outcomeOf(group),
      })),
  });
  return {
    table: tableId,
    title: store.table(tableId).title,
    event,
    ...outcomeOf(rated),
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
