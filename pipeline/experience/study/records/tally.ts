// Adds up whole days and cents by cell, so that the order of the records cannot change a digit.
import type { Sex } from "../../../model/manifest.js";
import { at, cached } from "../../../util/lists.js";
import { byGroup, byRow, runsOf, type StudyCell, ULTIMATE } from "../../cells.js";
import { amountSizeOf, SIZES } from "./amounts.js";
import { anniversary, daysOfYear, newYear } from "./calendar.js";
import { Ledger } from "./ledger.js";
import { parts } from "./parts.js";
import type { PolicyRecord } from "./policy.js";
import type { Spell } from "./spell.js";
import type { ObservedDays } from "./types.js";

/** The sums of a cell stand in this order in the ledger. Without amounts there are only the first three. */
const SUM = { records: 0, days: 1, events: 2, centDays: 3, eventCents: 4, squaredCentDays: 5 } as const;

/** The lives that share all that does not change with time. */
interface Cohort {
  sex: Sex;
  birthYear: number;
  size: number | undefined;
  slots: Slot[];
}

/** A cell while it is counted. */
interface Slot {
  index: number;
  place: number;
  cohort: Cohort;
  year: number;
  age: number;
  duration: number | undefined;
}

export interface TalliedCells {
  /** A cell holds the lives of all groups together. */
  cells: StudyCell[];
  partsOf?(cell: StudyCell): StudyCell[];
  daysOf(cell: StudyCell): number;
  /** The rows of cells.csv to which just one record adds. */
  loneRows(): number;
}

interface ExposureTally {
  /** Records with the same `by` values must pass the same array. */
  add(policy: PolicyRecord, spell: Spell, by: readonly string[]): void;
  counted(): TalliedCells;
}

/** A kept cell is a copy. If results of `cellAt` lived long, V8 would allocate its millions of short-lived results in the old space too. */
const lasting = (cell: StudyCell): StudyCell =>
  cell.amounts ? { ...cell, amounts: { ...cell.amounts } } : { ...cell };

