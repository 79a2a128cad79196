// The totals by tariff. Every row is in just one of them, so they add up to the whole.

import { nameOf } from "../../pricing/reference.js";
import { cached } from "../../util/lists.js";
import type { ContractGroup } from "../groups.js";
import { type ColumnsRead, columnsReadIn } from "../meanings.js";
import type { PortfolioOptions } from "../options.js";
import type { Plan } from "../plan.js";
import { type ContractSums, sums } from "../sums.js";
import type { ContractTally } from "../totals.js";
import { NO_REFERENCE } from "./table.js";

export interface TariffTotals extends Omit<ContractGroup, "by"> {
  /** The rows that name no tariff are under "(empty)", and those with an unknown one under "(unknown)". */
  tariff: string;
  /** The table of the tariff's reference, or "none". It is there only in a run with a top-up. */
  reference?: string;
}

/** The file of tariffs, and how its columns were read. */
export interface TariffsFile extends ColumnsRead {
  file: string;
  sheet?: string;
}

type TariffSums = { contracts: number; bad: number; sums: ContractSums };

const [EMPTY, UNKNOWN] = ["(empty)", "(unknown)"];

export function tariffTotals(plan: Plan, options: PortfolioOptions): ContractTally | undefined {
  if (!plan.tariffs) return undefined;
  const { table, byName, nameIn } = plan.tariffs;
  const found = new Map<string, TariffSums>();
  const start = (): TariffSums => ({ contracts: 0, bad: 0, sums: sums(plan) });
  function join(name: string): TariffSums {
    const group = cached(found, name || EMPTY, start);
    group.contracts++;
    return group;
  }
  function referenceOf(name: string): string | undefined {
    const { reference } = byName.get(name)?.setting ?? plan.setting;
    if (!plan.hasTopUp || name === UNKNOWN) return undefined;
    return reference ? nameOf(reference) : NO_REFERENCE;
  }
  function totalsOf(tariff: string): TariffTotals[] {
    const group = found.get(tariff);
    if (!group) return [];
    const { contracts, bad } = group;
    return [{ tariff, reference: referenceOf(tariff), contracts, bad, totals: group.sums.result().totals }];
  }
  return {
    add: (row) => join(row.tariff?.name ?? "").sums.add(row),
    skip(row) {
      const name = nameIn(row.read ?? row.cells);
      const group = join(name === "" || byName.has(name) ? name : UNKNOWN);
      group.bad++;
      group.sums.skip(row);
    },
    result: () => ({
      tariffs: [...new Set([...byName.keys(), EMPTY, UNKNOWN])].flatMap(totalsOf),
      tariffsFile: { file: table.file, sheet: table.sheet, ...columnsReadIn(table, options) },
    }),
  };
}

/** The totals by tariff in the shape of other groups, so that one table shows both. */
export const asGroups = (tariffs: readonly TariffTotals[]): ContractGroup[] => {
  const hasReferences = tariffs.some(({ reference }) => reference !== undefined);
  return tariffs.map(({ tariff, reference = "-", ...group }) => {
    const by: ContractGroup["by"] = hasReferences ? { tariff, reference } : { tariff };
    return { by, ...group };
  });
};
