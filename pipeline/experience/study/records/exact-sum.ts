const SAFE: number = 2 ** 52;

/** A sum of products of whole numbers from 0 on, exact at any size. It turns to BigInt only when it must. */
export class ExactSum {
  private small: number = 0;
  private large: bigint = 0n;

  add(a: number, b: number = 1, c: number = 1): void {
    const product = a * b * c;
    if (product >= SAFE) this.large += BigInt(a) * BigInt(b) * BigInt(c);
    else this.small += product;
    if (this.small < SAFE) return;
    this.large += BigInt(this.small);
    this.small = 0;
  }

  get total(): bigint {
    return this.large + BigInt(this.small);
  }
}
