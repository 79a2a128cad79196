import { readChains } from "../../../inputs/carried.js";
import type { Store } from "../../../model/store.js";
import type { CheckResult } from "../../../model/verification.js";
import type { Release } from "../../../release/release.js";
import { InputError } from "../../../util/errors.js";
import { compareWithPrint, type PrintedCheck } from "../compare.js";
import { PUBLICATIONS, type PublicationFolder, publicationIn } from "../publication.js";
import { dav1997PrintedChecks } from "./dav1997.js";
import { dav2004rPrintedChecks } from "./dav2004r.js";
import { dav2006hurPrintedChecks } from "./dav2006hur.js";
import { destatisPrintedChecks } from "./destatis.js";

export const PRINTED_CHECKS: Record<PublicationFolder, (store: Store) => PrintedCheck[]> = {
  dav2004r: dav2004rPrintedChecks,
  dav2006hur: dav2006hurPrintedChecks,
  dav1997: dav1997PrintedChecks,
  "destatis2003-05": destatisPrintedChecks,
};

/** Rates with this many places reproduce every printed value that rests on them. */
const SAFE_DECIMALS: number = 8;

export function roundingWarnings(decimals: number): string[] {
  const rounded = `With ${decimals} decimals some printed values move by one unit, and the checks allow that`;
  return decimals < SAFE_DECIMALS ? [`${rounded}. ${SAFE_DECIMALS} or more reproduce them all.`] : [];
}

function whyNotRun(store: Store, { needs = [], supplied }: PrintedCheck): string | undefined {
  const missing = needs.find((id) => !store.tables.some((table) => table.id === id));
  if (missing !== undefined && missing !== supplied) return `${missing} is not in this release`;
  const isUsed =
    missing === undefined && needs.some((id) => id === supplied || store.table(id).actives?.mortality === supplied);
  // This reason is stored in verification.json, so it names the flag to a user of the library too.
  return supplied && !isUsed
    ? `it needs ${supplied}, which the publication does not print: --supply ${supplied}=FILE`
    : undefined;
}

function forDecimals(check: PrintedCheck, decimals: number): PrintedCheck {
  if (!check.projected || decimals >= SAFE_DECIMALS) return check;
  const { units = 0, cause } = check.tolerance ?? {};
  const rounded = `the rates are rounded to ${decimals} places`;
  return {
    ...check,
    tolerance: { units: units + 1, cause: cause ? `${cause}; one unit because ${rounded}` : rounded },
  };
}

export interface Printed {
  checks: CheckResult[];
  /** `compared` counts the printed values for each table. */
  compared: Map<string, number>;
}

/** The shipped tables that the release builds on and does not deliver: ancestors, and the mortality of actives. */
function parentIds({ manifest, source }: Release): string[] {
  try {
    const carried = manifest.formatVersion === 1 ? [] : Object.values(readChains(source)).flat();
    const shipped = new Set(carried.flatMap(({ id, origin }) => (origin === "own" ? [] : id)));
    return [...shipped].filter((id) => !manifest.tables.some((table) => table.id === id));
  } catch (error) {
    // The second opinion reports damaged descriptors.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/**
 * A release is compared with every printed value that it or its parents could reproduce. One with a table of the
 * user's own leaves out the checks of tables that it has nothing to do with.
 */
export async function checkPrinted(release: Release): Promise<Printed> {
  const { config, tables } = release.manifest;
  const parents = parentIds(release);
  const store = parents.length > 0 ? await (await import("./parents.js")).withParents(release, parents) : release.store;
  const hasOwnTable = tables.some(({ origin }) => origin === "own");
  const isListed = ({ needs = [] }: PrintedCheck): boolean =>
    !hasOwnTable || needs.every((id) => parents.includes(id) || tables.some((table) => table.id === id));
  const compared = new Map<string, number>();
  const checks = PUBLICATIONS.flatMap((folder) =>
    PRINTED_CHECKS[folder](store)
      .filter(isListed)
      .map((check): CheckResult => {
        const parent = check.needs?.find((id) => parents.includes(id));
        const title = parent ? `${check.title}, of the parent ${parent}` : check.title;
        const result = compareWithPrint(
          publicationIn(folder).name,
          forDecimals({ ...check, title }, config.decimals),
          [],
          // A parent that its inputs do not give is absent from the store, and each of its values fails.
          parent && !store.tables.some(({ id }) => id === parent) ? undefined : whyNotRun(store, check),
        );
        for (const id of check.needs ?? []) compared.set(id, (compared.get(id) ?? 0) + result.checked);
        return parent ? { ...result, parent } : result;
      }),
  );
  return { checks, compared };
}
