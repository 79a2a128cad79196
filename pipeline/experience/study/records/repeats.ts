// Counts repeated ids without keeping them: each leaves a hash of 53 bits, in 8 bytes.

/** Two multiplicative hashes side by side. Among a million ids, the odds of one false repeat are 1 in 18,000. */
function hashOf(text: string): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (let n = 0; n < text.length; n++) {
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(n), 0x85ebca6b);
    low = Math.imul(low ^ (low >>> 13) ^ text.charCodeAt(n), 0xc2b2ae35);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

interface Repeats {
  add(id: string): void;
  /** The records whose id an earlier record has. */
  count(): number;
}

export function repeats(): Repeats {
  let hashes = new Float64Array(1024);
  let length = 0;
  return {
    add(id) {
      if (length === hashes.length) {
        const larger = new Float64Array(2 * length);
        larger.set(hashes);
        hashes = larger;
      }
      hashes[length++] = hashOf(id);
    },
    count: () =>
      hashes
        .subarray(0, length)
        .sort()
        .reduce((repeated, hash, n, sorted) => repeated + (hash === sorted[n - 1] ? 1 : 0), 0),
  };
}
