import fc from "fast-check";
import { expect, test } from "vitest";
import { decrementTable, selectAnnuity } from "../../pipeline/actuarial/annuity.js";
import { annuitiesDue, commutation, discount, paymentReduction } from "../../pipeline/actuarial/commutation.js";
import { DigitVector } from "../../pipeline/actuarial/digits/vector.js";
import { fixed, format, fromUnits, toUnits, whole } from "../../pipeline/actuarial/fixed.js";
import { lifeColumns } from "../../pipeline/actuarial/life-columns.js";
import { interestOf } from "../../pipeline/build/checks/second-opinion/commutation/interest.js";
import { fillLife, fillLifeBy } from "../../pipeline/build/checks/second-opinion/commutation/life.js";
import { wideVectors } from "../../pipeline/build/checks/second-opinion/commutation/vectors.js";
import { fromText } from "../../pipeline/build/checks/second-opinion/commutation/wide.js";
import { freshRoom, shownCell } from "../../pipeline/build/checks/second-opinion/sheets/cells.js";
import { formFor } from "../../pipeline/build/checks/second-opinion/sheets/forms.js";
import { columnsOf } from "../../pipeline/model/catalog.js";
import { datasetOf } from "../../pipeline/model/dataset.js";
import { interestName, interestRate } from "../../pipeline/model/limits.js";
import "../support.js";

/** Round rates and rates of interest give exact ties; long tables of zeros at −1 % give the largest sums. */
const basis = fc.integer({ min: 6, max: 15 }).chain((places) => {
  const certain = 10 ** places;
  const rate = fc.oneof(
    fc.maxSafeNat().map((n) => n % (certain / 2)),
    fc.constantFrom(0, 1, certain / 4, certain / 8 + 5),
  );
  return fc.record({
    places: fc.constant(places),
    firstAge: fc.nat(20),
    q: fc
      .oneof(
        fc.array(rate, { maxLength: 4 }),
        fc.array(rate, { maxLength: 130, size: "max" }),
        fc.constant(Array(130).fill(0)),
      )
      .map((q) => [...q, certain]),
    percent: fc.oneof(
      fc.constantFrom("-1", "0", "20", "2.4"),
      fc.integer({ min: -10_000, max: 200_000 }).map((n) => (n / 10_000).toFixed(4)),
    ),
    factors: fc.array(fc.constantFrom("0.5", "0.670538", "1", "1.999999999999999").map(fixed), {
      minLength: 1,
      maxLength: 50,
    }),
  });
});

test("the vectors give the digits of the plain BigInt formulas, and so do both arithmetics of the second opinion", () =>
  fc.assert(
    fc.property(basis, ({ places, firstAge, q, percent, factors }) => {
      const interest = interestRate(percent);
      const { halves } = DigitVector.roundedColumns({ firstAge, q, places }, (rates) =>
        Object.values(lifeColumns(rates, { firstAge, interest, factors })),
      );
      const rates = [...Array(firstAge).fill(0n), ...q.map((units) => fromUnits(BigInt(units), places))];
      const [v, age] = [discount(interest), rates.map((_, x) => whole(x))];
      const annuities = annuitiesDue(rates, v);
      const payment = decrementTable(rates, v);
      const select = rates.map((_, x) => selectAnnuity({ payment, factors, start: x }, x));
      const exact = {
        age,
        ...commutation(rates, v),
        annuity_due: annuities,
        annuity_due_monthly: annuities.map((a) => a - paymentReduction(12, interest)),
        annuity_due_select: select,
      };
      const table = { id: "t", sexes: ["male"], firstAge, places, select: true, selection: { places: 15 } };
      const key = { table: "t", kind: "commutation-select", sex: "male", interest: interestName(percent, "") };
      const dataset = datasetOf(key, columnsOf(table, key.kind), exact, firstAge);
      expect(halves.join()).toBe(dataset.halves.join());

      const secondOpinion = (fill) => {
        const form = formFor(table, key, freshRoom, firstAge + q.length - 1);
        const rates = {
          places,
          whole: q.map((n) => Math.floor(n / 10 ** places)),
          fraction: q.map((n) => n % 10 ** places),
        };
        const wide = factors.map((factor) => fromText(format(factor, 15)));
        fill(form, { firstAge, rates, interest: interestOf(percent), factors: wide });
        return form.columns.map((column) => q.map((_, row) => shownCell(column, row)).join());
      };
      const digits = dataset.columns.map(({ name, places }) =>
        exact[name]
          .slice(firstAge)
          .map((value) => format(value, places))
          .join(),
      );
      expect(secondOpinion(fillLife)).toEqual(digits);
      expect(secondOpinion((form, basis) => fillLifeBy(wideVectors(form.rows), form, basis))).toEqual(digits);
      expect(toUnits(exact.S[0], 8)).toBeLessThan(10n ** 18n);
    }),
    { numRuns: 400 },
  ));
