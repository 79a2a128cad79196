// Opens the files of a history, each once for both sexes.

import { readInput } from "../../../readers/formats/files.js";
import type { Candidate } from "../../../readers/rates/candidate.js";
import { candidatesOf } from "../../../readers/rates/read.js";
import { cached } from "../../../util/lists.js";
import { readCells } from "../../cell-files/read.js";
import type { Experience } from "../../cells.js";
import { countPeriods, holdsCounts } from "./counts.js";
import { lifeTablePeriods } from "./life-tables.js";
import { type HistoryRequest, type Period, sexToRead, type TrendRemarks } from "./period.js";

async function open(request: HistoryRequest): Promise<Experience | Candidate[]> {
  const { path, source, exposuresPath: exposures, years } = request;
  if (!(await holdsCounts(request))) return candidatesOf(path, readInput(path), source);
  const { columns, sheet, encoding, decimal } = source;
  return readCells(path, { exposures, years, columns, sheet, encoding, decimal, sex: sexToRead(request) });
}

/** A function that gives the periods of a history, ascending by year. */
export function historyReader(remarks: TrendRemarks): (request: HistoryRequest) => Promise<Period[]> {
  const opened = new Map<string, ReturnType<typeof open>>();
  return async (request) => {
    const file = await cached(opened, JSON.stringify([request.source, sexToRead(request)]), () => open(request));
    const periods = Array.isArray(file)
      ? lifeTablePeriods(file, request, remarks)
      : countPeriods(file, request, remarks);
    return periods.sort((a, b) => a.year - b.year);
  };
}
