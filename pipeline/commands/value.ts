import { setFlagsFromString } from "node:v8";
import { checkTariffOptions, FILE_OPTIONS, PAGE_OPTIONS, TARIFF_READING_OPTIONS } from "../portfolio/file-options.js";
import type { TariffContract } from "../portfolio/tariffs/contract.js";
import type { BalanceSheetDay } from "../pricing/balance/shown.js";
import { FieldError, refuseField } from "../pricing/cells.js";
import { type Evaluation, isOffYear } from "../pricing/evaluate.js";
import type { ContractFields } from "../pricing/fields.js";
import { oneContractValuer } from "../pricing/one-contract.js";
import { settingOf } from "../pricing/setting.js";
import { InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { hyphenated } from "./flags.js";
import type { ValueFlags } from "./options.js";
import { valueExplanationLines } from "./schedule.js";
import { aligned, complain, type ExitCode, print, printJson, warn } from "./terminal.js";
import { runOffLines } from "./top-up.js";
import { valuationBasisOf } from "./valuation-basis.js";

function balanceLines({ date, status, last, next, h }: BalanceSheetDay): string[] {
  if (!last || !next) return [`At the end of ${date} the contract has ${status}, so its reserve is 0.`];
  const rows = [last, next].map((each) => [each.date, String(each.age), each.reserve ?? ""]);
  return ["", `At the end of ${date}, h is ${h}.`, ...aligned([["anniversary", "age", "reserve"], ...rows])];
}

function linesOf(evaluation: Omit<Evaluation, "warnings">): string[] {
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
    balance,
    notes = [],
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
    ...(balance ? balanceLines(balance) : []),
    ...notes.map((note) => `Note: ${note}`),
    ...(reserves
      ? ["", ...aligned([["age", "reserve"], ...reserves.map((each) => [String(each.age), each.reserve])])]
      : []),
    ...(runOff ? runOffLines(runOff) : []),
  ];
}

async function contractOfTariff(file: string, fields: ContractFields, flags: ValueFlags): Promise<TariffContract> {
  const { openTariffTable } = await import("../portfolio/tariffs/open.js");
  const { tariffContractOf } = await import("../portfolio/tariffs/contract.js");
  return tariffContractOf(await openTariffTable(file, flags), fields, flags);
}

async function run(flags: ValueFlags): Promise<ExitCode> {
  const { contracts, reserves } = flags;
  const { defaults: fields, storeFor } = valuationBasisOf(flags);
  if (contracts !== undefined) {
    if (reserves || flags.explain)
      throw new InputError(
        reserves ? "--reserves" : "--explain",
        "this is for one contract. Leave out this or --contracts.",
      );
    // The first rows are kept, so V8 would take all rows for long-lived, and collect them late and slowly.
    setFlagsFromString("--no-allocation-site-pretenuring");
    // Little outlives its row, so helpers for the garbage collector only cost time.
    setFlagsFromString("--no-parallel-scavenge");
    return (await import("./contracts.js")).contractsCommand({ file: contracts, defaults: fields, storeFor }, flags);
  }
  if (flags.report !== undefined)
    throw new InputError(
      "--report",
      "the page is for a portfolio, and holds no single contract. Add --contracts, or use --explain.",
    );
  checkTariffOptions(flags);
  const allowed = flags.tariffs === undefined ? [] : ["tariffs", "tariff", ...Object.keys(TARIFF_READING_OPTIONS)];
  const stray = Object.keys({ ...FILE_OPTIONS, ...PAGE_OPTIONS }).find((key) => key in flags && !allowed.includes(key));
  if (stray) throw new InputError(optionName(stray), "this goes with --contracts. Add that.");
  const ofTariff = flags.tariffs === undefined ? undefined : await contractOfTariff(flags.tariffs, fields, flags);
  const [setting, { table }] = [ofTariff?.setting ?? settingOf(flags), ofTariff?.fields ?? fields];
  if (table === undefined) refuseField("table", "this is needed. `tafelwerk list` shows the tables.");
  const [store, work] = [await storeFor(false, setting, table), oneContractValuer(flags)];
  const result = ofTariff ? ofTariff.valued(store, work) : work(store, fields, setting);
  const { explanation, warnings = [], ...values } = result;
  if (isOffYear(values, setting))
    warn(["The age lies in another year than the balance year. The contract was valued at that age."]);
  warn(warnings);
  if (flags.json) printJson(result);
  else print(...linesOf(values), ...(explanation ? valueExplanationLines(explanation) : []));
  if (!explanation || explanation.isExplained) return 0;
  complain("tafelwerk: NOT EXPLAINED: the cash flows do not give these values. Do not use them, and please report it.");
  return 1;
}

export const valueCommand = (flags: ValueFlags): Promise<ExitCode> =>
  run(flags).catch((error) => {
    throw error instanceof FieldError ? new InputError(optionName(error.place), error.problem) : error;
  });
