// docs/artifacts.md lists a table's files, rows and columns. A form is a sheet with only its index filled in.
import type { Sex, TableInfo } from "../../../../model/manifest.js";
import { range } from "../../../../util/lists.js";
import type { Sheet, SheetKey, SheetKind } from "../contract.js";
import type { TableFacts } from "../rates/contract.js";
import type { Heading, Room } from "./cells.js";

/** An outline has all that decides which files a table has. */
export type Outline = TableFacts & Pick<TableInfo, "id" | "interest" | "actives">;

const COMMUTATION_PLACES: number = 8;
const LIFE: string[] = "survivors deaths D N S C M R annuity_due annuity_due_monthly".split(" ");
const ACTIVES: string[] = "survivors Da Na disabled_annuity Dai Nai benefit_value net_premium".split(" ");

function formOf(key: SheetKey, path: string, index: Record<string, number[]>, values: Heading[], room: Room): Sheet {
  const lists = Object.values(index);
  const rows = lists[0]?.length ?? 0;
  const headings = Object.keys(index).map((name) => ({ name, places: 0, index: true }));
  const columns = room([...headings, ...values], rows);
  for (const [c, list] of lists.entries()) {
    columns[c]?.whole.set(list);
    columns[c]?.fraction.fill(0);
  }
  return { key, path, rows, columns };
}

const headed = (names: readonly string[], places: number = 0): Heading[] => names.map((name) => ({ name, places }));

const lastAgeOf = ({ lastAge }: Outline, sex?: Sex): number =>
  sex ? (lastAge[sex] ?? 0) : Math.max(...Object.values(lastAge));

function keysOf(
  { id, sexes, cohorts }: Outline,
  kind: SheetKind,
  byCohort: boolean,
  more: object[] = [{}],
): SheetKey[] {
  const births = byCohort && cohorts ? range(cohorts.from, cohorts.to).map((cohort) => ({ cohort })) : [{}];
  return sexes
    .toSorted()
    .flatMap((sex) => more.flatMap((part) => births.map((birth) => ({ table: id, kind, sex, ...part, ...birth }))));
}

/** The outline alone names the sheets without a rate of interest, even if the table cannot be recomputed. */
export function rateKeys(table: Outline): SheetKey[] {
  const shared = (kind: SheetKind, isDue: unknown): SheetKey[] => (isDue ? [{ table: table.id, kind }] : []);
  if (table.disability)
    return (["incidence", "disabled-mortality", "reactivation"] as const).flatMap((kind) => keysOf(table, kind, false));
  return [
    ...shared("trend", table.trend),
    ...keysOf(table, "rates", true),
    ...shared("selection-factors", table.selection),
    ...shared("grundtafel", table.ageShift),
    ...shared("age-shift", table.ageShift),
  ];
}

export function commutationKeys(table: Outline): SheetKey[] {
  const rates = table.interest.toSorted((a, b) => Number(a) - Number(b)).map((interest) => ({ interest }));
  const endAges = table.actives?.endAges.toSorted((a, b) => a - b) ?? [];
  const terms = rates.flatMap((rate) => endAges.map((endAge) => ({ ...rate, endAge })));
  if (table.disability) return [...keysOf(table, "disabled", false, rates), ...keysOf(table, "actives", false, terms)];
  return [
    ...keysOf(table, "commutation", true, rates),
    ...(table.select ? keysOf(table, "commutation-select", true, rates) : []),
    ...(table.ageShift ? keysOf(table, "commutation-grundtafel", false, rates) : []),
  ];
}

export function pathOf({ id, select, actives }: Outline, { kind, sex, interest, cohort, endAge }: SheetKey): string {
  const folder = interest === undefined ? `tables/${id}` : `commutation/${id}/${interest}`;
  if (!sex) return `${folder}/${kind}.csv`;
  if (kind === "actives") return `${folder}/${sex}/actives-${actives?.mortality}-${endAge}.csv`;
  if (kind === "commutation-grundtafel") return `${folder}/${sex}/grundtafel.csv`;
  if (kind !== "rates" && kind !== "commutation" && kind !== "commutation-select")
    return `${folder}/${sex}/${kind}.csv`;
  const phase = kind === "rates" || !select ? "" : kind === "commutation" ? "-A" : "-R";
  return `${folder}/${sex}${cohort === undefined ? "" : `/${cohort}`}${phase}.csv`;
}

/** The commutation numbers of a Grundtafel end at its first 1, so their caller gives `lastAge`. */
export function formFor(table: Outline, key: SheetKey, room: Room, lastAge: number = lastAgeOf(table, key.sex)): Sheet {
  const { sexes, places, firstAge, trend, selection, ageShift, disability, actives } = table;
  const form = (index: Record<string, number[]>, values: Heading[]): Sheet =>
    formOf(key, pathOf(table, key), index, values, room);
  const upTo = (last: number): { age: number[] } => ({ age: range(firstAge, last) });
  switch (key.kind) {
    case "trend": {
      const targets = trend?.damping ? sexes.map((sex) => `target_${sex}`) : [];
      return form(upTo(lastAge), headed([...sexes, ...targets], trend?.places));
    }
    case "rates":
      return form(upTo(lastAge), headed(table.select ? ["qA", "qR"] : ["q"], places));
    case "selection-factors": {
      const anyYears = range(1, selection?.rows ?? 0).fill(Number.NaN);
      return form({ first_year: anyYears, last_year: anyYears }, headed(sexes, selection?.places));
    }
    case "grundtafel":
      return form(upTo(lastAge), headed(sexes, ageShift?.places));
    case "age-shift":
      return form({ birth_year: range(ageShift?.cohorts.from ?? 1, ageShift?.cohorts.to ?? 0) }, headed(sexes));
    case "incidence":
      return form(upTo(lastAge), headed(["i", ...(disability?.secondOrders ?? [])], places));
    case "disabled-mortality":
    case "reactivation": {
      const years = range(1, disability?.years ?? 0).map((k) => `year${k}`);
      return form(upTo(lastAge - 1), headed(years, places));
    }
    case "commutation":
    case "commutation-grundtafel":
      return form(upTo(lastAge), headed(LIFE, COMMUTATION_PLACES));
    case "commutation-select":
      return form(upTo(lastAge), headed([...LIFE, "annuity_due_select"], COMMUTATION_PLACES));
    case "disabled": {
      const blocks = range(firstAge, lastAge - 1).map((z) => range(z, lastAge - 1));
      const annuities = (actives?.endAges ?? []).map((end) => `annuity_due_${end}`);
      return form(
        { entry_age: blocks.flatMap((ages, n) => ages.map(() => firstAge + n)), age: blocks.flat() },
        headed(["survivors", "D", "N", ...annuities], COMMUTATION_PLACES),
      );
    }
    case "actives":
      return form(upTo((key.endAge ?? 0) - 1), [
        ...headed(["q"], actives?.places),
        ...headed(["i"], places),
        ...headed(ACTIVES, COMMUTATION_PLACES),
      ]);
  }
}
