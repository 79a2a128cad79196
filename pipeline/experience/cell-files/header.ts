// What each column of a file of cells holds.

import type { Sex } from "../../model/manifest.js";
import { isAgeHeader, sexIn, wordsOf } from "../../readers/formats/words.js";
import { ColumnQuestion } from "../../readers/persons/column-question.js";
import { COMMON_HEADS, type PersonField, type PersonFields } from "../../readers/persons/fields.js";
import {
  columnNamed,
  columnOption,
  fieldOfHead,
  namedHeads,
  resolveHeader,
  twinsError,
} from "../../readers/persons/header.js";
import { InputError, quote } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import type { CellFileOptions } from "./options.js";

const KEYS = ["sex", "birth_year", "year", "age", "duration"] as const;
export const AMOUNTS = ["exposure_amount", "deaths_amount", "exposure_amount_squared"] as const;
const OWN_HEADS: Set<string> = new Set([...KEYS, "exposure", "deaths", ...AMOUNTS]);

export type Key = (typeof KEYS)[number];
/** `lives` is the count at a year's end. `value` stands under a head that names only a sex, as HMD's do. */
export type CountedFigure = "exposure" | "deaths" | "lives" | (typeof AMOUNTS)[number] | "value";
type Field = Key | CountedFigure;

const YEAR: RegExp =
  /^((calendar|observation)?year|period|(kalender|beobachtungs|melde|berichts)?jahr|periode|zeitraum)$/;
const EXPOSURE: RegExp =
  /^((central)?exposures?(torisk)?|exposition|(mittlerer|durchschnitts)bestand|verweildauer)((in)?(years|jahren?))?$|^((person|life)years|(personen|risiko|bestands)jahre|ex)$/;
const DEATHS: RegExp =
  /^(numberof|observed|actual|anzahl(der)?|beobachtete)?(deaths?|events|toten?|(todes|sterbe)fae?lle|gestorbene|dx)$/;
const LIVES: RegExp = /^(lives|alive|inforce|lebende|(jahres)?(end)?bestand)((at)?yearend|(am)?jahresende)?$/;

export const CELL_FIELDS: PersonFields<Field> = new Map<Field, PersonField>([
  ["sex", { type: "sex", heads: [COMMON_HEADS.sex] }],
  ["birth_year", { type: "text", heads: [COMMON_HEADS.birthYear] }],
  ["year", { type: "text", heads: [YEAR] }],
  ["age", { type: "text", heads: [isAgeHeader, /^(agegroup|ageband|altersgruppe|altersklasse)$/] }],
  ["duration", { type: "text", heads: [/^(duration|dauer|(renten)?bezugs(dauer|jahr))$/] }],
  ["exposure", { type: "amount", heads: [EXPOSURE], unit: "years" }],
  ["deaths", { type: "amount", heads: [DEATHS] }],
  ["lives", { type: "amount", heads: [LIVES] }],
  ["exposure_amount", { type: "amount", heads: [/^exposureamount$/], unit: "money" }],
  ["deaths_amount", { type: "amount", heads: [/^deathsamount$/], unit: "money" }],
  ["exposure_amount_squared", { type: "amount", heads: [/^exposureamountsquared$/] }],
]);

export const isTotalWord = (text: string): boolean =>
  /^(totals?|sum|summe|gesamt(summe|ergebnis)?|insgesamt|zusammen|grand total):?$/i.test(text);
export const isAllSexes = (text: string): boolean =>
  isTotalWord(text) || /^(all|alle|both( sexes)?|beide)$/i.test(text);
const isKey = (field: Field): field is Key => KEYS.some((key) => key === field);

/** The figure and the sex of a head such as "Tote Männer". */
function sexedFigureOf(head: string): { field: CountedFigure; sex: Sex | "total" } | undefined {
  const words = wordsOf(head);
  const [word, ...more] = words.filter((each) => sexIn(each) || isAllSexes(each));
  if (word === undefined || more.length > 0) return undefined;
  const field =
    words.length === 1 ? "value" : fieldOfHead(CELL_FIELDS, words.filter((each) => each !== word).join(" "));
  return field && !isKey(field) ? { field, sex: sexIn(word) ?? "total" } : undefined;
}

