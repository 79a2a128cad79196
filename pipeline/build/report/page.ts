import { readChains } from "../../inputs/carried.js";
import { describeDeviations, type TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { type CheckResult, type CheckStatus, statusOf, totalsOf, type Verification } from "../../model/verification.js";
import { bullets, claim, gallery, type HtmlContent, html, Markup, marks, quiet, table } from "../../pages/html.js";
import { page } from "../../pages/page.js";
import { fingerprintOf, type Release } from "../../release/release.js";
import { at, groupedBy } from "../../util/lists.js";
import { byText, count } from "../../util/text.js";
import { allErrata, PUBLICATIONS, type Publication, publicationIn } from "../checks/publication.js";
import { keyFigures } from "./key-figures.js";
import { filesOf, withContents } from "./links.js";
import { allTables, noticeTexts, RELEASE_LATER, releaseOpening, titleOf } from "./opening.js";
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

function publicationTable({ name, citation, tables }: Publication, all: readonly CheckResult[]): Markup {
  const rows = tables.flatMap((printed): HtmlContent[][] => {
    const checks = all.filter((check) => check.publication === name && check.table === printed.name);
    if (checks.length === 0) return printed.input ? [[printed.name, printed.content, "input"]] : [];
    const totals = totalsOf(checks);
    const partly = totals.notRun > 0 && totals.checked > 0 && html`, <span class="fair">in part</span>`;
    const counts = (["exact", "withinTolerance", "failed", "notRun"] as const).map(
      (key) => totals[key] > 0 && claim(`${key} ${name}, ${printed.name}`, count(totals[key])),
    );
    const parents = [...new Set(checks.flatMap(({ parent }) => parent ?? []))];
    const content = [printed.content, parents.map((id) => ` (of the parent ${id})`)];
    return [[printed.name, content, [STATUS[statusOf(totals)], partly], ...counts]];
  });
  const heads = ["Table", "Content", "Status", "Exact#", "Within#", "Failed#", "Not run#"];
  const filled = rows.map((row) => heads.map((_, c) => row[c]));
  return html`<h3>${name}</h3>${quiet(citation)}${table(heads, filled)}`;
}

function tolerances(checks: readonly CheckResult[]): Markup {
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
      `${count(totals.withinTolerance)} of ${count(totals.checked)}`,
    ];
  });
  return html`<p>A unit is one in the last printed place. Every other value must round to the printed one.</p>
${table(["Publication", "Values", "Units#", "Cause", "Needed by#"], rows)}`;
}

function notChecked(checks: readonly CheckResult[], publications: readonly Publication[]): Markup {
  const skipped = grouped(checks, ({ notRunReasons }) => notRunReasons.join("; ")).map((group) => [
    group[0]?.publication ?? "This release",
    placesOf(group) || group[0]?.title,
    group[0]?.notRunReasons.join("; "),
    `${count(group.reduce((total, { notRun }) => total + notRun, 0))}${group[0]?.kind === "integrity" ? " files" : ""}`,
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
  return html`${skipped.length > 0 && html`<h3>In this release</h3>${table(["Publication", "Tables", "Reason", "Values#"], skipped)}`}
<h3>In any release: these tables, or columns of them</h3>${table(["Publication", "Tables", "Reason"], never)}`;
}

function misprints(publications: readonly Publication[]): Markup {
  const errata = allErrata().filter(({ publication }) => publications.some(({ name }) => name === publication));
  const rows = errata.map((erratum) => {
    const { publication, place, kind, printed, recipe, reason } = erratum;
    return [`${publication}, ${erratum.table}, ${place}`, kind, printed, recipe, reason];
  });
  return html`<p>The printed rates are the standard, and are delivered as printed.</p>
${table(["Place", "Kind", "Printed#", "Recomputed#", "Remark"], rows)}`;
}

function tableSection({ store, manifest }: Release, info: TableInfo, plots: string): Markup {
  const { id, notes, lineage, interest, ageShift } = info;
  const rates = interest.length > 0 && claim(`interest ${id}`, interest.join(", "));
  const remarks = [...notes, ...(ageShift?.overstatement ? [describeDeviations(ageShift)] : [])];
  return html`<h3 id="table-${id}">${titleOf(info)}${claim(`marks ${id}`, marks(tableStatus(info).words.filter((word) => word !== "published")))}</h3>
<p>${id}: ${info.places} places${rates && html`, commutation values at ${rates} %`}. ${remarks.join(" ")}</p>
<div class="quiet">${bullets(lineage)}</div>${keyFigures(store, info)}${filesOf(manifest, info)}${gallery(new Markup(plots))}`;
}

/** report.html: is this release right? `plots` are those of `plotsOf`, by table. */
export function releaseReport(release: Release, verification: Verification, plots: readonly string[]): string {
  const { manifest } = release;
  const { checks } = verification;
  const publications = PUBLICATIONS.map(publicationIn).filter(({ name }) =>
    checks.some((check) => check.publication === name),
  );
  const integrity = checks.filter(({ kind }) => kind === "integrity");
  const files = integrity.map(({ id, title, status, checked }) => [
    title,
    claim(`outcome ${id}`, STATUS[status]),
    claim(`files ${id}`, count(checked)),
  ]);
  const printedTables = publications.map((publication) => publicationTable(publication, checks));
  const tableSections = manifest.tables.map((info, n) => tableSection(release, info, at(plots, n)));
  const sources = manifest.sources.toSorted((a, b) => byText(a.name, b.name));
  const checksums = sources.map(({ name, sha256 }) => [name, sha256.slice(0, 16)]);
  const chains = readChains(release.source);
  const fingerprint = verification.fingerprint ?? fingerprintOf(release);
  const signed = releaseOpening(manifest, verification, chains, fingerprint);
  const notices = noticeTexts(manifest, verification, chains, Infinity);
  const isShown = (texts: readonly HtmlContent[]): boolean =>
    texts.every((text) => signed.text.includes(html`${text}`.text));
  return page(
    { title: `Release ${manifest.config.name}`, footer: `Fingerprint ${fingerprint}` },
    signed,
    withContents([
      {
        title: RELEASE_LATER.tables,
        content: allTables(manifest, verification, chains),
        isRepeated: isShown(manifest.tables.map(titleOf)),
      },
      { title: RELEASE_LATER.notices, content: bullets(notices), isRepeated: isShown(notices) },
      { title: "The printed tables", content: printedTables },
      {
        title: RELEASE_LATER.checked,
        content: [table(["Check", "Status", "Files#"], files), originalsSection(release)],
      },
      { title: "Tolerances", content: tolerances(checks) },
      {
        title: RELEASE_LATER.notChecked,
        content: [bullets(whatWasNotChecked(manifest, verification)), notChecked(checks, publications)],
      },
      { title: "Misprints and the publishers' adjustments", content: misprints(publications) },
      {
        title: "Table by table",
        content: tableSections,
        entries: manifest.tables.map(({ id }) => html`<a href="#table-${id}">${id}</a>`),
      },
      { title: "Sources", content: table(["File", "SHA-256 starts with"], checksums) },
    ]),
  );
}
