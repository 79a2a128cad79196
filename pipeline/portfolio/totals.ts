// The summary of a contracts file. Each part of the summary has a tally, which sees every valued row.

import { isOffYear } from "../pricing/evaluate.js";
import type { RowFinding } from "../readers/persons/findings.js";
import { type BalanceCounts, balanceCounts } from "./balance-date.js";
import type { CrossCheck } from "./cross-check.js";
import type { Deviations } from "./deviations.js";
import { type ContractGroup, groups } from "./groups.js";
import { type ColumnsRead, columnsReadIn } from "./meanings.js";
import type { PortfolioOptions } from "./options.js";
import type { Remarker, ResultRow } from "./outcome.js";
import type { Plan } from "./plan.js";
import type { BadRow } from "./row.js";
import { type AmountTotals, type Negatives, sums } from "./sums.js";
import { type TariffsFile, type TariffTotals, tariffTotals } from "./tariffs/totals.js";
import { type Floor, floor, type RunOff, runOff } from "./top-up.js";
import { warnings } from "./warnings.js";

export interface PortfolioTotals extends ColumnsRead {
  contracts: number;
  bad: number;
  deviating: number;
  /** This is there only if a row deviates. */
  deviations?: Deviations;
  /** Contracts whose age lies in another year than the balance year. */
  offYear: number;
  /** False where no amount is given. Every value is then for an amount of 1. */
  inMoney: boolean;
  /** The sums over the contracts that could be valued, by column. */
  totals: AmountTotals;
  /** The rows with a negative reserve, by column. */
  negative: Record<string, Negatives>;
  warnings: RowFinding[];
  /** What there is to say of the method, and of the file's layout, such as rows of totals or hidden rows. */
  notes?: string[];
  /** The totals of each group, if `by` was given. */
  groups?: ContractGroup[];
  /** With `tariffs`: the totals of each tariff that has contracts, in the order of its file. */
  tariffs?: TariffTotals[];
  tariffsFile?: TariffsFile;
  /** With a balance date: the contracts that are not in force on it. */
  balance?: BalanceCounts;
  /** The floor and the run-off are there only if the balance year chose the reference. */
  floor?: Floor;
  runOff?: RunOff;
  /** Every finished run has this. */
  crossCheck?: CrossCheck;
}

export interface ContractTally extends Remarker {
  /** A refusal here ends the run. */
  add(row: ResultRow): void;
  /** Told of each row that could not be valued. */
  skip?(row: BadRow): void;
  /** The tally's part of the summary. The `totals` of all tallies are merged. */
  result(): Partial<PortfolioTotals>;
}

function offYears(_plan: Plan, { setting }: PortfolioOptions): ContractTally {
  let offYear = 0;
  return {
    remark({ values }, remarks) {
      if (isOffYear(values, setting)) remarks.isOffYear = true;
    },
    add({ remarks }) {
      if (remarks.isOffYear) offYear++;
    },
    result: () => ({ offYear }),
  };
}

/** Each function starts a tally, or gives nothing if its tally does not apply to the run. */
const TALLIES: ((plan: Plan, options: PortfolioOptions) => ContractTally | undefined)[] = [
  sums,
  groups,
  tariffTotals,
  warnings,
  offYears,
  balanceCounts,
  floor,
  runOff,
];

export type RowCounts = Pick<PortfolioTotals, "contracts" | "bad" | "deviating">;

export const talliesFor = (plan: Plan, options: PortfolioOptions): ContractTally[] =>
  TALLIES.flatMap((make) => make(plan, options) ?? []);

export function portfolioTotalsOf(
  plan: Plan,
  options: PortfolioOptions,
  counts: RowCounts,
  tallies: readonly ContractTally[],
): PortfolioTotals {
  const empty = { totals: {}, negative: {}, warnings: [] };
  let result: PortfolioTotals = {
    ...counts,
    offYear: 0,
    ...columnsReadIn(plan, options),
    inMoney: plan.inMoney,
    ...empty,
  };
  for (const part of tallies.map((tally) => tally.result()))
    result = { ...result, ...part, totals: Object.assign(result.totals, part.totals) };
  return result;
}
