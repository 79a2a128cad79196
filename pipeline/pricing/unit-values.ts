// Contracts that share a valuation and a tariff differ only in their ages and amounts, so they share their values for an amount of 1.
import type { Fixed } from "../actuarial/fixed.js";
import { takeSpareRoom } from "./memory.js";
import type { Valuation } from "./products/product.js";
import { isAlike, type Tariff } from "./tariff.js";

/** For 1 a year or a sum of 1, at entry: the net premiums, and those with costs and refund. */
export interface UnitPremiums {
  single: Fixed;
  annual?: Fixed;
  grossSingle?: Fixed;
  gross?: Fixed;
}

/** At an age: the benefits and costs of an amount of 1, and what a premium of 1 leaves for them. */
export interface UnitReserve {
  outgo: Fixed;
  income: Fixed;
}

/** There are many such lists, and each is short. Linked, they take the least room. */
interface ByAge<Values> {
  age: number;
  values: Values;
  next?: ByAge<Values>;
}

/** What is known on one tariff. The tariffs of a valuation form a linked list too. */
export interface OnTariff {
  tariff: Tariff;
  premiums?: ByAge<UnitPremiums>;
  reserves?: ByAge<UnitReserve>;
  next?: OnTariff;
}

/** A longer list would take longer to search than its values take to compute. */
const LONGEST_LIST: number = 12;
const UNIT_BYTES = { tariff: 130, premiums: 230, reserves: 150 } as const;

function knownOn(valuation: Valuation, tariff: Tariff): OnTariff | undefined {
  let length = 0;
  for (let known = valuation.onTariffs; known; known = known.next, length++)
    if (isAlike(known.tariff, tariff)) return known;
  if (length >= LONGEST_LIST || !takeSpareRoom(UNIT_BYTES.tariff)) return undefined;
  valuation.onTariffs = { tariff, premiums: undefined, reserves: undefined, next: valuation.onTariffs };
  return valuation.onTariffs;
}

type Formula<Values> = (valuation: Valuation, tariff: Tariff, age: number) => Values;
type Lists = { premiums: UnitPremiums; reserves: UnitReserve };

/** The same formula, computed only once for a valuation, a tariff and an age while there is room to keep it. */
export function sharedOnTariff<Name extends keyof Lists>(
  name: Name,
  formula: Formula<Lists[Name]>,
): Formula<Lists[Name]> {
  return (valuation, tariff, age) => {
    const lists: { [N in keyof Lists]?: ByAge<Lists[N]> } | undefined = knownOn(valuation, tariff);
    let last: ByAge<Lists[Name]> | undefined;
    let length = 0;
    for (let known: typeof last = lists?.[name]; known; last = known, known = known.next, length++)
      if (known.age === age) return known.values;
    const values = formula(valuation, tariff, age);
    if (!lists || length >= LONGEST_LIST || !takeSpareRoom(UNIT_BYTES[name])) return values;
    // The usual ages tend to come first, and so stay at the front.
    const added = { age, values, next: undefined };
    if (last) last.next = added;
    else lists[name] = added as (typeof lists)[Name];
    return values;
  };
}
