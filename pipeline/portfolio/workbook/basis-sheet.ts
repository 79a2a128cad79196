// What a result rests on, so that the workbook can be filed on its own.

import { basename } from "node:path";
import { formatExact, round } from "../../actuarial/fixed.js";
import { originOf } from "../../inputs/store/open.js";
import { marksOf, type TableInfo } from "../../model/manifest.js";
import { isoDateOf } from "../../pricing/dates.js";
import { VALUE_PLACES } from "../../pricing/value.js";
import { snakeCase } from "../../readers/persons/header.js";
import type { WorkbookCell } from "../../release/workbook/writer.js";
import { TOOL_VERSION } from "../../util/package.js";
import { byText, several } from "../../util/text.js";
import { columnMeaningOf, type ReadFile } from "../meanings.js";
import type { PortfolioOptions } from "../options.js";
import type { ResultRow } from "../outcome.js";
import type { Plan } from "../plan.js";
import type { TariffRow } from "../tariffs/table.js";

interface BasisUse {
  add(row: ResultRow): void;
  /** The number of contracts on each table, basis and rate of interest. */
  contracts: Map<string, number>;
  tables: Set<string>;
  tariffs: Set<TariffRow>;
}

export function basisUse(): BasisUse {
  const [contracts, tables] = [new Map<string, number>(), new Set<string>()];
  const tariffs = new Set<TariffRow>();
  function add({ remarks: { valuedOn }, tariff }: ResultRow): void {
    if (!valuedOn) return;
    const { table, basis, interest } = valuedOn;
    if (tariff) tariffs.add(tariff);
    const key = `${table}, ${basis ? `${basis}, ` : ""}${interest} %`;
    contracts.set(key, (contracts.get(key) ?? 0) + 1);
    tables.add(table);
  }
  return { add, contracts, tables, tariffs };
}

type Line = [label: string, value: unknown];

/** Each key of a setting that is given, however deep. Only a weight is a bigint. */
const linesOf = (given: object, prefix: string = ""): Line[] =>
  Object.entries(given).flatMap(([key, value]): Line[] => {
    const label = prefix + snakeCase(key).replaceAll("_", " ");
    if (typeof value === "object" && value !== null) return linesOf(value, `${label} `);
    return [[label, typeof value === "bigint" ? formatExact(round(value, VALUE_PLACES)) : value]];
  });

const tableLines = (table: TableInfo): Line[] => [
  ["title", table.title],
  ["status", table.origin],
  ["marks", marksOf(table).join(", ") || "none"],
  ["places of a rate", table.places],
  ["actives' mortality", table.actives?.mortality],
  ...table.lineage.map((step): Line => ["made from", step]),
  ...table.notes.map((note): Line => ["note", note]),
];

function termsLine({ name, fields, reference, isYearly }: TariffRow): Line {
  const labelOf = (field: string): string => (field === "payment" && isYearly ? "yearly_payment" : snakeCase(field));
  const terms = Object.entries(fields).map(([field, value]) => `${labelOf(field)} ${value ?? "none"}`);
  return [name, [...terms, ...(reference ? [`reference ${reference}`] : [])].join(", ")];
}

function columnLines(file: ReadFile, options: PortfolioOptions): Line[] {
  const { names, readings, own, compared } = file;
  const fields = new Map([...readings].map(([field, column]) => [column, field]));
  return names.map((name, column) => {
    const field = fields.get(column);
    if (column === own) return [name, `compared with ${snakeCase(compared ?? "")}`];
    if (!field) return [name, "passed through"];
    const meaning = columnMeaningOf(file, field, options);
    return [name, `read as ${snakeCase(field)}${meaning && `: ${meaning}`}`];
  });
}

/** No row has two words that name a contract's fields, so a reader never takes this sheet for the contracts. */
export function basisRows(
  plan: Plan,
  use: BasisUse,
  options: PortfolioOptions,
  { file, sheet }: { file: string; sheet?: string },
): WorkbookCell[][] {
  const { setting, defaults, compare, sexCodes, dateOrder, decimal } = options;
  const { fingerprint, interpolation } = originOf(plan.store);
  const settings = linesOf({ ...setting, balanceDate: setting.balanceDate && isoDateOf(setting.balanceDate) });
  const tariffs = plan.tariffs?.table;
  const ofTariffs = [...use.tariffs].sort((a, b) => a.line - b.line);
  const ids = [...settings.map(([, value]) => value), ...ofTariffs.map(({ reference }) => reference)];
  const named = ids.flatMap((value) => plan.store.tables.find(({ id }) => id === value)?.id ?? []);
  const flags = Object.entries(defaults).map(([field, value]): Line => [snakeCase(field), value]);
  const used = [...use.contracts].sort(([a], [b]) => byText(a, b));
  const sections: [heading: string, lines: Line[]][] = [
    [
      "Run",
      [
        ["tool", `tafelwerk ${TOOL_VERSION}`],
        ["contracts file", basename(file)],
        ["sheet", sheet],
        ["tariffs file", tariffs && basename(tariffs.file)],
        ["tariffs sheet", tariffs?.sheet],
        ["release fingerprint", fingerprint ?? "none: the rates were not read from a release"],
        ["interpolation of tables", interpolation],
        ...settings,
        ...linesOf({ compare, sexCodes, dateOrder, decimal }),
      ],
    ],
    ["Table, basis and interest", used.map(([basis, contracts]) => [basis, several(contracts, "contract")])],
    ["Given for the rows that do not say otherwise", flags],
    ["Columns", columnLines(plan, options)],
    ["Columns of the tariffs", tariffs ? columnLines(tariffs, options) : []],
    ["Terms of the tariffs", ofTariffs.map(termsLine)],
    ...[...new Set([...[...use.tables].sort(byText), ...named])].map((id): [string, Line[]] => [
      `Table ${id}`,
      tableLines(plan.store.table(id)),
    ]),
  ];
  return sections.flatMap(([heading, lines]) => {
    const rows = lines.flatMap(([label, value]) => (value === undefined ? [] : [[label, String(value)]]));
    return rows.length > 0 ? [[{ heading }], ...rows, []] : [];
  });
}
