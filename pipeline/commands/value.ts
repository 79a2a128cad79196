import { openTablesFor } from "../api/value.js";
import type { TableOptions } from "../inputs/store/open.js";
import type { Store } from "../model/store.js";
import { FieldError, refuseField } from "../pricing/cells.js";
import { type Evaluation, evaluate, isOffYear, type Setting } from "../pricing/evaluate.js";
import type { ContractFields } from "../pricing/fields.js";
import { allFieldsOf } from "../pricing/fields.js";
import { type ReferenceChoice, referenceOf } from "../pricing/reference.js";
import { type Explained, explained } from "../pricing/schedule/explanation.js";
import { InputError } from "../util/errors.js";
import type { ContractsFlags } from "./contracts.js";
import { hyphenated } from "./flags.js";
import { valueExplanationLines } from "./schedule.js";
import { aligned, type ExitCode, print, printJson, warn } from "./terminal.js";
import { runOffLines } from "./top-up.js";

type Flags = ContractFields &
  TableOptions &
  ReferenceChoice &
  ContractsFlags & { contracts?: string; reserves?: boolean; explain?: boolean };

function linesOf(evaluation: Evaluation): string[] {
  const {
    table,
    marks,
    product,
    basis,
    sex,
    born,
    age,
    interest,
    reserves,
    runOff,
    warnings: _,
    ...values
  } = evaluation;
  // Without costs and refund the gross premium only repeats the net one.
  if ([values.premium, values.annualPremium, values.netPremium].includes(values.grossPremium))
    values.grossPremium = undefined;
  const name = marks.length > 0 ? `${table} (${marks.join(", ")})` : table;
  const rows = Object.entries(values).flatMap(([key, text]) =>
    text === undefined ? [] : [[hyphenated(key).replaceAll("-", " "), text]],
  );
  return [
    [name, product, basis, sex, born && `born ${born}`, `age ${age}`, `${interest} %`].filter(Boolean).join(", "),
    ...aligned(rows),
    ...(reserves
      ? ["", ...aligned([["age", "reserve"], ...reserves.map((each) => [String(each.age), each.reserve])])]
      : []),
    ...(runOff ? runOffLines(runOff) : []),
  ];
}

async function run(flags: Flags): Promise<ExitCode> {
  const { contracts, reserves, balanceYear } = flags;
  const fields = allFieldsOf(flags);
  const setting: Setting = { reserves, balanceYear, reference: referenceOf(flags) };
  const storeFor = (anyTable: boolean): Promise<Store> => openTablesFor(flags, setting, anyTable);
  if (contracts !== undefined) {
    if (reserves || flags.explain)
      throw new InputError(
        reserves ? "--reserves" : "--explain",
        "this is for one contract. Leave out this or --contracts.",
      );
    return (await import("./contracts.js")).contractsCommand(
      { file: contracts, defaults: fields, setting, storeFor },
      flags,
    );
  }
  const stray = (
    [
      "out",
      "compare",
      "tolerance",
      "decimal",
      "encoding",
      "sheet",
      "sexCodes",
      "dateOrder",
      "column",
      "pass",
      "by",
    ] as const
  ).find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`--${hyphenated(stray)}`, "this goes with --contracts. Add that.");
  if (fields.table === undefined) refuseField("table", "this is needed. `tafelwerk list` shows the tables.");
  const result: Explained = (flags.explain ? explained : evaluate)(await storeFor(false), fields, setting);
  const { explanation, ...values } = result;
  if (isOffYear(values, setting))
    warn(["The age lies in another year than the balance year. The contract was valued at that age."]);
  if (values.warnings) warn(values.warnings);
  if (flags.json) printJson(result);
  else print(...linesOf(values), ...(explanation ? valueExplanationLines(explanation) : []));
  return 0;
}

export const valueCommand = (flags: Flags): Promise<ExitCode> =>
  run(flags).catch((error) => {
    throw error instanceof FieldError ? new InputError(`--${hyphenated(error.place)}`, error.problem) : error;
  });
