// A workbook's sheets of numbers follow from the table's CSV files (docs/artifacts.md, "Workbooks").
import type { TableInfo } from "../../../../../model/manifest.js";
import { groupedBy } from "../../../../../util/lists.js";
import type { Files, SheetKey } from "../../contract.js";
import { commutationKeys, pathOf, rateKeys } from "../../sheets/forms.js";
import { decimalText, refuse } from "../common.js";
import { statusOf } from "../status.js";

/** `about` says which number it is, for the message. An empty cell has no text. */
export interface Cell {
  text: string;
  isNumber?: boolean;
  isBold?: boolean;
  /** A head that is text stands on the right, above its numbers. */
  isRight?: boolean;
  about?: string;
}

export interface Grid {
  rows: Cell[][];
  widths: number[];
  frozen?: { rows: number; columns: number };
}

export interface DueSheet {
  name: string;
  /** The CSV file is named as on the workbook's first sheet. */
  file: string;
  grid(): Grid;
}

export const MOST_SHEETS: number = 200;
const INDEX_NAMES: string[] = ["entry_age", "age", "birth_year", "first_year"];

/** A CSV file in either dialect is read with decimal points. Other checks vouch for its form and its numbers. */
function linesOf(files: Files, path: string): string[][] {
  const text = files.bytes(path).toString("utf8").trimEnd();
  const standard = text.includes(";") ? text.replaceAll(",", ".").replaceAll(";", ",") : text;
  return standard.split("\n").map((line) => line.split(","));
}

/** A number is rounded half up to 15 significant digits. */
function shortened(text: string): string {
  const [, sign, whole = "", places = ""] = /^(-?)([1-9]\d{0,14})\.(\d+)$/.exec(text) ?? [];
  const digits = whole + places;
  if (digits.length <= 15) return text;
  return sign + decimalText(BigInt(digits.slice(0, 15)) + (digits.charAt(15) >= "5" ? 1n : 0n), 15 - whole.length);
}

/** Each column is its head and then its cells, and comes from the file `from`. */
function gridOf(title: string, columns: { from: string; texts: string[] }[]): Grid {
  const index = columns.filter(({ texts }) => INDEX_NAMES.includes(texts[0] ?? ""));
  const rows = (columns[0]?.texts ?? []).map((_, r): Cell[] => {
    const row = index.map(({ texts }) => `${texts[0]} ${texts[r]}`).join(", ");
    return columns.map(({ from, texts }) => {
      const text = texts[r] ?? "";
      if (r === 0) return { text, isBold: true, ...(/^\d+$/.test(text) ? { isNumber: true } : { isRight: true }) };
      return { text: shortened(text), isNumber: true, about: `${row} of ${from}` };
    });
  });
  return {
    rows: [[{ text: title, isBold: true }], ...rows],
    widths: columns.map((_, c) => rows.reduce((most, cells) => Math.max(most, cells[c]?.text.length ?? 0), 0) + 3),
    frozen: { rows: 2, columns: index.length },
  };
}

function nameOf(table: TableInfo, { kind, sex, interest, endAge }: SheetKey): string {
  if (interest === undefined) return sex ? `${kind} ${sex}` : kind;
  const basis = `${interest}% ${sex}`;
  if (kind === "actives") return `actives ${basis} ${endAge}`;
  if (kind === "disabled") return `disabled ${basis}`;
  if (kind === "commutation-grundtafel") return `grundtafel ${basis}`;
  return `commutation${kind === "commutation-select" ? "-R" : table.select ? "-A" : ""} ${basis}`;
}

export const withoutCohort = (keys: SheetKey[]): SheetKey[] => keys.filter(({ cohort }) => cohort === undefined);

export function dueSheets(table: TableInfo, files: Files): DueSheet[] {
  const titleOf = (name: string): string => `${table.title} (${statusOf(table).words.join(", ")}): ${name}`;

  function copied(key: SheetKey): DueSheet {
    const [name, from] = [nameOf(table, key), pathOf(table, key)];
    const grid = (): Grid => {
      const lines = linesOf(files, from);
      const columns = (lines[0] ?? []).map((_, c) => ({ from, texts: lines.map((cells) => cells[c] ?? "") }));
      return gridOf(titleOf(name), columns);
    };
    return { name, file: from, grid };
  }

  function mortality(sex: string, q: string, keys: SheetKey[]): DueSheet {
    const name = `${q} ${sex}`;
    const grid = (): Grid => {
      const columns = keys.flatMap((key, n) => {
        const from = pathOf(table, key);
        const [heads = [], ...lines] = linesOf(files, from);
        const c = heads.indexOf(q);
        if (c < 0) refuse(from, `it has no column ${q}`);
        const rates = { from, texts: [String(key.cohort ?? q), ...lines.map((cells) => cells[c] ?? "")] };
        return n > 0 ? [rates] : [{ from, texts: ["age", ...lines.map(([age = ""]) => age)] }, rates];
      });
      return gridOf(titleOf(table.cohorts ? `${name}, by year of birth` : name), columns);
    };
    return { name, file: `tables/${table.id}/${sex}${table.cohorts ? "/YEAR" : ""}.csv`, grid };
  }

  const keys = rateKeys(table);
  const bySex = groupedBy(
    keys.filter(({ kind }) => kind === "rates"),
    ({ sex }) => sex ?? "",
  );
  const commuted = withoutCohort(commutationKeys(table));
  return [
    ...[...bySex].flatMap(([sex, own]) => (table.select ? ["qA", "qR"] : ["q"]).map((q) => mortality(sex, q, own))),
    ...keys.filter(({ kind }) => kind !== "rates").map(copied),
    ...(commuted.length <= MOST_SHEETS ? commuted.map(copied) : []),
  ];
}
