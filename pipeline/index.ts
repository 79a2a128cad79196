/// <reference types="node" preserve="true" />
// The library. docs/library.md describes it; nothing else in the package is public.

export * as actuarial from "./actuarial/index.js";
export { type Audit, audit } from "./checks/audit/all.js";
export type { Cause, CellChange, CellChanges, Diff, MoneyChange, TableDiff } from "./diff/types.js";
export { type Imported, type ImportOptions, importTable } from "./inputs/import.js";
export { InputError } from "./model/errors.js";
export type { Manifest, Sex, TableInfo } from "./model/manifest.js";
export type { Progress } from "./model/progress.js";
export type { Store as Tables } from "./model/store.js";
export type { CheckResult, Erratum, Totals, Verification } from "./model/verification.js";
export { type BuildOptions, type BuildResult, build } from "./stages/build.js";
export { type DiffOptions, diff } from "./stages/diff.js";
export { type Listing, listTables, openTables, type RateQuery, rates, type TableOptions } from "./stages/tables.js";
export { verify } from "./stages/verify.js";
export type { Basis, Contract } from "./values/contract.js";
export { type Evaluation, type Setting, value } from "./values/evaluate.js";
