// A recipe's margin. Its portfolio is written into the derived folder, which then needs no other file.
import { csvOfColumns, csvOfRows, namedBySex } from "../../inputs/carried.js";
import type { Margin } from "../../inputs/descriptor.js";
import { openSources, readSource } from "../../inputs/sources.js";
import { readStudySums, type StudySums, summedColumns } from "../../inputs/study-sums.js";
import { forSex, type Sex, sexesOf } from "../../model/manifest.js";
import { shippedPath } from "../../util/package.js";
import type { OpenRecipe } from "./recipe.js";
import type { DerivedFiles } from "./source-files.js";

const PORTFOLIO: string = "portfolio.csv";

/** The sums keep the heads of cells.csv, so that a descriptor reads them as it would read the cells. */
function csvOfSums(margin: Margin, { sums, squares }: StudySums): string {
  const rows = sexesOf(sums).flatMap((sex) => {
    const { firstAge, values } = forSex(sums, sex);
    return values.map((sum, n) => [sex, firstAge + n, sum, squares?.[sex]?.values[n] ?? []].flat());
  });
  return csvOfRows([["sex", "age", ...summedColumns(margin).flatMap((head) => head ?? [])], ...rows]);
}

export async function marginFiles(
  { recipe, locate }: OpenRecipe,
  sexes: readonly Sex[],
): Promise<DerivedFiles & { notes?: string[] }> {
  const { margin } = recipe;
  if (!margin) return { files: {}, keys: {} };
  const [sources, folder] = [openSources(shippedPath("sources")), locate(".")];
  const written = { ...margin, portfolio: { file: PORTFOLIO } };
  const study = await readStudySums(sources, folder, margin, sexes);
  if (study)
    return { files: { [PORTFOLIO]: csvOfSums(margin, study) }, keys: { margin: { ...written, years: study.years } } };
  const lives = await readSource(sources, folder, margin.portfolio, "count", sexes.length === 1 ? sexes : undefined);
  const notes = Object.values(lives).flatMap((column) => column.notes);
  return { files: { [PORTFOLIO]: csvOfColumns(namedBySex(lives)) }, keys: { margin: written }, notes };
}
