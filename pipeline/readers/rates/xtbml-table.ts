// A <Table> of an XTbML file has axes, and values along them.
import { InputError, quote } from "../../util/errors.js";
import { at, range } from "../../util/lists.js";
import { lineOf } from "../formats/files.js";
import { isPeriod } from "../formats/words.js";
import { childOf, childrenOf, type Element, elementTextOf } from "../formats/xml.js";
import type { Candidate, Point } from "./candidate.js";

/** A series has values by attained age: of the whole table, of one age at selection, or of one year. */
export type XtbmlSeries = Pick<Candidate, "points" | "entryAge" | "period" | "ages"> & { born?: string };

export interface XtbmlTable {
  series: XtbmlSeries[];
  /** `selectUntil` is the last duration of a select table. */
  selectUntil?: number;
  /** Grouped ages go in steps of several years. */
  isGrouped?: boolean;
  problem?: InputError;
}

interface Axis {
  name: string;
  element: Element;
  /** The ends are those that the AxisDef announces, or else those of the values. */
  from: number;
  to: number;
  /** `places` has the points of the axis that have values, ascending. */
  places: number[];
}

/** A cell is a <Y> with its place on each axis. */
interface Cell {
  places: number[];
  y: Element;
}

export const elementFault = (file: string, { line }: Element, problem: string): InputError =>
  new InputError(lineOf(file, line), problem);

const isAge = ({ name }: Axis): boolean => /\bages?\b|age$|alter/i.test(name);
const isCalendar = ({ places }: Axis): boolean => places.every((place) => isPeriod(String(place)));
const isDuration = ({ name, to }: Axis): boolean =>
  /dur|dauer|policy year|versicherungsjahr/i.test(name) && !/month|week|day|monat|woche|tag/i.test(name) && to < 1000;

function cellsIn(file: string, parent: Element | undefined, above: number[] = []): Cell[] {
  const placeOf = (element: Element): number => {
    const t = element.attributes.t?.trim() ?? "";
    if (/^\d{1,4}$/.test(t)) return Number(t);
    throw elementFault(file, element, `t=${quote(t)} is not a whole number. Correct it.`);
  };
  return (parent?.children ?? []).flatMap((child) => {
    if (child.name === "Y") return [{ places: [...above, placeOf(child)], y: child }];
    if (child.name !== "Axis") return [];
    return cellsIn(file, child, child.attributes.t === undefined ? above : [...above, placeOf(child)]);
  });
}

/** A last axis of one place may be left out of the values. */
function gridOf(file: string, table: Element): { axes: Axis[]; cells: Cell[] } {
  const definitions = childrenOf(childOf(table, "MetaData"), "AxisDef");
  const end = (axis: Element | undefined, which: "Min" | "Max"): number =>
    Number.parseInt(elementTextOf(axis, `${which}ScaleValue`), 10);
  const cells = cellsIn(file, childOf(table, "Values"));
  if (cells.length === 0) throw elementFault(file, table, "this table has no values. Fetch the file again.");
  const only = end(definitions.at(-1), "Min");
  const isImplied = only >= 0 && only === end(definitions.at(-1), "Max");
  for (const { places, y } of cells) {
    if (isImplied && places.length === definitions.length - 1) places.push(only);
    if (places.length !== definitions.length)
      throw elementFault(file, y, "the values are not nested as the table's AxisDef elements say. Correct the file.");
  }
  const axes = definitions.map((element, n): Axis => {
    const places = [...new Set(cells.map((cell) => at(cell.places, n)))].sort((a, b) => a - b);
    const [from, to] = [end(element, "Min"), end(element, "Max")];
    return {
      name: elementTextOf(element, "AxisName") || (element.attributes.id ?? ""),
      element,
      places,
      from: Number.isNaN(from) ? at(places, 0) : from,
      to: Number.isNaN(to) ? at(places, places.length - 1) : to,
    };
  });
  return { axes, cells };
}

/** Values may run past the announced ends. Where they stop short, some may be lost, unless the table has ended. */
function shortfallOf(file: string, axis: Axis, hasEnded: boolean): InputError | undefined {
  const { name, element, from, to, places } = axis;
  const [first, last] = [at(places, 0), at(places, places.length - 1)];
  if (first <= from && (last >= to || (hasEnded && first === from))) return undefined;
  const remedy = `If none is lost, set MinScaleValue to ${first} and MaxScaleValue to ${last} here; else fetch the file again`;
  const cause = `the ${name} axis runs from ${from} to ${to}, but the values have ${first} to ${last}`;
  return elementFault(file, element, `${cause}. ${remedy}.`);
}

/** A witness calls the nth <Y> "Yn", so its cell lies in the column with that letter. */
const COLUMN_Y: number = 24;

const pointOf = (y: Element, age: number): Point => ({
  age: String(age),
  value: y.text.trim(),
  line: y.line,
  cell: [y.nth ?? 0, COLUMN_Y],
});

