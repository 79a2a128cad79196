// The report's first page, which is the one to sign.
import type { Chains } from "../../inputs/carried.js";
import type { Manifest, TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { parentsOf, type Verification } from "../../model/verification.js";
import { bullets, claim, type HtmlContent, html, type Markup, quiet, table } from "../../pages/html.js";
import { countIn, type Language } from "../../pages/language.js";
import {
  beside,
  clamped,
  type ElasticBlock,
  FULL_WIDTH,
  facts,
  HALF_WIDTH,
  headed,
  opening,
  type PageBlock,
  shortList,
  shortTable,
  stacked,
  verdict,
  wrapped,
} from "../../pages/signed-page.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { termIn } from "../../pages/words/terms.js";
import { adjustmentsOf, chosenInterest, joinedBy } from "./choices.js";
import { noticesOf, sourceOf } from "./provenance.js";
import { someOf, tablesTotalOf, whatWasChecked, whatWasNotChecked } from "./scope.js";

/** The headings of the later sections, to which the first page points. */
export const laterOf = (language: Language): Record<"tables" | "notices" | "checked" | "notChecked", string> => ({
  tables: WORDS.release.allTables[language],
  notices: WORDS.release.allNotices[language],
  checked: WORDS.release.theFiles[language],
  notChecked: WORDS.release.notChecked[language],
});

const TABLE_HEADS = ["table", "source", "status", "deliveredHead", "recomputedHead", "comparedHead"] as const;
const tableHeads = (language: Language): string[] => TABLE_HEADS.map((head) => WORDS.release[head][language]);
const TABLE_WIDTHS: number[] = [23, 35, 10.5, 10, 12, 9.5];
const SOURCE_WIDTH: number = 44;
const COUNTS = ["delivered", "recomputed", "comparedWithPrint"] as const;

/** The characters that fit a line beside its label. */
const FACT_WIDTH: number = 112;

/** The most lines that the other parts may take from the list of tables. */
const INTEREST_LINES: number = 3;
const ADJUSTMENT_LINES: number = 12;
const NOTICE_LINES: number = 15;
const CHECK_LINES: number = 22;
/** The least lines that the list of tables leaves to what was checked. */
const LEAST_CHECK_LINES: number = 12;
/** The adjustments of more tables than this run on as one paragraph. */
const LISTED_ADJUSTMENTS: number = 4;

/** The counts of one table, or of all. */
function countsOf({ tables = [] }: Verification, language: Language, info?: TableInfo): HtmlContent[] {
  const counted = tables.filter(({ id }) => !info || id === info.id);
  return COUNTS.map((name) =>
    counted.length > 0
      ? claim(info ? `${name} ${info.id}` : name, countIn(language, tablesTotalOf(counted, name)))
      : "–",
  );
}

export const titleOf = ({ id, title }: TableInfo): Markup => claim(`title ${id}`, title);
const idOf = ({ id }: TableInfo): Markup => claim(`id ${id}`, id);

function statusCell(info: TableInfo, language: Language): HtmlContent {
  const words = tableStatus(info)
    .words.map((word) => termIn(language, word))
    .join(", ");
  return claim(
    `status ${info.id}`,
    words === termIn(language, "published") ? words : html`<strong class="fair">${words}</strong>`,
  );
}

function totalRow({ length }: readonly TableInfo[], verification: Verification, language: Language): Markup[] {
  const { total, tables } = WORDS.choices;
  const label = html`${total[language]} ${claim("tables", countIn(language, length))} ${tables[language](length)}`;
  return [label, "", "", ...countsOf(verification, language)].map(
    (text) => html`${text && html`<strong>${text}</strong>`}`,
  );
}

/**
 * The list of tables gives titles and whole sources if there is room, and otherwise one line for each table.
 * To keep the titles it goes without its totals, which the verdict states too.
 */
function tableList({ tables }: Manifest, verification: Verification, chains: Chains, language: Language): ElasticBlock {
  const listOf = (lines: 1 | 2, hasTotal: boolean): ElasticBlock =>
    shortTable({
      heads: tableHeads(language),
      percentWidths: lines === 2 ? TABLE_WIDTHS : [20, 32, 16.5, 10, 12, 9.5],
      rows: tables.map((info) => [
        lines === 2
          ? stacked(clamped(titleOf(info)), clamped(html`<span class="quiet">${idOf(info)}</span>`))
          : clamped(idOf(info)),
        lines === 2
          ? wrapped(sourceOf(chains, info, language), SOURCE_WIDTH, 3)
          : clamped(sourceOf(chains, info, language)),
        clamped(statusCell(info, language), lines),
        ...countsOf(verification, language, info).map((figure) => clamped(figure)),
      ]),
      total: hasTotal ? totalRow(tables, verification, language).map((cell) => clamped(cell)) : undefined,
      later: laterOf(language).tables,
      language,
    });
  const legend = clamped(html`<span class="quiet">${WORDS.choices.legend[language]}</span>`);
  return (room) => {
    const whole = [listOf(2, true), listOf(2, false)].find((each) => each(Infinity).lines + legend.lines <= room);
    const list = whole ?? listOf(1, true);
    return stacked(list(room - legend.lines), legend);
  };
}

/** The whole list of tables, of which the first page may show only a part. */
export function allTables(
  { config, tables }: Manifest,
  verification: Verification,
  chains: Chains,
  language: Language,
): HtmlContent {
  const rows = tables.map((info) => [
    html`${titleOf(info)}<br><span class="quiet">${idOf(info)}</span>`,
    sourceOf(chains, info, language),
    statusCell(info, language),
    ...countsOf(verification, language, info),
  ]);
  return [
    html`<p>${WORDS.choices.tablesOfRelease[language]} ${claim("name", config.name)}.</p>`,
    table(tableHeads(language), [...rows, totalRow(tables, verification, language)], TABLE_WIDTHS),
    quiet(WORDS.choices.statuses[language]),
  ];
}

/** The adjustments of as many tables as fit, and a line that says where the others are. */
function adjustmentList(sentences: readonly Markup[], language: Language): ElasticBlock {
  const { chosen, allChoices, noChoice } = WORDS.choices;
  return (room) => {
    const most = Math.max(2, Math.floor(Math.min(room, ADJUSTMENT_LINES)));
    const blockOf = (count: number, lines: number): PageBlock => {
      const [shown, left] = [sentences.slice(0, count), sentences.length - count];
      const paragraphs = count > LISTED_ADJUSTMENTS ? [joinedBy(" ", shown)] : shown;
      const more = html`<strong>${WORDS.common.andMore[language](countIn(language, left), allChoices[language])}</strong>`;
      const rows = paragraphs.map((text) => wrapped(text, FACT_WIDTH, left > 0 ? lines - 1 : lines));
      if (left > 0) rows.push(clamped(more));
      return stacked(...rows.map(({ markup, lines }, n) => facts([[n === 0 ? chosen[language] : "", markup, lines]])));
    };
    if (sentences.length === 0) return facts([[chosen[language], noChoice[language]]]);
    const fitting = sentences.findLastIndex((_, n) => blockOf(n + 1, Infinity).lines <= most) + 1;
    return blockOf(Math.max(1, fitting), most);
  };
}

export const allAdjustments = (sentences: readonly Markup[], language: Language): HtmlContent => [
  bullets(sentences),
  quiet(WORDS.choices.howChoicesAct[language]),
];

function verdictOf(verification: Verification, language: Language): PageBlock {
  const { ok, totals, tables } = verification;
  const figure = (name: string, n: number): Markup => claim(name, countIn(language, n));
  const parents = parentsOf(verification);
  const ofParents = html`${figure("ofParents", parents.checked)} ${WORDS.choices.ofParents[language](parents.ids)}`;
  const { exact, withinTolerance, failed, notRun } = totals;
  const [delivered, recomputed] = countsOf(verification, language);
  const isWhole = tables?.every((table) => table.delivered === table.recomputed);
  const extent = tables
    ? html`${recomputed} ${WORDS.release.of[language]} ${delivered} ${WORDS.release.recomputedBy[language]}`
    : WORDS.choices.inPart[language];
  return verdict(
    ok ? (isWhole ? "good" : "fair") : "bad",
    html`${ok ? WORDS.release.verified[language] : WORDS.release.notVerified[language]}: ${extent}`,
    html`${figure("reproduced", exact + withinTolerance)} ${WORDS.release.reproduced[language]}, ${figure("failed", failed)} ${WORDS.release.failed[language]}. ${figure("exact", exact)} ${WORDS.release.areExact[language]} ${figure("withinTolerance", withinTolerance)} ${WORDS.release.lieWithin[language]}. ${figure("notRun", notRun)} ${WORDS.release.wereNotChecked[language]}.`,
    ...(parents.checked > 0 ? [ofParents] : []),
  );
}

/** A notice names at most `most` tables. */
export const noticeTexts = (
  manifest: Manifest,
  { warnings }: Verification,
  chains: Chains,
  most: number,
  language: Language,
): string[] => [
  WORDS.choices.fingerprintNotice[language],
  ...noticesOf(chains, manifest.tables, language).map(
    ({ text, tables }) => `${someOf(tables, most, language)}: ${text}`,
  ),
  ...warnings.map((warning) => recordedIn(language, warning)),
];

export function releaseOpening(
  manifest: Manifest,
  verification: Verification,
  chains: Chains,
  fingerprint: string,
  language: Language,
): Markup {
  const { config, tool } = manifest;
  // The checks run on as one paragraph, since a list of them would take the lines of the tables' sources.
  const checked: ElasticBlock = (room) =>
    wrapped(whatWasChecked(verification, language).join(" "), HALF_WIDTH, Math.floor(room));
  const notChecked = shortList(
    whatWasNotChecked(manifest, verification, language),
    laterOf(language).notChecked,
    HALF_WIDTH,
    language,
  );
  const notices = shortList(
    noticeTexts(manifest, verification, chains, 4, language),
    laterOf(language).notices,
    FULL_WIDTH,
    language,
  );
  const gaps = headed(WORDS.release.whatWasNotChecked[language], notChecked)(CHECK_LINES);
  const scope: ElasticBlock = (room) => {
    const lines = Math.min(CHECK_LINES, Math.max(room, gaps.lines, LEAST_CHECK_LINES));
    return beside(headed(WORDS.release.whatWasChecked[language], checked)(lines), gaps);
  };
  const interest = chosenInterest(manifest, language);
  const settings = html`${WORDS.release.cohorts[language]} ${claim("cohorts", `${config.cohorts.from}–${config.cohorts.to}`)}, ${claim("decimals", config.decimals)} ${WORDS.release.decimalsAs[language]} ${config.formats.join(", ")}`;
  return opening(
    html`Release ${claim("name", config.name)}`,
    [
      facts([
        [WORDS.release.fingerprint[language], html`<code>${claim("fingerprint", fingerprint)}</code>`],
        [WORDS.release.builtBy[language], html`tafelwerk ${tool.version}: ${settings}`],
        [WORDS.release.interest[language], interest, wrapped(interest, FACT_WIDTH, INTEREST_LINES).lines],
      ]),
      adjustmentList(adjustmentsOf(manifest, chains, language), language),
      verdictOf(verification, language),
      headed(WORDS.release.tables[language], tableList(manifest, verification, chains, language)),
      scope,
      headed(WORDS.release.beforeYouSign[language], notices)(NOTICE_LINES),
    ],
    html`${WORDS.release.approval[language]} ${claim("fingerprint", fingerprint)}.`,
    language,
  );
}
