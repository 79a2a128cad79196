import type { Span } from "../actuarial/age-shift.js";
import type { Disability } from "../actuarial/disability.js";
import { type Fixed, fixed, placesOf } from "../actuarial/fixed.js";
import { type ByAge, baseRates, type Mortality } from "../actuarial/projection.js";
import { type AgeShiftInfo, type BySex, forSex, type Sex, sexesOf, type TableInfo } from "../model/manifest.js";
import type { Purpose } from "../readers/rates/candidate.js";
import type { AgeColumn } from "../readers/rates/column.js";
import { InputError } from "../util/errors.js";
import type { YearChoice, YearColumns } from "./by-year.js";
import type { CarriedInputs, KeptSources } from "./carried.js";
import type { Descriptor, PerSex, SourceFiles } from "./descriptor.js";
import type { Sources } from "./sources.js";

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

/** What a step needs in order to read its part of a descriptor. */
export interface Context {
  descriptor: Descriptor;
  sources: Sources;
  folder: string;
  interpolation: "rates" | "trends";
  read(source: SourceFiles, purpose: Purpose, anySex?: readonly Sex[]): Promise<BySex<AgeColumn>>;
  /** True for a source with several years, of which its options choose none. */
  hasYears(source: SourceFiles): Promise<boolean>;
  readByYear(source: SourceFiles, purpose: Purpose, choice: YearChoice): Promise<YearColumns>;
  /** The clean CSV of each source. `read` fills it, and a step that reads a source in another way adds its own. */
  kept: KeptSources;
  placeOf(...path: (string | number)[]): string;
  warn(message: string): void;
}

/** Applies one part of a descriptor. A step that has nothing to do returns the table as it is. */
export type DescriptorStep = (table: Table, context: Context) => Table | Promise<Table>;

export const sexesIn = (table: Table): Sex[] => sexesOf(table.mortality ?? table.disability ?? {});

/** The rates that factors and margins act on. */
export const baseOrIncidence = (table: Table, sex: Sex): ByAge =>
  table.disability?.[sex]?.incidence ?? baseRates(forSex(table.mortality ?? {}, sex));

export const byAgeOf = ({ firstAge, values }: AgeColumn): Fixed[] => [
  ...new Array<Fixed>(firstAge).fill(0n),
  ...values.map(fixed),
];

export const placesIn = (...sources: BySex<AgeColumn>[]): number =>
  Math.max(0, ...sources.flatMap((source) => Object.values(source).flatMap(({ values }) => values.map(placesOf))));

export function refuse(context: Context, key: keyof Descriptor, problem: string): never {
  throw new InputError(context.placeOf(key), problem);
}

/** The value for one sex, which the descriptor must give. */
export function pick<T>(context: Context, key: keyof Descriptor, values: BySex<T>, sex: Sex): T {
  return values[sex] ?? refuse(context, key, `there is nothing for ${sex}, which the table has. Add it.`);
}

export const perSex = <T extends string | number>(
  context: Context,
  key: keyof Descriptor,
  value: PerSex<T>,
  sex: Sex,
): T => (typeof value === "object" ? pick(context, key, value, sex) : value);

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