/** How many heads are known, or 0 unless there is both an age or a year, and a figure. */
export function cellHeaderScore(heads: readonly string[], options: CellFileOptions): number {
  const fields = heads.flatMap((head) => fieldOfHead(CELL_FIELDS, head, options) ?? sexedFigureOf(head)?.field ?? []);
  const isOfCells = fields.some((field) => field === "age" || field === "year") && !fields.every(isKey);
  return isOfCells ? fields.length : 0;
}

export interface CellColumns {
  heads: string[];
  keys: Map<Key, number>;
  /** Each block has the columns of figures that belong to one sex, or to the sex of the row. */
  blocks: { sex?: Sex; figures: Map<CountedFigure, number> }[];
  by: number[];
  /** The columns that are neither known nor asked for. */
  others: number[];
  totals: number[];
  /** A study's own cells.csv, whose ages may be sparse and whose columns hold no totals. */
  isOwn: boolean;
}

export const hasFigure = ({ blocks }: CellColumns, figure: CountedFigure): boolean =>
  blocks.some(({ figures }) => figures.has(figure));

export function cellColumnsOf(place: string, heads: string[], options: CellFileOptions): CellColumns {
  const isOwn = `${heads.join()},`.startsWith(`${KEYS.join()},exposure,deaths,`);
  // In cells.csv a further column is a user's own, even if it is called "Bestand" or "Jahrgang".
  const reserved = heads.flatMap((head, c) => (isOwn && !OWN_HEADS.has(head) ? c : []));
  const { columns } = resolveHeader(CELL_FIELDS, heads, place, options, { reserved });
  const named = namedHeads(CELL_FIELDS, options);
  const by = (options.by ?? []).map((head) => columnNamed(heads, head, place));
  const layout: CellColumns = { heads, keys: new Map(), blocks: [], by, others: [], totals: [], isOwn };
  for (const [column, head] of heads.entries()) {
    const plain = [...columns].find(([, c]) => c === column)?.[0];
    const sexed = plain || reserved.includes(column) ? undefined : sexedFigureOf(head);
    const field = plain ?? (sexed && !named.has(sexed.field) ? sexed.field : undefined);
    const sex = sexed?.sex;
    if (field && by.includes(column))
      throw new InputError(
        optionName("by"),
        `${quote(head)} is the ${field} of the cells already. Name another column.`,
      );
    if (!field) by.includes(column) || layout.others.push(column);
    else if (isKey(field)) layout.keys.set(field, column);
    else if (sex === "total") layout.totals.push(column);
    else {
      const block = layout.blocks.find((each) => each.sex === sex) ?? { sex, figures: new Map() };
      if (!layout.blocks.includes(block)) layout.blocks.push(block);
      const twin = block.figures.get(field);
      if (twin !== undefined) throw twinsError(place, at(heads, twin), head, "remove it");
      block.figures.set(field, column);
    }
  }
  checkBlocks(place, layout);
  return layout;
}

function checkBlocks(place: string, { blocks, keys }: CellColumns): void {
  if (blocks.length === 0)
    throw new ColumnQuestion(
      place,
      `there are only totals. Name them with ${columnOption("exposure")} and deaths=HEADER.`,
    );
  const isSideBySide = blocks.some(({ sex }) => sex);
  if (isSideBySide && (keys.has("sex") || blocks.some(({ sex }) => !sex)))
    throw new ColumnQuestion(
      place,
      "only some heads name a sex. Name it in the head of every figure, or in one column.",
    );
  const figures = new Set(blocks.flatMap((block) => [...block.figures.keys()]));
  for (const block of blocks) {
    const lacking = [...figures].find((figure) => !block.figures.has(figure));
    if (lacking)
      throw new ColumnQuestion(place, `the ${block.sex} ${lacking} has no column. Name it ${lacking}_${block.sex}.`);
  }
}
