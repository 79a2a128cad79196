// Which programs a release has, and where they go.
import type { MainframeSettings } from "../../../model/manifest.js";
import type { Store } from "../../../model/store.js";
import type { ControlTotals } from "../delivery.js";
import { modelCasesOf, sampleContract, subprogramCasesOf } from "./cases.js";
import { driverJob, linkJob, modelTestJob, programJob } from "./jcl.js";
import type { RecordLayout } from "./layout.js";
import { statusTextOf } from "./status.js";
import { parametersOf, subprogramOf, subprogramSumsOf, type TableFiles, tableFilesOf } from "./subprogram.js";
import { filledTemplate } from "./template.js";
import { type Deck, deckOf, libraryOf } from "./transfer.js";

/** A member that lies in the folder of the table's rates. */
function memberBeside([{ series, form }]: TableFiles, ending: string, library: string, text: string): Deck {
  const { id, shortName } = series.table;
  const path = `mainframe/${id}/${form === "ascii" ? "ascii/" : ""}${shortName}${ending}`;
  return deckOf(path, libraryOf(form, library), text, statusTextOf(series));
}

/** The model program prices select annuities from the EBCDIC files, so each table with selection factors gets one. */
const hasModel = ([{ series, form }]: TableFiles): boolean =>
  form === "ebcdic" && Boolean(series.table.cohorts && series.table.selection);

function modelOf(files: TableFiles, settings: MainframeSettings): Deck[] {
  if (!hasModel(files)) return [];
  const { table } = files[0].series;
  const values = { T: table.shortName, SUBPROGRAM: subprogramOf(files, ["RATES", "FACTORS"]) };
  return [
    memberBeside(files, "PV.cbl", "COBOL", filledTemplate("model", { values })),
    memberBeside(files, "PV.jcl", "JCL", programJob(table, sampleContract(table), settings)),
    memberBeside(files, "PD.jcl", "JCL", modelTestJob(table, settings)),
  ];
}

export const programsOf = (layouts: readonly RecordLayout[], settings: MainframeSettings): Deck[] =>
  tableFilesOf(layouts).flatMap((files) => {
    const [{ series, form }] = files;
    return [
      ...modelOf(files, settings),
      memberBeside(files, "QS.cbl", "COBOL", subprogramOf(files)),
      memberBeside(files, "QP.cpy", "COPY", parametersOf(files)),
      memberBeside(files, "QL.jcl", "JCL", linkJob(series.table, form, settings)),
      memberBeside(files, "QD.cbl", "COBOL", filledTemplate("driver", { values: { T: series.table.shortName } })),
      memberBeside(files, "QD.jcl", "JCL", driverJob(series.table, form, settings)),
    ];
  });

function casesOf(files: TableFiles, store: Store): Deck[] {
  const { table } = files[0].series;
  return [
    memberBeside(files, "QC.cases", "CASES", subprogramCasesOf(store, table)),
    ...(hasModel(files) ? [memberBeside(files, "PC.cases", "CASES", modelCasesOf(store, table))] : []),
  ];
}

/** Of the programs' files, only the copybooks of sums and the cases depend on the data. */
export function programDataOf(
  layouts: readonly RecordLayout[],
  counted: readonly ControlTotals[],
  store: Store,
): Deck[] {
  const tables = tableFilesOf(layouts);
  const sums = tables.map((files) => memberBeside(files, "QT.cpy", "COPY", subprogramSumsOf(files, counted)));
  return [...sums, ...tables.flatMap((files) => casesOf(files, store))];
}

/** The file that a program's job needs. A release of an earlier format may lack it. */
export const neededBy = (job: string): string | undefined => {
  const ending = { "PV.jcl": "PV.cbl", "PD.jcl": "PC.cases", "QL.jcl": "QS.cbl", "QD.jcl": "QD.cbl" }[job.slice(-6)];
  return ending && job.slice(0, -6) + ending;
};
