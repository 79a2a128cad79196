// A program that was typed against version 1.0. It must compile and run unchanged with every later version.
import {
  type Audit,
  actuarial,
  audit,
  type Basis,
  type BuildOptions,
  type BuildResult,
  build,
  type Cause,
  type CellChange,
  type CheckResult,
  type Contract,
  type Diff,
  type DiffOptions,
  diff,
  type Evaluation,
  type Imported,
  type ImportOptions,
  InputError,
  importTable,
  type Listing,
  listTables,
  type Manifest,
  openTables,
  type Progress,
  type RateQuery,
  rates,
  type Setting,
  type Sex,
  type TableDiff,
  type TableInfo,
  type TableOptions,
  type Tables,
  type Totals,
  type Verification,
  value,
  verify,
} from "tafelwerk";

const steps = new Set<string>();
const progress: Progress = (step) => steps.add(step);
const options: BuildOptions = {
  tables: ["dav2004r-1st"],
  cohorts: "1965",
  interest: ["2.75"],
  formats: ["csv"],
  progress,
};
const built: BuildResult = await build({ ...options, out: "old" });
await build({ ...options, decimals: 8, out: "new" });
const manifest: Manifest = built.manifest;
const infos: TableInfo[] = manifest.tables;
console.log(built.published, infos[0]?.id, steps.has("writing"));

const verification: Verification = await verify("old", { progress });
const totals: Totals = verification.totals;
const failed: CheckResult[] = verification.checks.filter(({ status }) => status === "failed");
const audited: Audit = audit();
console.log(verification.ok, totals.failed, failed.length, audited.ok);

const cells: CellChange[] = [];
const diffOptions: DiffOptions = { tolerance: 0, onChange: (change) => void cells.push(change) };
const changes: Diff = await diff("old", "new", diffOptions);
const table: TableDiff | undefined = changes.tables[0];
const causes: Cause[] = changes.causes.filter(({ kind }) => kind === "config");
console.log(changes.equal, table?.status, causes[0]?.name, cells.length > 0);

const tableOptions: TableOptions = { tables: ["dav2004r-1st", "dav2004r-b20"] };
const tables: Tables = await openTables(tableOptions);
const sex: Sex = "male";
const basis: Basis = "select";
const query: RateQuery = { table: "dav2004r-1st", sex, born: 1965, phase: "R" };
const contract: Contract = {
  table: "dav2004r-1st",
  sex,
  basis,
  born: 1970,
  age: 35,
  entryAge: 35,
  annuityStart: 65,
  interest: 2.75,
};
const setting: Setting = { reserves: true, reference: { table: "dav2004r-b20" } };
const values: Evaluation = value(tables, contract, setting);
console.log(rates(tables, query)[65]?.q, values.annualPremium, Number(values.topUp));

const listings: Listing[] = await listTables();
const importOptions: ImportOptions = { unit: "permille", sex };
const imported: Imported = await importTable("rates.csv", importOptions);
console.log(
  listings.some(({ id }) => id === "dav1997"),
  imported.columns[0]?.values.join(" "),
);

const refused: unknown = await verify("nowhere").catch((error: unknown) => error);
console.log(refused instanceof InputError, actuarial.format(actuarial.normalQuantile(actuarial.fixed("0.95")), 3));
