// A finished study, as study.json has it. Nothing in it depends on a folder or on the clock, and no figure on the order of the rows.
import type { SourceRecord } from "../../model/manifest.js";
import type { Answer, Comparison, StudyVerdict } from "../analysis/types.js";
import type { StudyEvent } from "../cells.js";
import type { RecordSummary, Years } from "./records/types.js";

export interface Study {
  tool: { name: "tafelwerk"; command: "study"; version: string };
  /** The worst verdict among the answers, for either sex. Missing where no table was named. */
  verdict?: StudyVerdict;
  /** The file that was studied, then any file of exposures. Version 1.1 did not record them. */
  inputs?: SourceRecord[];
  /** Ties the study to its cells.csv. Missing where no folder was written. */
  cellsSha256?: string;
  event: StudyEvent;
  /** Missing for cells by age alone. */
  years?: Years;
  /** The first and the last day observed, as 2015-07-01, where they were given in place of the years. */
  span?: { start: string; end: string };
  total: { exposure: number; deaths: number };
  /** Missing where the file held cells. */
  records?: RecordSummary;
  notes: string[];
  warnings: string[];
  tables: Comparison[];
  answers: Answer[];
}
