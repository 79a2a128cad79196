// Exact sums by their place. Millions of them fit in memory, because they are no objects.

const SAFE: number = 2 ** 52;
/** A sum that has a part in BigInt is marked by an added half, so that no other sum needs a look-up. Below 2^52 the half is exact. */
const CARRIED: number = 0.5;
const PAGE_BITS: number = 15;
const PAGE: number = 1 << PAGE_BITS;

/** Each sum adds up products of whole numbers from 0 on. It turns to BigInt only when it must. */
export class Ledger {
  private readonly pages: Float64Array[] = [];
  private readonly large: Map<number, bigint> = new Map();
  private length: number = 0;

  /** Makes room for so many sums side by side, and gives the place of the first. */
  open(sums: number): number {
    this.length += sums;
    while (this.pages.length * PAGE < this.length) this.pages.push(new Float64Array(PAGE));
    return this.length - sums;
  }

  private pageOf(place: number): Float64Array {
    const page = this.pages[place >> PAGE_BITS];
    if (!page) throw new RangeError(`no sum at ${place}`);
    return page;
  }

  add(place: number, a: number, b: number = 1, c: number = 1): void {
    const page = this.pageOf(place);
    const before = page[place & (PAGE - 1)] ?? 0;
    const after = before + a * b * c;
    page[place & (PAGE - 1)] = after < SAFE ? after : CARRIED;
    if (after < SAFE) return;
    const sum = BigInt(Math.floor(before)) + BigInt(a) * BigInt(b) * BigInt(c);
    this.large.set(place, (this.large.get(place) ?? 0n) + sum);
  }

  /** The double that is nearest to the exact sum. */
  total(place: number): number {
    const small = this.pageOf(place)[place & (PAGE - 1)] ?? 0;
    return Number.isInteger(small) ? small : Number((this.large.get(place) ?? 0n) + BigInt(small - CARRIED));
  }
}
