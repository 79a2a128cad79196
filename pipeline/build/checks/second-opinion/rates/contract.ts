// What `ratesOpinion(id, chains, config, files)` in opinion.ts gives: a table as its carried inputs alone define it.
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
  /** Set when there is a trend file. */
  trend?: { places: number; damping?: { t1: number; t2: number; from: number; floor?: string } };
  /** Set when there are a Grundtafel and shifts. The errors of a derived set come from `shiftErrors`. */
  ageShift?: Pick<AgeShiftInfo, "cohorts" | "places" | "recipe">;
}

export type ShiftErrors = Pick<AgeShiftInfo, "overstatement" | "understatement">;

/** Rates from `firstAge` on, as decimal strings with `places` places. */
export interface ActiveMortality {
  firstAge: number;
  places: number;
  rates: string[];
}

export interface RatesOpinion {
  facts: TableFacts;
  /**
   * Every sheet without a rate of interest that is due. The kinds come in the order trend, rates, selection-factors,
   * grundtafel, age-shift, incidence, disabled-mortality, reactivation. Within a kind they come by sex (female, male,
   * unisex), then by cohort, ascending. Trend, selection factors, Grundtafel and shifts have no sex in their key.
   */
  keys: SheetKey[];
  /** For one of `keys`. */
  pathOf(key: SheetKey): string;
  /** For one of `keys`. It is computed on each call, and not kept. */
  sheet(key: SheetKey): Sheet;
  /** For a BU table: the config's `actives.mortality`, from its own first age to its last, as the `actives` files use it. */
  activeMortality(sex: Sex): ActiveMortality;
  /**
   * Empty unless an own table derives its shifts by the recipe. Where several contracts share the largest error, each is
   * a right answer, so the `stated` one is given if it is among them.
   */
  shiftErrors(stated?: ShiftErrors): ShiftErrors;
}
