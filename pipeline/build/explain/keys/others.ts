// These rules explain selection factors and disability rates, which "unisex" mixes with a fixed share of men.
import { fixed, whole } from "../../../actuarial/fixed.js";
import type { DisabilityDescriptor, SourceFiles } from "../../../inputs/descriptor.js";
import { readDisability } from "../../../inputs/steps/disability.js";
import { readSelection } from "../../../inputs/steps/selection.js";
import { makeUnisex } from "../../../inputs/steps/unisex.js";
import { mixed, type Quantity, type Rule } from "../follow.js";
import { marked } from "../sheet.js";
import { FACTOR_RULES } from "./base.js";

const unisex: Rule = ({ descriptor, symbol, earlier }) => ({
  what: `"unisex" mixes the sexes with the men's share s.`,
  ...mixed(
    ["s", fixed(descriptor.unisex?.maleShare ?? "")],
    [marked(symbol, ["male"]), earlier({ sex: "male" })],
    [marked(symbol, ["female"]), earlier({ sex: "female" })],
  ),
});

const selection =
  (column?: string): Rule =>
  ({ descriptor: { selection: given }, after, sex, row, cite }) => {
    const { firstYear, lastYear } = after.selection?.rows[row] ?? {};
    const name = column ? "the last year of the selection factors" : `the selection factor for ${sex}`;
    const what = `${name} in the years of payment ${firstYear} to ${lastYear}`;
    if (typeof given !== "object" || Array.isArray(given)) return { what: `${what}, as the descriptor states it.` };
    return { what: `${what}.`, source: cite(given, column ?? sex) };
  };

export const SELECTION_FACTOR: Quantity = {
  symbol: "f",
  valueIn: (table, sex, row) => table.selection?.rows[row]?.factors[sex],
  rules: new Map([
    [readSelection, selection()],
    [makeUnisex, unisex],
  ]),
};

export const SELECTION_LAST_YEAR: Quantity = {
  symbol: "last year",
  valueIn: (table, _, row) => whole(table.selection?.rows[row]?.lastYear ?? 0),
  rules: new Map([[readSelection, selection("last_year")]]),
};

function disabilityRules(
  name: string,
  sourceIn: (given: DisabilityDescriptor) => SourceFiles | undefined,
  suffix: string = "",
): Quantity["rules"] {
  const read: Rule = ({ descriptor: { disability }, sex, row, cite }) => ({
    what: `${name}, for ${sex} at age ${row}.`,
    source: cite((disability && sourceIn(disability)) ?? [], sex + suffix),
  });
  return new Map([
    [readDisability, read],
    [makeUnisex, unisex],
  ]);
}

export const INCIDENCE: Quantity = {
  symbol: "i",
  valueIn: (table, sex, age) => table.disability?.[sex]?.incidence[age],
  rules: new Map([...disabilityRules("the incidence", (given) => given.incidence), ...FACTOR_RULES]),
};

export const secondOrder = (name: string): Quantity => ({
  symbol: name,
  valueIn: (table, sex, age) => table.secondOrders?.[name]?.[sex]?.[age],
  rules: disabilityRules(`the incidence ${name}`, (given) => given.secondOrders?.[name]),
});

/** TI is the mortality of the disabled, and RI their reactivation. The `year` of disability counts from 1. */
export const disabledExit = (exit: "mortality" | "reactivation", year: number): Quantity => ({
  symbol: exit === "mortality" ? "TI" : "RI",
  valueIn: (table, sex, age) => table.disability?.[sex]?.[exit][year - 1]?.[age],
  rules: disabilityRules(`the ${exit} in year ${year} of disability`, (given) => given[exit], `_year${year}`),
});
