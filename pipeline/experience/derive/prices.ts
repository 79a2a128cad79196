// What the new table does to a few prices.

import type { Store } from "../../model/store.js";
import { evaluate } from "../../pricing/evaluate.js";
import { InputError } from "../../util/errors.js";
import type { Price, Prices } from "./derivation.js";

/** The German maximum rate for reserves since 2025. That year also dates the prices where the data have no years. */
const INTEREST: string = "1.00";
const USUAL_YEAR: number = 2025;

type Terms = Pick<Price, "age" | "annuityStart" | "endAge">;

const ANNUITIES: Terms[] = [{ age: 45, annuityStart: 65 }, { age: 65 }, { age: 75 }, { age: 85 }];

/** `lastYear` is the last one of the data. The lives have their ages in the year after it. */
export function pricesOf(store: Store, id: string, reference: string, lastYear?: number): Prices {
  const own = store.table(id);
  const baseYears = [own, store.table(reference)].flatMap(({ baseYear }) => baseYear ?? []);
  const year = Math.max(lastYear === undefined ? USUAL_YEAR : lastYear + 1, ...baseYears);
  const endAge = Math.min(65, ...Object.values(own.lastAge));
  const covers = own.disability ? [30, 40, 50].map((age) => ({ age, endAge })) : ANNUITIES;
  const contracts = own.sexes.flatMap((sex) =>
    covers.flatMap((terms: Terms): Price[] => {
      const priceOn = (table: string): string | undefined => {
        const born = store.table(table).cohorts && year - terms.age;
        try {
          const values = evaluate(store, { table, sex, born, interest: INTEREST, ...terms }, {});
          return values.singlePremium ?? values.benefitValue;
        } catch (error) {
          // The table lacks this age or this sex.
          if (error instanceof InputError) return undefined;
          throw error;
        }
      };
      const [price, referencePrice] = [priceOn(id), priceOn(reference)];
      if (price === undefined) return [];
      const change = Number((Number(price) / Number(referencePrice) - 1).toFixed(6));
      return [{ sex, ...terms, price, ...(Number.isFinite(change) && { referencePrice, change }) }];
    }),
  );
  return { reference, year, interest: INTEREST, contracts };
}
