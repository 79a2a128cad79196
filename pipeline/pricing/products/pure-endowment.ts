import { ratioOfD } from "../../actuarial/annuity.js";
import { capitalProduct } from "./capital.js";
import type { Product } from "./product.js";

/** Erlebensfallversicherung: the sum on living to the end age e, D(e)/D(x). */
export const pureEndowment: Product = capitalProduct({ paysOnDeath: false, benefit: ratioOfD });
