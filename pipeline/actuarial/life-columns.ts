import type { AgeVector } from "./age-vector.js";
import { annuityColumn, commutationColumns, discount, paymentReduction, selectAnnuityColumn } from "./commutation.js";
import type { Fixed } from "./fixed.js";

export interface LifeBasis {
  firstAge: number;
  interest: Fixed;
  /** The selection factors by year of payment. Any list, even an empty one, adds the column of the select annuity. */
  factors?: readonly Fixed[];
}

/** The columns of a life commutation file by their names, for the rates `q` from the first age to the closing 1. */
export function lifeColumns<V extends AgeVector<V>>(
  q: V,
  { firstAge, interest, factors }: LifeBasis,
): Record<string, V> {
  const v = discount(interest);
  const annuity = annuityColumn(q, v);
  return {
    ...commutationColumns(q, v, firstAge),
    annuity_due: annuity,
    annuity_due_monthly: annuity.minus(q.constant(paymentReduction(12, interest))),
    ...(factors && { annuity_due_select: selectAnnuityColumn(q, v, factors, annuity) }),
  };
}
