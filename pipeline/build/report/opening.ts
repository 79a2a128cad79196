import type { Chains } from "../../inputs/carried.js";
import type { Manifest, TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { parentsOf, type Verification } from "../../model/verification.js";
import { claim, type HtmlContent, html, type Markup, quiet, table } from "../../pages/html.js";
import { count } from "../../util/text.js";
import { noticesOf, sourceOf } from "./provenance.js";
import { someOf, tablesTotalOf, whatWasChecked, whatWasNotChecked } from "./scope.js";
import {
  beside,
  clamped,
  type ElasticBlock,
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
export const RELEASE_LATER = {
  tables: "All tables",
  notices: "All notices",
  checked: "The files",
  notChecked: "Not checked",
} as const;

export const FINGERPRINT_NOTICE: string =
  "The fingerprint changes with any change to a data file or an input, so “verify --expect” tells this release from any other; it does not cover this report, and does not say that the inputs are the right ones.";

const TABLE_HEADS: string[] = ["Table", "Source", "Status", "Delivered#", "Recomputed#", "Compared#"];
const TABLE_WIDTHS: number[] = [23, 35, 10.5, 10, 12, 9.5];
const SOURCE_WIDTH: number = 44;
const COUNTS = ["delivered", "recomputed", "comparedWithPrint"] as const;

/** The most lines that the notices and the checks may take from the list of tables. */
const NOTICE_LINES: number = 15;
const CHECK_LINES: number = 22;

/** The counts of one table, or of all. */
function countsOf({ tables = [] }: Verification, info?: TableInfo): HtmlContent[] {
  const counted = tables.filter(({ id }) => !info || id === info.id);
  return COUNTS.map((name) =>
    counted.length > 0 ? claim(info ? `${name} ${info.id}` : name, count(tablesTotalOf(counted, name))) : "–",
  );
}

export const titleOf = ({ id, title }: TableInfo): Markup => claim(`title ${id}`, title);
const idOf = ({ id }: TableInfo): Markup => claim(`id ${id}`, id);

function statusCell(info: TableInfo): HtmlContent {
  const words = tableStatus(info).words.join(", ");
  return claim(`status ${info.id}`, words === "published" ? words : html`<strong class="fair">${words}</strong>`);
}

/** The list of tables gives titles and whole sources if there is room, and otherwise one line for each table. */
function tableList({ tables }: Manifest, verification: Verification, chains: Chains): ElasticBlock {
  const listOf = (lines: 1 | 2): ElasticBlock =>
    shortTable({
      heads: TABLE_HEADS,
      percentWidths: lines === 2 ? TABLE_WIDTHS : [20, 32, 16.5, 10, 12, 9.5],
      rows: tables.map((info) => [
        lines === 2
          ? stacked(clamped(titleOf(info)), clamped(html`<span class="quiet">${idOf(info)}</span>`))
          : clamped(idOf(info)),
        lines === 2 ? wrapped(sourceOf(chains, info), SOURCE_WIDTH, 3) : clamped(sourceOf(chains, info)),
        clamped(statusCell(info), lines),
        ...countsOf(verification, info).map((figure) => clamped(figure)),
      ]),
      total: [
        html`All ${claim("tables", count(tables.length))} ${tables.length === 1 ? "table" : "tables"}`,
        "",
        "",
        ...countsOf(verification),
      ].map((text) => clamped(html`<strong>${text}</strong>`)),
      later: RELEASE_LATER.tables,
    });
  const legend = clamped(
    html`<span class="quiet">The figures count values. “Compared”: with a publication's figures. Text that ends in “…” is given whole under “${RELEASE_LATER.tables}”.</span>`,
  );
  return (room) => {
    const list = listOf(listOf(2)(Infinity).lines + legend.lines <= room ? 2 : 1);
    return stacked(list(room - legend.lines), legend);
  };
}

/** The whole list of tables, of which the first page may show only a part. */
export function allTables({ config, tables }: Manifest, verification: Verification, chains: Chains): HtmlContent {
  const rows = tables.map((info) => [
    html`${titleOf(info)}<br><span class="quiet">${idOf(info)}</span>`,
    sourceOf(chains, info),
    statusCell(info),
    ...countsOf(verification, info),
  ]);
  return [
    html`<p>These are the tables of the release ${claim("name", config.name)}.</p>`,
    table(TABLE_HEADS, rows, TABLE_WIDTHS),
    quiet(
      "Published: a publication's figures. Derived: adjusted from another table. Supplied: your copy of a table that is ",
      "not shipped. Own: your table. Stand-in: another table takes the place of one that it needs.",
    ),
  ];
}

function verdictOf(verification: Verification): PageBlock {
  const { ok, totals, tables } = verification;
  const figure = (name: string, n: number): Markup => claim(name, count(n));
  const parents = parentsOf(verification);
  const ofParents = html`${figure("ofParents", parents.checked)} of the printed values are those of the parent ${parents.ids.join(" and the parent ")}, computed from the inputs that this release carries.`;
  const { exact, withinTolerance, failed, notRun } = totals;
  const [delivered, recomputed] = countsOf(verification);
  const isWhole = tables?.every((table) => table.delivered === table.recomputed);
  const extent = tables ? html`${recomputed} of ${delivered} values recomputed by a second implementation` : "in part";
  return verdict(
    ok ? (isWhole ? "good" : "fair") : "bad",
    html`${ok ? "Verified" : "Not verified"}: ${extent}`,
    html`${figure("reproduced", exact + withinTolerance)} printed values reproduced, ${figure("failed", failed)} failed. ${figure("exact", exact)} are exact, and ${figure("withinTolerance", withinTolerance)} lie within a stated tolerance. ${figure("notRun", notRun)} were not checked.`,
    ...(parents.checked > 0 ? [ofParents] : []),
  );
}

/** With `most`, a notice names no more tables than that. */
export const noticeTexts = (manifest: Manifest, { warnings }: Verification, chains: Chains, most: number): string[] => [
  FINGERPRINT_NOTICE,
  ...noticesOf(chains, manifest.tables).map(({ text, tables }) => `${someOf(tables, most)}: ${text}`),
  ...warnings,
];

export function releaseOpening(
  manifest: Manifest,
  verification: Verification,
  chains: Chains,
  fingerprint: string,
): Markup {
  const { config, tool } = manifest;
  // The checks run on as one paragraph, since a list of them would take the lines of the tables' sources.
  const checked: ElasticBlock = (room) => wrapped(whatWasChecked(verification).join(" "), HALF_WIDTH, Math.floor(room));
  const notChecked = shortList(whatWasNotChecked(manifest, verification), RELEASE_LATER.notChecked, HALF_WIDTH);
  const notices = shortList(noticeTexts(manifest, verification, chains, 4), RELEASE_LATER.notices);
  const rates = [...new Set(manifest.tables.flatMap(({ interest }) => interest))];
  const settings = html`cohorts ${claim("cohorts", `${config.cohorts.from}–${config.cohorts.to}`)}, ${claim("decimals", config.decimals)} decimals, as ${config.formats.join(", ")}`;
  return opening(
    html`Release ${claim("name", config.name)}`,
    [
      facts([
        ["Fingerprint", html`<code>${claim("fingerprint", fingerprint)}</code>`],
        ["Interest", rates.length > 0 ? html`${claim("rates", rates.join(", "))} %` : "none"],
        ["Built by", html`tafelwerk ${tool.version}: ${settings}`],
      ]),
      verdictOf(verification),
      headed("Tables", tableList(manifest, verification, chains)),
      beside(
        headed("What was checked", checked)(CHECK_LINES),
        headed("What was not checked, and why", notChecked)(CHECK_LINES),
      ),
      headed("Before you sign", notices)(NOTICE_LINES),
    ],
    html`I have read this page, and approve the release with the fingerprint ${claim("fingerprint", fingerprint)}.`,
  );
}
