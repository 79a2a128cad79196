// A column of rates ends at its closing age, and figures other than q are converted to q.

import { type Convertible, toRates, type Unconverted } from "../../actuarial/conversion.js";
import { fixed, ONE } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { isOpenGroup } from "../formats/words.js";
import type { Point, RefuseLine } from "./candidate.js";
import { OLD_AGE } from "./evidence.js";

/** `x` is the point's age as a number, and `text` its value as a plain decimal. */
export interface AgePoint extends Point {
  x: number;
  text: string;
}

export interface UsedRates {
  values: string[];
  original?: Unconverted;
  last: AgePoint;
  note?: string;
}

/** The rates stay as they are, but zeros after the closing 1 are left out. */
export function plainRates(cells: readonly AgePoint[]): UsedRates {
  const rates = cells.map(({ text }) => fixed(text));
  const closing = rates.indexOf(ONE);
  const later = closing < 0 ? [] : rates.slice(closing + 1);
  const isPadded = later.includes(0n) && later.every((q) => q === 0n || q === ONE);
  const used = isPadded ? cells.slice(0, closing + 1) : cells;
  const last = at(used, used.length - 1);
  const ending = { values: used.map(({ text }) => text), last };
  if (isPadded)
    return { ...ending, note: `the table ends with q = 1 at age ${last.x}. The zeros after it are left out.` };
  if (!isOpenGroup(last.age) || closing >= 0) return ending;
  const note = `"${last.age}" is an open group, and such a group has q = 1, not ${last.text}. That figure is kept as the rate of age ${last.x} alone. If it is the group's death rate, write 1 in its place.`;
  return { ...ending, note };
}

function checkFigures(cells: readonly AgePoint[], quantity: Convertible, refuse: RefuseLine): void {
  const [quantityOption, unitOption] = [optionName("quantity"), optionName("unit")];
  for (const [n, { text, x, line }] of cells.entries()) {
    const figure = fixed(text);
    const before = n > 0 ? fixed(at(cells, n - 1).text) : undefined;
    if (quantity === "l" && (before === undefined ? figure === 0n : figure > before))
      refuse(
        line,
        `age ${x} has ${text}, but survivors start above 0 and never rise. Check the cell and ${quantityOption}.`,
      );
    if (quantity === "p" && before === 0n && figure > 0n)
      refuse(line, `nobody survives age ${x - 1}, but age ${x} has ${text}. End the table at age ${x - 1}.`);
    if ((quantity === "m" || quantity === "mu") && x < OLD_AGE && figure > 2n * ONE)
      refuse(
        line,
        `age ${x} has ${text}, which is no death rate. If the file is in ‰ or %, say so with ${unitOption}.`,
      );
  }
}

export function convertedRates(cells: readonly AgePoint[], quantity: Convertible, refuse: RefuseLine): UsedRates {
  checkFigures(cells, quantity, refuse);
  const final = at(cells, cells.length - 1);
  const openAge = isOpenGroup(final.age) ? final.x : undefined;
  const values = toRates({ quantity, values: cells.map(({ text }) => text), openAge });
  if (values.length === 0) refuse(final.line, "one number of survivors gives no rate. Add the next age.");
  const used = cells.slice(0, values.length + (quantity === "l" ? 1 : 0));
  const last = at(used, used.length - 1);
  const endsInGroup = values.length === cells.length && openAge !== undefined;
  const original = { quantity, values: used.map(({ text }) => text), ...(endsInGroup && { openAge }) };
  const closingAge = at(cells, values.length - 1).x;
  const note =
    last === final
      ? undefined
      : `the table ends with q = 1 at age ${closingAge}. The rows after this one are left out.`;
  return { values, original, last, note };
}
