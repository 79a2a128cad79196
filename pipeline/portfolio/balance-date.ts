// What the summary of a file says of its balance date.

import { COLLECTION_COSTS_NOTE } from "../pricing/balance/shown.js";
import { isoDateOf } from "../pricing/dates.js";
import { ZZR_READING_NOTE } from "../pricing/zzr/zzr.js";
import { count } from "../util/text.js";
import type { Plan } from "./plan.js";
import type { ContractTally } from "./totals.js";

/** The contracts that have not begun or have ended count as valued, with the reserve 0. */
export interface BalanceCounts {
  date: string;
  notBegun: number;
  ended: number;
}

export function balanceCounts({ setting: { balanceDate, zzr } }: Plan): ContractTally | undefined {
  if (!balanceDate) return undefined;
  const balance: BalanceCounts = { date: isoDateOf(balanceDate), notBegun: 0, ended: 0 };
  return {
    remark({ policy }, remarks) {
      const status = policy.terms.balance?.status;
      if (status !== "in force") remarks.status = status;
    },
    add({ remarks: { status } }) {
      if (status === "not begun") balance.notBegun++;
      if (status === "ended") balance.ended++;
    },
    result() {
      const { date, notBegun, ended } = balance;
      const idle = `Contracts with the reserve 0: ${count(notBegun)} not begun, ${count(ended)} ended.`;
      const notes = [`The reserves are those at the end of ${date}.`, ...(notBegun + ended > 0 ? [idle] : [])];
      return { balance, notes: [...notes, COLLECTION_COSTS_NOTE, ...(zzr ? [ZZR_READING_NOTE] : [])] };
    },
  };
}
