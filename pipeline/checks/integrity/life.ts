import { discount, paymentReduction, selectRate } from "../../actuarial/commutation.js";
import { type Fixed, formatUnits, ONE, tenTo } from "../../actuarial/fixed.js";
import { at } from "../../actuarial/lists.js";
import { COMMUTATION_PLACES } from "../../model/catalog.js";
import { type Dataset, rowCount } from "../../model/dataset.js";
import { interestRate } from "../../model/limits.js";
import { commutedRatesIn, factorsIn, type Store } from "../../model/store.js";

// A second opinion on every digit of a life commutation file. It shares neither the build's recursions nor its
// arithmetic: amounts are units of the last place times 2^64, factors are fractions times 2^128.

const UNIT: bigint = 1n << 64n;
const WHOLE: bigint = tenTo(COMMUTATION_PLACES) * UNIT;
const CERTAIN: bigint = 1n << 128n;
/** Half a unit, and room for this file's own cutting off, which stays below 2^-40 of a unit. */
const REACH: bigint = UNIT / 2n + (UNIT >> 32n);

const TO_BINARY: bigint = (1n << 256n) / ONE + 1n;
const binary = (value: Fixed): bigint => (value * TO_BINARY) >> 128n;
const times = (amount: bigint, factor: bigint): bigint => (amount * factor) >> 128n;

/** The first cell that breaks one of the commutation identities, on the delivered rates. */
export function lifeIdentityFault(store: Store, dataset: Dataset): string | undefined {
  const { key, columns, cells } = dataset;
  const { firstAge } = store.table(key.table);
  const q = commutedRatesIn(store, key);
  if (rowCount(dataset) !== q.length - firstAge)
    return `it must have the ages of its rates, ${firstAge}-${q.length - 1}`;
  const interest = interestRate(key.interest ?? "");
  const v = binary(discount(interest));
  const k = times(WHOLE, binary(paymentReduction(12, interest)));
  const factors = key.kind === "commutation-select" ? factorsIn(store, key.table, key.sex ?? "unisex") : [];

  let fault: string | undefined;
  const expect = (column: number, x: number, exact: bigint, identity: string): void => {
    const distance = ((at(cells, column)[x - firstAge] ?? 0n) << 64n) - exact;
    if (fault || (distance <= REACH && distance >= -REACH)) return;
    const found = formatUnits(at(cells, column)[x - firstAge] ?? 0n, COMMUTATION_PLACES);
    const due = formatUnits((exact + UNIT / 2n) >> 64n, COMMUTATION_PLACES);
    fault = `${at(columns, column).name} at age ${x} is ${found}, but ${identity} gives ${due}`;
  };

  const vp = q.map((rate) => times(v, CERTAIN - binary(rate)));
  const D = [100_000n * WHOLE];
  let l = at(D, 0);
  for (const [x, rate] of q.entries()) {
    const d = times(l, binary(rate));
    D.push(times(at(D, x), at(vp, x)));
    if (x >= firstAge) {
      expect(1, x, l, "l(x) = l(x−1) − d(x−1)");
      expect(2, x, d, "d = l·q");
    }
    l -= d;
  }

  const annuities: bigint[] = [];
  let [N, S, M, R] = [0n, 0n, 0n, 0n];
  for (let x = q.length - 1; x >= firstAge; x--) {
    const C = times(at(D, x), v) - at(D, x + 1);
    N += at(D, x);
    S += N;
    M += C;
    R += M;
    const annuity = WHOLE + times(annuities[x + 1] ?? 0n, at(vp, x));
    annuities[x] = annuity;
    expect(3, x, at(D, x), "D(x) = v·p(x−1)·D(x−1)");
    expect(4, x, N, "N = ΣD");
    expect(5, x, S, "S = ΣN");
    expect(6, x, C, "C(x) = v·D(x) − D(x+1)");
    expect(7, x, M, "M = ΣC");
    expect(8, x, R, "R = ΣM");
    expect(9, x, annuity, "ä(x) = 1 + v·p(x)·ä(x+1)");
    expect(10, x, annuity - k, "ä − k(12)");
    if (key.kind !== "commutation-select") continue;
    const end = Math.min(x + factors.length, q.length);
    let select = annuities[end] ?? 0n;
    for (let y = end - 1; y >= x; y--) {
      select = WHOLE + times(times(select, v), CERTAIN - binary(selectRate(at(q, y), factors, y - x)));
    }
    expect(11, x, select, "the annuity with the selection factors");
  }
  return fault;
}
