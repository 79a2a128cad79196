// The XML parts of an .xlsx file (ECMA-376, part 1, 18).

const DECLARATION: string = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS: string = "http://schemas.openxmlformats.org";
const MAIN: string = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS: string = `${SCHEMAS}/officeDocument/2006/relationships`;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** What XML cannot hold or would change, and an underscore that would be taken for the start of such a code. */
const CODED: RegExp = /[&<>"]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[0-9A-Fa-f]{1,4})/gu;

/** Text as the type ST_Xstring, which spells any character as _xHHHH_. */
export const escaped = (text: string): string =>
  text.replace(
    CODED,
    (sign) => ENTITIES[sign] ?? `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );

/** A, B, … Z, AA, … for 0, 1, … */
export const columnName = (column: number): string =>
  (column < 26 ? "" : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

export interface SheetLayout {
  name: string;
  /** The widths of the columns in characters, from the first column on. */
  widths?: readonly number[];
  /** How many rows and columns stay in view. */
  frozenRows?: number;
  frozenColumns?: number;
}

function frozenPane({ frozenRows = 0, frozenColumns = 0 }: SheetLayout): string {
  if (frozenRows + frozenColumns === 0) return "";
  const splits = (frozenColumns ? ` xSplit="${frozenColumns}"` : "") + (frozenRows ? ` ySplit="${frozenRows}"` : "");
  const pane = (frozenRows ? "bottom" : "top") + (frozenColumns ? "Right" : "Left");
  return `<pane${splits} topLeftCell="${columnName(frozenColumns)}${frozenRows + 1}" activePane="${pane}" state="frozen"/>`;
}

const WIDEST: number = 255;

export function sheetStart(layout: SheetLayout): string {
  const columns = (layout.widths ?? []).map(
    (width, c) => `<col min="${c + 1}" max="${c + 1}" width="${Math.min(width, WIDEST)}" customWidth="1"/>`,
  );
  const view = `<sheetViews><sheetView workbookViewId="0">${frozenPane(layout)}</sheetView></sheetViews>`;
  return `${DECLARATION}<worksheet xmlns="${MAIN}">${view}${columns.length > 0 ? `<cols>${columns.join("")}</cols>` : ""}<sheetData>`;
}

export const SHEET_END: string = "</sheetData></worksheet>";
export const sheetPath = (index: number): string => `xl/worksheets/sheet${index + 1}.xml`;

/** The positions in the list of styles. A number with n places has the style `number` + n. */
export const STYLES = { text: 1, heading: 2, rightHeading: 3, numberHeading: 4, number: 5 } as const;
/** Excel's number formats show at most this many places. */
export const MOST_PLACES: number = 30;
/** Excel's own format "@", which keeps a cell text even when it is edited. */
const TEXT_FORMAT: number = 49;
const FIRST_OWN_FORMAT: number = 164;

function styles(): string {
  const list = (tag: string, items: string[]): string => `<${tag} count="${items.length}">${items.join("")}</${tag}>`;
  const right = ' applyAlignment="1"><alignment horizontal="right"/></xf>';
  const style = (format: number, font: number = 0, isRight: boolean = false): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"${isRight ? right : "/>"}`;
  const codes = Array.from({ length: MOST_PLACES + 1 }, (_, places) => (places ? `0.${"0".repeat(places)}` : "0"));
  const formats = codes.map((code, places) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + places}" formatCode="${code}"/>`);
  const fonts = ["", "<b/>"].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`);
  const fills = ["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`);
  const numbers = codes.map((_, places) => style(FIRST_OWN_FORMAT + places));
  return [
    `<styleSheet xmlns="${MAIN}">`,
    list("numFmts", formats),
    list("fonts", fonts),
    list("fills", fills),
    list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
    list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list("cellXfs", [
      style(0),
      style(TEXT_FORMAT),
      style(TEXT_FORMAT, 1),
      style(TEXT_FORMAT, 1, true),
      style(FIRST_OWN_FORMAT, 1),
      ...numbers,
    ]),
    list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    "</styleSheet>",
  ].join("");
}

function relations(targets: readonly (readonly [type: string, path: string])[]): string {
  const each = targets.map(
    ([type, path], n) => `<Relationship Id="rId${n + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
}

/** Every part but the sheets, by its path. None holds a date or an author. */
export function frameParts(names: readonly string[]): [path: string, xml: string][] {
  const paths = names.map((_, n) => sheetPath(n));
  const typed = (path: string, type: string): string =>
    `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    typed("xl/workbook.xml", "sheet.main"),
    typed("xl/styles.xml", "styles"),
    ...paths.map((path) => typed(path, "worksheet")),
  ];
  const sheets = names.map((name, n) => `<sheet name="${escaped(name)}" sheetId="${n + 1}" r:id="rId${n + 1}"/>`);
  const targets = paths.map((path) => ["worksheet", path.replace("xl/", "")] as const);
  return Object.entries({
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join("")}</Types>`,
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([...targets, ["styles", "styles.xml"]]),
    "xl/styles.xml": styles(),
  }).map(([path, xml]) => [path, DECLARATION + xml]);
}
