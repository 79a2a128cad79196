// Finds the cell of a release that a path and the options name. Each refusal lists the valid choices.

import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { type DatasetSeries, pathOf, seriesOf } from "../../model/catalog.js";
import { type Dataset, type DatasetKey, rowCount, unitsOf } from "../../model/dataset.js";
import type { Manifest } from "../../model/manifest.js";
import { MANIFEST } from "../../release/release.js";
import { InputError, quote } from "../../util/errors.js";
import { at, range } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import type { ExplainQuery } from "../options.js";

type RowQuery = Omit<ExplainQuery, "column">;

/** Each index column has an option that chooses the row. A row of `first_year` holds every year up to its `last_year`. */
const SELECTORS: Record<string, { key: keyof RowQuery; words: string; until?: string }> = {
  age: { key: "age", words: "age" },
  entry_age: { key: "entryAge", words: "entry age" },
  birth_year: { key: "born", words: "year of birth" },
  first_year: { key: "year", words: "year of payment", until: "last_year" },
};

const ROW_KEYS: (keyof RowQuery)[] = Object.values(SELECTORS).map(({ key }) => key);

/** Finds the nearest release folder above a file, and the file's path within it. */
export function releaseHolding(file: string): { dir: string; path: string } {
  for (let dir = resolve(file); ; dir = dirname(dir)) {
    if ([MANIFEST, "tables"].every((name) => existsSync(join(dir, name))))
      return { dir, path: relative(dir, resolve(file)).replaceAll(sep, "/") };
    if (dir !== dirname(dir)) continue;
    const cause = existsSync(file) ? `no folder above this has a release's ${MANIFEST}` : "there is no such file";
    throw new InputError(
      file,
      `${cause}. Name a CSV file in a release, such as out/tables/dav2004r-1st/male/1965.csv.`,
    );
  }
}

/** Lists the deepest existing folder on the way to a wrong path. Of many cohorts it names the first and the last. */
function nearby(paths: readonly string[], path: string): string {
  const parts = path.split("/");
  const folders = range(0, parts.length).map((n) => [...parts.slice(0, n), ""].join("/"));
  const folder = folders.findLast((start) => paths.some((each) => each.startsWith(start))) ?? "";
  const inside = paths.filter((each) => each.startsWith(folder)).map((each) => each.slice(folder.length));
  const names = [...new Set(inside.map((rest) => rest.replace(/\/.*/, "/")))].sort();
  const cohorts = names.filter((name) => /^\d{4}\b/.test(name));
  const listed =
    cohorts.length > 4 ? [`${cohorts[0]} … ${cohorts.at(-1)}`, ...names.filter((n) => !cohorts.includes(n))] : names;
  return `${folder || "the release"}: ${listed.join(", ")}`;
}

type Located = { series: DatasetSeries; key: DatasetKey };

export function datasetAt({ tables }: Manifest, path: string, file: string): Located {
  const all = tables
    .flatMap(seriesOf)
    .flatMap((series) => series.keys.map((key) => ({ series, key, path: pathOf(series.table, key) })));
  const found = all.find((each) => each.path === path);
  if (found) return found;
  const paths = all.map((each) => each.path);
  throw new InputError(file, `this is not one of the release's CSV files of numbers. Choose in ${nearby(paths, path)}`);
}

/** The name may be left out if the file has only one column of values. */
export function columnIn({ columns }: Dataset, name: string | undefined, file: string): number {
  const choices = columns.filter(({ index }) => !index);
  const found = name === undefined && choices.length === 1 ? choices[0] : choices.find((each) => each.name === name);
  if (found) return columns.indexOf(found);
  const cause = name === undefined ? "a column is needed" : `there is no column of values ${quote(String(name))}`;
  throw new InputError(
    file,
    `${cause}. Give ${optionName("column")} with one of: ${choices.map((each) => each.name).join(", ")}.`,
  );
}

export function rowIn(dataset: Dataset, query: RowQuery, file: string): number {
  const selectors = dataset.columns.flatMap(({ name, index }) => {
    const selector = index ? SELECTORS[name] : undefined;
    if (!selector) return [];
    return { ...selector, from: unitsOf(dataset, name), to: unitsOf(dataset, selector.until ?? name) };
  });
  const spanOf = ({ from, to }: { from: number[]; to: number[] }, rows: number[]): string =>
    `from ${Math.min(...rows.map((row) => at(from, row)))} to ${Math.max(...rows.map((row) => at(to, row)))}`;
  let rows = range(0, rowCount(dataset) - 1);
  const isNeeded = (key: keyof RowQuery): boolean => selectors.some((each) => each.key === key);
  if (ROW_KEYS.some((key) => isNeeded(key) !== (query[key] !== undefined))) {
    const words = selectors.map((each) => each.words).join(" and ");
    const flags = selectors.map((each) => `${optionName(each.key)} ${spanOf(each, rows)}`).join(" and ");
    throw new InputError(file, `the rows of this file go by ${words}. Choose one with just ${flags}.`);
  }
  for (const selector of selectors) {
    const { key, words, from, to } = selector;
    const wanted = query[key] ?? 0;
    const matching = rows.filter((row) => at(from, row) <= wanted && wanted <= at(to, row));
    if (matching.length === 0)
      throw new InputError(
        file,
        `there is no row for the ${words} ${wanted}. Give ${optionName(key)} ${spanOf(selector, rows)}.`,
      );
    rows = matching;
  }
  return at(rows, 0);
}
