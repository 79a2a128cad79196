import { runExplain } from "../build/explain/run.js";
import type { Explanation } from "../build/explain/types.js";
import { EXPLAIN_OPTIONS, type ExplainQuery } from "../build/options.js";
import { checkOptions, checkPath } from "../util/options.js";

/** How one number in a CSV file of a release came about, and where it stands in the mainframe files and the workbook. */
export const explain = async (file: string, query: ExplainQuery = {}): Promise<Explanation> =>
  runExplain(checkPath(file, "the path of a CSV file in a release"), checkOptions(query, EXPLAIN_OPTIONS));
