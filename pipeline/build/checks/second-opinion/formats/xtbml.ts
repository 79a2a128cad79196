// A sheet decides which XTbML files are due, and all that they hold (docs/artifacts.md, "XTbML").
import { isAscii } from "node:buffer";
import type { TableInfo } from "../../../../model/manifest.js";
import type { Files, FormatCheck, Sheet, SheetColumn, SheetKind } from "../contract.js";
import { readChains } from "../inputs.js";
import { cellText, refuse, tableOf } from "./common.js";
import { type Element, element, holdXml } from "./xml.js";
import { classificationInFormat1, classificationOf, type Described, nationOf } from "./xtbml-classification.js";

interface XtbmlFile {
  /** The name is the path under the table's folder, without the extension. */
  name: string;
  description: string;
  /** A file has one column, or one for each year of disability, of which the last is the ultimate one. */
  columns: SheetColumn[];
}

const ratesOf = (sheet: Sheet): SheetColumn[] => sheet.columns.filter((column) => !column.index);

const eachColumn =
  (names: (column: string, key: Sheet["key"]) => [name: string, description: string]) =>
  (sheet: Sheet): XtbmlFile[] =>
    ratesOf(sheet).map((column) => {
      const [name, description] = names(column.name, sheet.key);
      return { name, description, columns: [column] };
    });

const selectAndUltimate = (sheet: Sheet): XtbmlFile[] => {
  const { sex, kind } = sheet.key;
  return [{ name: `${sex}/${kind}`, description: `${sex}, ${kind}`, columns: ratesOf(sheet) }];
};

const FILES: Partial<Record<SheetKind, (sheet: Sheet) => XtbmlFile[]>> = {
  rates: eachColumn((q, { sex, cohort }) => {
    const phase = q === "q" ? "" : `-${q.slice(1)}`;
    return cohort === undefined
      ? [`${sex}${phase}`, `${sex}, ${q}`]
      : [`${sex}/${cohort}${phase}`, `${sex}, ${q}, born ${cohort}`];
  }),
  grundtafel: eachColumn((sex) => [`${sex}/grundtafel`, `${sex}, Grundtafel`]),
  incidence: eachColumn((i, { sex }) => [`${sex}/incidence${i.slice(1)}`, `${sex}, incidence ${i}`]),
  "disabled-mortality": selectAndUltimate,
  reactivation: selectAndUltimate,
};

function axisDef(name: "Age" | "Duration", from: number, to: number): Element {
  const scale =
    name === "Age" ? element("ScaleType", "Age", { tc: "3" }) : element("ScaleType", "Ordinal Date", { tc: "2" });
  const parts = { AxisName: name, MinScaleValue: from, MaxScaleValue: to, Increment: 1 };
  return element("AxisDef", [scale, ...Object.entries(parts).map(([key, value]) => element(key, String(value)))], {
    id: name,
  });
}

/** From format 3 on, a cohort's file leaves out the ages before the base year, but never the closing one. */
function isListed({ table, key, formatVersion }: Described, age: number, closingAge?: number): boolean {
  if (formatVersion < 3 || key.cohort === undefined) return true;
  return key.cohort + age >= (table.baseYear ?? 0) || age === closingAge;
}

function shippedIdOf({ id, origin }: TableInfo, formatVersion: number, files: Files): string | undefined {
  if (origin !== "own") return id;
  return formatVersion < 3 ? undefined : readChains(files)[id]?.findLast((each) => each.origin !== "own")?.id;
}

/** Format 1 has a short classification and no nation, and lists the ages without a rate too. */
function documentOf(described: Described, sheet: Sheet, columns: SheetColumn[]): Element {
  const isFormat1 = described.formatVersion === 1;
  const ageColumn = sheet.columns.find(({ name }) => name === "age") ?? refuse(sheet.path, "it has no ages");
  const ages = Array.from(ageColumn.whole.subarray(0, sheet.rows));
  const ageAxis = axisDef("Age", Math.min(...ages), Math.max(...ages));
  const rate = (t: number, column: SheetColumn, row: number): Element => {
    const y = element("Y", row < sheet.rows ? cellText(column, row) : "", { t: String(t) });
    if (row < sheet.rows) y.about = `age ${ages[row]}, ${column.name}`;
    return y;
  };
  const tableWith = (axes: Element[], values: Element[]): Element =>
    element("Table", [
      element("MetaData", [
        element("ScalingFactor", "0"),
        element("DataType", "Floating Point", { tc: "2" }),
        ...(isFormat1 ? [] : [nationOf(described.table)]),
        element("TableDescription", described.description),
        ...axes,
      ]),
      element("Values", values),
    ]);

  // The sheet is by attained age, and a select table by the age at entry: year n + 1 stands n rows further down.
  const select = columns.slice(0, -1);
  const byEntry = (age: number, row: number): Element => {
    const rates = select.map((year, n) => rate(n + 1, year, row + n));
    return element("Axis", [element("Axis", rates)], { t: String(age) });
  };
  const ultimate = (column: SheetColumn): Element => {
    const rates = ages
      .flatMap((age, row) => (isListed(described, age, ages.at(-1)) ? rate(age, column, row) : []))
      .filter(({ text }) => isFormat1 || text);
    const listed = rates.map(({ attributes }) => Number(attributes.t));
    return tableWith([axisDef("Age", Math.min(...listed), Math.max(...listed))], [element("Axis", rates)]);
  };

  return element("XTbML", [
    element("ContentClassification", (isFormat1 ? classificationInFormat1 : classificationOf)(described)),
    ...(select.length > 0 ? [tableWith([ageAxis, axisDef("Duration", 1, select.length)], ages.map(byEntry))] : []),
    ...columns.slice(-1).map(ultimate),
  ]);
}

export const xtbmlCheck: FormatCheck = {
  title: "The XTbML files hold the rates of the CSV files",
  readers(first, manifest, files) {
    const filesOf = FILES[first.key.kind];
    if (!filesOf) return [];
    const table = tableOf(manifest, first.key.table);
    const { formatVersion } = manifest;
    const shippedId = shippedIdOf(table, formatVersion, files);
    const hold = (sheet: Sheet): void => {
      for (const { name, description, columns } of filesOf(sheet)) {
        const path = `xtbml/${table.id}/${name}.xml`;
        const described = {
          table,
          key: sheet.key,
          path,
          description,
          isSelect: columns.length > 1,
          formatVersion,
          shippedId,
        };
        const bytes = files.bytes(path);
        holdXml(path, bytes, documentOf(described, sheet, columns));
        if (formatVersion > 1 && !isAscii(bytes))
          refuse(path, "it must spell each character beyond ASCII by its number");
      }
    };
    return [{ hold, finish() {}, close() {} }];
  },
};
