// Opens the two sides of a comparison. A git ref is built first.

import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { rimraf } from "rimraf";
import { toleranceOf } from "../../readers/formats/numbers.js";
import { type Release, releaseAt } from "../../release/release.js";
import { writeWhole } from "../../release/target.js";
import { asInputError, InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import type { DiffOptions } from "../options.js";
import { compareReleases } from "./releases.js";
import type { Diff } from "./types.js";

export async function runDiff(before: string, after: string, options: DiffOptions): Promise<Diff> {
  const { tables, tolerance, config, progress, onChange, html, language } = options;
  const [first = "", second = ""] = tables ?? [];
  if (tables && tables.length !== 2)
    throw new InputError(optionName("tables"), "name two tables, as in dav2004r-b,dav2004r-b20.");
  const page = html === undefined ? undefined : await import("./page/page.js");
  const map = page?.changeMap();
  const comparison = {
    tolerance: toleranceOf(tolerance ?? 0),
    pair: tables && ([first, second] as const),
    onChange,
    onRateChange: map?.add,
    progress,
  };
  const temporaries: string[] = [];
  const warnings: string[] = [];
  async function open(name: string): Promise<Release> {
    if (existsSync(name)) return releaseAt(name);
    const temporary = mkdtempSync(join(tmpdir(), "tafelwerk-"));
    temporaries.push(temporary);
    const built = await (await import("./from-git.js")).buildRef(name, config, temporary, progress);
    warnings.push(...built.warnings);
    return releaseAt(built.dir);
  }
  try {
    const old = await open(before);
    const now = after === before ? old : await open(after);
    const result = await compareReleases([before, old], [after, now], comparison);
    const diff = {
      ...result,
      tolerance: tolerance?.toString(),
      warnings: [...new Set([...warnings, ...result.warnings])],
    };
    if (page && map && html !== undefined) writeWhole(html, optionName("html"), page.changeReport(diff, map, language));
    return diff;
  } catch (error) {
    throw asInputError(error);
  } finally {
    await rimraf(temporaries);
  }
}
