import type { BySex, Sex } from "../model/manifest.js";
import type { Purpose } from "../readers/rates/candidate.js";
import type { AgeColumn } from "../readers/rates/column.js";
import { InputError } from "../util/errors.js";
import type { YearChoice, YearColumns } from "./by-year.js";
import type { KeptSources } from "./carried.js";
import type { Descriptor, Margin, PerSex, SourceFiles } from "./descriptor.js";
import type { Sources } from "./sources.js";
import type { StudySums } from "./study-sums.js";
import type { Table } from "./table.js";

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
  /** Gives nothing where the margin's portfolio is not a study's cells. */
  readStudy(margin: Margin, sexes: readonly Sex[]): Promise<StudySums | undefined>;
  /** The clean CSV of each source. `read` fills it, and a step that reads a source in another way adds its own. */
  kept: KeptSources;
  placeOf(...path: (string | number)[]): string;
  warn(message: string): void;
}

/** Applies one part of a descriptor. A step that has nothing to do returns the table as it is. */
export type DescriptorStep = (table: Table, context: Context) => Table | Promise<Table>;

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
