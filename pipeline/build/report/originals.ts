// What the signer compares by eye: the heads and the outer rows of each of the user's sources, beside what was taken.
import { readCarried } from "../../inputs/carried.js";
import { WITNESSES, type Witness } from "../../model/witness.js";
import { type HtmlContent, html, type Markup, quiet, section, table } from "../../pages/html.js";
import { type Language, numberIn } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { UNIT_WORDS } from "../../pages/words/originals.js";
import { partsIn } from "../../pages/words/terms.js";
import type { Release } from "../../release/release.js";
import { at, groupedBy } from "../../util/lists.js";

const SHOWN_RUNS: number = 3;
const words: typeof WORDS.originals = WORDS.originals;

function columnRow(witness: Witness, carried: Map<string, string[]>, language: Language): HtmlContent[] {
  const { column, name, sheet, period, heads, unit, unitHead, quantity, runs, rows } = witness;
  const keys = [...carried].filter(([key]) => key === "age" || key.endsWith("_year")).map(([, cells]) => cells);
  const taken = (carried.get(column) ?? []).flatMap((figure, row) =>
    figure
      ? {
          figure: numberIn(language, figure),
          key: keys.map((cells) => cells[row] || words.open[language]).join(words.to[language]),
        }
      : [],
  );
  const cells =
    runs
      .slice(0, SHOWN_RUNS)
      .map(({ figures }) => figures)
      .join(", ") + (runs.length > SHOWN_RUNS ? ", …" : "");
  const where = [name, sheet !== undefined && words.sheet[language](sheet), period, cells].filter(Boolean).join(", ");
  const written = [...new Set([unitHead ?? [], heads].flat())].join(" / ") || words.noHead[language];
  const read = [
    partsIn(language, column.replace("_", " ")),
    unit !== "probability" && UNIT_WORDS[unit as keyof typeof UNIT_WORDS][language],
    quantity && words.converted[language](quantity),
  ];
  // An ellipsis stands between two rows that are no neighbours in the file.
  const stacked = (texts: (string | undefined)[]): Markup[] =>
    texts.map(
      (text, k) => html`${k > 0 && html`<br>`}${(rows[k]?.n ?? 0) > (rows[k - 1]?.n ?? 0) + 1 && html`…<br>`}${text}`,
    );
  return [
    html`${written}${quiet(where)}`,
    stacked(rows.map(({ key }) => key)),
    stacked(rows.map(({ figure }) => figure)),
    read.filter(Boolean).join(", "),
    stacked(rows.map(({ n }) => taken[n]?.key)),
    stacked(rows.map(({ n }) => taken[n]?.figure)),
  ];
}

/** A source by age and year is shown by its first and its last year. */
function sourceTable({ source }: Release, witnesses: readonly Witness[], language: Language): Markup {
  const { file } = at(witnesses, 0);
  const carried = readCarried(source, file);
  const yearOf = ({ column }: Witness): string | undefined => /_(\d{4})$/.exec(column)?.[1];
  const years = [...new Set(witnesses.map(yearOf))];
  const shown = witnesses.filter((witness) => [years[0], years.at(-1)].includes(yearOf(witness)));
  const rows = shown.map((witness) => columnRow(witness, carried, language));
  return html`<h3>${file}</h3>${years.length > 2 && quiet(words.outerYears[language](years.length))}${table(words.heads[language](), rows)}`;
}

/** A release without a user's source has no such section. */
export function originalsSection(release: Release, language: Language): HtmlContent {
  if (!release.manifest.inputs?.[WITNESSES]) return false;
  const witnesses: Witness[] = JSON.parse(release.source.bytes(WITNESSES).toString("utf8"));
  return section(
    words.title[language],
    html`<p>${words.explanation[language]}</p>`,
    [...groupedBy(witnesses, ({ file }) => file).values()].map((group) => sourceTable(release, group, language)),
  );
}
