// A column of a text file or a worksheet is held against its claim.
import {
  type Claim,
  type ClaimedFigure,
  demand,
  holdDigits,
  holdEnd,
  holdPeriod,
  holdSex,
  lettersOf,
  nameOfSpot,
  type Spot,
} from "./claim.js";
import { type Page, type Surroundings, surroundingsOf, textAt } from "./heads.js";
import {
  ageNamedBy,
  figureIn,
  gistOf,
  mentions,
  PLACES_OF_UNIT,
  placesNamedBy,
  sexHintedBy,
  sexNamedBy,
  yearsNamedBy,
} from "./words.js";

/** The readers give these names to columns that have none in the file. */
const UNWRITTEN: RegExp = /^(ultimate|select|value)$/;
const OF_SELECT_TABLE: RegExp = /entry|issue|sele[ck]t|(ein|bei)tritt|abschluss|beginn|\[[xy]\]|[xy] ?\+ ?\d|row ?\\/i;

/** In a select table a row may be an age at entry, and each further column is then one year later. */
function holdAge(page: Page, { asked }: Claim, figure: ClaimedFigure): void {
  const { spot, keySpot, keys } = figure;
  const text = textAt(page, keySpot);
  const isAcross = spot[0] !== keySpot[0];
  const wrong = `${nameOfSpot(spot)} stands beside the age "${text}", but is carried for age ${keys[0]}`;
  demand(!isAcross || page.isLoose || spot[1] === keySpot[1], wrong);
  const written = ageNamedBy(text) ?? Number.NaN;
  const years = Number(keys[0]) - written;
  if (years === 0) return;
  const axis = isAcross ? 0 : 1;
  demand(years > 0 && years < spot[axis] - keySpot[axis], wrong);
  const { own, header } = surroundingsOf(page, figure, true);
  const heads = isAcross ? (page.lines[keySpot[0]] ?? []) : header;
  demand(asked.entryAge !== undefined || [...own, ...heads].some((head) => OF_SELECT_TABLE.test(head)), wrong);
  // A head counts the years from 0 or from 1.
  const counted = /^\D*(\d{1,2})\D*$/.exec(own[0] ?? "")?.[1];
  demand(counted === undefined || [0, 1].includes(Number(counted) - years), wrong);
}

function holdYears(page: Page, { keys, spot, keySpot, untilSpot }: ClaimedFigure): void {
  const text = [keySpot, untilSpot].map((each) => (each ? textAt(page, each) : "")).join(" ");
  const beyond = /^\s*(vor|before|<(?!=))/i.test(text) ? -1 : /^\s*(nach|after|>(?!=))/i.test(text) ? 1 : 0;
  const written = (text.match(/\d+(\.\d+)?/g) ?? []).map((year) => Number(year) + beyond);
  const carried = keys.filter(Boolean).map(Number);
  const isMet = spot[0] === keySpot[0] && [...new Set(written)].join() === [...new Set(carried)].join();
  demand(isMet, `${nameOfSpot(spot)} stands beside "${text.trim()}", but is carried for ${keys.join(" to ")}`);
}

/** Looks for a row that was left out at either end. Such a row has the next age, and names no other sex or year. */
function holdEnds(page: Page, claim: Claim): void {
  const { figures, isByAge, asked } = claim;
  for (const side of [-1, 1] as const) {
    const [end, inner] = side > 0 ? [figures.at(-1), figures.at(-2)] : figures;
    if (!end || !inner || (side < 0 && asked.entryAge !== undefined)) continue;
    const onwards = (key: "spot" | "keySpot"): Spot => [
      2 * end[key][0] - inner[key][0],
      2 * end[key][1] - inner[key][1],
    ];
    const [spot, keySpot] = [onwards("spot"), onwards("keySpot")];
    const isStraight = spot[0] === end.spot[0] || spot[1] === end.spot[1];
    if (!isStraight || figures.some((figure) => figure.spot.join() === spot.join())) continue;
    const key = textAt(page, keySpot);
    const isNext = isByAge ? ageNamedBy(key) === (ageNamedBy(textAt(page, end.keySpot)) ?? 0) + side : /\d/.test(key);
    const isOther = (cell: string, c: number): boolean =>
      ![spot[1], keySpot[1], end.untilSpot?.[1]].includes(c) &&
      cell !== textAt(page, [end.spot[0], c]) &&
      (/\p{L}{2}|^\p{L}$/u.test(cell) || yearsNamedBy(cell) !== undefined);
    if (isNext && !page.lines[spot[0]]?.some(isOther)) holdEnd(claim, side, textAt(page, spot));
  }
}

