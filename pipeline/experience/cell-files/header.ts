// What each column of a file of cells holds.
import type { Sex } from "../../model/manifest.js";
import { tidy } from "../../readers/formats/delimited.js";
import { fold, isAgeHeader, sexIn, wordsOf } from "../../readers/formats/words.js";
import { InputError, quote, suggest } from "../../util/errors.js";
import type { CellFileOptions } from "./options.js";

const KEYS = ["sex", "birth_year", "year", "age", "duration"] as const;
export const AMOUNTS = ["exposure_amount", "deaths_amount", "exposure_amount_squared"] as const;
/** `lives` is the count at a year's end. */
const FIGURES = ["exposure", "deaths", "lives", ...AMOUNTS] as const;
export const FIELDS: readonly Field[] = [...KEYS, ...FIGURES];

export type Key = (typeof KEYS)[number];
/** `value` stands under a head that names only a sex, as HMD's do. */
export type CountedFigure = (typeof FIGURES)[number] | "value";
type Field = Key | CountedFigure;

const HEADS: [Field, RegExp][] = [
  ["sex", /^(sex|gender|geschlecht|geschl)$/],
  ["birth_year", /^(birthyear|yearofbirth|yob|cohort|geburtsjahr(gang)?|gebjahr|jahrgang|kohorte)$/],
  ["year", /^((calendar|observation)?year|period|(kalender|beobachtungs|melde|berichts)?jahr|periode|zeitraum)$/],
  ["age", /^(agegroup|ageband|altersgruppe|altersklasse)$/],
  ["duration", /^(duration|dauer|(renten)?bezugs(dauer|jahr))$/],
  [
    "exposure",
    /^((central)?exposures?(torisk)?|exposition|(mittlerer|durchschnitts)bestand|verweildauer)((in)?(years|jahren?))?$/,
  ],
  ["exposure", /^((person|life)years|(personen|risiko|bestands)jahre|ex)$/],
  [
    "deaths",
    /^(numberof|observed|actual|anzahl(der)?|beobachtete)?(deaths?|events|toten?|(todes|sterbe)fae?lle|gestorbene|dx)$/,
  ],
  ["lives", /^(lives|alive|inforce|lebende|(jahres)?(end)?bestand)((at)?yearend|(am)?jahresende)?$/],
  ["exposure_amount", /^exposureamount$/],
  ["deaths_amount", /^deathsamount$/],
  ["exposure_amount_squared", /^exposureamountsquared$/],
];

export const isTotalWord = (text: string): boolean =>
  /^(totals?|sum|summe|gesamt(summe|ergebnis)?|insgesamt|zusammen|grand total):?$/i.test(text);
export const isAllSexes = (text: string): boolean =>
  isTotalWord(text) || /^(all|alle|both( sexes)?|beide)$/i.test(text);
const spelling = (head: string): string => fold(tidy(head));
const isKey = (field: Field): field is Key => KEYS.some((key) => key === field);

function fieldNamed(words: readonly string[]): Field | undefined {
  if (isAgeHeader(words.join(" "))) return "age";
  return HEADS.find(([, pattern]) => pattern.test(words.join("")))?.[0];
}

interface Meaning {
  field: Field;
  sex?: Sex | "total";
}

function meaningOf(head: string, columns: CellFileOptions["columns"] = {}): Meaning | undefined {
  const chosen = FIELDS.find((field) => columns[field] !== undefined && spelling(columns[field]) === spelling(head));
  if (chosen) return { field: chosen };
  const words = wordsOf(head);
  const plain = fieldNamed(words);
  if (plain) return columns[plain] === undefined ? { field: plain } : undefined;
  const [word, ...more] = words.filter((each) => sexIn(each) || isAllSexes(each));
  if (word === undefined || more.length > 0) return undefined;
  const field = words.length === 1 ? "value" : fieldNamed(words.filter((each) => each !== word));
  return field && !isKey(field) && columns[field] === undefined ? { field, sex: sexIn(word) ?? "total" } : undefined;
}

