// The build's steps are run again on a table's inputs, and the table is kept before and after each step.

import type { Span } from "../../actuarial/age-shift.js";
import { toRates } from "../../actuarial/conversion.js";
import type { YearColumns } from "../../inputs/by-year.js";
import { type CarriedDescriptor, type Conversions, readCarried } from "../../inputs/carried.js";
import type { Context, DescriptorStep } from "../../inputs/context.js";
import type { SourceFiles } from "../../inputs/descriptor.js";
import { STEPS, tableBeforeSteps } from "../../inputs/resolve.js";
import { filesOf, openSources } from "../../inputs/sources.js";
import type { Table } from "../../inputs/table.js";
import type { BySex, Sex } from "../../model/manifest.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { at, range } from "../../util/lists.js";
import { PUBLICATIONS, publicationIn } from "../checks/publication.js";
import type { TableInputs } from "./inputs.js";
import type { FigureSource } from "./types.js";

/** Only a step that changed the table is kept. */
export interface AppliedStep {
  step: DescriptorStep;
  descriptor: CarriedDescriptor;
  before: Table;
  after: Table;
  context: Context;
  columnsIn(source: SourceFiles, suffix?: string): BySex<AgeColumn>;
  cite(source: SourceFiles, column: string): FigureSource;
}

/** The oldest step comes first. */
export type History = AppliedStep[];

export const finalTable = (history: History): Table => at(history, history.length - 1).after;

const yearsOf = (source: SourceFiles): Span | undefined => (source as { byYear?: Span }).byYear;

export const studyYearsOf = (source: SourceFiles): number | undefined => (source as { studyYears?: number }).studyYears;

const cellsIn = (inputs: TableInputs, source: SourceFiles): Map<string, string[]> =>
  readCarried(inputs, at(filesOf(source), 0).file);

/** `suffix` picks one year from a select table of the disabled, or from a source by age and year. */
function columnsIn(
  inputs: TableInputs,
  source: SourceFiles,
  suffix: string = "",
  cells: Map<string, string[]> = cellsIn(inputs, source),
): BySex<AgeColumn> {
  const { file } = at(filesOf(source), 0);
  const columns = (["male", "female", "unisex"] as const).flatMap((sex): [Sex, AgeColumn][] => {
    const values = cells.get(sex + suffix);
    if (!values) return [];
    const firstAge = Number(cells.get("age")?.[values.findIndex(Boolean)]);
    const column = { sex, firstAge, values: values.filter(Boolean), end: file };
    const { quantity: { [sex]: quantity } = {}, openAge } = source as Conversions;
    const original = quantity && { quantity, values: column.values, openAge: openAge?.[sex] };
    return [[sex, original ? { ...column, original, values: toRates(original) } : column]];
  });
  return Object.fromEntries(columns);
}

function yearColumnsIn(inputs: TableInputs, source: SourceFiles): YearColumns {
  const { from = 0, to = 0 } = yearsOf(source) ?? {};
  const cells = cellsIn(inputs, source);
  return { firstYear: from, years: range(from, to).map((year) => columnsIn(inputs, source, `_${year}`, cells)) };
}

/** Cites the publication and the printed tables behind a shipped file, except those of the other sex. */
function printedSource(name: string, column: string): Pick<FigureSource, "publication" | "printedIn"> | undefined {
  const folder = PUBLICATIONS.find((each) => name.startsWith(`sources/${each}/`));
  if (!folder) return undefined;
  const { citation, tables } = publicationIn(folder);
  const otherSex = column.startsWith("male") ? /, women$/ : /, men$/;
  const holding = tables.filter(
    ({ files, content }) => files?.includes(name.slice(`sources/${folder}/`.length)) && !otherSex.test(content),
  );
  return { publication: citation, printedIn: holding.map((each) => `${each.name} (${each.content})`).join("; ") };
}

function cite(inputs: TableInputs, descriptor: CarriedDescriptor, source: SourceFiles, column: string): FigureSource {
  const { file, originals } = source as Required<Pick<FigureSource, "file" | "originals">>;
  const stated = descriptor.origin === "own" ? { publication: descriptor.provenance } : {};
  return {
    ...(printedSource(at(originals, 0).name, column) ?? stated),
    originals,
    file: inputs.isCarried ? file : undefined,
    column,
  };
}

export async function replay(inputs: TableInputs, interpolation: Context["interpolation"]): Promise<History> {
  const history: History = [];
  let table: Table | undefined;
  for (const descriptor of inputs.chain) {
    const context: Context = {
      descriptor,
      interpolation,
      folder: "",
      kept: new Map(),
      sources: { ...openSources(""), bytes: (file) => inputs.bytes(file.replaceAll("\\", "/")) },
      async read(source) {
        // Only the select tables of the disabled are asked for a column: one of the descriptor's "years".
        const year = descriptor.disability?.years.indexOf(at(filesOf(source), 0).column ?? "") ?? -1;
        return columnsIn(inputs, source, year < 0 ? "" : `_year${year + 1}`);
      },
      hasYears: async (source) => yearsOf(source) !== undefined,
      readByYear: async (source) => yearColumnsIn(inputs, source),
      async readStudy({ portfolio, weight }) {
        const years = studyYearsOf(portfolio);
        if (years === undefined) return undefined;
        const squares = weight === "amount" ? columnsIn(inputs, portfolio, "_squared") : undefined;
        return { years, sums: columnsIn(inputs, portfolio), squares };
      },
      placeOf: () => `the inputs of ${descriptor.id}`,
      warn: () => {},
    };
    table = tableBeforeSteps(descriptor, table, "own");
    for (const step of STEPS) {
      const before: Table = table;
      table = await step(before, context);
      if (table === before) continue;
      history.push({
        step,
        descriptor,
        before,
        after: table,
        context,
        columnsIn: (source, suffix) => columnsIn(inputs, source, suffix),
        cite: (source, column) => cite(inputs, descriptor, source, column),
      });
    }
  }
  return history;
}
