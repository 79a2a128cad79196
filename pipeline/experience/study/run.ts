// The steps of a study. Whatever can be refused without the file is refused before it is read.

import { basename } from "node:path";
import { openStore } from "../../inputs/store/open.js";
import { withMapping } from "../../inputs/with-mapping.js";
import type { TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { isoDateOf } from "../../pricing/dates.js";
import type { PersonField } from "../../readers/persons/fields.js";
import { sha256OfFile } from "../../readers/persons/text-lines.js";
import { checkFolder, type ResultFiles, writeFolder } from "../../release/result-folder.js";
import { InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { TOOL_VERSION } from "../../util/package.js";
import { compareWithTable } from "../analysis/compare.js";
import { answers, tablesForAnswers } from "../analysis/questions.js";
import { rounded, total } from "../analysis/ratios.js";
import { worstVerdict } from "../analysis/worst.js";
import { CELL_FIELDS } from "../cell-files/header.js";
import { spanOf } from "../cell-files/read.js";
import type { Experience, StudyEvent } from "../cells.js";
import type { StudyOptions } from "../options.js";
import { cellsCsv } from "./cells-csv.js";
import { STUDY_FILES, studyFolder } from "./folder.js";
import { observe, refuseStray } from "./observe.js";
import { ratesByAge } from "./rates-by-age.js";
import { RECORD_FIELDS } from "./records/columns.js";
import type { RecordSummary } from "./records/types.js";
import { daysAsked } from "./records/years.js";
import type { Study } from "./study.js";

async function storeFor(ids: string[], event: StudyEvent, options: StudyOptions): Promise<Store | undefined> {
  const { config, supply, release } = options;
  if (ids.length === 0) {
    refuseStray({ config, supply, release }, `this goes with ${optionName("tables")}. Add that.`);
    return undefined;
  }
  const { store } = await openStore({ config, supply, release, tables: [...ids, ...tablesForAnswers(ids)] });
  for (const id of ids)
    if (!store.table(id).disability && event !== "death")
      throw new InputError(optionName("tables"), `${id} has no rates of ${event}. Name a BU table, such as dav1997.`);
  return store;
}

/** Warns of a table that is for other lives than the records hold. A file of cells does not say whose lives it holds. */
function misfits(tables: readonly TableInfo[], { lives }: RecordSummary): string[] {
  return tables.flatMap(({ id, disability, selection }) => {
    if (disability && lives === "all")
      return `${id} gives the mortality of the disabled, but the records have no "disabled_at". The comparison holds only if all these lives are disabled.`;
    if (selection && lives === "disabled")
      return `${id} has selection factors for annuitants. They are applied here to the years of disability.`;
    return [];
  });
}

async function filesOf(study: Study, experience: Experience, store?: Store): Promise<ResultFiles> {
  // The plots load only now: a refused file does not wait for them, and counting has the memory to itself.
  const { studyReport } = await import("./page/page.js");
  const report = studyReport(study, (table) =>
    ratesByAge(experience.cells, store && table !== undefined ? { store, table, event: study.event } : undefined),
  );
  return {
    [STUDY_FILES.cells]: cellsCsv(experience),
    [STUDY_FILES.json]: (hashes) => {
      study.cellsSha256 = hashes.get(STUDY_FILES.cells);
      return `${JSON.stringify(study, null, 2)}\n`;
    },
    [STUDY_FILES.report]: report,
  };
}

export async function runStudy(file: string, options: StudyOptions): Promise<Study> {
  const { out, event = "death" } = options;
  const span = options.years === undefined ? undefined : spanOf(options.years);
  const days = daysAsked(options);
  const folder = out === undefined ? undefined : studyFolder(out, file, options);
  if (folder) checkFolder(folder);
  const ids = [...new Set(options.tables)];
  const store = await storeFor(ids, event, options);

  const fields = new Map<string, PersonField>([...RECORD_FIELDS, ...CELL_FIELDS]);
  const { experience, years, records } = await withMapping(file, fields, options, (mapped) =>
    observe(file, span, days, mapped),
  );
  const { cells, notes, warnings } = experience;
  const answered = store ? answers(experience, store, ids, event) : [];
  const study: Study = {
    tool: { name: "tafelwerk", command: "study", version: TOOL_VERSION },
    ...(store && { verdict: worstVerdict(answered) }),
    inputs: [file, options.exposures].flatMap((path) =>
      path === undefined ? [] : { name: basename(path), sha256: sha256OfFile(path) },
    ),
    event,
    ...(years && { years }),
    ...(days && { span: { start: isoDateOf(days.start), end: isoDateOf(days.end) } }),
    total: {
      exposure: rounded(total(cells, ({ exposure }) => exposure)),
      deaths: rounded(total(cells, ({ deaths }) => deaths)),
    },
    ...(records && { records }),
    notes,
    warnings: [...warnings, ...(store && records ? misfits(ids.map(store.table), records) : [])],
    tables: store ? ids.map((id) => compareWithTable(experience, store, id, event)) : [],
    answers: answered,
  };
  if (folder) await writeFolder(folder, await filesOf(study, experience, store));
  return study;
}