/** How many heads are known, or 0 unless there is both an age or a year, and a figure. */
export function headerScore(heads: readonly string[], columns: CellFileOptions["columns"]): number {
  const fields = heads.flatMap((head) => meaningOf(head, columns)?.field ?? []);
  const isOfCells = fields.some((field) => field === "age" || field === "year") && !fields.every(isKey);
  return isOfCells ? fields.length : 0;
}

/** The columns of figures that belong to one sex, or to the sex of the row. */
export interface SexColumns {
  sex?: Sex;
  figures: Map<CountedFigure, number>;
}

export interface CellColumns {
  heads: string[];
  keys: Map<Key, number>;
  blocks: SexColumns[];
  by: number[];
  /** The columns that are neither known nor asked for. */
  others: number[];
  totals: number[];
  /** A study's own cells.csv, whose ages may be sparse and whose columns hold no totals. */
  isOwn: boolean;
}

export const has = ({ blocks }: CellColumns, figure: CountedFigure): boolean =>
  blocks.some(({ figures }) => figures.has(figure));

export function layoutOf(place: string, heads: string[], { columns = {}, by = [] }: CellFileOptions): CellColumns {
  const columnOf = (head: string): number => {
    const column = heads.map(spelling).indexOf(spelling(head));
    if (column < 0) throw new InputError(place, `there is no column ${quote(head)}. ${suggest(head, heads)}`);
    return column;
  };
  Object.values(columns).forEach(columnOf);
  const isOwn = `${heads.join()},`.startsWith(`${KEYS.join()},exposure,deaths,`);
  const layout: CellColumns = {
    heads,
    keys: new Map(),
    blocks: [],
    by: by.map(columnOf),
    others: [],
    totals: [],
    isOwn,
  };
  const put = <F extends Field>(fields: Map<F, number>, field: F, column: number): void => {
    const first = heads[fields.get(field) ?? -1];
    if (first !== undefined) {
      const remedy = `Choose one with --column ${field}=HEADER, or put the sex into each head, as in deaths_male`;
      throw new InputError(
        place,
        `both ${quote(first)} and ${quote(heads[column] ?? "")} give the ${field}. ${remedy}.`,
      );
    }
    fields.set(field, column);
  };
  heads.forEach((head, column) => {
    // In cells.csv a further column is a user's own, even if it is called "Bestand" or "Jahrgang".
    const isFurther = isOwn && !FIELDS.some((field) => field === head && field !== "lives");
    const { field, sex } = (isFurther ? undefined : meaningOf(head, columns)) ?? {};
    if (field && layout.by.includes(column))
      throw new InputError("--by", `${quote(head)} is the ${field} of the cells already. Name another column.`);
    if (!field) layout.by.includes(column) || layout.others.push(column);
    else if (isKey(field)) put(layout.keys, field, column);
    else if (sex === "total") layout.totals.push(column);
    else {
      const block = layout.blocks.find((each) => each.sex === sex) ?? { sex, figures: new Map() };
      if (!layout.blocks.includes(block)) layout.blocks.push(block);
      put(block.figures, field, column);
    }
  });
  checkBlocks(place, layout);
  return layout;
}

function checkBlocks(place: string, { blocks, keys }: CellColumns): void {
  if (blocks.length === 0)
    throw new InputError(place, "there are only totals. Name them with --column exposure=HEADER and deaths=HEADER.");
  const isSideBySide = blocks.some(({ sex }) => sex);
  if (isSideBySide && (keys.has("sex") || blocks.some(({ sex }) => !sex)))
    throw new InputError(place, "only some heads name a sex. Name it in the head of every figure, or in one column.");
  const figures = new Set(blocks.flatMap((block) => [...block.figures.keys()]));
  for (const block of blocks) {
    const lacking = [...figures].find((figure) => !block.figures.has(figure));
    if (lacking)
      throw new InputError(place, `the ${block.sex} ${lacking} has no column. Name it ${lacking}_${block.sex}.`);
  }
}
