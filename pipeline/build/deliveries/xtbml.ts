import { cellText, type Dataset, unitsOf } from "../../model/dataset.js";
import { KINDS, type Kind } from "../../model/kinds/all.js";
import { marksOf, type TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { at, range } from "../../util/lists.js";
import type { Delivery } from "./delivery.js";
import {
  type Coded,
  commentsOf,
  contentTypeOf,
  identityOf,
  nationOf,
  PROVIDER_DOMAIN,
  tableReferenceOf,
} from "./xtbml-classification.js";

/** One XTbML file: a column of rates by age, or the select years of a BU table with its last year as the ultimate. */
interface Document {
  path: string;
  kind: Kind;
  description: string;
  ages: number[];
  columns: string[][];
}

function documentsOf(table: TableInfo, dataset: Dataset): Document[] {
  const { kind, sex, cohort } = dataset.key;
  const allAges = unitsOf(dataset, "age");
  // The zeros before the base year are no rates. A cohort that has died out by then keeps only its closing 1.
  const firstAge = cohort === undefined ? 0 : Math.min((table.baseYear ?? 0) - cohort, Math.max(...allAges));
  const zeros = allAges.filter((age) => age < firstAge).length;
  const ages = allAges.slice(zeros);
  const columns = dataset.columns.slice(1).map(({ name }, c) => ({
    name,
    values: allAges.map((_, row) => cellText(dataset, row, c + 1) ?? "").slice(zeros),
  }));
  const document = (path: string, description: string, values: string[][]): Document => ({
    path: `xtbml/${table.id}/${path}.xml`,
    kind,
    description,
    ages,
    columns: values,
  });
  const years = columns.map(({ values }) => values);
  if (KINDS[kind].rates === "by-year") return [document(`${sex}/${kind}`, `${sex}, ${kind}`, years)];
  return columns.map(({ name, values }) => {
    if (kind === "grundtafel") return document(`${name}/grundtafel`, `${name}, Grundtafel`, [values]);
    if (kind === "incidence")
      return document(`${sex}/incidence${name.slice(1)}`, `${sex}, incidence ${name}`, [values]);
    const phase = name === "q" ? "" : `-${name.slice(1)}`;
    const [year, born] = cohort ? [`/${cohort}`, `, born ${cohort}`] : ["", ""];
    return document(`${sex}${year}${phase}`, `${sex}, ${name}${born}`, [values]);
  });
}

/** Only ASCII is left, because pymort opens a file in the platform's encoding, whatever the file declares. */
const escaped = (text: string): string =>
  text
    .replace(/[\uFFFE\uFFFF\p{Cs}]/gu, "\uFFFD")
    .replace(/[&<>"]|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const block = (name: string, lines: readonly string[], attributes: string = ""): string[] => [
  `<${name}${attributes}>`,
  ...indented(lines),
  `</${name}>`,
];
const leaf = (name: string, text: string | number, attributes: string = ""): string =>
  `<${name}${attributes}>${escaped(String(text))}</${name}>`;
const coded = (name: string, [code, text]: Coded): string => leaf(name, text, ` tc="${code}"`);
const values = (places: readonly number[], texts: readonly string[]): string[] =>
  block(
    "Axis",
    places.map((t, n) => leaf("Y", texts[n] ?? "", ` t="${t}"`)),
  );

function axisDef(name: "Age" | "Duration", places: readonly number[]): string[] {
  const type = coded("ScaleType", name === "Age" ? [3, "Age"] : [2, "Ordinal Date"]);
  const ends = [leaf("MinScaleValue", at(places, 0)), leaf("MaxScaleValue", at(places, places.length - 1))];
  return block("AxisDef", [type, leaf("AxisName", name), ...ends, leaf("Increment", 1)], ` id="${name}"`);
}

function classificationOf(table: TableInfo, { path, kind, description, columns }: Document): string[] {
  const content = contentTypeOf(table, kind);
  const [nationCode, nation] = nationOf(table);
  const keyWords = [
    ...(columns.length > 1 ? ["Select"] : []),
    content[1],
    ...(nationCode ? [nation] : []),
    ...tableStatus(table).words,
  ];
  return [
    leaf("TableIdentity", identityOf(path)),
    leaf("ProviderDomain", PROVIDER_DOMAIN),
    leaf("ProviderName", "tafelwerk"),
    leaf("TableReference", tableReferenceOf(table)),
    coded("ContentType", content),
    leaf("TableName", [table.title, ...marksOf(table).map((mark) => `(${mark})`)].join(" ")),
    leaf("TableDescription", description),
    leaf("Comments", commentsOf(table, kind)),
    ...keyWords.map((word) => leaf("KeyWord", word)),
  ];
}

function xmlOf(table: TableInfo, document: Document): string {
  const { description, ages, columns } = document;
  const tableBlock = (axes: string[], rows: string[]): string[] => {
    const meta = [
      leaf("ScalingFactor", 0),
      leaf("DataType", "Floating Point", ' tc="2"'),
      coded("Nation", nationOf(table)),
      leaf("TableDescription", description),
      ...axes,
    ];
    return block("Table", [...block("MetaData", meta), ...block("Values", rows)]);
  };
  const durations = range(1, columns.length - 1);
  const selectRates = (row: number): string[] => durations.map((k) => at(columns, k - 1)[row + k - 1] ?? "");
  const selectRows = ages.flatMap((age, row) => block("Axis", values(durations, selectRates(row)), ` t="${age}"`));
  // As in the SOA's files, a table by age has only the ages that have a rate.
  const ultimate = at(columns, columns.length - 1);
  const ultimateAges = ages.filter((_, row) => ultimate[row]);
  const lines = block("XTbML", [
    ...block("ContentClassification", classificationOf(table, document)),
    ...(durations.length > 0
      ? tableBlock([...axisDef("Age", ages), ...axisDef("Duration", durations)], selectRows)
      : []),
    ...tableBlock(axisDef("Age", ultimateAges), values(ultimateAges, ultimate.filter(Boolean))),
  ]);
  return `<?xml version="1.0" encoding="utf-8"?>\n${lines.join("\n")}\n`;
}

/** XTbML holds rates by age. Trends, factors, shifts and commutation numbers are in the CSV files only. */
export const xtbml: Delivery = {
  writers({ table, kind }, _, sink) {
    const add = (dataset: Dataset): void => {
      for (const document of documentsOf(table, dataset)) sink.put(document.path, xmlOf(table, document));
    };
    return KINDS[kind].rates ? [{ add }] : [];
  },
};
