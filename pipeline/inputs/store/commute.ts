// Delivered rates become commutation numbers. Only the rounded rates go in, so that anyone can redo this
// from the files of a release.

import { tailSums } from "../../actuarial/age-vector.js";
import { discount, discountPowers, survivorsOf } from "../../actuarial/commutation.js";
import type { Cells } from "../../actuarial/digits/cells.js";
import { DigitVector } from "../../actuarial/digits/vector.js";
import { actives, disabledAnnuities, disabledExits } from "../../actuarial/disability.js";
import { type Fixed, mul, round, whole } from "../../actuarial/fixed.js";
import { lifeColumns } from "../../actuarial/life-columns.js";
import { columnsOf } from "../../model/catalog.js";
import { type Dataset, type DatasetKey, datasetOf, isCommuted, type ValuesByColumn } from "../../model/dataset.js";
import type { CommutedKind } from "../../model/kinds/all.js";
import { interestRate } from "../../model/limits.js";
import { forSex, type Sex, type TableInfo } from "../../model/manifest.js";
import { commutedRatesIn, disabilityIn, factorsIn, makeStore, type Store } from "../../model/store.js";
import { at, range } from "../../util/lists.js";
import type { LoadedTable } from "./load.js";
import { project } from "./project.js";

function lifeCells(store: Store, key: DatasetKey, sex: Sex, interest: Fixed): Cells {
  const factors = key.kind === "commutation-select" ? factorsIn(store, key.table, sex) : undefined;
  const table = store.table(key.table);
  const { firstAge } = table;
  return DigitVector.roundedColumns({ firstAge, ...commutedRatesIn(store, key) }, (q) => {
    const byName = lifeColumns(q, { firstAge, interest, factors });
    return columnsOf(table, key.kind).flatMap(({ name }) => byName[name] ?? []);
  });
}

/** The order of disabled lives for each entry age, one after the other. */
function disabledValues(store: Store, info: TableInfo, sex: Sex, v: Fixed): ValuesByColumn {
  const table = disabilityIn(store, info.id, sex);
  const lastAge = forSex(info.lastAge, sex) - 1;
  const powers = discountPowers(v, lastAge);
  const values: Record<string, Fixed[]> = {};
  for (const entryAge of range(info.firstAge, lastAge)) {
    const append = (name: string, value: (x: number) => Fixed): void => {
      values[name] ??= [];
      for (let x = entryAge; x <= lastAge; x++) values[name].push(value(x));
    };
    const survivors = survivorsOf(disabledExits(table, entryAge));
    const D = survivors.map((l, x) => mul(l, at(powers, x)));
    append("entry_age", () => whole(entryAge));
    append("age", whole);
    for (const [name, column] of Object.entries({ survivors, D, N: tailSums(D) })) append(name, (x) => at(column, x));
    for (const endAge of info.actives?.endAges ?? []) {
      const annuities = disabledAnnuities(table, entryAge, endAge, v);
      append(`annuity_due_${endAge}`, (x) => annuities[x] ?? 0n);
    }
  }
  return values;
}

function activeValues(
  store: Store,
  { info, activeMortality }: LoadedTable,
  sex: Sex,
  endAge: number,
  v: Fixed,
): ValuesByColumn {
  const table = disabilityIn(store, info.id, sex);
  const q = forSex(activeMortality ?? {}, sex)
    .slice(0, endAge)
    .map((rate) => round(rate, info.actives?.places ?? 0));
  const { disabledAnnuity, benefitValue, netPremium, ...columns } = actives(table, q, info.firstAge, endAge, v);
  const named = { disabled_annuity: disabledAnnuity, benefit_value: benefitValue, net_premium: netPremium };
  return { age: q.map((_, x) => whole(x)), q, i: table.incidence.slice(0, endAge), ...columns, ...named };
}

type Producer = (store: Store, loaded: LoadedTable, key: DatasetKey, sex: Sex, interest: Fixed) => Dataset;

const lifeDataset: Producer = (store, { info }, key, sex, interest) => ({
  key,
  columns: columnsOf(info, key.kind),
  ...lifeCells(store, key, sex, interest),
});

const disabledDataset: Producer = (store, { info }, key, sex, interest) =>
  datasetOf(key, columnsOf(info, key.kind), disabledValues(store, info, sex, discount(interest)));

const activesDataset: Producer = (store, loaded, key, sex, interest) => {
  const values = activeValues(store, loaded, sex, key.endAge ?? 0, discount(interest));
  return datasetOf(key, columnsOf(loaded.info, key.kind), values, loaded.info.firstAge);
};

const PRODUCERS: Record<CommutedKind, Producer> = {
  commutation: lifeDataset,
  "commutation-select": lifeDataset,
  "commutation-grundtafel": lifeDataset,
  disabled: disabledDataset,
  actives: activesDataset,
};

/** One dataset under commutation/. */
function commute(store: Store, loaded: LoadedTable, key: DatasetKey): Dataset {
  const { sex = at(loaded.info.sexes, 0), interest = "" } = key;
  return PRODUCERS[key.kind as CommutedKind](store, loaded, key, sex, interestRate(interest));
}

/** A dataset is computed when it is asked for, so no release is ever in memory whole. */
export function computedStore(tables: readonly LoadedTable[]): Store {
  const infos = tables.map(({ info }) => info);
  const store: Store = makeStore(infos, (info, key) => {
    const loaded = at(tables, infos.indexOf(info));
    return isCommuted(key) ? commute(store, loaded, key) : project(loaded, key);
  });
  return store;
}
