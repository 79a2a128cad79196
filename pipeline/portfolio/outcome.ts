// What the result and its totals take from a row. It is plain data, so that another thread can work it out.

import type { BalanceStatus } from "../pricing/balance/position.js";
import type { ContractValues } from "../pricing/value.js";
import type { Row } from "../readers/formats/delimited.js";
import type { PortfolioOptions } from "./options.js";
import type { Plan } from "./plan.js";
import { deviationOf, messageOf, type ValuedRow, valueRow } from "./row.js";
import type { PlannedTariff } from "./tariffs/plan.js";

/** Most rows have none of these. */
export interface RowRemarks {
  /** Why the row has no values. */
  error?: string;
  deviates?: true;
  warnings?: { kind: string; message: string }[];
  isOffYear?: true;
  status?: Exclude<BalanceStatus, "in force">;
  /** The row's part of HUR's floor and of the run-off in units of the last place, or the reason why it has none. */
  floor?: bigint | string;
  runOff?: bigint[] | string;
  /** The combination of product and terms, on a row that may be the first to have it. */
  combination?: string;
  /** This is there only where a page or a workbook shows the bases. */
  valuedOn?: Pick<ContractValues, "table" | "basis" | "interest" | "age">;
}

export interface RowOutcome {
  /** The computed cells: the plan's outputs, and then any deviation. A value that the contract lacks is empty. */
  figures: string[];
  remarks: RowRemarks;
}

/** A row that has values, as the totals see it. */
export interface ResultRow extends RowOutcome, Pick<Row, "line" | "cells" | "written"> {
  tariff?: PlannedTariff;
}

export interface Remarker {
  /** Adds what needs the priced contract. It is called in the file's order, but may be called for only some rows. */
  remark?(row: ValuedRow, remarks: RowRemarks): void;
}

export function outcomeMaker(
  plan: Plan,
  { compare, showsBases }: PortfolioOptions,
  remarkers: readonly Remarker[],
): (row: Row) => RowOutcome {
  const remarking = remarkers.flatMap(({ remark }) => remark ?? []);
  return (row) => {
    const remarks: RowRemarks = {};
    const figures: string[] = [];
    let valued: ValuedRow;
    try {
      valued = valueRow(plan, row);
      for (const name of plan.outputs) figures.push(valued.values[name] ?? "");
      if (plan.compared) {
        const [deviation, isTooLarge] = deviationOf(plan, row, valued.values[plan.compared], compare?.tolerance);
        figures.push(deviation);
        if (isTooLarge) remarks.deviates = true;
      }
    } catch (error) {
      return { figures: [], remarks: { error: messageOf(plan, error) } };
    }
    for (const remark of remarking) remark(valued, remarks);
    if (showsBases) {
      const { table, basis, interest, age } = valued.values;
      remarks.valuedOn = { table, basis, interest, age };
    }
    return { figures, remarks };
  };
}

/** Finds a value among a row's figures. */
export const figureReader = ({ outputs }: Plan, name: Plan["outputs"][number]): ((row: RowOutcome) => string) => {
  const column = outputs.indexOf(name);
  return ({ figures }) => figures[column] || "0";
};
