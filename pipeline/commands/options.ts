// The flags of the commands that have more than the library's options.
import { DIFF_OPTIONS, VERIFY_OPTIONS } from "../build/options.js";
import { DERIVE_OPTIONS, STUDY_OPTIONS } from "../experience/options.js";
import { CONFIG_OPTIONS, OWN_TABLE_OPTIONS, RELEASE_OPTION } from "../inputs/options.js";
import { FILE_OPTIONS, PAGE_OPTIONS } from "../portfolio/file-options.js";
import { type ContractFields, FIELD_NAMES, specOf } from "../pricing/fields.js";
import { VALUE_OPTIONS } from "../pricing/options.js";
import { needed, type OptionsOf, text, toggle, under } from "../util/options.js";

export const VERIFY_FLAGS = {
  ...VERIFY_OPTIONS,
  json: toggle("print the result as verification.json has it"),
  junit: text("<file>", "also write the checks as JUnit XML; - is standard output"),
};
export type VerifyFlags = OptionsOf<typeof VERIFY_FLAGS>;

export const DIFF_FLAGS = {
  ...DIFF_OPTIONS,
  all: { ...toggle("list every changed cell as CSV"), conflicts: "json" },
  json: toggle("print the result for a pipeline"),
  markdown: text("<file>", "also write a summary for a merge request; - is standard output"),
};
export type DiffFlags = OptionsOf<typeof DIFF_FLAGS>;

const fieldFlags: object = Object.fromEntries(
  FIELD_NAMES.map((field) => {
    const { argument, help } = specOf(field);
    return [field, argument ? text(`<${argument}>`, help) : toggle(help)];
  }),
);

export const VALUE_FLAGS = {
  ...OWN_TABLE_OPTIONS,
  ...RELEASE_OPTION,
  decimals: { ...CONFIG_OPTIONS.decimals, help: "places of a projected rate (default: 10)" },
  json: toggle("print the values, or a file's totals, as JSON"),
  ...under("The contract (with --contracts: for the rows that do not say otherwise):", {
    ...fieldFlags,
    ...VALUE_OPTIONS,
  }),
  ...under("Many contracts:", {
    contracts: text("<file>", "a CSV file or a workbook, with a column for each flag that varies"),
    ...FILE_OPTIONS,
    ...PAGE_OPTIONS,
  }),
};
export type ValueFlags = OptionsOf<typeof VALUE_FLAGS> & ContractFields;

export const STUDY_FLAGS = {
  ...STUDY_OPTIONS,
  out: needed(STUDY_OPTIONS.out),
  json: toggle("print the result as study.json has it"),
};
export type StudyFlags = OptionsOf<typeof STUDY_FLAGS>;

export const DERIVE_FLAGS = {
  ...DERIVE_OPTIONS,
  out: needed(DERIVE_OPTIONS.out),
  json: toggle("print the main figures as JSON"),
};
export type DeriveFlags = OptionsOf<typeof DERIVE_FLAGS>;
