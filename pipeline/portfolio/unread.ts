// Looks at every cell of the columns that are not read, in the contracts and in their tariffs.

import type { ContractField } from "../pricing/fields.js";
import type { Row } from "../readers/formats/delimited.js";
import type { RowFinding } from "../readers/persons/findings.js";
import type { RowStream } from "../readers/persons/stream.js";
import type { Plan } from "./plan.js";
import { appraiseRow, valueRow } from "./row.js";
import { checkUnreadTerms } from "./tariffs/unread.js";
import { type Trial, unlessRefused, watchUnread } from "./watch.js";

function trialOf(plan: Plan, row: Row): Trial {
  const { fields, setting, values, policy } = valueRow(plan, row);
  return {
    fields,
    hasSecond: policy.terms.second !== undefined,
    hasPremiums: policy.terms.age < policy.old.valuation.premiumEnd,
    // A term that the contract cannot have counts as a change.
    changes(term) {
      const trial = unlessRefused(() => appraiseRow(plan, { ...fields, ...term }, setting));
      return !trial || plan.outputs.some((output) => trial.values[output] !== values[output]);
    },
  };
}

/** Stops where the cells show that a value would be wrong, and gives the warnings where they leave a doubt. */
export async function checkUnread(stream: RowStream, plan: Plan): Promise<RowFinding[]> {
  const has = (field: ContractField): boolean => plan.varies(field) || plan.defaults[field] !== undefined;
  const mayHaveSecond = has("secondSex") && !has("secondShare");
  const table = plan.tariffs?.table;
  const ofTariffs = table ? checkUnreadTerms(table, table.rows.values(), plan.defaults, mayHaveSecond) : [];
  const watch = watchUnread({ ...plan, mayHaveSecond });
  if (!watch) return ofTariffs;
  for await (const rows of stream.rows()) {
    await plan.reader.settle(rows);
    for (const row of rows) {
      let tried: Trial | undefined;
      watch.see(row, () => (tried ??= unlessRefused(() => trialOf(plan, row))));
    }
  }
  return [...ofTariffs, ...watch.settle(stream.place(stream.header.line))];
}
