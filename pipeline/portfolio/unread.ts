// Looks at every cell of the columns that are not read, in the contracts and in their tariffs.

import type { ContractField } from "../pricing/fields.js";
import { type Row, tidy } from "../readers/formats/delimited.js";
import { findings, type RowFinding } from "../readers/persons/findings.js";
import type { RowStream } from "../readers/persons/stream.js";
import type { Plan } from "./plan.js";
import { appraiseRow, valueRow } from "./row.js";
import { checkUnreadTerms } from "./tariffs/unread.js";
import { questionOf, type Trial, unlessRefused, watchesOver } from "./watch.js";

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
  const doubts = findings();
  const watched = watchesOver({ ...plan, mayHaveSecond }, doubts);
  if (watched.length === 0) return ofTariffs;

  function seeRow(row: Row): void {
    let tried: Trial | undefined;
    const valued = (): Trial | undefined => {
      tried ??= unlessRefused(() => trialOf(plan, row));
      return tried;
    };
    for (const { column, see } of watched) {
      const cell = tidy(row.cells[column] ?? "");
      if (cell) see(cell, row.line, valued);
    }
  }
  for await (const rows of stream.rows()) {
    await plan.reader.settle(rows);
    rows.forEach(seeRow);
  }
  const question = questionOf(stream.place(stream.header.line), watched);
  if (question) throw question;
  return [...ofTariffs, ...doubts.list()];
}
