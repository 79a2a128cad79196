/// <reference types="node" preserve="true" />
// The library. docs/library.md describes it; nothing else in the package is public.

export * as actuarial from "./actuarial/index.js";
export { audit } from "./api/audit.js";
export { build } from "./api/build.js";
export { valueContracts } from "./api/contracts.js";
export { derive } from "./api/derive.js";
export { diff } from "./api/diff.js";
export { example } from "./api/example.js";
export { explain } from "./api/explain.js";
export { importTable } from "./api/import.js";
export { init } from "./api/init.js";
export { jobs } from "./api/jobs.js";
export { study } from "./api/study.js";
export { listTables, openTables, rates } from "./api/tables.js";
export { openTariffs } from "./api/tariffs.js";
export { value } from "./api/value.js";
export { verify } from "./api/verify.js";
export type { Audit } from "./build/checks/audit/all.js";
export { markdownSummary } from "./build/diff/page/markdown.js";
export type { Cause, CellChange, CellChanges, Diff, FigureChange, MoneyChange, TableDiff } from "./build/diff/types.js";
export type { Explanation, FigureSource, MainframeField, TraceStep, WorkbookPlace } from "./build/explain/types.js";
export type { InitResult } from "./build/init/run.js";
export type { JobsResult } from "./build/jobs/run.js";
export type {
  BuildOptions,
  DiffOptions,
  ExplainQuery,
  InitOptions,
  JobsOptions,
  VerifyOptions,
} from "./build/options.js";
export { junitReport } from "./build/report/junit.js";
export type { BuildResult } from "./build/run.js";
export type { Answer, Breakdown, Comparison } from "./experience/analysis/types.js";
export type { Derivation } from "./experience/derive/derivation.js";
export type { Recipe } from "./experience/derive/recipe.js";
export type { DeriveOptions, StudyOptions } from "./experience/options.js";
export type { Study } from "./experience/study/study.js";
export type { Imported } from "./inputs/import-table.js";
export type { ImportOptions, RateQuery, TableOptions } from "./inputs/options.js";
export type { Listing } from "./inputs/store/open.js";
export type { Manifest, Sex, TableInfo } from "./model/manifest.js";
export type { Store as Tables } from "./model/store.js";
export type { CheckResult, Erratum, Totals, Verification } from "./model/verification.js";
export type { BalanceCounts } from "./portfolio/balance-date.js";
export type { ContractsOptions, ValuationOptions } from "./portfolio/file-options.js";
export type { TariffTable as Tariffs } from "./portfolio/tariffs/table.js";
export type { PortfolioTotals } from "./portfolio/totals.js";
export type { Anniversary, BalanceSheetDay } from "./pricing/balance/shown.js";
export type { Basis } from "./pricing/cells.js";
export type { Evaluation } from "./pricing/evaluate.js";
export type { Contract } from "./pricing/fields.js";
export type { ValueOptions as Setting } from "./pricing/options.js";
export type { ValueExplanation } from "./pricing/schedule/explanation.js";
export type { RunOffYear } from "./pricing/top-up/run-off.js";
export type { Mapping } from "./readers/persons/mapping.js";
export { CheckFailed, InputError } from "./util/errors.js";
export type { Progress } from "./util/progress.js";
