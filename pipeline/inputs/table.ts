import type { Span } from "../actuarial/age-shift.js";
import type { Disability } from "../actuarial/disability.js";
import { type Fixed, fixed, placesOf } from "../actuarial/fixed.js";
import { type ByAge, baseRates, type Mortality, type Projection, projectionsOf } from "../actuarial/projection.js";
import { type AgeShiftInfo, type BySex, forSex, type Sex, sexesOf, type TableInfo } from "../model/manifest.js";
import type { AgeColumn } from "../readers/rates/column.js";
import type { CarriedInputs } from "./carried.js";
import type { PerSex } from "./descriptor.js";

export interface Selection {
  places: number;
  rows: { firstYear: number; lastYear: number; factors: BySex<Fixed> }[];
}

export interface AgeShiftSet {
  cohorts: Span;
  grundtafel: BySex<ByAge>;
  shifts: BySex<number[]>;
}

/** A table as its descriptor defines it, before any rounding. Life tables have `mortality`, BU tables `disability`. */
export interface Table
  extends Pick<TableInfo, "id" | "title" | "shortName" | "origin" | "derived" | "lineage" | "notes"> {
  firstAge: number;
  /** The most places that any of its source rates is written with. */
  sourcePlaces: number;
  mortality?: BySex<Mortality>;
  /** The file and line of a last rate below 1. It is set until a "tail" closes the table. */
  openEnd?: string;
  extrapolatedFrom?: BySex<number>;
  trendPlaces?: number;
  /** The first age for which the trend was read. */
  trendFirstAge?: number;
  /** The weight on the undamped table, as in B1 to B19. */
  undampedWeight?: Fixed;
  selection?: Selection;
  /** A printed set, or the recipe for one. */
  ageShift?: { places?: number; printed?: AgeShiftSet; recipe?: AgeShiftInfo["recipe"]; cohorts: Span; place: string };
  disability?: BySex<Disability>;
  secondOrders?: Record<string, BySex<ByAge>>;
  /** The men's share in a unisex table. */
  maleShare?: Fixed;
  /** The descriptors that a release carries for this table: those of its ancestors, and then its own. */
  carried: CarriedInputs[];
}

export const sexesIn = (table: Table): Sex[] => sexesOf(table.mortality ?? table.disability ?? {});

export const projectionsIn = (table: Table): Projection[] =>
  Object.values(table.mortality ?? {}).flatMap(projectionsOf);

/** The rates that factors and margins act on. */
export const baseOrIncidence = (table: Table, sex: Sex): ByAge =>
  table.disability?.[sex]?.incidence ?? baseRates(forSex(table.mortality ?? {}, sex));

export const byAgeOf = ({ firstAge, values }: AgeColumn): Fixed[] => [
  ...new Array<Fixed>(firstAge).fill(0n),
  ...values.map(fixed),
];

export const placesIn = (...sources: BySex<AgeColumn>[]): number =>
  Math.max(0, ...sources.flatMap((source) => Object.values(source).flatMap(({ values }) => values.map(placesOf))));

export const showPerSex = (value: PerSex<string | number>): string =>
  typeof value === "object"
    ? sexesOf(value)
        .map((sex) => `${value[sex]} (${sex})`)
        .join(", ")
    : String(value);

/** The table after a step, with a line about it in the lineage. */
export const after = (table: Table, line: string, changes: Partial<Table>): Table => ({
  ...table,
  ...changes,
  lineage: [...table.lineage, `${table.id}: ${line}`],
});
