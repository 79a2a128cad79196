import { expect, test } from "vitest";
import { sharedOnTariff } from "../../pipeline/pricing/unit-values.js";

const TARIFF = {
  entryAge: 30,
  until: 65,
  perYear: 1,
  isPaying: true,
  isSingle: false,
  costsUntil: 65,
  refund: true,
  alpha: 1n,
  beta: 2n,
  gamma: 3n,
  gammaPaying: 4n,
  gammaFree: 5n,
};
const changed = (value) => (typeof value === "boolean" ? !value : typeof value === "bigint" ? value + 1n : value + 1);

test.each(Object.keys(TARIFF))("tariffs that differ in %s share no values", (term) => {
  const shared = sharedOnTariff("reserves", () => ({ outgo: 1n, income: 1n }));
  const valuation = {};
  const first = shared(valuation, TARIFF, 40);
  expect(shared(valuation, { ...TARIFF, [term]: changed(TARIFF[term]) }, 40)).not.toBe(first);
  expect(shared(valuation, TARIFF, 41)).not.toBe(first);
  expect(shared(valuation, { ...TARIFF }, 40)).toBe(first);
});
