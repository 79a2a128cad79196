import type { TableInfo } from "../../model/manifest.js";
import type { ProductName } from "../cells.js";
import type { Terms } from "../contract.js";
import { annuity } from "./annuity.js";
import { disability } from "./disability.js";
import { endowmentProduct } from "./endowment.js";
import type { Product } from "./product.js";
import { pureEndowment } from "./pure-endowment.js";
import { term } from "./term.js";

const ON_LIFE_TABLES: Record<ProductName, Product> = {
  annuity,
  term,
  endowment: endowmentProduct,
  "pure-endowment": pureEndowment,
};

export const productFor = (table: TableInfo, { product }: Terms): Product =>
  table.disability ? disability : ON_LIFE_TABLES[product];
