// A rule says what the detail records of a sheet must hold. The rules are made once for a series, from its first sheet.
import type { TableInfo } from "../../../../../model/manifest.js";
import { at, cached } from "../../../../../util/lists.js";
import type { Sheet, SheetColumn, SheetKey } from "../../contract.js";
import { reusedRoom } from "../../sheets/cells.js";
import { refuse } from "../common.js";
import { type Batch, holdNumbers, holdText, stop, textBytes, wrong } from "./batch.js";
import { type Copybook, type Field, fieldNamed } from "./copybook.js";
import { firstEmpty, firstWrongFlag, sumOf } from "./fields.js";
import { fieldNameOf, SEX_LETTERS, valueColumnsOf } from "./names.js";

type Rule = (batch: Batch, sheet: Sheet) => void;

/** All rows of a sheet share these numbers of the key. They are in units of their last place. */
const SHARED_KEYS: Record<string, (key: SheetKey) => number | undefined> = {
  "INTEREST-FACTOR": ({ interest }) => (interest === undefined ? undefined : 1e6 + Math.round(Number(interest) * 1e4)),
  "BIRTH-YEAR": ({ cohort }) => cohort,
  "END-AGE": ({ endAge }) => endAge,
};

function textRule(field: Field, book: Copybook, table: TableInfo): Rule {
  const texts: Record<string, string> = { TYPE: "D", RANK: "1", "TABLE-NAME": table.shortName };
  const encoded = new Map<string, DataView>();
  return (batch, { key }) => {
    const text = field.name === "SEX" && key.sex ? SEX_LETTERS[key.sex] : (texts[field.name] ?? "");
    const bytes = cached(encoded, text, () => textBytes(book, field, text, batch.characters));
    holdText(batch, field, text, bytes);
  };
}

function numberRule(field: Field, book: Copybook, first: Sheet): Rule {
  const { name, places } = field;
  const [sharedKey, c] = [SHARED_KEYS[name], first.columns.map(fieldNameOf).indexOf(name)];
  const room = reusedRoom();
  const headings = [{ name, places }];
  function repeat(units: number, rows: number): SheetColumn {
    const column = at(room(headings, rows), 0);
    column.whole.fill(Math.floor(units / 10 ** places));
    column.fraction.fill(units % 10 ** places);
    return column;
  }
  return (batch, sheet) => {
    const units = sharedKey?.(sheet.key);
    const due = units === undefined ? sheet.columns[c] : repeat(units, sheet.rows);
    holdNumbers(batch, field, due ?? refuse(book.path, `${sheet.path} has no column that fits ${name}`));
  };
}

/** An empty cell needs a flag, and each value counts towards its total. */
function valueRule(c: number, name: string, flag: Field | undefined, totals: Map<string, bigint>): Rule {
  return (batch, { columns, rows }) => {
    const column = columns[c] as SheetColumn;
    if (flag) {
      const { block, characters } = batch;
      const row = firstWrongFlag(block, flag.offset, column, characters.indexOf("N"), characters.indexOf(" "));
      if (row >= 0) wrong(batch, row, flag, Number.isNaN(column.whole[row]) ? '"N"' : "blank");
    } else {
      const row = firstEmpty(column, rows);
      if (row >= 0) stop(batch, row, `${name} is empty, and has no flag to say so`);
    }
    totals.set(name, (totals.get(name) ?? 0n) + sumOf(column, rows));
  };
}

/** The rules add each value to `totals`, under the name of its field. */
export const detailRules = (book: Copybook, table: TableInfo, first: Sheet, totals: Map<string, bigint>): Rule[] => [
  ...book.detail
    .filter(({ name }) => !name.startsWith("N-"))
    .map((field) => (field.usage === "text" ? textRule(field, book, table) : numberRule(field, book, first))),
  ...valueColumnsOf(first).map((column) => {
    const name = fieldNameOf(column);
    return valueRule(first.columns.indexOf(column), name, fieldNamed(book.detail, `N-${name}`), totals);
  }),
];
