// `ratesOpinion` in opinion.ts describes a table as its carried inputs alone define it.
import type { AgeShiftInfo, Sex, TableInfo } from "../../../../model/manifest.js";
import type { Sheet, SheetKey } from "../contract.js";

/** Each fact has the name and the shape that it has in the manifest. One that does not apply is left out. */
export interface TableFacts
  extends Pick<
    TableInfo,
    | "kind"
    | "sexes"
    | "firstAge"
    | "lastAge"
    | "extrapolatedFrom"
    | "places"
    | "baseYear"
    | "cohorts"
    | "select"
    | "selection"
    | "disability"
  > {
  /** A table without a trend file has no `trend`. */
  trend?: { places: number; damping?: { t1: number; t2: number; from: number; floor?: string } };
  /** `ageShift` needs a Grundtafel and shifts. The errors of a derived set come from `shiftErrors`. */
  ageShift?: Pick<AgeShiftInfo, "cohorts" | "places" | "recipe">;
}

export type ShiftErrors = Pick<AgeShiftInfo, "overstatement" | "understatement">;

/** The rates run from `firstAge` on, as decimal strings with `places` places. */
export interface ActiveMortality {
  firstAge: number;
  places: number;
  rates: string[];
}

export interface RatesOpinion {
  facts: TableFacts;
  /** `keys` names every sheet that is due and has no rate of interest. */
  keys: SheetKey[];
  pathOf(key: SheetKey): string;
  /** A sheet is computed on each call, and not kept. */
  sheet(key: SheetKey): Sheet;
  /** The result names the first of the title, marks, lineage and notes that does not follow from the descriptors. */
  faultOfLabels(info: TableInfo): string | undefined;
  /** A BU table's `actives` files use the config's `actives.mortality`, given here from its own first age to its last. */
  activeMortality(sex: Sex): ActiveMortality;
  /**
   * The errors are empty unless an own table derives its shifts by the recipe. Where several contracts share the largest
   * error, each is a right answer, so the `stated` one is given if it is among them.
   */
  shiftErrors(stated?: ShiftErrors): ShiftErrors;
}
