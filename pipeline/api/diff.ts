// After the stages: two releases, or two tables, side by side.
import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { rimraf } from "rimraf";
import { compareReleases } from "../build/diff/releases.js";
import type { CellChange, Diff } from "../build/diff/types.js";
import { toleranceOf } from "../readers/formats/numbers.js";
import { type Release, releaseAt } from "../release/release.js";
import { asInputError, checkKeys, InputError } from "../util/errors.js";
import type { Progress } from "../util/progress.js";

export interface DiffOptions {
  /** Two tables to compare with each other: the first from the old release, the second from the new. */
  tables?: string[];
  /** The config that a git ref is built from. */
  config?: string;
  /** Changes up to this absolute size are counted as hidden, and make no difference. */
  tolerance?: string | number;
  /** Told of each changed cell, so that no list of them is ever held. */
  onChange?(change: CellChange): void;
  progress?: Progress;
}

/** Each side is the folder of a release, or else a git ref. */
export async function diff(before: string, after: string, options: DiffOptions = {}): Promise<Diff> {
  checkKeys(options, ["tables", "config", "tolerance", "onChange", "progress"]);
  const { tables, tolerance, config, progress, onChange } = options;
  const [first, second] = tables ?? [];
  if (tables && tables.length !== 2)
    throw new InputError("--tables", "name two tables, as in dav2004r-b,dav2004r-b20.");
  const comparison = {
    tolerance: toleranceOf(tolerance ?? 0),
    pair: tables && ([first ?? "", second ?? ""] as const),
    onChange,
    progress,
  };
  const temporaries: string[] = [];
  const warnings: string[] = [];
  async function open(name: string): Promise<Release> {
    if (existsSync(name)) return releaseAt(name);
    const temporary = mkdtempSync(join(tmpdir(), "tafelwerk-"));
    temporaries.push(temporary);
    const built = await (await import("../build/diff/from-git.js")).buildRef(name, config, temporary, progress);
    warnings.push(...built.warnings);
    return releaseAt(built.dir);
  }
  try {
    const old = await open(before);
    const result = await compareReleases(
      [
        [before, old],
        [after, after === before ? old : await open(after)],
      ],
      comparison,
    );
    return { ...result, tolerance: tolerance?.toString(), warnings: [...new Set([...warnings, ...result.warnings])] };
  } catch (error) {
    throw asInputError(error);
  } finally {
    await rimraf(temporaries);
  }
}
