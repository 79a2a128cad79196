import { range } from "../../util/lists.js";
import type { Column, DatasetKey } from "../dataset.js";
import { forSex, type TableInfo } from "../manifest.js";

const COMMUTATION_PLACES: number = 8;

export const index = (name: string, digits: number = 3): Column => ({ name, digits, places: 0, index: true });
export const rate = (name: string, places: number): Column => ({ name, digits: 1, places });
export const amount = (name: string, digits: number): Column => ({ name, digits, places: COMMUTATION_PLACES });
export const AGE: Column = index("age");

// The columns have enough digits for the largest values, which arise at −1 % interest.
export const LIFE_COLUMNS: Column[] = [
  AGE,
  ...Object.entries({ survivors: 7, deaths: 7, D: 7, N: 9, S: 10, C: 7, M: 7, R: 9 }).map(([n, d]) => amount(n, d)),
  amount("annuity_due", 3),
  amount("annuity_due_monthly", 3),
];

export const yearColumns = (table: TableInfo): string[] =>
  range(1, table.disability?.years ?? 0).map((year) => `year${year}`);

export const lastAgeOf = (table: TableInfo, { sex }: Pick<DatasetKey, "sex">): number =>
  sex ? forSex(table.lastAge, sex) : Math.max(...Object.values(table.lastAge));

/** From the first age to the last, less the `omitted` oldest. */
export const agesOf = (table: TableInfo, key: DatasetKey, omitted: number = 0): number[] =>
  range(table.firstAge, lastAgeOf(table, key) - omitted);

export const commutedFolder = ({ id }: TableInfo, { interest, sex }: DatasetKey): string =>
  `commutation/${id}/${interest}/${sex}`;

export const cohortSuffix = ({ cohort }: DatasetKey): string => (cohort === undefined ? "" : `/${cohort}`);
