import { placesOf } from "../../actuarial/fixed.js";
import { KINDS } from "../../model/kinds/all.js";
import { InputError, quote } from "../../util/errors.js";

/** A CSV file is read without the manifest, and its numbers stay text. */
export interface CsvFigures {
  columns: string[];
  rows: Map<string, string[]>;
  /** Each column has the decimal places of its typical cell, so one cell with other places counts as edited. */
  places: number[];
}

const INDEX_COLUMNS: string[] = Object.values(KINDS).flatMap(({ indexedBy }) => indexedBy);

export function sheetOf(file: string, bytes: Buffer): CsvFigures {
  const text = bytes
    .toString("utf8")
    .replace(/^\uFEFF/, "")
    .trimEnd();
  const standard = /^.*;/.test(text) ? text.replaceAll(",", ".").replaceAll(";", ",") : text;
  const [header = "", ...lines] = standard.split(/\r?\n/);
  const refuse = (line: number, problem: string): never => {
    throw new InputError(`${file}, line ${line}`, `${problem}. Run \`tafelwerk verify\` on this release.`);
  };
  const names = header.split(",");
  const index = names.filter((name, c) => c < 2 && INDEX_COLUMNS.includes(name));
  if (index[0] !== names[0] || !/^[\w,]+$/.test(header)) refuse(1, `${quote(header)} is not the header of a table`);
  const nameOf = (c: number, cells: string[]): string => `${index[c]} ${cells[c]}`;
  const rows = new Map<string, string[]>();
  for (const [n, line] of lines.entries()) {
    const cells = line.split(",");
    if (cells.length !== names.length || !/^\d+(,(-?\d{1,30}(\.\d{1,30})?)?)*$/.test(line)) {
      refuse(n + 2, `${quote(line)} is not a row of this table`);
    }
    const key = index.length === 1 ? nameOf(0, cells) : `${nameOf(0, cells)} ${nameOf(1, cells)}`;
    if (rows.has(key)) refuse(n + 2, `${key} is there twice`);
    rows.set(key, cells.slice(index.length));
  }
  const columns = names.slice(index.length);
  const sample = [...rows.values()].slice(-7);
  const places = columns.map((_, c) => {
    const lengths = sample.flatMap((cells) => (cells[c] ? placesOf(cells[c]) : []));
    return lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 0;
  });
  return { columns, rows, places };
}
