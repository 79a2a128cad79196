import { readChains } from "../../inputs/carried.js";
import { describeDeviations, type TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { type CheckResult, type CheckStatus, statusOf, totalsOf, type Verification } from "../../model/verification.js";
import { bullets, claim, gallery, type HtmlContent, html, Markup, marks, quiet, table } from "../../pages/html.js";
import { countIn, type Language, numberIn } from "../../pages/language.js";
import { page } from "../../pages/page.js";
import { WORDS } from "../../pages/words/all.js";
import { termIn } from "../../pages/words/release.js";
import { fingerprintOf, type Release } from "../../release/release.js";
import { at, groupedBy } from "../../util/lists.js";
import { byText } from "../../util/text.js";
import { allErrata, PUBLICATIONS, type Publication, publicationIn } from "../checks/publication.js";
import { keyFigures } from "./key-figures.js";
import { filesOf, withContents } from "./links.js";
import { allTables, laterOf, noticeTexts, releaseOpening, titleOf } from "./opening.js";
import { originalsSection } from "./originals.js";
import { whatWasNotChecked } from "./scope.js";

const STATUS: Record<CheckStatus, Markup> = {
  exact: html`<span class="good">exact</span>`,
  withinTolerance: html`<span class="good">within tolerance</span>`,
  failed: html`<strong class="bad">failed</strong>`,
  notRun: html`<span class="fair">not run</span>`,
};

const placesOf = (checks: readonly CheckResult[]): string =>
  [...new Set(checks.map((check) => check.table))].join("; ");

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
    if (checks.length === 0) return printed.input ? [[printed.name, printed.content, "input"]] : [];
    const totals = totalsOf(checks);
    const partly = totals.notRun > 0 && totals.checked > 0 && html`, <span class="fair">in part</span>`;
    const counts = (["exact", "withinTolerance", "failed", "notRun"] as const).map(
      (key) => totals[key] > 0 && claim(`${key} ${name}, ${printed.name}`, countIn(language, totals[key])),
    );
    const parents = [...new Set(checks.flatMap(({ parent }) => parent ?? []))];
    const content = [printed.content, parents.map((id) => ` (of the parent ${id})`)];
    return [[printed.name, content, [STATUS[statusOf(totals)], partly], ...counts]];
  });
  const heads = [
    WORDS.release.table[language],
    WORDS.release.content[language],
    WORDS.release.status[language],
    WORDS.release.exactHead[language],
    WORDS.release.withinHead[language],
    WORDS.release.failedHead[language],
    WORDS.release.notRunHead[language],
  ];
  const filled = rows.map((row) => heads.map((_, c) => row[c]));
  return html`<h3>${name}</h3>${quiet(citation)}${table(heads, filled)}`;
}

function tolerances(checks: readonly CheckResult[], language: Language): Markup {
  const ran = checks.filter((check) => check.checked > 0);
  const rows = grouped(ran, ({ tolerance }) => tolerance && `${tolerance.units} ${tolerance.cause}`).map((group) => {
    const [{ publication, tolerance } = {} as Partial<CheckResult>] = group;
    const totals = totalsOf(group);
    const titles = [...new Set(group.map(({ title }) => title))].join(", ");
    return [
      publication,
      `${placesOf(group)}: ${titles}`,
      tolerance?.units,
      tolerance?.cause,
      `${countIn(language, totals.withinTolerance)} of ${countIn(language, totals.checked)}`,
    ];
  });
  return html`<p>A unit is one in the last printed place. Every other value must round to the printed one.</p>
${table([WORDS.release.publication[language], WORDS.release.values[language], WORDS.release.unitsHead[language], WORDS.release.cause[language], WORDS.release.neededByHead[language]], rows)}`;
}

function notChecked(checks: readonly CheckResult[], publications: readonly Publication[], language: Language): Markup {
  const skipped = grouped(checks, ({ notRunReasons }) => notRunReasons.join("; ")).map((group) => [
    group[0]?.publication ?? "This release",
    placesOf(group) || group[0]?.title,
    group[0]?.notRunReasons.join("; "),
    `${countIn(
      language,
      group.reduce((total, { notRun }) => total + notRun, 0),
    )}${group[0]?.kind === "integrity" ? " files" : ""}`,
  ]);
  const never = publications.flatMap(({ name, tables }) =>
    [...new Set(tables.flatMap(({ notCheckable }) => notCheckable ?? []))].map((reason) => [
      name,
      tables
        .filter(({ notCheckable }) => notCheckable === reason)
        .map((printed) => printed.name)
        .join("; "),
      reason,
    ]),
  );
  return html`${skipped.length > 0 && html`<h3>In this release</h3>${table([WORDS.release.publication[language], WORDS.release.tables[language], WORDS.release.reason[language], "Values#"], skipped)}`}
<h3>In any release: these tables, or columns of them</h3>${table([WORDS.release.publication[language], WORDS.release.tables[language], WORDS.release.reason[language]], never)}`;
}

