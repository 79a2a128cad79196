import { deriveBase } from "../../pipeline/experience/derive/base/base.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { range } from "../../pipeline/util/lists.js";

export const { store } = await openStore({ tables: ["dav2004r-2nd", "destatis2003-05", "dav1997"] });
export const context = { store, placeOf: (...keys) => keys.join(".") };
export const experienceOf = (cells) => ({ cells, by: [], notes: [], warnings: [] });
export const derive = (recipe, cells) =>
  deriveBase({ experience: { file: "" }, ...recipe }, experienceOf(cells), context);

export const force = (age) => 0.01 * Math.exp(0.1 * (age - 65));
export const rate = (age) => 1 - Math.exp(-force(age));
export const rateAt = ({ firstAge, rates }, age) => rates[age - firstAge];

/** Men of 60 to 95 whose deaths are exactly those of Gompertz's law. `change` alters a cell. */
export const gompertz = (change = (_age) => ({}), exposure = 1000) =>
  range(60, 95).map((age) => ({ sex: "male", age, by: [], exposure, deaths: exposure * force(age), ...change(age) }));
