import { ratioOfD } from "../../actuarial/annuity.js";
import { termInsurance } from "../../actuarial/insurance.js";
import type { TableInfo } from "../../model/manifest.js";
import type { ProductName } from "../cells.js";
import type { Terms } from "../contract.js";
import { annuity, survivorAnnuity } from "./annuity.js";
import { capitalProduct } from "./capital.js";
import { disability } from "./disability.js";
import type { Product } from "./product.js";

const ON_LIFE_TABLES: Record<ProductName, Product> = {
  annuity,
  "survivor-annuity": survivorAnnuity,
  // Risikoversicherung: the sum on death before the end age e, (M(x) − M(e))/D(x).
  term: capitalProduct({ paysOnDeath: true, benefit: termInsurance }),
  // Gemischte Versicherung: the sum on death, or else at the end age e, (M(x) − M(e) + D(e))/D(x).
  endowment: capitalProduct({
    paysOnDeath: true,
    benefit: (rates, age, endAge) => termInsurance(rates, age, endAge) + ratioOfD(rates, age, endAge),
  }),
  // Erlebensfallversicherung: the sum on living to the end age e, D(e)/D(x).
  "pure-endowment": capitalProduct({ paysOnDeath: false, benefit: ratioOfD }),
};

export const productFor = (table: TableInfo, { product }: Terms): Product =>
  table.disability ? disability : ON_LIFE_TABLES[product];
