// Holds a contract's figures, as they are shown, against the plain sums of its cash flows.

import { abs, div, type Fixed, fixed, format, max, mul, ONE, placesOf, tenTo } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import type { Terms } from "../contract.js";
import type { Evaluation, Setting } from "../evaluate.js";
import type { ContractFields } from "../fields.js";
import { inItsYear, unearnedPremiumIn } from "./balance-flows.js";
import { amountDueAt, benefitOf, type PlainContract, viewOf } from "./contract-flows.js";
import { plainContractOf } from "./plain-price.js";
import { placedAt } from "./policy-year.js";
import { loweredReserve, sumOnBasis, sumOnTariff, zzrBeyond } from "./reference-flows.js";
import { NEGLIGIBLE } from "./stream.js";

type TextKey = { [K in keyof Evaluation]-?: Evaluation[K] extends string | undefined ? K : never }[keyof Evaluation];
/** Every computed number of a contract. The compiler asks `sumsOf` for the plain sum of each new one. */
type FigureName = Exclude<TextKey, "table" | "product" | "basis" | "sex" | "interest" | "activesMortality">;
export type ShownFigures = Partial<Record<TextKey, string>>;

export interface UnexplainedFigure {
  name: FigureName;
  shown: string;
  /** What the cash flows give, if anything. */
  summed?: string;
}

/** The annuity of a life that is disabled now, or has been since its own date. */
export const disabledAnnuityOf = (contract: PlainContract): Fixed => {
  const { age, disabledAt = age } = contract.terms;
  return benefitOf(viewOf(contract, { ...contract.terms, disabledAt }, age));
};

/** The Rentenfaktor, and the monthly annuity at its start on which it rests. */
export function rentenfaktorOf(contract: PlainContract): { monthly: Fixed; factor: Fixed } {
  const { terms, priced } = contract;
  const monthly = benefitOf(viewOf(contract, { ...terms, paymentsPerYear: 12 }, priced.start));
  return { monthly, factor: div(10_000n * ONE, 12n * mul(ONE + priced.tariff.gamma, monthly)) };
}

function once<T>(compute: () => T): () => T {
  let known: T | undefined;
  return () => (known ??= compute());
}

function sumsOf(
  contract: PlainContract,
  { reference, zzr }: Setting,
  shown: ShownFigures,
): Record<FigureName, () => Fixed | undefined> {
  const { terms, priced } = contract;
  const { entry, amount } = priced;
  const net = entry?.a ? div(entry.B, entry.a) : undefined;
  const timesAmount = (unit?: Fixed): Fixed | undefined =>
    unit && mul(amountDueAt(priced, priced.tariff.entryAge), unit);
  const onTariff = once(() => sumOnTariff(contract));
  const held = (): Fixed => onTariff().reserve;
  const needed = once(() => (reference ? sumOnBasis(contract, reference) : held()));
  const previous = reference?.previous;
  // A top-up is the difference of two rounded reserves, each of which has a check of its own.
  const beyond = (reserve: string = "0"): Fixed => max(fixed(shown.reserveReference ?? "0") - fixed(reserve), 0n);
  return {
    singlePremium: () => entry?.B,
    benefitValue: () => entry?.B,
    annualPremium: () => net,
    netPremium: () => net,
    grossSinglePremium: () => entry?.single.value,
    disabledAnnuity: () => disabledAnnuityOf(contract),
    payment: () => amount / BigInt(terms.paymentsPerYear),
    sum: () => amount,
    price: () => timesAmount(entry?.single.value),
    premium: () => terms.premium ?? timesAmount(net),
    // Without an amount of money it is the premium for 1 a year at entry.
    grossPremium: () =>
      (terms.payment ?? terms.sum ?? terms.price) === undefined
        ? entry?.yearly?.value
        : timesAmount(entry?.yearly?.value),
    annuityFactor: () => rentenfaktorOf(contract).factor,
    reserve: () => max(held(), needed()),
    annuityAccrual: () => onTariff().accrual,
    unearnedPremium: () => unearnedPremiumIn(contract, onTariff()),
    reserveOld: held,
    reserveReference: needed,
    reservePrevious: () => (typeof previous === "object" ? max(held(), sumOnBasis(contract, previous)) : held()),
    topUp: () => beyond(shown.reserveOld),
    topUpYear: () => beyond(shown.reservePrevious),
    zzr: () => (zzr === undefined ? undefined : zzrBeyond(loweredReserve(contract, zzr, reference), shown.reserve)),
  };
}

function unexplainedIn(contract: PlainContract, setting: Setting, figures: ShownFigures): UnexplainedFigure[] {
  const sums = sumsOf(contract, setting, figures);
  return (Object.keys(sums) as FigureName[]).flatMap((name) => {
    const shown = figures[name];
    if (shown === undefined) return [];
    const [summed, places] = [sums[name](), placesOf(shown)];
    if (summed === undefined) return { name, shown };
    const halfUnit = ONE / tenTo(places) / 2n;
    return abs(summed - fixed(shown)) <= halfUnit + NEGLIGIBLE ? [] : { name, shown, summed: format(summed, places) };
  });
}

/** Prices a contract by plain sums, and lists the figures that differ from the rounded sums. `fields` gives only the dates. */
export function holdFigures(
  store: Store,
  read: Terms,
  setting: Setting,
  figures: ShownFigures,
  fields: ContractFields,
): { contract: PlainContract; unexplained: UnexplainedFigure[] } {
  const { terms, year } = setting.balanceDate ? placedAt(setting.balanceDate, read, fields) : { terms: read };
  const tried = [];
  // A factor that lies exactly between two roundings may have gone either way.
  for (const tieBreak of terms.factorPlaces === undefined ? [0n] : [NEGLIGIBLE, -NEGLIGIBLE]) {
    const contract = inItsYear(plainContractOf(store, terms, tieBreak), year);
    const unexplained = unexplainedIn(contract, setting, figures);
    if (unexplained.length === 0) return { contract, unexplained };
    tried.push({ contract, unexplained });
  }
  return at(tried, 0);
}
