import { basename, isAbsolute } from "node:path";
import { type HtmlContent, html, type Markup } from "../../../pages/html.js";
import type { Language } from "../../../pages/language.js";
import {
  clamped,
  type ElasticBlock,
  FULL_WIDTH,
  facts,
  headed,
  opening,
  type PageBlock,
  shortList,
  shortTable,
  stacked,
  verdict,
  wrapped,
} from "../../../pages/signed-page.js";
import { WORDS } from "../../../pages/words/all.js";
import { changedIn, kindsOf, largestMoves } from "../summary.js";
import type { Diff, TableDiff } from "../types.js";
import { describeCause, describeTable, verdictOf } from "../words.js";
import { hasSplit, priceCells, priceHeads, priceTerms } from "./prices.js";

/** The causes get at most this many lines, which leaves room for the prices and the tables. */
const CAUSE_LINES: number = 14;

/** Up to this many prices, the first page shows them all. */
const FEW_PRICES: number = 8;

/** A page is passed to others, so it shows only the last part of an absolute path. */
export const labelOf = (given: string): string => (isAbsolute(given) ? basename(given) : given);

export const changeWarningsOf = (diff: Diff): string[] =>
  diff.warnings.map((warning) =>
    [diff.old, diff.new].reduce((text, given) => text.split(given).join(labelOf(given)), warning),
  );

export function changeTitleOf(diff: Diff, language: Language): string {
  const words = WORDS.diff;
  const [old, now] = [labelOf(diff.old), labelOf(diff.new)];
  if (diff.old === diff.new) return words.titleWithin[language](now);
  return old === now ? words.titleUnnamed[language] : words.title[language](old, now);
}

/** Where there are many prices, each table shows only its largest move, and its largest on the age-shift basis. */
function costs(changed: readonly TableDiff[], language: Language): ElasticBlock {
  const words = WORDS.diff;
  const all = largestMoves(changed);
  const groups = all.map(({ id, change }) => `${id} ${change.contract.endsWith("age shift")}`);
  const moves = all.length <= FEW_PRICES ? all : all.filter((_, n) => groups.indexOf(groups[n] ?? "") === n);
  const split = hasSplit(moves.map(({ change }) => change));
  const rows = moves.map(({ id, change }) => {
    const [contract, ...figures] = priceCells(change, split, language);
    return [wrapped(`${id}: ${contract}`, split ? 38 : 66), ...figures.map((figure) => clamped(figure))];
  });
  const percentWidths = split ? [31, 15, 9, 9, 11, 12, 13] : [53, 16, 10, 10, 11];
  const list = shortTable({
    heads: priceHeads(split, language),
    percentWidths,
    rows,
    later: words.byTable[language],
    language,
  });
  const rest = moves.length < all.length ? ` ${words.largestOnly[language](words.byTable[language])}` : "";
  const terms = wrapped(html`<span class="quiet">${priceTerms(split, language)}${rest}</span>`);
  return (room) => stacked(list(room - terms.lines), terms);
}

function changes(changed: readonly TableDiff[], language: Language): ElasticBlock {
  const words = WORDS.diff;
  const lines = changed.map((each) => {
    const kinds = kindsOf(each).map((kind) => words.kinds[kind][language]);
    return `${each.id} (${kinds.join(", ")}): ${describeTable(each, language).join("; ") || words.otherLayout[language]}`;
  });
  return shortList(lines, words.byTable[language], FULL_WIDTH, language);
}

function verdicts(diff: Diff, language: Language): PageBlock {
  const words = WORDS.diff;
  const some = (texts: string[], most: number): string =>
    texts.length <= most
      ? texts.join(", ")
      : `${texts.slice(0, most - 1).join(", ")} ${words.andMore[language](texts.length - most + 1)}`;
  const same = diff.tables.filter(({ status }) => status === "same").map(({ id }) => id);
  const layouts = changedIn(diff).flatMap(({ id, layoutChanges }) => layoutChanges.map((change) => `${id}: ${change}`));
  const warnings = changeWarningsOf(diff);
  const sentences = [
    ...(same.length > 0 ? [`${words.unchanged[language]}: ${some(same, 10)}.`] : []),
    ...warnings.slice(0, 2),
    ...(warnings.length > 2 ? [words.moreWarnings[language](warnings.length - 2, words.allCauses[language])] : []),
  ];
  return stacked(
    verdict(diff.equal ? "good" : "fair", verdictOf(diff, language), ...sentences),
    ...(layouts.length > 0 ? [verdict("bad", words.recompile[language], some(layouts, 4))] : []),
  );
}

export function changeOpening(diff: Diff, language: Language): Markup {
  const words = WORDS.diff;
  const { fingerprints, names } = diff;
  const changed = changedIn(diff);
  const signed = fingerprints.old !== fingerprints.new;
  const release = (side: "old" | "new"): HtmlContent => html`<code>${fingerprints[side]}</code> · ${names[side]}`;
  const causes = diff.causes.map((cause) => describeCause(cause, 100, language));
  const why = shortList(
    causes.length > 0 ? causes : [words.noCause[language]],
    words.allCauses[language],
    FULL_WIDTH,
    language,
  );
  const limits = `${signed ? words.verifiesNeither[language] : words.nothingToApprove[language]} ${words.netValues[language]}`;
  return opening(
    changeTitleOf(diff, language),
    [
      facts([
        [words.release.old[language], release("old")],
        [words.release.new[language], release("new")],
      ]),
      verdicts(diff, language),
      ...(changed.some(({ money }) => money.length > 0)
        ? [headed(words.cost[language], costs(changed, language))]
        : []),
      ...(changed.length > 0 ? [headed(words.whatChanged[language], changes(changed, language))] : []),
      headed(words.why[language], why)(CAUSE_LINES),
      headed(signed ? words.beforeSigning[language] : words.limits[language], () => wrapped(limits))(0),
    ],
    signed && words.approval[language](fingerprints.old, fingerprints.new),
    language,
  );
}