export function tally(
  { from, to, start, end }: ObservedDays,
  has: { amounts: boolean; groups: boolean },
): ExposureTally {
  const cohorts = new Map<number, Cohort>();
  const groups = new Map<readonly string[], number>();
  let slotCount = 0;
  const ledger = new Ledger();
  const newPlace = (): number => ledger.open(1 + (has.amounts ? SUM.squaredCentDays : SUM.events));
  const divided = has.groups ? parts(newPlace) : undefined;

  function cohortOf({ sex, born, cents }: PolicyRecord): Cohort {
    const size = cents === undefined ? undefined : amountSizeOf(cents);
    const key = (2 * born.year + (sex === "male" ? 0 : 1)) * SIZES.length + (size ?? 0);
    return cached(cohorts, key, () => ({ sex, birthYear: born.year, size, slots: [] }));
  }

  function slotOf(cohort: Cohort, year: number, age: number, duration: number | undefined): Slot {
    const key = (2 * (year - from) + (year - cohort.birthYear - age)) * (ULTIMATE + 2) + (duration ?? ULTIMATE + 1);
    cohort.slots[key] ??= { cohort, year, age, duration, index: slotCount++, place: newPlace() };
    return cohort.slots[key];
  }

  function book(place: number, days: number, isEvent: boolean, cents: number): void {
    ledger.add(place + SUM.records, 1);
    ledger.add(place + SUM.days, days);
    if (isEvent) ledger.add(place + SUM.events, 1);
    if (!has.amounts) return;
    ledger.add(place + SUM.centDays, cents, days);
    ledger.add(place + SUM.squaredCentDays, cents, cents, days);
    if (isEvent) ledger.add(place + SUM.eventCents, cents);
  }

  /** Cuts each calendar year at the birthday and at the anniversary of the origin. Each piece ends before `next`. */
  function add(policy: PolicyRecord, { first, last, endsInEvent, origin }: Spell, by: readonly string[]): void {
    const { born, cents = 0 } = policy;
    const cohort = cohortOf(policy);
    const group = cached(groups, by, () => groups.size);
    const gone = last ? last.number + 1 : undefined;
    const stop = Math.min(gone ?? end.number + 1, end.number + 1);
    let day = Math.max(first.number, start.number);
    for (let year = Math.max(first.year, from); year <= to && day < stop; year++) {
      const yearEnd = Math.min(stop, newYear(year + 1));
      const birthday = anniversary(born, year);
      const passed = origin ? year - origin.year : -1;
      const step = origin && passed >= 0 && passed < ULTIMATE ? anniversary(origin, year) : yearEnd;
      while (day < yearEnd) {
        const next = Math.min(yearEnd, day < birthday ? birthday : yearEnd, day < step ? step : yearEnd);
        const age = year - born.year - (day < birthday ? 1 : 0);
        const duration = origin && Math.max(0, Math.min(ULTIMATE, passed + (day < step ? 0 : 1)));
        const slot = slotOf(cohort, year, age, duration);
        const isEvent = endsInEvent && next === gone;
        book(slot.place, next - day, isEvent, cents);
        if (divided) book(divided.placeOf(slot.index, group), next - day, isEvent, cents);
        day = next;
      }
    }
  }

  function cellAt({ cohort, year, age, duration }: Slot, by: readonly string[], place: number): StudyCell {
    const { sex, birthYear, size } = cohort;
    const length = daysOfYear(year);
    const exposure = ledger.total(place + SUM.days) / length;
    const deaths = ledger.total(place + SUM.events);
    if (!has.amounts) return { sex, birthYear, year, age, duration, by, size, exposure, deaths };
    const amounts = {
      exposure: ledger.total(place + SUM.centDays) / (100 * length),
      deaths: ledger.total(place + SUM.eventCents) / 100,
      exposureSquared: ledger.total(place + SUM.squaredCentDays) / (100 * 100 * length),
    };
    return { sex, birthYear, year, age, duration, by, size, exposure, deaths, amounts };
  }

  function counted(): TalliedCells {
    const none: string[] = [];
    const values = [...groups.keys()].sort((a, b) => byGroup({ by: a }, { by: b }));
    const ranks = new Map(values.map((by, rank) => [by, rank]));
    const sortedParts = divided?.sorted(
      slotCount,
      [...groups.keys()].map((by) => ranks.get(by) ?? 0),
    );
    const slots = new Map<StudyCell, Slot>();
    for (const cohort of cohorts.values())
      for (const slot of Object.values(cohort.slots)) slots.set(lasting(cellAt(slot, none, slot.place)), slot);
    const cells = [...slots.keys()].sort((a, b) => byRow(a, b) || (a.size ?? 0) - (b.size ?? 0));

    function eachPart(cell: StudyCell, visit: (group: number, place: number, slot: Slot) => void): void {
      const slot = slots.get(cell);
      if (!slot) throw new RangeError("this cell was not counted here");
      if (sortedParts) sortedParts(slot.index, (group, place) => visit(group, place, slot));
      else visit(0, slot.place, slot);
    }
    function partsOf(cell: StudyCell): StudyCell[] {
      const found: StudyCell[] = [];
      eachPart(cell, (group, place, slot) => found.push(cellAt(slot, at(values, group), place)));
      return found;
    }
    function loneRows(): number {
      let lone = 0;
      for (const sizes of runsOf(cells, byRow)) {
        const isLone = new Map<number, boolean>();
        for (const cell of sizes)
          eachPart(cell, (group, place) =>
            isLone.set(group, !isLone.has(group) && ledger.total(place + SUM.records) === 1),
          );
        for (const each of isLone.values()) lone += Number(each);
      }
      return lone;
    }
    const daysOf = (cell: StudyCell): number => ledger.total((slots.get(cell)?.place ?? 0) + SUM.days);
    return { cells, partsOf: divided && partsOf, daysOf, loneRows };
  }
  return { add, counted };
}
