// A program that was typed against version 1.1. It must compile and run unchanged with every later version.
import { writeFileSync } from "node:fs";
import {
  type BuildResult,
  build,
  type Cause,
  type Comparison,
  type ContractsOptions,
  type Derivation,
  type DeriveOptions,
  type Diff,
  derive,
  diff,
  type ExplainQuery,
  type Explanation,
  example,
  explain,
  type Imported,
  type InitOptions,
  type InitResult,
  importTable,
  init,
  junitReport,
  markdownSummary,
  openTables,
  type PortfolioTotals,
  type Recipe,
  type Setting,
  type Study,
  type StudyOptions,
  study,
  type ValueExplanation,
  value,
  valueContracts,
  verify,
} from "tafelwerk";

const built: BuildResult = await build({ tables: ["dav2004r-1st"], cohorts: "1965", formats: ["csv"], out: "out" });
const verification = await verify("out", { expect: built.fingerprint });
const query: ExplainQuery = { age: 65, column: "qA" };
const traced: Explanation = await explain("out/tables/dav2004r-1st/male/1965.csv", query);
console.log(verification.ok, junitReport(verification).includes("<testsuites"), traced.delivered);

const causeCounts: Record<Cause["kind"], number> = { config: 0, source: 0, tool: 0, lineage: 0, descriptor: 0 };
const changes: Diff = await diff("out", "out");
for (const { kind } of changes.causes) causeCounts[kind]++;
console.log(changes.fingerprints.new === built.fingerprint, markdownSummary(changes) !== "", causeCounts.config);

const imported: Imported = await importTable("rates.csv", { unit: "permille", quantity: "q" });
console.log(imported.findings.map(({ quantity }) => quantity.value).join());

const tables = await openTables({ tables: ["dav2004r-1st", "dav2004r-b", "dav2004r-b20"] });
const referenceTable: string | undefined = process.env.NO_SUCH_TABLE;
const setting: Setting = { explain: true, reference: { table: referenceTable, balanceYear: 2024 } };
const defaults = { table: "dav2004r-1st", interest: "2.75", annuityStart: 65 };
const values = value(tables, { ...defaults, sex: "female", born: 1950, age: 75, payment: 1000 }, setting);
const explanation: ValueExplanation | undefined = values.explanation;
console.log(explanation !== undefined, Number(values.topUp));

writeFileSync("contracts.csv", "sex,born,age,Betrag,Tarif\nf,1950,75,1000,A\n");
const fileOptions: ContractsOptions = { out: "result.csv", defaults, columns: { payment: "Betrag" }, by: ["Tarif"] };
fileOptions.report?.("bad", "a program may call the listener itself");
const totals: PortfolioTotals = await valueContracts(tables, "contracts.csv", fileOptions);
console.log(totals.bad, totals.totals.reserve === values.reserve);

writeFileSync("bestand.csv", example("bestand.csv"));
const studyOptions: StudyOptions = { years: { from: 2015, to: 2024 }, tables: ["dav2004r-2nd"], out: "study" };
const studied: Study = await study("bestand.csv", studyOptions);
const comparison: Comparison | undefined = studied.tables[0];
const recipe: Recipe = {
  id: "haus",
  base: {
    experience: { file: "study/cells.csv" },
    graduation: { method: "poisson", ages: "65-99" },
    young: { table: "destatis2003-05" },
    old: { law: "kannisto", ages: "80-95", closingAge: 121 },
  },
};
writeFileSync("recipe.json", JSON.stringify(recipe));
const deriveOptions: DeriveOptions = {};
const derived: Derivation = await derive("recipe.json", deriveOptions);
console.log(comparison?.table, derived.table.id);

const initOptions: InitOptions = { ci: "github" };
const project: InitResult = init("project", initOptions);
console.log(project.written.includes("release.json"));
