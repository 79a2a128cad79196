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
import { type Language, numberIn } from "../../../pages/language.js";
import { page } from "../../../pages/page.js";
import { WORDS } from "../../../pages/words/all.js";
import { optionName } from "../../../util/option-names.js";
import { changedIn, kindsOf } from "../summary.js";
import { type Cause, type Diff, TABLE_PARTS, type TableDiff } from "../types.js";
import { describeCause, describeLargest, describeTable } from "../words.js";
import { type ChangeMap, mapsOf } from "./map.js";
import { changeOpening, changeTitleOf, changeWarningsOf } from "./opening.js";
import { hasSplit, priceCells, priceHeads, priceTerms } from "./prices.js";

export { changeMap } from "./map.js";

/** A new file changes hundreds of figures, which nobody reads on paper. */
const LISTED_FIGURES: number = 30;

function figuresOf({ kind, name, figures = [] }: Cause, language: Language): HtmlContent {
  const words = WORDS.diff;
  const rows = figures
    .slice(0, LISTED_FIGURES)
    .map((figure) => [
      figure.table,
      figure.key,
      words.contract[language](figure.column),
      words.row[language](figure.row),
      numberIn(language, figure.old ?? "–"),
      numberIn(language, figure.new ?? "–"),
    ]);
  const more = figures.length - rows.length;
  return (
    rows.length > 0 && [
      html`<h3>${words.figuresChangedBy[language](`${words.causeKinds[kind][language]} ${name}`)}</h3>`,
      table(words.figureHeads[language], rows),
      more > 0 && quiet(`… ${words.moreFigures[language](more)}; ${words.allIn[language](optionName("json"))}`),
    ]
  );
}

function tableSection(diff: TableDiff, map: ChangeMap, language: Language): Markup {
  const words = WORDS.diff;
  const largest = TABLE_PARTS.flatMap((part) =>
    describeLargest(diff[part], language).map(
      ([measure, text]) => `${words.largest[measure][language]} ${words.parts[part][language]}: ${text}`,
    ),
  );
  const layouts = diff.layoutChanges.map((change) => `${words.otherLayout[language]}: ${change}`);
  const split = hasSplit(diff.money);
  const money = diff.money.map((change) => priceCells(change, split, language));
  return html`<h3>${diff.id}${marks(kindsOf(diff).map((kind) => words.kinds[kind][language]))}</h3>
${bullets([...describeTable(diff, language), ...layouts, ...largest])}
${money.length > 0 && [table(priceHeads(split, language), money), quiet(priceTerms(split, language))]}
${gallery(mapsOf(map, diff.id.split(" ").at(-1) ?? "", language))}`;
}

/** `diff --html` writes this page. */
export function changeReport(diff: Diff, map: ChangeMap, language: Language = "en"): string {
  const words = WORDS.diff;
  const sections = changedIn(diff).map((each) => tableSection(each, map, language));
  const causes = [...changeWarningsOf(diff), ...diff.causes.map((cause) => describeCause(cause, Infinity, language))];
  return page(
    {
      title: changeTitleOf(diff, language),
      language,
      footer: `${words.fingerprints[language]} ${diff.fingerprints.old} → ${diff.fingerprints.new}`,
    },
    changeOpening(diff, language),
    causes.length > 0 &&
      section(
        words.allCauses[language],
        bullets(causes),
        diff.causes.map((cause) => figuresOf(cause, language)),
      ),
    sections.length > 0 && section(words.byTable[language], sections),
  );
}
