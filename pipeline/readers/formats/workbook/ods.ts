// An .ods workbook, cut down to what SheetJS reads safely.
import { strFromU8, strToU8, type Unzipped } from "fflate";
import { LIMITS } from "../../../model/limits.js";
import { InputError } from "../../../util/errors.js";
import { count } from "../../../util/text.js";
import { damaged } from "./archive.js";
import { isEarlyDate, NO_RESULT } from "./cells.js";

export const ODS_PARTS: RegExp = /^(content\.xml|styles\.xml|META-INF\/manifest\.xml)$/;

/** This mark goes before the shown text of a percentage, and tells `unitShown` to multiply the value. */
const PERCENTAGE: string = "percentage";

/** The start of a row or a cell, and whether it ends at once. The last alternative matches a start that SheetJS would pass over. */
const START: RegExp =
  /<table:table-(row|cell)(?:((?:\s+[^\s<>="']+="[^"<]*")*)\s*(?:(\/)>|>(\s*<\/table:table-\1>)?)|(?=\s))/g;

const attribute = (attributes: string, name: string): string | undefined =>
  attributes
    .split(`:${name}=`, 2)[1]
    ?.match(/^["']([^"']*)/)
    ?.at(1);

/**
 * SheetJS copies a repeated cell however often it is told to, so the copies are counted first. It drops a cell that has a
 * value but no shown text, and a row without cells. It forgets that a number is a percentage.
 */
function mended(file: string, content: string): string {
  let [rows, copies] = [1, 0];
  return content.replace(START, (whole, element: string, attributes: string = "", slash?: string, end?: string) => {
    const repeats = Number(attribute(attributes, `number-${element === "row" ? "rows" : "columns"}-repeated`) ?? 1);
    if (!whole.endsWith(">") || !Number.isInteger(repeats) || repeats < 1) throw damaged(file);
    const isBare = Boolean(slash ?? end);
    if (element === "row") {
      rows = repeats;
      return isBare ? `<table:table-row${attributes}></table:table-row>` : whole;
    }
    const type = attribute(attributes, "value-type");
    const isFormula = attribute(attributes, "formula") !== undefined;
    if (isBare && !type && !isFormula) return `<table:table-cell${attributes}/>`;
    copies += rows * repeats - 1;
    if (copies > LIMITS.repeatedCells) {
      const problem = `more than ${count(LIMITS.repeatedCells)} cells only repeat their neighbour`;
      throw new InputError(file, `${problem}. Clear what was filled to the sheet's edge, or save the sheet as CSV.`);
    }
    const date = attribute(attributes, "date-value") ?? "";
    const asText = `:value-type="string" office:string-value="${date.slice(0, 10)}"`;
    const start = `<table:table-cell${isEarlyDate(date) ? attributes.replace(':value-type="date"', asText) : attributes}>`;
    const percent = type === "percentage" ? `<text:p>${PERCENTAGE}</text:p>` : "";
    return isBare
      ? `${start}${percent || `<text:p>${type ? "" : NO_RESULT}</text:p>`}</table:table-cell>`
      : start + percent;
  });
}

/** A number's unit, as `unitOfFormat` gives it, from the text that the cell shows. Its format may be its column's. */
export function unitShown(shown: string): string | undefined {
  if (shown.startsWith(PERCENTAGE)) return "%";
  const sign = /[%‰]/.exec(shown)?.[0];
  return sign && `=${sign}`;
}

/** OpenOffice stores an error as the number 0, and names it only in the shown text. */
export const isError = (shown: string): boolean => /^(#[A-Z]|[a-z]+: ?\d{3}$)/i.test(shown);

/** The first and last lines of each run of hidden rows, sheet by sheet. SheetJS does not read these. */
export function hiddenInOds(parts: Unzipped): [number, number][][] {
  const tables = strFromU8(parts["content.xml"] ?? new Uint8Array()).split(/<table:table\s/);
  return tables.slice(1).map((table) => {
    let last = 0;
    return [...table.matchAll(/<table:table-row(\s[^<>]*)?>/g)].flatMap(([, attributes = ""]): [number, number][] => {
      const first = last + 1;
      last += Number(attribute(attributes, "number-rows-repeated") ?? 1);
      return (attribute(attributes, "visibility") ?? "visible") === "visible" ? [] : [[first, last]];
    });
  });
}

export function preparedOds(file: string, parts: Unzipped): Unzipped {
  const content = strFromU8(parts["content.xml"] ?? new Uint8Array());
  if (!/<office:spreadsheet\b/.test(content))
    throw new InputError(file, "this document is not a spreadsheet. Save the table as xlsx, ods or CSV.");
  // The standard makes the styles optional, and SheetJS does not.
  return { "styles.xml": strToU8("<styles/>"), ...parts, "content.xml": strToU8(mended(file, content)) };
}
