import { termInsurance } from "../../actuarial/insurance.js";
import { capitalProduct } from "./capital.js";
import type { Product } from "./product.js";

/** Risikoversicherung: the sum on death before the end age e, (M(x) − M(e))/D(x). */
export const term: Product = capitalProduct({ paysOnDeath: true, benefit: termInsurance });
