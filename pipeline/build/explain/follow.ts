// Follows one figure of a table back through the steps that made it.
import { type Fixed, ONE } from "../../actuarial/fixed.js";
import type { Mortality, Projection } from "../../actuarial/projection.js";
import type { DescriptorStep } from "../../inputs/context.js";
import { isInterpolated } from "../../inputs/steps/weight.js";
import { sexesIn, type Table } from "../../inputs/table.js";
import type { Sex } from "../../model/manifest.js";
import { at } from "../../util/lists.js";
import type { AppliedStep, History } from "./history.js";
import { figures, type Line, marked, type Workings } from "./sheet.js";

/** A rule gets one figure of the table, at the step that it explains. */
export interface FigureAtStep extends AppliedStep {
  sheet: Workings;
  /** The descriptor gives its values for this sex. It is "unisex" once the sexes are mixed. */
  sex: Sex;
  /** This is the age, or the row's number where the rows do not go by age. */
  row: number;
  symbol: string;
  /** The figure has this value after the step. */
  value: Fixed;
  /** Traces the figure up to this step, and returns it. A rule that reads a source has no earlier figure. */
  earlier(which?: { sex?: Sex; row?: number }): Fixed;
}

/** A rule gives the line that explains one step, or none where the step leaves the figure alone. */
export type Rule = (turn: FigureAtStep) => Omit<Line, "symbol"> | undefined;

/** A quantity is one kind of figure in a table, such as the select base or the target trend. */
export interface Quantity {
  symbol: string;
  valueIn(table: Table, sex: Sex, row: number): Fixed | undefined;
  rules: ReadonlyMap<DescriptorStep, Rule>;
}

/**
 * Finds the base and trend of one sex, even within a unisex table. The two sides of an interpolation
 * differ only in their damping, so either will do.
 */
export function projectionIn({ mortality }: Table, sex: Sex): Projection | undefined {
  let part: Mortality | undefined = mortality?.[sex] ?? mortality?.unisex;
  while (part && "parts" in part) part = part.parts[isInterpolated(part) || sex === "female" ? 1 : 0];
  return part;
}

/** Writes the steps that made a figure, the oldest first. `marks` are added to its symbol, as in q0[male]. */
export function follow(
  sheet: Workings,
  history: History,
  quantity: Quantity,
  { sex, row, marks = [] }: { sex: Sex; row: number; marks?: string[] },
): Fixed {
  const moment = at(history, history.length - 1);
  const symbol = marked(quantity.symbol, marks);
  const value = quantity.valueIn(moment.after, sex, row);
  if (value === undefined) return sheet.put({ what: `Past its last age a sex counts with the rate 1.`, symbol }, ONE);
  const earlier: FigureAtStep["earlier"] = (which = {}) =>
    follow(sheet, history.slice(0, -1), quantity, {
      sex,
      row,
      ...which,
      marks: [...marks, ...(which.sex ? [which.sex] : []), ...(which.row === undefined ? [] : [`age ${which.row}`])],
    });
  const stated = sexesIn(moment.after).includes(sex) ? sex : "unisex";
  const line = quantity.rules.get(moment.step)?.({ ...moment, sheet, sex: stated, row, symbol, value, earlier });
  if (line) return sheet.put({ ...line, what: `${moment.descriptor.id}: ${line.what}`, symbol }, value);
  // A step without a rule is shown in the words of the table's lineage.
  return earlier() === value ? value : sheet.put({ what: moment.after.lineage.at(-1) ?? "", symbol }, value);
}

/** Spells out weight · a + (1 − weight) · b. */
export const mixed = (
  weight: [symbol: string, value: Fixed],
  a: [symbol: string, value: Fixed],
  b: [symbol: string, value: Fixed],
): Pick<Line, "formula" | "figures"> => ({
  formula: `${weight[0]} × ${a[0]} + (1 − ${weight[0]}) × ${b[0]}`,
  figures: figures`${weight[1]} × ${a[1]} + (1 − ${weight[1]}) × ${b[1]}`,
});
