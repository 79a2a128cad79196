import { type CheckResult, type Erratum, type Verification, verificationOf } from "../../../model/verification.js";
import { compare, type PrintedCheck } from "../compare.js";
import { type Folder, PUBLICATIONS, publicationIn } from "../publication.js";
import { fail, newTally, pass, resultOf } from "../tally.js";
import { dav1997, witnesses } from "./dav1997.js";
import { dav2004r } from "./dav2004r.js";
import { dav2006hur, totalMargin } from "./dav2006hur.js";

export const RECIPES: Partial<Record<Folder, () => PrintedCheck[]>> = { dav2004r, dav2006hur, dav1997 };

export interface Audit extends Verification {
  errata: Erratum[];
}

/** Each erratum with figures must still be borne out, by a recipe or by a check of its own that is not counted. */
function checkErrata(errata: readonly Erratum[], recipes: readonly PrintedCheck[]): CheckResult {
  const printedAt = (id: string, place: string): string =>
    errata.find((erratum) => erratum.check === id && erratum.place === place)?.printed ?? "";
  const checks = [...recipes, totalMargin(printedAt), ...witnesses()];
  const tally = newTally();
  for (const erratum of errata.filter(({ check }) => check)) {
    const check = checks.find(({ id }) => id === erratum.check);
    const cells = check?.cells.filter(({ place }) => place === erratum.place) ?? [];
    const place = `${erratum.publication}, ${erratum.table}, ${erratum.place}`;
    const [failure] =
      check && cells.length > 0
        ? compare("", { ...check, cells }, [erratum]).failures
        : [{ problem: "no check has this place. Remove the erratum" }];
    if (failure) fail(tally, { ...failure, place });
    else pass(tally);
  }
  return resultOf({ id: "errata", kind: "integrity", title: "each erratum is still needed" }, tally);
}

/** Re-derives the printed tables from their printed inputs. A value that an erratum explains counts as within tolerance. */
export function auditWith(errata: Erratum[]): Audit {
  const recipes = PUBLICATIONS.flatMap((folder) => (RECIPES[folder]?.() ?? []).map((check) => ({ folder, check })));
  const results = recipes.map(({ folder, check }) => compare(publicationIn(folder).name, check, errata));
  return {
    ...verificationOf(
      [
        ...results,
        checkErrata(
          errata,
          recipes.map(({ check }) => check),
        ),
      ],
      [],
    ),
    errata,
  };
}
