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
  /** The first three as they are shown, once a contract has shown them. */
  singleText?: string;
  annualText?: string;
  grossSingleText?: string;
}

/** At an age: the benefits and costs of an amount of 1, and what a premium of 1 leaves for them. */
export interface UnitReserve {
  outgo: Fixed;
  income: Fixed;
}

/** Each age is followed by its values. One flat list takes the fewest reads of memory to search. */
type ByAge<Values> = (number | Values)[];

/** What is known on one tariff. The tariffs of a valuation form a linked list. */
export interface OnTariff {
  tariff: Tariff;
  premiums?: ByAge<UnitPremiums>;
  reserves?: ByAge<UnitReserve>;
  next?: OnTariff;
}

/** A longer list would take longer to search than its values take to compute. */
const LONGEST_LIST: number = 12;
const UNIT_BYTES = { tariff: 130, list: 50, premiums: 300, reserves: 120 } as const;

function searchedOn(valuation: Valuation, tariff: Tariff): OnTariff | undefined {
  let length = 0;
  for (let known = valuation.onTariffs; known; known = known.next, length++)
    if (isAlike(known.tariff, tariff)) return known;
  if (length >= LONGEST_LIST || !takeSpareRoom(UNIT_BYTES.tariff)) return undefined;
  valuation.onTariffs = { tariff, premiums: undefined, reserves: undefined, next: valuation.onTariffs };
  return valuation.onTariffs;
}

/** A contract asks for several values in a row, and each time with the same two objects. */
const last: { valuation?: Valuation; tariff?: Tariff; known?: OnTariff } = {};

function knownOn(valuation: Valuation, tariff: Tariff): OnTariff | undefined {
  if (last.valuation === valuation && last.tariff === tariff) return last.known;
  last.known = searchedOn(valuation, tariff);
  last.valuation = valuation;
  last.tariff = tariff;
  return last.known;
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
    const known: ByAge<Lists[Name]> | undefined = lists?.[name];
    if (known) for (let n = 0; n < known.length; n += 2) if (known[n] === age) return known[n + 1] as Lists[Name];
    const values = formula(valuation, tariff, age);
    if (!lists || !takeSpareRoom(UNIT_BYTES[name] + (known ? 0 : UNIT_BYTES.list))) return values;
    // There are many such lists, and most are short. `concat` leaves no spare room in them, as `push` would.
    lists[name] = (known ?? []).concat(age, values) as (typeof lists)[Name];
    return values;
  };
}
