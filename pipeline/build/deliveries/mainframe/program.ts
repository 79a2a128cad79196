// Which programs a release has, and where they go.
import type { MainframeSettings, TableInfo } from "../../../model/manifest.js";
import type { Store } from "../../../model/store.js";
import type { ControlTotals } from "../delivery.js";
import { modelCasesOf, subprogramCasesOf } from "./cases.js";
import { driverJob, linkJob, modelTestJob, programJob } from "./jcl.js";
import type { RecordLayout } from "./layout.js";
import { statusTextOf } from "./status.js";
import { parametersOf, subprogramOf, subprogramSumsOf, type TableFiles, tableFilesOf } from "./subprogram.js";
import { filledTemplate } from "./template.js";
import { type Deck, deckOf } from "./transfer.js";

/** The path of a program beside the table's rates. The ASCII form has libraries of its own. */
function memberBeside([{ series, form }]: TableFiles, ending: string, library: string, text: string): Deck {
  const [folder, prefix] = form === "ascii" ? ["ascii/", "TXT"] : ["", ""];
  const { id, shortName } = series.table;
  return deckOf(`mainframe/${id}/${folder}${shortName}${ending}`, prefix + library, text, statusTextOf(series));
}

/** A line that the model program can price: the youngest cohort, at the first age that has a rate and a year after it. */
function sampleContract({ sexes, cohorts, firstAge, lastAge, baseYear = 0 }: TableInfo): string {
  const born = cohorts?.to ?? 0;
  const age = Math.max(firstAge, baseYear - born);
  const start = Math.max(age, Math.min(age + 1, ...Object.values(lastAge)));
  const ages = [age, start].map((x) => String(x).padStart(3, "0"));
  return [sexes[0]?.charAt(0).toUpperCase(), born, ...ages, "+01.0000"].join(" ");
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

function driverOf(files: TableFiles, settings: MainframeSettings): Deck[] {
  const [{ series, form }] = files;
  return [
    memberBeside(files, "QD.cbl", "COBOL", filledTemplate("driver", { values: { T: series.table.shortName } })),
    memberBeside(files, "QD.jcl", "JCL", driverJob(series.table, form, settings)),
  ];
}

export const programsOf = (layouts: readonly RecordLayout[], settings: MainframeSettings): Deck[] =>
  tableFilesOf(layouts).flatMap((files) => [
    ...modelOf(files, settings),
    memberBeside(files, "QS.cbl", "COBOL", subprogramOf(files)),
    memberBeside(files, "QP.cpy", "COPY", parametersOf(files)),
    memberBeside(files, "QL.jcl", "JCL", linkJob(files[0].series.table, files[0].form, settings)),
    ...driverOf(files, settings),
  ]);

/** The copybook with the sums of the rates is the only part of the programs that depends on the data. */
export const programSumsOf = (layouts: readonly RecordLayout[], counted: readonly ControlTotals[]): Deck[] =>
  tableFilesOf(layouts).map((files) => memberBeside(files, "QT.cpy", "COPY", subprogramSumsOf(files, counted)));

export const casesOf = (layouts: readonly RecordLayout[], store: Store): Deck[] =>
  tableFilesOf(layouts).flatMap((files) => {
    const { table } = files[0].series;
    return [
      memberBeside(files, "QC.cases", "CASES", subprogramCasesOf(store, table)),
      ...(hasModel(files) ? [memberBeside(files, "PC.cases", "CASES", modelCasesOf(store, table))] : []),
    ];
  });

/** Each job of a program needs this file, which a release of an earlier format may lack. */
export const neededBy = (job: string): string | undefined => {
  const ending = { "PV.jcl": "PV.cbl", "PD.jcl": "PC.cases", "QL.jcl": "QS.cbl", "QD.jcl": "QD.cbl" }[job.slice(-6)];
  return ending && job.slice(0, -6) + ending;
};
