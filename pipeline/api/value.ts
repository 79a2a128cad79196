// The values of one contract.

import type { TableOptions } from "../inputs/store/open.js";
import { type Interpolation, openStore, storeBehind } from "../inputs/store/open.js";
import { interestName } from "../model/limits.js";
import type { Store } from "../model/store.js";
import { type Basis, basisOf } from "../pricing/cells.js";
import type { Setting } from "../pricing/evaluate.js";
import { evaluate } from "../pricing/evaluate.js";
import type { Contract, ContractFields } from "../pricing/fields.js";
import { FIELD_NAMES } from "../pricing/fields.js";
import type { ReferenceChoice } from "../pricing/reference.js";
import { neededTables, referenceOf, tablesOf } from "../pricing/reference.js";
import { type Explained, explained } from "../pricing/schedule/explanation.js";
import { checkChoice, checkKeys, InputError } from "../util/errors.js";

export interface ValueOptions {
  /** Adds the reserve for each year. */
  reserves?: boolean;
  /** Adds the cash flows of each year, and the steps from them to each value. */
  explain?: boolean;
  /** Its end is the valuation date of a contract that has neither that nor an age. It chooses no reference. */
  balanceYear?: number;
  /** Adds the top-up against a table, or against the reference of a balance year, which then dates the contract too. */
  reference?: {
    table?: string;
    balanceYear?: number;
    interpolate?: ReferenceChoice["interpolate"];
    basis?: Basis;
    interest?: string;
    /** Last year's reference, where the balance year does not give it. Adds this year's part of the top-up. */
    previous?: string;
    /** Adds the expected top-up at the end of each of this many years. */
    runOff?: number;
  };
}

export function settingOf(options: ValueOptions): Setting {
  checkKeys(options, ["reference", "reserves", "explain", "balanceYear"]);
  const { reserves, reference } = options;
  if (reference === undefined) return { reserves, balanceYear: options.balanceYear };
  checkKeys(reference, ["table", "basis", "interest", "balanceYear", "interpolate", "previous", "runOff"]);
  const { table, balanceYear, interpolate, basis, interest, previous, runOff } = reference;
  checkChoice("interpolate", interpolate, ["rates", "trends", "reserves"]);
  if ((table ?? balanceYear) === undefined)
    throw new InputError("reference", "this needs a table or a balanceYear. Give one.");
  if (balanceYear !== undefined && !Number.isInteger(balanceYear))
    throw new InputError("balanceYear", "this is not a whole number. Correct it.");
  if (balanceYear !== undefined && balanceYear !== (options.balanceYear ?? balanceYear))
    throw new InputError("balanceYear", "the reference has another balance year. Leave out one of them.");
  const choice = {
    reference: table,
    balanceYear,
    interpolate,
    previous,
    runOff,
    referenceBasis: basisOf(basis),
    referenceInterest: interest === undefined ? undefined : interestName(interest, "interest"),
  };
  return { reserves, balanceYear: balanceYear ?? options.balanceYear, reference: referenceOf(choice) };
}

/** Reserves are interpolated between the first table and the last, which need no interpolation of their own. */
export const interpolationOf = ({
  interpolate,
}: Pick<ReferenceChoice, "interpolate"> = {}): Interpolation | undefined =>
  interpolate === "reserves" ? undefined : interpolate;

/** The values of one contract on delivered rates. What the table cannot answer is refused with an InputError. */
export function value(tables: Store, contract: Contract, options: ValueOptions = {}): Explained {
  checkKeys(contract, FIELD_NAMES);
  const setting = settingOf(options);
  return (options.explain ? explained : evaluate)(
    storeBehind(tables, interpolationOf(options.reference)),
    contract,
    setting,
  );
}

/** Opens just the contract's table and the reference, unless the rows of a file may name any table. */
export async function openTablesFor(
  { config, release, supply, decimals, interpolate, table }: TableOptions & ReferenceChoice & ContractFields,
  { reference }: Setting,
  anyTable: boolean,
): Promise<Store> {
  const named = [...(table === undefined ? [] : [String(table)]), ...(reference ? neededTables(reference) : [])];
  const wanted = new Set([...named, ...tablesOf(reference?.previous), ...tablesOf(reference?.floor)]);
  const interpolation = interpolationOf({ interpolate });
  try {
    const { store } = await openStore({
      config,
      release,
      supply,
      decimals,
      interpolation,
      tables: anyTable ? undefined : [...wanted],
    });
    for (const id of named) store.table(id);
    return store;
  } catch (error) {
    throw error instanceof InputError && error.place === "--tables" ? new InputError("", error.problem) : error;
  }
}
