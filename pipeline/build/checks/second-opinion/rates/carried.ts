// The columns of a carried CSV file are read as curves.

import type { Sex } from "../../../../model/manifest.js";
import { range } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import { refuse } from "../formats/common.js";
import { readCarried } from "../inputs.js";
import { placesOf, type Real, real } from "./real.js";
import type { Curve } from "./table.js";

export const SEXES: readonly Sex[] = ["male", "female", "unisex"];

export interface Carried {
  sexes: Sex[];
  /** The result is the most decimal places in the columns that were read so far. */
  places(): number;
  cells(column: string): string[];
  curve(column: string): Curve;
}

const INDEX_RANGES = { age: [0, 150], first_year: [1, 200] } as const;

/** In a file by age and year, each head is a sex and a year. `byYear` gives one sex's curves by ascending year. */
export function openByYear(
  files: InputFiles,
  path: string,
  { from, to }: { from: number; to: number },
): Pick<Carried, "sexes" | "places"> & { byYear(sex: Sex): Map<number, Curve> } {
  const carried = openCarried(files, path);
  const heads = [...readCarried(files, path).keys()].slice(1);
  const sexes = SEXES.filter((sex) => heads.includes(`${sex}_${from}`));
  if (heads.length === 0 || heads.length !== sexes.length * (to - from + 1))
    refuse(path, `its columns are not the years ${from} to ${to}`);
  const byYear = (sex: Sex): Map<number, Curve> =>
    new Map(range(from, to).map((year) => [year, carried.curve(`${sex}_${year}`)]));
  return { sexes, places: carried.places, byYear };
}

export function openCarried(files: InputFiles, path: string, index: keyof typeof INDEX_RANGES = "age"): Carried {
  const columns = readCarried(files, path);
  const damaged = (problem: string): never => refuse(path, problem);
  let places = 0;
  const cells = (column: string): string[] => {
    const found = columns.get(column) ?? damaged(`the column ${column} is missing`);
    places = found.reduce((most, cell) => Math.max(most, placesOf(cell)), places);
    return found;
  };
  const [least, most] = INDEX_RANGES[index];
  const keys = cells(index).map((cell) => (/^\d+$/.test(cell) ? Number(cell) : Number.NaN));
  if (!keys.every((key) => key >= least && key <= most)) damaged(`the column ${index} is damaged`);

  function curve(column: string): Curve {
    const values = new Map<number, Real>();
    const texts = cells(column);
    keys.forEach((key, row) => {
      const cell = texts[row];
      if (!cell) return;
      if (values.has(key) || (values.size > 0 && !values.has(key - 1)))
        damaged(`the column ${column} has a gap or a repeat at ${key}`);
      if (cell.indexOf(".") > 16 || placesOf(cell) > 400) damaged(`the column ${column} is out of range at ${key}`);
      values.set(key, real(cell));
    });
    return values;
  }
  return { sexes: SEXES.filter((sex) => columns.has(sex)), places: () => places, cells, curve };
}
