/// <reference types="node" preserve="true" />
// The library. docs/library.md describes it; nothing else in the package is public.

export * as actuarial from "./actuarial/index.js";
export { audit } from "./api/audit.js";
export { type BuildOptions, type BuildResult, build } from "./api/build.js";
export { type ContractsOptions, valueContracts } from "./api/contracts.js";
export { type DeriveOptions, derive } from "./api/derive.js";
export { type DiffOptions, diff } from "./api/diff.js";
export { example } from "./api/example.js";
export { type ExplainQuery, explain } from "./api/explain.js";
export { type Imported, type ImportOptions, importTable } from "./api/import.js";
export { type InitOptions, type InitResult, init } from "./api/init.js";
export { type StudyOptions, study } from "./api/study.js";
export { type ValueOptions as Setting, value } from "./api/value.js";
export { verify } from "./api/verify.js";
export type { Audit } from "./build/checks/audit/all.js";
export { markdownSummary } from "./build/diff/page/markdown.js";
export type { Cause, CellChange, CellChanges, Diff, FigureChange, MoneyChange, TableDiff } from "./build/diff/types.js";
export type { Explanation, FigureSource, MainframeField, TraceStep, WorkbookPlace } from "./build/explain/types.js";
export { junitReport } from "./build/report/junit.js";
export type { Answer, Breakdown, Comparison } from "./experience/analysis/types.js";
export type { Derivation } from "./experience/derive/derivation.js";
export type { Recipe } from "./experience/derive/recipe.js";
export type { Study } from "./experience/study/study.js";
export { type Listing, listTables, openTables, type RateQuery, rates, type TableOptions } from "./inputs/store/open.js";
export type { Manifest, Sex, TableInfo } from "./model/manifest.js";
export type { Store as Tables } from "./model/store.js";
export type { CheckResult, Erratum, Totals, Verification } from "./model/verification.js";
export type { PortfolioTotals } from "./portfolio/totals.js";
export type { Basis } from "./pricing/cells.js";
export type { Evaluation } from "./pricing/evaluate.js";
export type { Contract } from "./pricing/fields.js";
export type { ValueExplanation } from "./pricing/schedule/explanation.js";
export type { RunOffYear } from "./pricing/top-up/run-off.js";
export { InputError } from "./util/errors.js";
export type { Progress } from "./util/progress.js";