function misprints(publications: readonly Publication[], language: Language): Markup {
  const errata = allErrata().filter(({ publication }) => publications.some(({ name }) => name === publication));
  const rows = errata.map((erratum) => {
    const { publication, place, kind, printed, recipe, reason } = erratum;
    return [`${publication}, ${erratum.table}, ${place}`, kind, printed, recipe, reason];
  });
  return html`<p>The printed rates are the standard, and are delivered as printed.</p>
${table([WORDS.release.place[language], WORDS.release.kind[language], WORDS.release.printedHead[language], WORDS.release.recomputedHead[language], WORDS.release.remark[language]], rows)}`;
}

function tableSection({ store, manifest }: Release, info: TableInfo, plots: string, language: Language): Markup {
  const { id, notes, lineage, interest, ageShift } = info;
  const rates =
    interest.length > 0 && claim(`interest ${id}`, interest.map((rate) => numberIn(language, rate)).join(", "));
  const remarks = [...notes, ...(ageShift?.overstatement ? [describeDeviations(ageShift)] : [])];
  return html`<h3 id="table-${id}">${titleOf(info)}${claim(
    `marks ${id}`,
    marks(
      tableStatus(info)
        .words.filter((word) => word !== "published")
        .map((word) => termIn(language, word)),
    ),
  )}</h3>
<p>${id}: ${info.places} ${WORDS.release.places[language]}${rates && html`, ${WORDS.release.commutationAt[language]} ${rates} %`}. ${remarks.join(" ")}</p>
<div class="quiet">${bullets(lineage)}</div>${keyFigures(store, info, language)}${filesOf(manifest, info)}${gallery(new Markup(plots))}`;
}

/** report.html: is this release right? `plots` are those of `plotsOf`, by table. */
export function releaseReport(
  release: Release,
  verification: Verification,
  plots: readonly string[],
  language: Language = "en",
): string {
  const { manifest } = release;
  const { checks } = verification;
  const publications = PUBLICATIONS.map(publicationIn).filter(({ name }) =>
    checks.some((check) => check.publication === name),
  );
  const integrity = checks.filter(({ kind }) => kind === "integrity");
  const files = integrity.map(({ id, title, status, checked }) => [
    title,
    claim(`outcome ${id}`, STATUS[status]),
    claim(`files ${id}`, countIn(language, checked)),
  ]);
  const printedTables = publications.map((publication) => publicationTable(publication, checks, language));
  const tableSections = manifest.tables.map((info, n) => tableSection(release, info, at(plots, n), language));
  const sources = manifest.sources.toSorted((a, b) => byText(a.name, b.name));
  const checksums = sources.map(({ name, sha256 }) => [name, sha256.slice(0, 16)]);
  const chains = readChains(release.source);
  const fingerprint = verification.fingerprint ?? fingerprintOf(release);
  const signed = releaseOpening(manifest, verification, chains, fingerprint, language);
  const notices = noticeTexts(manifest, verification, chains, Infinity);
  const isShown = (texts: readonly HtmlContent[]): boolean =>
    texts.every((text) => signed.text.includes(html`${text}`.text));
  return page(
    { title: `Release ${manifest.config.name}`, footer: `Fingerprint ${fingerprint}`, language },
    signed,
    withContents(language, [
      {
        title: laterOf(language).tables,
        content: allTables(manifest, verification, chains, language),
        isRepeated: isShown(manifest.tables.map(titleOf)),
      },
      { title: laterOf(language).notices, content: bullets(notices), isRepeated: isShown(notices) },
      { title: WORDS.release.thePrintedTables[language], content: printedTables },
      {
        title: laterOf(language).checked,
        content: [
          table(
            [WORDS.release.check[language], WORDS.release.status[language], WORDS.release.filesHead[language]],
            files,
          ),
          originalsSection(release),
        ],
      },
      { title: WORDS.release.tolerances[language], content: tolerances(checks, language) },
      {
        title: laterOf(language).notChecked,
        content: [bullets(whatWasNotChecked(manifest, verification)), notChecked(checks, publications, language)],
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
