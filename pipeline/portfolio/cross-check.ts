// Holds what a file's run wrote against plain sums: chosen rows against their cash flows, and the totals against the columns.

import { fixed, formatUnits, round } from "../actuarial/fixed.js";
import { holdFigures, type ShownFigures } from "../pricing/schedule/plain-values.js";
import { VALUE_PLACES } from "../pricing/value.js";
import { snakeCase } from "../readers/persons/header.js";
import type { RowStream } from "../readers/persons/stream.js";
import { CheckFailed } from "../util/errors.js";
import { type ChosenRow, type RowChoice, rowChooser } from "./cross-check-rows.js";
import type { ResultRow } from "./outcome.js";
import { isSummed } from "./outputs.js";
import type { Plan } from "./plan.js";
import { valueRow } from "./row.js";
import type { PortfolioTotals } from "./totals.js";

/** What was held, and agreed. A run in which anything differs has no result. */
export interface CrossCheck extends RowChoice {
  /** The number of rows that were held against their cash flows, and their lines in the contracts file. */
  rows: number;
  lines: number[];
  /** The totals that were held against a plain sum of their column. */
  totals: string[];
}

export interface CrossChecker {
  /** Takes each row as it goes to the result. A row in error is not `valued`. */
  see(cells: readonly string[], valued?: ResultRow): void;
  /** Throws on the first difference. `read` is the number of rows that the file gave. */
  settle(totals: PortfolioTotals, read: number): CrossCheck;
}

const figureIn = (cell?: string): string | undefined => cell || undefined;

export function crossChecker(plan: Plan, stream: RowStream): CrossChecker {
  const { header, names, places } = plan;
  /** A column is found by its head, as a reader of the result finds it. */
  const columnOf = (name: string): number =>
    header.findIndex((head, c) => c >= names.length && head.replace(/_computed$/, "") === snakeCase(name));
  const sums = plan.outputs.filter(isSummed).map((name) => ({ name, column: columnOf(name), all: 0n, negative: 0n }));
  const [reserveColumn, errorColumn] = [columnOf("reserve"), columnOf("error")];
  const chooser = rowChooser();
  let [written, inError] = [0, 0];

  function see(cells: readonly string[], valued?: ResultRow): void {
    written++;
    if (cells[errorColumn]) inError++;
    // Neighbouring columns often hold the same reserve, which is then read only once.
    let before = "0.00";
    let units = 0n;
    for (const sum of sums) {
      const figure = figureIn(cells[sum.column]);
      if (figure === undefined || figure === "0.00") continue;
      if (figure !== before) units = BigInt(figure.replace(".", ""));
      before = figure;
      sum.all += units;
      if (units < 0n) sum.negative += units;
    }
    if (valued) chooser.offer({ valued, cells }, Number(figureIn(cells[reserveColumn])));
  }

  function holdRow({ valued, cells }: ChosenRow): void {
    // The row is read once more for its terms. Its figures are those that were written.
    const { line, policy, fields, setting } = valueRow(plan, valued);
    const figures: ShownFigures = Object.fromEntries(
      plan.outputs.map((name) => [name, figureIn(cells[columnOf(name)])]),
    );
    const findings = holdFigures(plan.store, policy.terms, setting, figures, fields).unexplained.map(
      ({ name, shown, summed = "none" }) =>
        `${snakeCase(name)} is ${shown}, but the plain sum of the cash flows is ${summed}`,
    );
    if (figures.reserve === undefined) findings.push("the reserve is missing");
    const deviation = figureIn(cells[columnOf("deviation")]);
    if (deviation && plan.compared) {
      const theirs = fixed(plan.reader.amount((cells[plan.own ?? 0] ?? "").trim()));
      if (fixed(deviation) !== round(theirs - fixed(figures[plan.compared] ?? "0"), VALUE_PLACES))
        findings.push(`the deviation ${deviation} is not the difference of its two columns`);
    }
    if (findings.length > 0) throw new CheckFailed(stream.place(line), findings.join("; "));
  }

  function hold(what: string, stated: number | string, found: number | string): void {
    if (stated !== found)
      throw new CheckFailed(stream.file, `${what} is ${stated}, but the rows of the result give ${found}`);
  }

  function settle({ contracts, bad, totals, tariffs }: PortfolioTotals, read: number): CrossCheck {
    const { rows, ...choice } = chooser.chosen();
    rows.forEach(holdRow);
    hold("the number of rows read", read, written);
    hold("the number of contracts", contracts, written);
    hold("the number of rows in error", bad, inError);
    const text = (units: bigint): string => formatUnits(units, places);
    for (const { name, all, negative } of sums) {
      const what = `total of ${snakeCase(name)}`;
      hold(`the ${what}`, totals[name] ?? text(0n), text(all));
      if (tariffs) {
        const byTariff = tariffs.reduce((sum, each) => sum + BigInt(each.totals[name]?.replace(".", "") ?? 0), 0n);
        hold(`the ${what} over the tariffs`, text(byTariff), text(all));
      }
      if (name.startsWith("reserve"))
        hold(`the floored ${what}`, totals[`${name}Floored`] ?? text(0n), text(all - negative));
    }
    const held = sums.flatMap(({ name }) => (name in totals ? name : []));
    return { rows: rows.length, lines: rows.map(({ valued }) => valued.line), ...choice, totals: held };
  }
  return { see, settle };
}
