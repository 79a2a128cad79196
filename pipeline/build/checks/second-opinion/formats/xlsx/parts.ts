// Each part of a workbook must hold the XML that is given here (ECMA-376, part 1, 18).
import { type Element, element } from "../xml.js";
import type { Cell, Grid } from "./sheets.js";

const OPEN_XML: string = "http://schemas.openxmlformats.org";
const SPREADSHEET: string = `${OPEN_XML}/spreadsheetml/2006/main`;
const RELATION: string = `${OPEN_XML}/officeDocument/2006/relationships`;

export const STYLES_PART: string = "xl/styles.xml";
export const sheetPart = (n: number): string => `xl/worksheets/sheet${n + 1}.xml`;

const empty = (name: string, attributes: Record<string, string>): Element => element(name, "", attributes);

/** The frame's parts tie each name to its sheet, and the sheets to the styles. */
export function frameOf(names: string[]): Record<string, Element> {
  const links = (targets: [type: string, part: string][]): Element =>
    element(
      "Relationships",
      targets.map(([type, Target], n) =>
        empty("Relationship", { Id: `rId${n + 1}`, Type: `${RELATION}/${type}`, Target }),
      ),
      { xmlns: `${OPEN_XML}/package/2006/relationships` },
    );
  const override = (part: string, type: string): Element =>
    empty("Override", {
      PartName: `/${part}`,
      ContentType: `application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml`,
    });
  const types = [
    empty("Default", { Extension: "rels", ContentType: "application/vnd.openxmlformats-package.relationships+xml" }),
    empty("Default", { Extension: "xml", ContentType: "application/xml" }),
    override("xl/workbook.xml", "sheet.main"),
    override(STYLES_PART, "styles"),
    ...names.map((_, n) => override(sheetPart(n), "worksheet")),
  ];
  const sheets = names.map((name, n) => empty("sheet", { name, sheetId: `${n + 1}`, "r:id": `rId${n + 1}` }));
  const views = element("bookViews", [empty("workbookView", {})]);
  return {
    "xl/workbook.xml": element("workbook", [views, element("sheets", sheets)], {
      xmlns: SPREADSHEET,
      "xmlns:r": RELATION,
    }),
    "xl/_rels/workbook.xml.rels": links([
      ...names.map((_, n): [string, string] => ["worksheet", sheetPart(n).slice("xl/".length)]),
      ["styles", "styles.xml"],
    ]),
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "[Content_Types].xml": element("Types", types, { xmlns: `${OPEN_XML}/package/2006/content-types` }),
  };
}

/** A look says how a style of the workbook shows a cell, such as "0.000000" or "@ bold". */
export function looksIn(styles: Element): string[] {
  const listed = (name: string): Element[] => styles.children.find((child) => child.name === name)?.children ?? [];
  const codes = new Map(listed("numFmts").map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  return listed("cellXfs").map(({ attributes: { numFmtId, fontId }, children }) => {
    const isRight = children.some(({ attributes }) => attributes.horizontal === "right");
    const isBold = listed("fonts")[Number(fontId)]?.children.some(({ name }) => name === "b");
    return `${codes.get(numFmtId) ?? (numFmtId === "49" ? "@" : "General")}${isBold ? " bold" : ""}${isRight ? " right" : ""}`;
  });
}

const lookOf = ({ text, isNumber, isBold, isRight }: Cell): string =>
  (isNumber ? text.replace(/^-?\d+/, "0").replace(/\d/g, "0") : "@") +
  (isBold ? " bold" : "") +
  (isRight ? " right" : "");

function address(column: number, row: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = (((rest - 1) % 26) + 10).toString(36).toUpperCase() + letters;
  return `${letters}${row + 1}`;
}

export function worksheetOf({ rows, widths, frozen }: Grid, looks: string[]): Element {
  function cellOf(cell: Cell, r: string): Element {
    const look = lookOf(cell);
    const s = looks.includes(look) ? String(looks.indexOf(look)) : "a style that the workbook lacks";
    const about = `cell ${r}${cell.about ? ` (${cell.about})` : ""}`;
    const content = element(cell.isNumber ? "v" : "t", cell.text);
    const c = cell.isNumber
      ? element("c", [content], { r, s })
      : element("c", [element("is", [content])], { r, s, t: "inlineStr" });
    content.about = about;
    c.about = `${about}, format ${look}`;
    return c;
  }
  const data = rows.map((cells, row) =>
    element(
      "row",
      cells.flatMap((cell, column) => (cell.text ? cellOf(cell, address(column, row)) : [])),
      { r: `${row + 1}` },
    ),
  );
  const pane = frozen && {
    xSplit: `${frozen.columns}`,
    ySplit: `${frozen.rows}`,
    topLeftCell: address(frozen.columns, frozen.rows),
    activePane: "bottomRight",
    state: "frozen",
  };
  const view = element("sheetView", pane ? [empty("pane", pane)] : [], { workbookViewId: "0" });
  const columns = widths.map((width, c) =>
    empty("col", { min: `${c + 1}`, max: `${c + 1}`, width: `${width}`, customWidth: "1" }),
  );
  return element("worksheet", [element("sheetViews", [view]), element("cols", columns), element("sheetData", data)], {
    xmlns: SPREADSHEET,
  });
}

/** A spreadsheet trims a text unless it is marked to be preserved, and reads _xHHHH_ as that character. */
export function decodeTexts(found: Element): void {
  found.children.forEach(decodeTexts);
  if (found.name !== "t") return;
  const { "xml:space": space, ...others } = found.attributes;
  const text = space === "preserve" ? found.text : found.text.trim();
  found.text = text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number(`0x${code}`)));
  found.attributes = others;
}