/** The cells are grouped by their place on one axis, ascending. */
function slices(cells: Cell[], { places }: Axis, n: number): [number, Cell[]][] {
  const found = new Map(places.map((place): [number, Cell[]] => [place, []]));
  for (const cell of cells) found.get(at(cell.places, n))?.push(cell);
  return [...found];
}

/** Durations count from 0 or from 1. */
const yearsSince = ({ from, places }: Axis, duration: number): number =>
  duration - (Math.min(from, at(places, 0)) === 0 ? 0 : 1);

/** A duration that a row lacks is an empty cell, which no ultimate rate may fill. */
function selectRow(entryAge: number, row: Cell[], durations: Axis, n: number): XtbmlSeries {
  const ageAt = (duration: number): number => entryAge + yearsSince(durations, duration);
  const points = row.map(({ places, y }) => pointOf(y, ageAt(at(places, n))));
  const reached = row.reduce((most, { places }) => Math.max(most, at(places, n)), 0);
  const last = at(durations.places, durations.places.length - 1);
  const { line } = at(points, points.length - 1);
  const lacking = reached < last ? range(reached + 1, last) : [];
  return { entryAge, points: [...points, ...lacking.map((k) => ({ age: String(ageAt(k)), value: "", line }))] };
}

/** A select table has a row for each attained age if its axis says so, or else its description. */
function hasAttainedRows(table: Element, { name, element }: Axis): boolean {
  const axis = `${name} ${element.attributes.id ?? ""}`;
  const description = elementTextOf(childOf(table, "MetaData"), "TableDescription");
  if (/attained|erreicht/i.test(axis)) return true;
  const isSaid = /(by|nach) (\w+ (and|und) )?(attained|erreichtem) (age|alter)/i.test(description);
  return isSaid && !/issue|entry|eintritt|at selection|select age|ultimate/i.test(`${axis} ${description}`);
}

/** `selectUntil` is the last duration of the table before this one. A table whose axes cannot be read is refused. */
export function readXtbmlTable(file: string, table: Element, selectUntil: number | undefined): XtbmlTable {
  const { axes, cells } = gridOf(file, table);
  const a = axes.findIndex(isAge);
  const [ages, other] = [axes[a], axes[1 - a]];
  if (!ages || axes.length > 2 || (other && !isCalendar(other) && !isDuration(other))) {
    const remedy = "Only age, alone or with the duration in years or the calendar year, can be read";
    throw elementFault(file, table, `this table goes by ${axes.map(({ name }) => name).join(" and ")}. ${remedy}.`);
  }
  const isGrouped = Number(elementTextOf(ages.element, "Increment")) > 1 && ages.places[1] !== at(ages.places, 0) + 1;
  const lastAge = ages.places.at(-1);
  const hasEnded = cells.every(({ places, y }) => places[a] !== lastAge || Number(y.text) === 1);
  const problem = shortfallOf(file, ages, hasEnded) ?? (other && shortfallOf(file, other, false));
  const byAge = (some: Cell[]): Point[] => some.map(({ places, y }) => pointOf(y, at(places, a)));
  if (other && isCalendar(other)) {
    const key = /birth|cohort|generation|geburt|jahrgang/i.test(other.name) ? "born" : "period";
    const series = slices(cells, other, 1 - a).map(([year, some]) => ({ [key]: String(year), points: byAge(some) }));
    return { series, isGrouped, problem };
  }
  // The CMI's ultimate tables have one duration, the first after the select period, and go by attained age.
  const isUltimate = other?.places.length === 1 && other.places[0] === (selectUntil ?? Number.NaN) + 1;
  if (!other || isUltimate) {
    const isEntry = !other && /issue|entry|select|eintritt/i.test(ages.name);
    const kind = isEntry ? { value: "entry" as const, reason: `the axis is ${quote(ages.name)}` } : undefined;
    return { series: [{ points: byAge(cells), ages: kind }], isGrouped, problem };
  }
  if (other.places.length === 1 && at(other.places, 0) > 1) {
    const cause = `this table has only duration ${other.places[0]}, so its ages may be attained ones or those at entry`;
    throw elementFault(file, other.element, `${cause}. Save the rates by attained age as CSV.`);
  }
  const isAttained = hasAttainedRows(table, ages);
  const atEntry = ({ places, y }: Cell): Cell => ({
    y,
    places: places.map((place, n) => (n === a ? place - yearsSince(other, at(places, 1 - a)) : place)),
  });
  const kind = {
    value: "attained" as const,
    reason: "the rows are attained ages, so the life moves down one each year",
  };
  const series = slices(isAttained ? cells.map(atEntry) : cells, ages, a)
    .filter(([, row]) => row.length > 0)
    .map(([entryAge, row]) => ({ ...selectRow(entryAge, row, other, 1 - a), ages: isAttained ? kind : undefined }));
  return { series, selectUntil: other.places.at(-1), isGrouped, problem };
}
