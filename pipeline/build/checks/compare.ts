import { abs, type Fixed, fixed, formatUnits, placesOf, toUnits } from "../../actuarial/fixed.js";
import type { CheckResult, Erratum, Tolerance } from "../../model/verification.js";
import { InputError, NotAvailable, Refusal } from "../../util/errors.js";
import { type CheckTally, fail, newTally, pass, resultOf, skip } from "./tally.js";

export interface PrintedCell {
  place: string;
  printed: string;
  compute(): Fixed;
}

/** A check covers one column of one printed table, and says how each value is computed. */
export interface PrintedCheck {
  id: string;
  table: string;
  title: string;
  /** Without a tolerance, each computed value must round to the printed one. */
  tolerance?: Tolerance;
  /** Values that rest on projected rates move with `decimals`. */
  projected?: boolean;
  /** The check reads these tables of the release. */
  needs?: string[];
  /** The check runs only if the user supplies this table. */
  supplied?: string;
  cells: PrintedCell[];
}

function compareCell(
  tally: CheckTally,
  { place, printed, compute }: PrintedCell,
  units: number,
  erratum?: Erratum,
): void {
  const places = placesOf(printed);
  const value = compute();
  const computed = toUnits(value, places);
  const distance = abs(computed - toUnits(fixed(printed), places));
  if (distance <= units) {
    if (erratum) fail(tally, { place, problem: "the erratum for this value is no longer needed. Remove it" });
    else pass(tally, distance === 0n ? "exact" : "withinTolerance");
  } else if (erratum?.printed === printed && formatUnits(computed, places) === erratum.recipe) {
    pass(tally, "withinTolerance");
  } else {
    fail(tally, { place, printed, computed: formatUnits(computed, places) });
  }
}

/** If no value can be computed, `absent` gives the reason, and all count as not run. */
export function compareWithPrint(
  publication: string,
  check: PrintedCheck,
  errata: readonly Erratum[] = [],
  absent?: string,
): CheckResult {
  const { id, table, title, tolerance, cells } = check;
  const tally = newTally();
  const own = errata.filter((erratum) => erratum.check === id);
  if (absent) skip(tally, absent, cells.length);
  for (const cell of absent ? [] : cells) {
    const erratum = own.find(({ place }) => place === cell.place);
    try {
      compareCell(tally, cell, tolerance?.units ?? 0, erratum);
    } catch (error) {
      // A damaged file can make any formula refuse: that is a failure of this value, not of the run.
      if (error instanceof NotAvailable) skip(tally, error.reason);
      else if (error instanceof InputError || error instanceof Refusal)
        fail(tally, { place: cell.place, problem: error.message });
      else throw error;
    }
  }
  return resultOf({ id, kind: "printed", publication, table, title, tolerance }, tally);
}
