import {
  bullets,
  gallery,
  type HtmlContent,
  html,
  type Markup,
  marks,
  quiet,
  section,
  table,
} from "../../../pages/html.js";
import { page } from "../../../pages/page.js";
import { optionName } from "../../../util/option-names.js";
import { several } from "../../../util/text.js";
import { MONEY_TERMS } from "../money.js";
import { changedIn, kindsOf } from "../summary.js";
import { type Cause, type Diff, TABLE_PARTS, type TableDiff } from "../types.js";
import { describeCause, describeCell, describeTable } from "../words.js";
import { type ChangeMap, mapsOf } from "./map.js";
import { CHANGE_LATER, changeOpening, changeWarningsOf, titleOf } from "./opening.js";

export { changeMap } from "./map.js";

/** A new file changes hundreds of figures, which nobody reads on paper. */
const LISTED_FIGURES: number = 30;

function figuresOf({ kind, name, figures = [] }: Cause): HtmlContent {
  const rows = figures
    .slice(0, LISTED_FIGURES)
    .map((figure) => [figure.table, figure.key, figure.column, figure.row, figure.old ?? "–", figure.new ?? "–"]);
  const more = figures.length - rows.length;
  return (
    rows.length > 0 && [
      html`<h3>Figures changed by ${kind} ${name}</h3>`,
      table(["Table", "Key", "Column", "Row", "Old#", "New#"], rows),
      more > 0 && quiet(`… and ${several(more, "more figure")}; ${optionName("json")} has all.`),
    ]
  );
}

function tableSection(diff: TableDiff, map: ChangeMap): Markup {
  const largest = TABLE_PARTS.flatMap((part) => {
    const { largestAbsolute: absolute, largestRelative: relative } = diff[part];
    return [
      ...(absolute ? [`Largest absolute change in the ${part}: ${describeCell(absolute, "absolute")}`] : []),
      ...(relative ? [`Largest relative change in the ${part}: ${describeCell(relative, "relative")}`] : []),
    ];
  });
  const layouts = diff.layoutChanges.map((change) => `Another layout: ${change}`);
  const money = diff.money.map((change) => [change.contract, change.old, change.new, `${change.percent} %`]);
  return html`<h3>${diff.id}${marks(kindsOf(diff))}</h3>
${bullets([...describeTable(diff), ...layouts, ...largest])}
${money.length > 0 && table([`For ${MONEY_TERMS}`, "Old#", "New#", "Change#"], money)}
${gallery(mapsOf(map, diff.id.split(" ").at(-1) ?? ""))}`;
}

/** The page of `diff --html`: what changed? */
export function changeReport(diff: Diff, map: ChangeMap): string {
  const sections = changedIn(diff).map((each) => tableSection(each, map));
  const causes = [...changeWarningsOf(diff), ...diff.causes.map((cause) => describeCause(cause))];
  return page(
    { title: titleOf(diff), footer: `Fingerprints ${diff.fingerprints.old} → ${diff.fingerprints.new}` },
    changeOpening(diff),
    causes.length > 0 && section(CHANGE_LATER.causes, bullets(causes), diff.causes.map(figuresOf)),
    sections.length > 0 && section(CHANGE_LATER.tables, sections),
  );
}
