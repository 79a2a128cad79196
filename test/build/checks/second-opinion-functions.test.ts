// The second opinion's own exp, ln, roots, quantile and cubic, against known answers.
import { Decimal } from "decimal.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cubicThrough, normalQuantile } from "../../../pipeline/build/checks/second-opinion/rates/fits.js";
import { exp, format, ln, real, sqrt } from "../../../pipeline/build/checks/second-opinion/rates/real.js";
import { range } from "../../../pipeline/util/lists.js";
import "../../support.js";

describe("the second opinion's arithmetic", () => {
  const Precise = Decimal.clone({ precision: 70 });

  it("has the exp, ln and roots of decimal.js, to 36 places", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 5e8 }), (n) => {
        const x = new Precise(n).div(1e8);
        const given = real(x.toFixed());
        for (const [ours, theirs] of [
          [exp(given), x.exp()],
          [exp(-given), x.neg().exp()],
          [ln(given), x.ln()],
          [sqrt(given), x.sqrt()],
        ] as const)
          expect(Math.abs(Number(ours - real(theirs.toFixed(60))))).toBeLessThan(Number(real(`0.${"0".repeat(35)}1`)));
      }),
    );
  });

  it("has the known normal quantiles", () => {
    expect(format(normalQuantile(real("0.95")), 18)).toBe("1.644853626951472715");
    expect(format(normalQuantile(real("0.975")), 18)).toBe("1.959963984540054236");
    expect(normalQuantile(real("0.5"))).toBe(0n);
  });

  it("continues a cubic as itself", () => {
    const cubic = (x) => 2 * x ** 3 - 7 * x ** 2 + x - 5;
    const fitted = cubicThrough(range(0, 9).map((x) => real(`${cubic(x)}`)));
    expect(format(fitted(20), 20)).toBe(cubic(20).toFixed(20));
  });
});
