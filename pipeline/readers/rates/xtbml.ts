// The tables of an XTbML file as candidates. A table that cannot be read is refused only when it is chosen.

import { InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { ABRIDGED } from "../formats/words.js";
import { childOf, childrenOf, type Element, elementTextOf, parseXml } from "../formats/xml.js";
import type { Candidate, Point } from "./candidate.js";
import { type XtbmlEvidence, xtbmlEvidenceOf } from "./xtbml-about.js";
import { elementFault, readXtbmlTable, type XtbmlTable } from "./xtbml-table.js";

interface Described extends XtbmlTable {
  element: Element;
  description: string;
  about: XtbmlEvidence;
}

const LABEL_LENGTH: number = 80;

const isSelect = (table: XtbmlTable | undefined): boolean => table?.selectUntil !== undefined;
/** Only a table that goes by age alone has plain points. */
const plainPoints = (table: XtbmlTable | undefined): Point[] | undefined =>
  table?.series.find(({ entryAge, period, born }) => (entryAge ?? period ?? born) === undefined)?.points;

function tablesIn(file: string, root: Element): Described[] {
  const elements = childrenOf(root, "Table");
  const classification = childOf(root, "ContentClassification");
  const tables: Described[] = [];
  for (const element of elements) {
    const description = elementTextOf(childOf(element, "MetaData"), "TableDescription");
    const described = {
      element,
      description,
      about: xtbmlEvidenceOf(classification, description, elements.length === 1),
    };
    try {
      tables.push({ ...described, ...readXtbmlTable(file, element, tables.at(-1)?.selectUntil) });
    } catch (problem) {
      if (!(problem instanceof InputError)) throw problem;
      // One empty point keeps the table on the list of those to choose from.
      tables.push({ ...described, problem, series: [{ points: [{ age: "", value: "", line: element.line }] }] });
    }
  }
  return tables;
}

const maySameSex = (...tables: (Described | undefined)[]): boolean =>
  new Set(tables.flatMap((table) => table?.about.sex ?? [])).size < 2;

/** A select table may come in parts, each with ages at entry of its own. */
function arePartsOfOne(table: Described | undefined, next: Described | undefined): boolean {
  const ages = new Set(table?.series.map(({ entryAge }) => entryAge));
  const isApart = next?.series.every(({ entryAge }) => !ages.has(entryAge)) === true;
  return isSelect(table) && isSelect(next) && isApart && maySameSex(table, next);
}

/** An ultimate table follows its select table. Where several of each kind meet, the file does not say which pair up. */
function ultimateOf(tables: Described[], n: number): Described | undefined {
  let [first, last] = [n, n];
  while (arePartsOfOne(tables[first - 1], tables[first])) first--;
  while (arePartsOfOne(tables[last], tables[last + 1])) last++;
  const [table, next] = [tables[n], tables[last + 1]];
  const isUnclear = (first < last || isSelect(tables[first - 1])) && plainPoints(tables[last + 2]);
  return isSelect(table) && plainPoints(next) && !isUnclear && maySameSex(table, next) ? next : undefined;
}

/** An abridged table may begin with a table of its own for the ages 0 and 1, where 1 stands for 1 to 4. */
function beginsGroups(table: XtbmlTable, next: XtbmlTable | undefined): boolean {
  const [last, first] = [plainPoints(table)?.at(-1), plainPoints(next)?.[0]];
  return next?.isGrouped === true && Number(first?.age) > Number(last?.age) + 1;
}

function problemOf(file: string, tables: Described[], n: number, hasUnit: boolean): InputError | undefined {
  const table = tables[n];
  if (!table) return undefined;
  if (table.isGrouped && isSelect(table)) {
    const remedy = ultimateOf(tables, n) ? `Take ${optionName("column", "ultimate")}, or a` : "Take a";
    const cause = "the ages at selection are in groups, as in an abridged table";
    return elementFault(file, table.element, `${cause}. ${remedy} table by single years of age.`);
  }
  if (table.isGrouped || beginsGroups(table, tables[n + 1])) return elementFault(file, table.element, ABRIDGED);
  const scaling = childOf(childOf(table.element, "MetaData"), "ScalingFactor");
  if (table.problem || !scaling || Number(scaling.text) === 0 || hasUnit) return table.problem;
  const cause = "the values are scaled, and XTbML files differ on how";
  return elementFault(file, scaling, `${cause}. Give ${optionName("unit", "permille")}, percent or probability.`);
}

/** A select table gives a candidate for each age at selection, and a table by calendar year one for each year. */
export function xtbmlCandidates(file: string, text: string, hasUnit: boolean = false): Candidate[] {
  const root = parseXml(file, text);
  if (root.name !== "XTbML")
    throw elementFault(file, root, `this is <${root.name}>, not XTbML. Save the table as xlsx or CSV.`);
  const tables = tablesIn(file, root);
  const problems = tables.map((_, n) => problemOf(file, tables, n, hasUnit));
  if (problems[0] && problems.every(Boolean)) throw problems[0];
  // Descriptions often differ only at their end.
  const areAlike = new Set(tables.map(({ description }) => description.slice(0, LABEL_LENGTH))).size < tables.length;
  return tables.flatMap((table, n) => {
    const name = plainPoints(table) && isSelect(tables[n - 1]) ? "ultimate" : table.description;
    const label = name.slice(0, areAlike ? 4 * LABEL_LENGTH : LABEL_LENGTH);
    const ultimate = ultimateOf(tables, n);
    const problem = problems[n] ?? (ultimate && problems[tables.indexOf(ultimate)]);
    const common = { letter: String(n + 1), name, label, mark: "point" as const, ...table.about, problem };
    return table.series.map(({ born, points, ...series }): Candidate => {
      if (born) return { ...common, ...series, isCohort: true, name: born, label: `born ${born}`, points };
      const reached = points.reduce((most, { age }) => Math.max(most, Number(age)), 0);
      const later = problem ? [] : (plainPoints(ultimate)?.filter(({ age }) => Number(age) > reached) ?? []);
      return { ...common, ...series, points: [...points, ...later] };
    });
  });
}
