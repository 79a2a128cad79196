// Cells added up by sex and single age.
import type { Sex } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { cached } from "../../util/lists.js";
import { rateCells } from "../analysis/expected.js";
import { SEX_ORDER, type StudyCell, type StudyEvent } from "../cells.js";

export interface AtAge {
  sex: Sex;
  age: number;
  exposure: number;
  deaths: number;
  /** 0 without a table. */
  expected: number;
}

/** With a table, only the cells for which it has a rate are added up. */
export function ratesByAge(
  cells: readonly StudyCell[],
  against?: { store: Store; table: string; event: StudyEvent },
): AtAge[] {
  const rated = against
    ? rateCells(cells, against.store, against.table, against.event).rated
    : cells.map((cell) => ({ cell, force: 0 }));
  const ages = new Map<string, AtAge>();
  for (const { cell, force } of rated) {
    const { sex, age, exposure, deaths } = cell;
    const sums = cached(ages, `${sex} ${age}`, () => ({ sex, age, exposure: 0, deaths: 0, expected: 0 }));
    sums.exposure += exposure;
    sums.deaths += deaths;
    sums.expected += exposure * force;
  }
  return [...ages.values()].sort((a, b) => SEX_ORDER.indexOf(a.sex) - SEX_ORDER.indexOf(b.sex) || a.age - b.age);
}
