import { basename, isAbsolute } from "node:path";
import { type HtmlContent, html, type Markup } from "../../../pages/html.js";
import { several } from "../../../util/text.js";
import { someOf } from "../../report/scope.js";
import {
  clamped,
  type ElasticBlock,
  facts,
  headed,
  opening,
  type PageBlock,
  shortList,
  shortTable,
  stacked,
  verdict,
  wrapped,
} from "../../report/signed-page.js";
import { MONEY_TERMS } from "../money.js";
import { changedIn, kindsOf, moveSize } from "../summary.js";
import type { Diff, TableDiff } from "../types.js";
import { describeCause, describeTable, verdictOf } from "../words.js";

/** The headings of the later sections, to which the first page points. */
export const CHANGE_LATER = { causes: "All causes", tables: "Table by table" } as const;

/** The most lines that the causes may take from the list of tables. */
const CAUSE_LINES: number = 17;

/** A page is passed to others, so it shows only the last part of an absolute path. */
export const labelOf = (given: string): string => (isAbsolute(given) ? basename(given) : given);

export const changeWarningsOf = (diff: Diff): string[] =>
  diff.warnings.map((warning) =>
    [diff.old, diff.new].reduce((text, given) => text.split(given).join(labelOf(given)), warning),
  );

export function titleOf(diff: Diff): string {
  const [old, now] = [labelOf(diff.old), labelOf(diff.new)];
  if (diff.old === diff.new) return `Changes within ${now}`;
  return old === now ? "Changes between two releases" : `Changes from ${old} to ${now}`;
}

/** One row for each table, with the standard contract whose price moves most. The largest move comes first. */
function overview(changed: readonly TableDiff[]): ElasticBlock {
  const rows = changed
    .map((each) => ({ each, most: each.money.toSorted((a, b) => moveSize(b) - moveSize(a))[0] }))
    .sort((a, b) => (b.most ? moveSize(b.most) : -1) - (a.most ? moveSize(a.most) : -1))
    .map(({ each, most }) => [
      stacked(
        wrapped(each.id, 20, 2),
        clamped(html`<span class="quiet">${kindsOf(each).join(", ")}</span>`, Math.ceil(kindsOf(each).length / 2)),
      ),
      wrapped(describeTable(each).join("; ") || "another record layout", 34, 4),
      wrapped(most?.contract ?? "none priced", 26, 3),
      ...(most ? [most.old, most.new, `${most.percent} %`] : ["", "", ""]).map((figure) => clamped(figure)),
    ]);
  const heads = ["Table", "What changed", "Contract that moves most", "Old#", "New#", "Change#"];
  const list = shortTable({ heads, percentWidths: [18, 30, 23, 9, 9, 11], rows, later: CHANGE_LATER.tables });
  const terms = clamped(html`<span class="quiet">Prices are for ${MONEY_TERMS}.</span>`);
  return (room) => stacked(list(room - terms.lines), terms);
}

function verdicts(diff: Diff): PageBlock {
  const same = diff.tables.filter(({ status }) => status === "same").map(({ id }) => id);
  const layouts = changedIn(diff).flatMap(({ id, layoutChanges }) => layoutChanges.map((change) => `${id}: ${change}`));
  const warnings = changeWarningsOf(diff);
  const sentences = [
    ...(same.length > 0 ? [`Unchanged: ${someOf(same, 10)}.`] : []),
    ...warnings.slice(0, 2),
    ...(warnings.length > 2
      ? [`… and ${several(warnings.length - 2, "more warning")}: see “${CHANGE_LATER.causes}”.`]
      : []),
  ];
  return stacked(
    verdict(diff.equal ? "good" : "fair", verdictOf(diff), ...sentences),
    ...(layouts.length > 0
      ? [verdict("bad", "The record layout changed: recompile before loading", someOf(layouts, 4))]
      : []),
  );
}

export function changeOpening(diff: Diff): Markup {
  const { fingerprints, names } = diff;
  const changed = changedIn(diff);
  const release = (side: "old" | "new"): HtmlContent => html`<code>${fingerprints[side]}</code> · ${names[side]}`;
  const causes = diff.causes.map((cause) => describeCause(cause, 100));
  const why = causes.length > 0 ? causes : ["The config, the sources and the tool's version are the same."];
  return opening(
    titleOf(diff),
    [
      facts([
        ["Old release", release("old")],
        ["New release", release("new")],
      ]),
      verdicts(diff),
      ...(changed.length > 0 ? [headed("What changed, and by how much", overview(changed))] : []),
      headed("Why", shortList(why, CHANGE_LATER.causes))(CAUSE_LINES),
      headed("Before you sign", () =>
        wrapped(
          "This page compares two releases, and verifies neither: run “verify --expect” with each fingerprint. The prices are net values of standard contracts, and not the effect on your portfolio.",
        ),
      )(0),
    ],
    `I have read this page, and approve the change from ${fingerprints.old} to ${fingerprints.new}.`,
  );
}
