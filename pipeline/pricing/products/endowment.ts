import { ratioOfD } from "../../actuarial/annuity.js";
import { termInsurance } from "../../actuarial/insurance.js";
import { capitalProduct } from "./capital.js";
import type { Product } from "./product.js";

/** Gemischte Versicherung: the sum on death, or else at the end age e, (M(x) − M(e) + D(e))/D(x). */
export const endowmentProduct: Product = capitalProduct({
  paysOnDeath: true,
  benefit: (rates, age, endAge) => termInsurance(rates, age, endAge) + ratioOfD(rates, age, endAge),
});
