import { frame, rect } from "@observablehq/plot";
import { figure, swatch } from "../../../pages/figure.js";
import { html, type Markup } from "../../../pages/html.js";
import { type Language, numberIn } from "../../../pages/language.js";
import { WORDS } from "../../../pages/words/all.js";
import { cached } from "../../../util/lists.js";
import type { CellChange } from "../types.js";

const BLOCK: number = 5;
const LETTER_WIDTH: number = 6;
const [LOWER, MIDDLE, HIGHER] = ["#0b5cad", "#f1efe9", "#b3261e"];

interface Block {
  age: number;
  /** A block is named by its first cohort, or by its file where the table has no cohorts. */
  row: number | string;
  percent: number;
}

/** Keeps the largest relative change of a rate in each block of ages and cohorts, by table and then by sex. */
export interface ChangeMap {
  add(change: CellChange): void;
  tables: Map<string, Map<string, Map<string, Block>>>;
}

export function changeMap(): ChangeMap {
  const tables: ChangeMap["tables"] = new Map();
  const add = ({ file, row, relative, difference, kind }: CellChange): void => {
    const [, id, sex, cohort, name] = /^tables\/([^/]+)\/(?:(\w+)\/(\d{4})|(.+))\.csv$/.exec(file) ?? [];
    if (!id || !row.startsWith("age ") || kind === "coverage") return;
    const floor = (n: number): number => n - (n % BLOCK);
    // A rate that was 0 has no relative change, and is shown as 100 %.
    const percent = 100 * (relative === undefined ? Math.sign(Number(difference)) : Number(relative));
    const block = { age: floor(Number(row.slice(4))), row: name ?? floor(Number(cohort)), percent };
    const blocks = cached(
      cached(tables, id, () => new Map()),
      sex ?? "",
      () => new Map<string, Block>(),
    );
    const key = `${block.age} ${block.row}`;
    if (Math.abs(percent) >= Math.abs(blocks.get(key)?.percent ?? 0)) blocks.set(key, block);
  };
  return { add, tables };
}

function mapFigure(sex: string, blocks: Block[], language: Language): Markup {
  const words = WORDS.diff.map;
  const largest = Math.max(...blocks.map(({ percent }) => Math.abs(percent))) || 1;
  const ages = { x1: "age", x2: ({ age }: Block) => age + BLOCK, fill: "percent" };
  const rows = sex ? { y1: "row", y2: ({ row }: Block) => Number(row) + BLOCK } : { y: "row" };
  const size = `${numberIn(language, String(Number(largest.toPrecision(3))))} %`;
  return figure(
    words.caption[language](sex),
    {
      ...(sex ? {} : { marginLeft: 16 + LETTER_WIDTH * Math.max(...blocks.map(({ row }) => String(row).length)) }),
      x: { label: words.age[language], ticks: 6, tickFormat: "d" },
      y: sex
        ? { label: words.born[language], ticks: 6, tickFormat: "d" }
        : { label: words.file[language], labelAnchor: "top", type: "band" },
      color: { type: "linear", domain: [-largest, 0, largest], range: [LOWER, MIDDLE, HIGHER] },
      marks: [rect(blocks, { ...ages, ...rows }), frame({ stroke: "#c5ccd6" })],
    },
    [
      swatch(LOWER, `−${size}`, false, 10),
      swatch(MIDDLE, words.nearZero[language], false, 10),
      swatch(HIGHER, `+${size}`, false, 10),
      html`<span>${words.blocks[language]}</span>`,
    ],
  );
}

export const mapsOf = (map: ChangeMap, id: string, language: Language): Markup[] =>
  [...(map.tables.get(id) ?? [])].map(([sex, blocks]) => mapFigure(sex, [...blocks.values()], language));
