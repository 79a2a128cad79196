// What the signer compares by eye: the heads and the outer rows of each of the user's sources, beside what was taken.
import { readCarried } from "../../inputs/carried.js";
import { WITNESSES, type Witness } from "../../model/witness.js";
import { type HtmlContent, html, type Markup, quiet, section, table } from "../../pages/html.js";
import type { Release } from "../../release/release.js";
import { at, groupedBy } from "../../util/lists.js";
import { several } from "../../util/text.js";

const SHOWN_RUNS: number = 3;

function columnRows(witness: Witness, carried: Map<string, string[]>): HtmlContent[][] {
  const { column, name, sheet, period, heads, unit, unitHead, quantity, runs, rows } = witness;
  const keys = [...carried].filter(([key]) => key === "age" || key.endsWith("_year")).map(([, cells]) => cells);
  const taken = (carried.get(column) ?? []).flatMap((figure, row) =>
    figure ? { figure, key: keys.map((cells) => cells[row] || "open").join(" to ") } : [],
  );
  const cells =
    runs
      .slice(0, SHOWN_RUNS)
      .map(({ figures }) => figures)
      .join(", ") + (runs.length > SHOWN_RUNS ? ", …" : "");
  const where = [name, sheet !== undefined && `sheet “${sheet}”`, period, cells].filter(Boolean).join(", ");
  const written = [...new Set([unitHead ?? [], heads].flat())].join(" / ") || "no head";
  const read = [
    column.replace("_", " "),
    unit !== "probability" && `in ${unit}`,
    quantity && `${quantity}, to be converted to q`,
  ];
  const stacked = (texts: (string | undefined)[]): Markup[] =>
    texts.map(
      (text, k) => html`${k > 0 && html`<br>`}${(rows[k]?.n ?? 0) > (rows[k - 1]?.n ?? 0) + 1 && html`…<br>`}${text}`,
    );
  return [
    [
      html`${written}${quiet(where)}`,
      stacked(rows.map(({ key }) => key)),
      stacked(rows.map(({ figure }) => figure)),
      read.filter(Boolean).join(", "),
      stacked(rows.map(({ n }) => taken[n]?.key)),
      stacked(rows.map(({ n }) => taken[n]?.figure)),
    ],
  ];
}

/** A source by age and year is shown by its first and its last year. */
function sourceTable({ source }: Release, witnesses: readonly Witness[]): Markup {
  const { file } = at(witnesses, 0);
  const carried = readCarried(source, file);
  const yearOf = ({ column }: Witness): string | undefined => /_(\d{4})$/.exec(column)?.[1];
  const years = [...new Set(witnesses.map(yearOf))];
  const shown = witnesses.filter((witness) => [years[0], years.at(-1)].includes(yearOf(witness)));
  const heads = ["Heads in the file", "Row#", "Cell#", "Taken as", "For#", "Figure#"];
  const rows = shown.flatMap((witness) => columnRows(witness, carried));
  return html`<h3>${file}</h3>${years.length > 2 && quiet(`The first and the last of ${several(years.length, "year")}.`)}${table(heads, rows)}`;
}

/** A release without a user's source has no such section. */
export function originalsSection(release: Release): HtmlContent {
  if (!release.manifest.inputs?.[WITNESSES]) return false;
  const witnesses: Witness[] = JSON.parse(release.source.bytes(WITNESSES).toString("utf8"));
  return section(
    "Your files, and what was taken from them",
    html`<p>On the left are the heads and the first and last rows as they stand in your file. On the right is what was taken, before any factor or conversion. Only you can say whether these are the columns that you meant.</p>`,
    [...groupedBy(witnesses, ({ file }) => file).values()].map((group) => sourceTable(release, group)),
  );
}
