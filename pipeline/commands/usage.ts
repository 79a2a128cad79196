// Each command with its arguments, options and examples, in the order of the help.
import { BUILD_OPTIONS, EXPLAIN_OPTIONS, INIT_OPTIONS, JOBS_OPTIONS } from "../build/options.js";
import { IMPORT_OPTIONS, OWN_TABLE_OPTIONS } from "../inputs/options.js";
import { LIMITS } from "../model/limits.js";
import { type OptionsOf, type OptionTable, toggle } from "../util/options.js";
import { DERIVE_FLAGS, DIFF_FLAGS, STUDY_FLAGS, VALUE_FLAGS, VERIFY_FLAGS } from "./options.js";
import type { ExitCode } from "./terminal.js";

export interface Usage<Table = OptionTable> {
  name: string;
  description: string;
  arguments?: [name: string, help: string, fallback?: string][];
  options: Table;
  /** Text that the help shows above the examples. */
  sample?: string;
  examples: string[];
  run(flags: OptionsOf<Table>, ...given: string[]): Promise<ExitCode>;
}

/** Lets the compiler hold a command's options against the function that runs it. */
const usage = <Table extends OptionTable>(declared: Usage<Table>): Usage => declared;

export const COMMANDS: Usage[] = [
  usage({
    name: "init",
    description: "make a small project with a config, an own table and a build job; it overwrites nothing",
    arguments: [["[dir]", "the project's folder", "."]],
    options: INIT_OPTIONS,
    examples: ["init tafeln", "init --ci gitlab"],
    run: async (flags, dir) => (await import("./init.js")).initCommand(dir, flags),
  }),
  usage({
    name: "build",
    description: "build a release of tables; its folder is replaced only once the new one is verified",
    options: BUILD_OPTIONS,
    examples: [
      "build",
      "build --tables dav2004r-1st --cohorts 1940-2010 --interest 1,2.75 --formats csv",
      "build --supply dav1994t=dav1994t.csv",
      "build --config release.json --out releases/2027",
    ],
    run: async (flags) => (await import("./build.js")).buildCommand(flags),
  }),
  usage({
    name: "verify",
    description: "recompute every number of a release, and check its files and the printed figures",
    arguments: [["<dir>", "the release's folder"]],
    options: VERIFY_FLAGS,
    examples: ["verify out", "verify out --junit junit.xml"],
    run: async (flags, dir) => (await import("./verify.js")).verifyCommand(dir, flags),
  }),
  usage({
    name: "jobs",
    description: "verify a release, and write its mainframe jobs, SQL and transfer script for one site",
    arguments: [["<release>", "the release's folder"]],
    options: JOBS_OPTIONS,
    examples: ["jobs out --site sites/test.json --out jobs/test"],
    run: async (options, release) => (await import("./jobs.js")).jobsCommand(release, options),
  }),
  usage({
    name: "list",
    description: "list the shipped tables, and those that a config describes",
    options: { ...OWN_TABLE_OPTIONS, json: toggle("print all that is known of each") },
    examples: ["list", "list --config release.json"],
    run: async (flags) => (await import("./list.js")).listCommand(flags),
  }),
  usage({
    name: "explain",
    description: "show how one delivered number came about, and where it went",
    arguments: [["<file>", "a CSV file under tables/ or commutation/ of a release"]],
    options: { ...EXPLAIN_OPTIONS, json: toggle("print the trace as JSON") },
    examples: [
      "explain out/tables/dav2004r-1st/female/1982.csv --age 71 --column qR",
      "explain out/tables/dav2004r-1st/age-shift.csv --born 1982 --column female",
    ],
    run: async (flags, file) => (await import("./explain.js")).explainCommand(file, flags),
  }),
  usage({
    name: "diff",
    description: "say what changed between two releases, and what that means in money",
    arguments: [
      ["<old>", "a release's folder, or a git ref"],
      ["[new]", "the same; leave it out to compare two tables of one release"],
    ],
    options: DIFF_FLAGS,
    examples: [
      "diff releases/2026 releases/2027 --html changes.html",
      "diff release-2026 HEAD --config release.json",
      "diff out --tables dav2004r-b,dav2004r-b20",
    ],
    run: async (flags, before, after) => (await import("./diff.js")).diffCommand(before, after, flags),
  }),
  usage({
    name: "import",
    description: "read a table from CSV, text, a workbook or XTbML, and print it as plain CSV",
    arguments: [["<file>", `at most ${LIMITS.fileBytes / 2 ** 20} MB`]],
    options: IMPORT_OPTIONS,
    examples: [
      "import tafel.csv",
      "import tafeln.xlsx --sheet Basis --male C --female D",
      "import 12621-0001.csv --period 2022/24",
    ],
    run: async (flags, file) => (await import("./import.js")).importCommand(file, flags),
  }),
  usage({
    name: "audit",
    description: "re-derive the printed tables from their printed inputs",
    options: { json: toggle("print the result in the shape of verification.json") },
    examples: ["audit"],
    run: async (flags) => (await import("./audit.js")).auditCommand(flags),
  }),
  usage({
    name: "value",
    description: "price one contract, or a file of them, on the delivered rates",
    options: VALUE_FLAGS,
    examples: [
      "value --table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65 --interest 2.75",
      "value --table destatis2003-05 --sex female --age 70 --interest 5 --payments-per-year 12 --price 200000",
      "value --table dav1997 --sex male --age 30 --end-age 65 --interest 4 --reserves",
      "value --contracts contracts.csv --table dav2004r-b --interest 2.75 --balance-year 2024 --out top-up.csv",
      "value --contracts contracts.csv --tariffs tariffs.csv --balance-date 31.12.2024 --out reserves.xlsx --report reserves.html",
    ],
    run: async (flags) => (await import("./value.js")).valueCommand(flags),
  }),
  usage({
    name: "study",
    description: "count exposure and events in your own records, and hold them against tables",
    arguments: [
      ["<file>", "policy records, or cells that are counted already: a CSV file or a workbook"],
      ["[exposures]", "the same as --exposures"],
    ],
    options: STUDY_FLAGS,
    examples: [
      "example bestand.csv > bestand.csv",
      "study bestand.csv --years 2015-2024 --table dav2004r-2nd --by Tarif --out study",
      "study bu.xlsx --years 2015-2024 --event disability --table dav1997 --out study",
      "study Deaths_1x1.txt Exposures_1x1.txt --years 2003-2005 --table destatis2003-05 --out study",
    ],
    run: async (flags, file, exposures) => (await import("./study.js")).studyCommand(file, exposures, flags),
  }),
  usage({
    name: "derive",
    description: "make a table of your own from experience: base, trend, descriptor and report",
    arguments: [["<recipe>", "a JSON file that names the data and the methods"]],
    options: DERIVE_FLAGS,
    sample: `
A small recipe, for the cells of a study under the trend of DAV 2004 R:
  { "id": "haus", "from": "dav2004r-2nd", "base": {
      "experience": { "file": "study/cells.csv" },
      "graduation": { "method": "relative", "table": "dav2004r-2nd" } } }
`,
    examples: ["derive haus.recipe.json --out haus", "derive haus.recipe.json --config release.json --out haus --json"],
    run: async (flags, recipe) => (await import("./derive.js")).deriveCommand(recipe, flags),
  }),
  usage({
    name: "example",
    description: "print an invented file to try the commands on",
    arguments: [["<name>", "one of the files below"]],
    options: {},
    sample: `
Files:
  haustafel.csv  a company's own table, for import and build
  vertraege.csv  500 annuities, for value
  tarife.csv     the tariffs of those annuities
  bestand.csv    policy records of annuitants, for study
  history.csv    life tables of 25 years, for the trend in derive
`,
    examples: ["example bestand.csv > bestand.csv"],
    run: async (_, name) => (await import("./example.js")).exampleCommand(name),
  }),
];
