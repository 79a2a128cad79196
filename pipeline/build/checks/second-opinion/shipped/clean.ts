// A shipped CSV file is turned into the clean CSV that a release carries. Only the two plain layouts of sources/ are known
// here: a column for each sex, or a row for each sex and age.
import type { CarriedSource } from "../inputs.js";
import type { Sources } from "./sources.js";

type Original = CarriedSource["originals"][number];

/** A row is known by the number in its first cell: an age, a year of birth, or a first year. */
export interface Clean {
  index: string[];
  /** Each row is named by its index cells, such as "65" or "2,5". */
  rows: string[];
  columns: Map<string, string[]>;
}

const INDEX_COLUMNS: readonly string[] = ["age", "birth_year", "first_year", "last_year"];
const PLAIN_OPTIONS: readonly string[] = ["name", "sha256", "column", "male", "female", "sex", "unit"];
const PLACES_MOVED: Record<string, number> = { percent: 2, permille: 3 };

function movePoint(figure: string, places: number): string {
  if (places === 0) return figure;
  const [whole = "", fraction = ""] = figure.replace("-", "").split(".");
  const digits = whole.padStart(places + 1, "0");
  return `${figure.startsWith("-") ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}${fraction}`;
}

/** Each clean column has a name, a sex, and the header that it comes from. */
function choose(original: Original, hasSexColumn: boolean, years?: string[]): [string, string, unknown][] {
  const { column, sex } = original;
  const named = ["male", "female"].filter((each) => original[each] !== undefined);
  const sexes = named.length > 0 ? named : typeof sex === "string" ? [sex] : ["male", "female"];
  if (years)
    return years.flatMap((year, y) => sexes.map((s): [string, string, string] => [`${s}_year${y + 1}`, s, year]));
  // A column that names no sex would need the build's reader, so it is not compared.
  if (column !== undefined && !hasSexColumn && sex === undefined) return [];
  return sexes.map((s) => [s, s, original[s] ?? column ?? s]);
}

function cleanOne(original: Original, sources: Sources, years?: string[]): Clean | undefined {
  const file = sources.file(original.name);
  if (!file || Object.keys(original).some((key) => !PLAIN_OPTIONS.includes(key))) return undefined;
  const [header = [], ...lines] = file.lines();
  const index = header.filter((name) => INDEX_COLUMNS.includes(name));
  const firstAt = header.indexOf(index[0] ?? "");
  const sexAt = header.indexOf("sex");
  const places = PLACES_MOVED[String(original.unit)] ?? 0;
  const rows: string[] = [];
  const columns = new Map<string, string[]>();
  for (const [name, sex, from] of choose(original, sexAt >= 0, years)) {
    const at = header.indexOf(String(from));
    const figures: string[] = [];
    for (const cells of lines) {
      const figure = cells[at];
      if (!figure || (sexAt >= 0 && cells[sexAt] !== sex)) continue;
      const row = Number(cells[firstAt]);
      rows[row] ??= cells.slice(firstAt, firstAt + index.length).join(",");
      figures[row] = movePoint(figure, places);
    }
    if (figures.length === 0) return undefined;
    columns.set(name, figures);
  }
  return columns.size > 0 ? { index, rows, columns } : undefined;
}

/** `years` names the columns of a select table. A source that needs more than plain reading gives undefined. */
export function cleanOf(source: CarriedSource, sources: Sources, years?: string[]): Clean | undefined {
  const parts = source.originals.flatMap((original) => cleanOne(original, sources, years) ?? []);
  if (!parts[0] || parts.length < source.originals.length) return undefined;
  const rows: string[] = Object.assign([], ...parts.map((part) => part.rows));
  return { index: parts[0].index, rows, columns: new Map(parts.flatMap(({ columns }) => [...columns])) };
}

export function csvOf(clean: Clean): string {
  const columns = [...clean.columns.values()];
  let lines = "";
  clean.rows.forEach((key, row) => {
    lines += key;
    for (const figures of columns) lines += `,${figures[row] ?? ""}`;
    lines += "\n";
  });
  return `${[...clean.index, ...clean.columns.keys()].join(",")}\n${lines}`;
}
