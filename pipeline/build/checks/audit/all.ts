import { type CheckResult, type Erratum, type Verification, verificationOf } from "../../../model/verification.js";
import { compareWithPrint, type PrintedCheck } from "../compare.js";
import { PUBLICATIONS, type PublicationFolder, publicationIn } from "../publication.js";
import { fail, newTally, pass, resultOf } from "../tally.js";
import { dav1997MisprintChecks, dav1997Recipes } from "./dav1997.js";
import { dav2004rRecipes } from "./dav2004r.js";
import { dav2006hurRecipes, totalMarginCheck } from "./dav2006hur.js";

export const RECIPES: Partial<Record<PublicationFolder, () => PrintedCheck[]>> = {
  dav2004r: dav2004rRecipes,
  dav2006hur: dav2006hurRecipes,
  dav1997: dav1997Recipes,
};

export interface Audit extends Verification {
  errata: Erratum[];
}

/** Each erratum with figures must still be borne out, by a recipe or by a check of its own that is not counted. */
function checkErrata(errata: readonly Erratum[], recipes: readonly PrintedCheck[]): CheckResult {
  const printedAt = (id: string, place: string): string =>
    errata.find((erratum) => erratum.check === id && erratum.place === place)?.printed ?? "";
  const checks = [...recipes, totalMarginCheck(printedAt), ...dav1997MisprintChecks()];
  const tally = newTally();
  for (const erratum of errata.filter(({ check }) => check)) {
    const check = checks.find(({ id }) => id === erratum.check);
    const cells = check?.cells.filter(({ place }) => place === erratum.place) ?? [];
    const place = `${erratum.publication}, ${erratum.table}, ${erratum.place}`;
    const [failure] =
      check && cells.length > 0
        ? compareWithPrint("", { ...check, cells }, [erratum]).failures
        : [{ problem: "no check has this place. Remove the erratum" }];
    if (failure) fail(tally, { ...failure, place });
    else pass(tally);
  }
  return resultOf({ id: "errata", kind: "integrity", title: "each erratum is still needed" }, tally);
}

/** The audit derives the printed tables from their printed inputs. A value with an erratum counts as within tolerance. */
export function auditWith(errata: Erratum[]): Audit {
  const recipes = PUBLICATIONS.flatMap((folder) => (RECIPES[folder]?.() ?? []).map((check) => ({ folder, check })));
  const results = recipes.map(({ folder, check }) => compareWithPrint(publicationIn(folder).name, check, errata));
  const checks = recipes.map(({ check }) => check);
  return { ...verificationOf([...results, checkErrata(errata, checks)], []), errata };
}