function holdSexOfHeads(claim: Claim, { own, near, all, titles, labels, header }: Surroundings): void {
  const nearest = (texts: string[]): string | undefined => texts.map(sexNamedBy).find(Boolean);
  const hint = own.map(sexHintedBy).find(Boolean);
  const isPaired = new Set(header.map(sexHintedBy).filter(Boolean)).size > 1;
  const inRow = labels.filter((label) => label.length < 12).map(sexNamedBy);
  const said = [...inRow, nearest(near) ?? (isPaired ? hint : undefined)];
  // Where the descriptor names the sex, it settles a conflict between the heads.
  const isHinted =
    (hint === "female" || isPaired) && !nearest(own) && new Set(header.map(sexNamedBy).filter(Boolean)).size < 2;
  const excuses = [nearest(titles), isHinted ? hint : undefined, ...(claim.asked.sex ? all.map(sexNamedBy) : [])];
  holdSex(claim, said, excuses);
}

function holdUnit({ witness, asked }: Claim, { own, near }: Surroundings, cell: string): void {
  if (asked.unit !== undefined || /[%‰]$/.test(cell)) return;
  const { unit, unitHead } = witness;
  demand(unit === "probability" || unitHead, `neither a head nor the descriptor says ${unit}`);
  // A title's "per 100,000" may explain the survivors of a whole life table.
  const isBinding = (head: string): boolean => (placesNamedBy(head) ?? 9) <= (own.includes(head) ? 8 : 3);
  for (const head of [unitHead, unitHead ? own[0] : near.find(isBinding)]) {
    const places = placesNamedBy(head ?? "") ?? PLACES_OF_UNIT[unit];
    demand(places === PLACES_OF_UNIT[unit], `the head "${head}" contradicts the unit ${unit}`);
  }
}

/** The column must be the one that the descriptor names. If it runs over several blocks, one of them must fit the name. */
function holdColumn({ names, group, witness }: Claim, blocks: [ClaimedFigure, Surroundings][]): void {
  for (const name of names.filter((each) => !UNWRITTEN.test(each))) {
    const isMeant = ([{ spot }, { all, labels }]: [ClaimedFigure, Surroundings]): boolean =>
      name.replace(/\d+$/, "") === lettersOf(spot[1]) ||
      name === `R${spot[0]}` ||
      mentions(name === witness.period ? [...all, ...labels] : all, name) ||
      (witness.runs.length > 1 && /^([A-Z]{1,2}|R\d+)$/.test(name));
    demand(blocks.some(isMeant), `the descriptor asks for the column "${name}", and this is another`);
  }
  const isInGroup = ([, { all, header }]: [ClaimedFigure, Surroundings]): boolean =>
    !group || mentions(all, group) || !header.some((head) => mentions([head], group));
  demand(blocks.some(isInGroup), `the descriptor asks for the columns under "${group}", and this is another`);
}

function holdWrittenHeads(page: Page, { witness, figures }: Claim): void {
  const last = figures.reduce((most, { spot }) => Math.max(most, spot[0]), 0);
  const heads = [...witness.heads, witness.unitHead ?? ""].filter((head) => !UNWRITTEN.test(head));
  for (const head of heads) {
    const isThere = page.lines.some(
      (cells, line) => line <= last && gistOf(cells?.join(" ") ?? "").includes(gistOf(head)),
    );
    demand(isThere || figureIn(head), `the witness shows the head "${head}", which the file does not have`);
  }
}

export function holdGrid(page: Page, claim: Claim): void {
  const { witness, figures, isByAge } = claim;
  for (const [n, figure] of figures.entries()) {
    holdDigits(claim, n, textAt(page, figure.spot));
    if (isByAge) holdAge(page, claim, figure);
    else holdYears(page, figure);
  }
  for (const { n, key } of isByAge ? witness.rows : []) {
    const text = textAt(page, figures[n]?.keySpot ?? [0, 0]);
    demand(gistOf(text) === gistOf(key), `the witness shows the age "${key}", where the file has "${text}"`);
  }
  holdEnds(page, claim);
  let start = 0;
  const ends = witness.runs.flatMap(({ count }) => {
    start += count;
    return [figures[start - count], figures[start - 1]] as ClaimedFigure[];
  });
  const blocks = ends.map((figure): [ClaimedFigure, Surroundings] => [figure, surroundingsOf(page, figure, isByAge)]);
  for (const [{ spot }, around] of blocks) {
    holdSexOfHeads(claim, around);
    holdUnit(claim, around, textAt(page, spot));
    const dated = (texts: string[]): string => texts.find(yearsNamedBy) ?? "";
    const alone = around.titles.filter((title) => /^[\d/+-]+$/.test(title));
    const labels = [
      ...around.labels,
      ...around.own,
      dated(around.near.filter((head) => !around.titles.includes(head))),
      dated(alone),
    ];
    holdPeriod(claim, labels.some(yearsNamedBy) ? labels : []);
  }
  holdColumn(claim, blocks);
  holdWrittenHeads(page, claim);
}
