import type { Chains } from "../../inputs/carried.js";
import type { Manifest, TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { parentsOf, type Verification } from "../../model/verification.js";
import { claim, type HtmlContent, html, type Markup, quiet, table } from "../../pages/html.js";
import { countIn, type Language, numberIn } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { termIn } from "../../pages/words/terms.js";
import { noticesOf, sourceOf } from "./provenance.js";
import { someOf, tablesTotalOf, whatWasChecked, whatWasNotChecked } from "./scope.js";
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
} from "./signed-page.js";

/** The headings of the later sections, to which the first page points. */
export const laterOf = (language: Language): Record<"tables" | "notices" | "checked" | "notChecked", string> => ({
  tables: WORDS.release.allTables[language],
  notices: WORDS.release.allNotices[language],
  checked: WORDS.release.theFiles[language],
  notChecked: WORDS.release.notChecked[language],
});

export const FINGERPRINT_NOTICE: string =
  "The fingerprint changes with any change to a data file or an input, so “verify --expect” tells this release from any other; it does not cover this report, and does not say that the inputs are the right ones.";

const tableHeads = (language: Language): string[] => [
  WORDS.release.table[language],
  WORDS.release.source[language],
  WORDS.release.status[language],
  WORDS.release.deliveredHead[language],
  WORDS.release.recomputedHead[language],
  WORDS.release.comparedHead[language],
];
const TABLE_WIDTHS: number[] = [23, 35, 10.5, 10, 12, 9.5];
const SOURCE_WIDTH: number = 44;
const COUNTS = ["delivered", "recomputed", "comparedWithPrint"] as const;

/** The most lines that the notices and the checks may take from the list of tables. */
const NOTICE_LINES: number = 15;
const CHECK_LINES: number = 22;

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

/** The list of tables gives titles and whole sources if there is room, and otherwise one line for each table. */
function tableList({ tables }: Manifest, verification: Verification, chains: Chains, language: Language): ElasticBlock {
  const listOf = (lines: 1 | 2): ElasticBlock =>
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
      total: [
        html`All ${claim("tables", countIn(language, tables.length))} ${tables.length === 1 ? "table" : "tables"}`,
        "",
        "",
        ...countsOf(verification, language),
      ].map((text) => clamped(html`<strong>${text}</strong>`)),
      later: laterOf(language).tables,
      language,
    });
  const legend = clamped(
    html`<span class="quiet">The figures count values. “Compared”: with a publication's figures. Text that ends in “…” is given whole under “${laterOf(language).tables}”.</span>`,
  );
  return (room) => {
    const list = listOf(listOf(2)(Infinity).lines + legend.lines <= room ? 2 : 1);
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
    html`<p>These are the tables of the release ${claim("name", config.name)}.</p>`,
    table(tableHeads(language), rows, TABLE_WIDTHS),
    quiet(
      "Published: a publication's figures. Derived: adjusted from another table. Supplied: your copy of a table that is ",
      "not shipped. Own: your table. Stand-in: another table takes the place of one that it needs.",
    ),
  ];
}

function verdictOf(verification: Verification, language: Language): PageBlock {
  const { ok, totals, tables } = verification;
  const figure = (name: string, n: number): Markup => claim(name, countIn(language, n));
  const parents = parentsOf(verification);
  const ofParents = html`${figure("ofParents", parents.checked)} of the printed values are those of the parent ${parents.ids.join(" and the parent ")}, computed from the inputs that this release carries.`;
  const { exact, withinTolerance, failed, notRun } = totals;
  const [delivered, recomputed] = countsOf(verification, language);
  const isWhole = tables?.every((table) => table.delivered === table.recomputed);
  const extent = tables
    ? html`${recomputed} ${WORDS.release.of[language]} ${delivered} ${WORDS.release.recomputedBy[language]}`
    : "in part";
  return verdict(
    ok ? (isWhole ? "good" : "fair") : "bad",
    html`${ok ? WORDS.release.verified[language] : WORDS.release.notVerified[language]}: ${extent}`,
    html`${figure("reproduced", exact + withinTolerance)} ${WORDS.release.reproduced[language]}, ${figure("failed", failed)} ${WORDS.release.failed[language]}. ${figure("exact", exact)} ${WORDS.release.areExact[language]} ${figure("withinTolerance", withinTolerance)} ${WORDS.release.lieWithin[language]}. ${figure("notRun", notRun)} ${WORDS.release.wereNotChecked[language]}.`,
    ...(parents.checked > 0 ? [ofParents] : []),
  );
}

/** With `most`, a notice names no more tables than that. */
export const noticeTexts = (
  manifest: Manifest,
  { warnings }: Verification,
  chains: Chains,
  most: number,
  language: Language,
): string[] => [
  FINGERPRINT_NOTICE,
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
  const rates = [...new Set(manifest.tables.flatMap(({ interest }) => interest))];
  const settings = html`${WORDS.release.cohorts[language]} ${claim("cohorts", `${config.cohorts.from}–${config.cohorts.to}`)}, ${claim("decimals", config.decimals)} ${WORDS.release.decimalsAs[language]} ${config.formats.join(", ")}`;
  return opening(
    html`Release ${claim("name", config.name)}`,
    [
      facts([
        [WORDS.release.fingerprint[language], html`<code>${claim("fingerprint", fingerprint)}</code>`],
        [
          WORDS.release.interest[language],
          rates.length > 0
            ? html`${claim("rates", rates.map((rate) => numberIn(language, rate)).join(", "))} %`
            : WORDS.release.none[language],
        ],
        [WORDS.release.builtBy[language], html`tafelwerk ${tool.version}: ${settings}`],
      ]),
      verdictOf(verification, language),
      headed(WORDS.release.tables[language], tableList(manifest, verification, chains, language)),
      beside(
        headed(WORDS.release.whatWasChecked[language], checked)(CHECK_LINES),
        headed(WORDS.release.whatWasNotChecked[language], notChecked)(CHECK_LINES),
      ),
      headed(WORDS.release.beforeYouSign[language], notices)(NOTICE_LINES),
    ],
    html`${WORDS.release.approval[language]} ${claim("fingerprint", fingerprint)}.`,
    language,
  );
}
