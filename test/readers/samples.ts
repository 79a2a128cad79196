import { rmSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import { importTable } from "../../pipeline/api/import.js";
import { scratch } from "../support.js";

/** Puts these files in place of the old ones. Writing over a file makes some file systems wait for the disk. */
export function replaced(files, dir) {
  for (const name of Object.keys(files)) rmSync(join(dir, name), { force: true });
  return scratch(files, dir);
}

/** The values of each column, headed by its sex and first age. */
export async function read(content, options = {}, dir = scratch()) {
  const { columns } = await importTable(join(replaced({ "t.csv": content }, dir), "t.csv"), options);
  return columns.map(({ sex, firstAge, values }) => [sex, firstAge, ...values]);
}

/** A workbook as SheetJS writes it. A cell is a value, or [number, format]. */
export function written(bookType, sheets, date1904 = false) {
  const book = { ...utils.book_new(), Workbook: { WBProps: { date1904 } } };
  const cell = (value) => (Array.isArray(value) ? { t: "n", v: value[0], z: value[1] } : value);
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows.map((cells) => cells.map(cell))), name);
  return write(book, { bookType, type: "buffer" });
}

/** A workbook. A cell is text, [stored number, style], or raw XML for what follows the cell's address. Style 1 is percent. */
export function workbook(sheets, more = {}) {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const cell = (value) =>
    Array.isArray(value)
      ? ` s="${value[1] ?? 0}"><v>${value[0]}</v>`
      : (value.raw ?? ` t="inlineStr"><is><t>${value}</t></is>`);
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((value, c) => `<c r="${"ABCDEF"[c]}${r + 1}"${cell(value)}</c>`).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relations}"><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="r${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Type="${relations}/worksheet" Target="worksheets/sheet${n}.xml"/>`).join("")}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${main}><cellXfs count="3"><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/worksheets/sheet${n}.xml`,
        `<worksheet ${main}><sheetData>${sheets[name].map(row).join("")}</sheetData></worksheet>`,
      ]),
    ),
    ...more,
  };
  return zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, part]) => [name, typeof part === "string" ? strToU8(part) : part]),
    ),
  );
}

const axis = (name, from, to, step = 1) =>
  `<AxisDef id="${name}"><AxisName>${name}</AxisName><MinScaleValue>${from}</MinScaleValue><MaxScaleValue>${to}</MaxScaleValue><Increment>${step}</Increment></AxisDef>`;
const ys = (first, values, step = 1) =>
  `<Axis>\n${values.map((value, n) => `<Y t="${first + n * step}">${value}</Y>\n`).join("")}</Axis>`;

export const ultimate = (first, values, step = 1) =>
  `<Table><MetaData>${axis("Age", first, first + (values.length - 1) * step, step)}</MetaData><Values>${ys(first, values, step)}</Values></Table>`;

export const select = (first, table, second = "Duration") =>
  `<Table><MetaData>${axis("Age", first, first + table.length - 1)}${axis(second, 1, table[0].length)}</MetaData><Values>${table.map((values, n) => `<Axis t="${first + n}">${ys(1, values)}</Axis>`).join("")}</Values></Table>`;

export const xtbml = (tables, type = 4) =>
  `<?xml version="1.0"?>\n<XTbML><ContentClassification><ContentType tc="${type}"/><TableName>Invented - Female</TableName></ContentClassification>${tables}</XTbML>\n`;

export const genesis = `Tabelle: 12621-0001;;
Sterbetafel (Periodensterbetafel): Deutschland, Jahre,;;
;;Sterbewahrscheinlichkeit [q(x)]
;;Ziffer
2001/03;;
männlich;0 Jahre;0,011
;1 Jahr;0,012
;2 Jahre;-
weiblich;0 Jahre;0,021
;1 Jahr;0,022
;2 Jahre;-
2002/04;;
männlich;0 Jahre;0,031
;1 Jahr;0,032
;2 Jahre;0,033
weiblich;0 Jahre;0,041
;1 Jahr;0,042
;2 Jahre;0,043
__________
© Statistisches Bundesamt (Destatis), 2025;;
`;

export const hmd = `Nowhere, Life tables (period 1x1), Females\tLast modified: 01 Jan 2020

  Year   Age      mx       qx    ax     lx
  2000   108  0.60000  0.46154  0.50     9
  2000   109  0.70000  0.51852  0.50     5
  2000   110+ 0.80000  1.00000  1.25     2
`;
