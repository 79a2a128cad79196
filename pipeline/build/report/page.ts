import { readChains } from "../../inputs/carried.js";
import type { TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { type CheckResult, type CheckStatus, statusOf, totalsOf, type Verification } from "../../model/verification.js";
import { bullets, claim, gallery, type HtmlContent, html, Markup, marks, quiet, table } from "../../pages/html.js";
import { countIn, type Language, numberIn, numbersIn } from "../../pages/language.js";
import { page } from "../../pages/page.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { termIn } from "../../pages/words/terms.js";
import { fingerprintOf, type Release } from "../../release/release.js";
import { at, groupedBy } from "../../util/lists.js";
import { byText } from "../../util/text.js";
import { PUBLICATIONS, type Publication, translatedPublication } from "../checks/publication.js";
import { adjustmentsOf } from "./choices.js";
import { keyFigures } from "./key-figures.js";
import { filesOf, withContents } from "./links.js";
import { allAdjustments, allTables, laterOf, noticeTexts, releaseOpening, titleOf } from "./opening.js";
import { originalsSection } from "./originals.js";
import { reasonsOf, whatWasNotChecked } from "./scope.js";

const words: typeof WORDS.chapters = WORDS.chapters;

function outcomeOf(status: CheckStatus, language: Language): Markup {
  const word = termIn(language, status);
  if (status === "failed") return html`<strong class="bad">${word}</strong>`;
  return html`<span class="${status === "notRun" ? "fair" : "good"}">${word}</span>`;
}

/** Names each printed table once. */
const printedTablesIn = (language: Language, items: readonly { table?: string }[]): string =>
  [...new Set(items.map((item) => item.table))].map((name = "") => recordedIn(language, name)).join("; ");

const headsIn = (language: Language, ...heads: Record<Language, string>[]): string[] =>
  heads.map((head) => head[language]);

/** Groups the checks by publication and by `textOf`. A check without such a text is left out. */
function grouped(checks: readonly CheckResult[], textOf: (check: CheckResult) => string | undefined): CheckResult[][] {
  return [...groupedBy(checks.filter(textOf), (check) => `${check.publication} ${textOf(check)}`).values()];
}

function publicationTable(
  { name, citation, tables }: Publication,
  all: readonly CheckResult[],
  language: Language,
): Markup {
  const rows = tables.flatMap((printed): HtmlContent[][] => {
    const checks = all.filter((check) => check.publication === name && check.table === printed.name);
    const place = recordedIn(language, printed.name);
    if (checks.length === 0) return printed.input ? [[place, printed.content, words.input[language]]] : [];
    const totals = totalsOf(checks);
    const partly =
      totals.notRun > 0 && totals.checked > 0 && html`, <span class="fair">${words.inPart[language]}</span>`;
    const counts = (["exact", "withinTolerance", "failed", "notRun"] as const).map(
      (key) => totals[key] > 0 && claim(`${key} ${name}, ${printed.name}`, countIn(language, totals[key])),
    );
    const parents = [...new Set(checks.flatMap(({ parent }) => parent ?? []))];
    const content = [printed.content, parents.map(words.ofTheParent[language])];
    return [[place, content, [outcomeOf(statusOf(totals), language), partly], ...counts]];
  });
  const { content, status, exactHead, withinHead, failedHead, notRunHead } = WORDS.release;
  const heads = headsIn(language, words.printedTable, content, status, exactHead, withinHead, failedHead, notRunHead);
  const filled = rows.map((row) => heads.map((_, c) => row[c]));
  return html`<h3>${name}</h3>${quiet(citation)}${table(heads, filled)}`;
}

function tolerances(checks: readonly CheckResult[], language: Language): Markup {
  const ran = checks.filter((check) => check.checked > 0);
  const rows = grouped(ran, ({ tolerance }) => tolerance && `${tolerance.units} ${tolerance.cause}`).map((group) => {
    const { publication, tolerance } = at(group, 0);
    const totals = totalsOf(group);
    const titles = [...new Set(group.map(({ title }) => title))].join(", ");
    return [
      publication,
      `${printedTablesIn(language, group)}: ${titles}`,
      tolerance?.units,
      tolerance && recordedIn(language, tolerance.cause),
      words.partOf[language](countIn(language, totals.withinTolerance), countIn(language, totals.checked)),
    ];
  });
  const { publication, values, unitsHead, cause, neededByHead } = WORDS.release;
  const heads = headsIn(language, publication, values, unitsHead, cause, neededByHead);
  return html`<p>${words.unit[language]}</p>\n${table(heads, rows)}`;
}

function notChecked(checks: readonly CheckResult[], publications: readonly Publication[], language: Language): Markup {
  const skipped = grouped(checks, ({ notRunReasons }) => notRunReasons.join("; ")).map((group) => {
    const first = at(group, 0);
    const n = group.reduce((total, { notRun }) => total + notRun, 0);
    return [
      first.publication ?? words.thisRelease[language],
      printedTablesIn(language, group) || first.title,
      reasonsOf(first, language),
      first.kind === "integrity" ? words.fileCount[language](n) : countIn(language, n),
    ];
  });
  const never = publications.flatMap(({ name, tables }) => {
    const gaps = tables.flatMap(({ name, notCheckable }) => (notCheckable ? { table: name, notCheckable } : []));
    const byReason = groupedBy(gaps, ({ notCheckable }) => notCheckable);
    return [...byReason].map(([reason, group]) => [name, printedTablesIn(language, group), reason]);
  });
  const heads = headsIn(language, WORDS.release.publication, words.printedTables, WORDS.release.reason);
  return html`${skipped.length > 0 && html`<h3>${words.inThisRelease[language]}</h3>${table([...heads, words.valuesHead[language]], skipped)}`}
<h3>${words.inAnyRelease[language]}</h3>${table(heads, never)}`;
}

function misprints(publications: readonly Publication[], language: Language): Markup {
  const rows = publications.flatMap(({ name, errata }) =>
    errata.map(({ table: printedIn, place, kind, printed = "", recipe = "", reason }) => [
      `${name}, ${recordedIn(language, printedIn)}, ${place}`,
      termIn(language, kind),
      numberIn(language, printed),
      numberIn(language, recipe),
      reason,
    ]),
  );
  const { place, kind, printedHead, recomputedHead, remark } = WORDS.release;
  const heads = headsIn(language, place, kind, printedHead, recomputedHead, remark);
  return html`<p>${words.printIsStandard[language]}</p>\n${table(heads, rows)}`;
}

function tableSection({ store, manifest }: Release, info: TableInfo, plots: string, language: Language): Markup {
  const { id, notes, lineage, interest, ageShift } = info;
  const rates = interest.length > 0 && claim(`interest ${id}`, numbersIn(language, interest));
  const { overstatement, understatement } = ageShift ?? {};
  const remarks = notes.map((note) => recordedIn(language, note));
  if (overstatement && understatement) remarks.push(words.deviations[language](overstatement, understatement));
  const status = tableStatus(info).words.flatMap((word) => (word === "published" ? [] : termIn(language, word)));
  return html`<h3 id="table-${id}">${titleOf(info)}${claim(`marks ${id}`, marks(status))}</h3>
<p>${id}: ${info.places} ${WORDS.release.places[language]}${rates && html`, ${WORDS.release.commutationAt[language]} ${rates} %`}. ${remarks.join(" ")}</p>
<div class="quiet">${bullets(lineage)}</div>${keyFigures(store, info, language)}${filesOf(manifest, info, language)}${gallery(new Markup(plots))}`;
}

/** The text of report.html. `plots` has the result of `plotsOf` for each table. */
export function releaseReport(
  release: Release,
  verification: Verification,
  plots: readonly string[],
  language: Language = "en",
): string {
  const { manifest } = release;
  const { checks } = verification;
  const publications = PUBLICATIONS.map((folder) => translatedPublication(folder, language)).filter(({ name }) =>
    checks.some((check) => check.publication === name),
  );
  const integrity = checks.filter(({ kind }) => kind === "integrity");
  const files = integrity.map(({ id, title, status, checked }) => [
    title,
    claim(`outcome ${id}`, outcomeOf(status, language)),
    claim(`files ${id}`, countIn(language, checked)),
  ]);
  const fileHeads = headsIn(language, WORDS.release.check, WORDS.release.status, WORDS.release.filesHead);
  const printedTables = publications.map((publication) => publicationTable(publication, checks, language));
  const tableSections = manifest.tables.map((info, n) => tableSection(release, info, at(plots, n), language));
  const sources = manifest.sources.toSorted((a, b) => byText(a.name, b.name));
  const checksums = sources.map(({ name, sha256 }) => [name, sha256.slice(0, 16)]);
  const chains = readChains(release.source);
  const fingerprint = verification.fingerprint ?? fingerprintOf(release);
  const signed = releaseOpening(manifest, verification, chains, fingerprint, language);
  const notices = noticeTexts(manifest, verification, chains, Infinity, language);
  const adjustments = adjustmentsOf(manifest, chains, language);
  const isShown = (texts: readonly HtmlContent[]): boolean =>
    texts.every((text) => signed.text.includes(html`${text}`.text));
  const choices = {
    title: WORDS.choices.allChoices[language],
    content: allAdjustments(adjustments, language),
    isRepeated: isShown(adjustments),
  };
  return page(
    {
      title: `Release ${manifest.config.name}`,
      footer: `${WORDS.release.fingerprint[language]} ${fingerprint}`,
      language,
    },
    signed,
    withContents(language, [
      {
        title: laterOf(language).tables,
        content: allTables(manifest, verification, chains, language),
        isRepeated: isShown(manifest.tables.map(titleOf)),
      },
      ...(adjustments.length > 0 ? [choices] : []),
      { title: laterOf(language).notices, content: bullets(notices), isRepeated: isShown(notices) },
      { title: WORDS.release.thePrintedTables[language], content: printedTables },
      {
        title: laterOf(language).checked,
        content: [table(fileHeads, files), originalsSection(release, language)],
      },
      { title: WORDS.release.tolerances[language], content: tolerances(checks, language) },
      {
        title: laterOf(language).notChecked,
        content: [
          bullets(whatWasNotChecked(manifest, verification, language)),
          notChecked(checks, publications, language),
        ],
      },
      { title: WORDS.release.misprintsAndThePublishers[language], content: misprints(publications, language) },
      {
        title: WORDS.release.tableByTable[language],
        content: tableSections,
        entries: manifest.tables.map(({ id }) => html`<a href="#table-${id}">${id}</a>`),
      },
      {
        title: WORDS.release.sources[language],
        content: table([WORDS.release.file[language], WORDS.release.sha256StartsWith[language]], checksums),
      },
    ]),
  );
}
