import { listTables } from "../api/tables.js";
import type { TableOptions } from "../inputs/options.js";
import type { Listing } from "../inputs/store/open.js";
import { marksOf } from "../model/manifest.js";
import { aligned, type ExitCode, print, printJson } from "./terminal.js";

function rowOf({ id, title, chosen, info, problem }: Listing): string[] {
  if (!info) return [`  ${id}`, title, "", "", problem ?? ""];
  const remarks = [
    ...marksOf(info),
    ...(info.select ? ["select"] : []),
    ...(info.ageShift ? ["age shifts"] : []),
    ...(info.extrapolatedFrom ? ["extrapolated tail"] : []),
  ];
  const ages = `${info.firstAge}-${Math.max(...Object.values(info.lastAge))}`;
  return [`${chosen ? "*" : " "} ${id}`, title, info.kind, ages, remarks.join(", ")];
}

export async function listCommand({ json, ...options }: TableOptions & { json?: boolean }): Promise<ExitCode> {
  const listings = await listTables(options);
  if (json) printJson(listings);
  else {
    print(...aligned([["  id", "title", "kind", "ages", ""], ...listings.map(rowOf)]), "");
    print(
      `* is in ${options.config ? "this config's" : "the default"} release. "derived" rates are not the published ones.`,
    );
  }
  return 0;
}
