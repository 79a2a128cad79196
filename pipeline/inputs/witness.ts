// The readers say where each figure stood. Here that becomes the record that a release carries.
import type { CellRun, Witness } from "../model/witness.js";
import type { CellPlace, Point } from "../readers/rates/candidate.js";
import type { AgeColumn } from "../readers/rates/column.js";
import { letterOf } from "../readers/rates/headers.js";
import { at } from "../util/lists.js";

/** A witness before its file has a name in the release. */
export type Sighting = Omit<Witness, "file" | "name" | "sha256">;

export type PlacedFigure = Pick<Point, "age" | "writtenAge" | "value" | "cell" | "ageCell"> & { untilCell?: CellPlace };

const SHOWN_AT_EACH_END: number = 2;

const addressOf = ([line, column]: CellPlace): string => letterOf(column) + line;

const stepBetween = (from: PlacedFigure, to: PlacedFigure): string =>
  (["cell", "ageCell", "untilCell"] as const)
    .map((key) => to[key]?.map((place, axis) => place - (from[key]?.[axis] ?? 0)))
    .join(";");

function runsOf(figures: readonly PlacedFigure[]): CellRun[] {
  const runs: PlacedFigure[][] = [];
  for (const figure of figures) {
    const run = runs.at(-1) ?? [];
    const [first, second] = run;
    const goesOn = first && (!second || stepBetween(first, second) === stepBetween(at(run, run.length - 1), figure));
    if (goesOn) run.push(figure);
    else runs.push([figure]);
  }
  return runs.map((run) => {
    const span = (key: "cell" | "ageCell" | "untilCell"): string | undefined => {
      const [first, last] = [run[0]?.[key], run.at(-1)?.[key]];
      return first && last && `${addressOf(first)}:${addressOf(last)}`;
    };
    return { count: run.length, figures: span("cell") ?? "", keys: span("ageCell"), until: span("untilCell") };
  });
}

export const cellsSighted = (figures: readonly PlacedFigure[]): Pick<Sighting, "runs" | "rows"> => ({
  runs: runsOf(figures),
  // The "e0" is the reader's own mark on a workbook's number.
  rows: figures.flatMap(({ age, writtenAge, value }, n) =>
    n < SHOWN_AT_EACH_END || n >= figures.length - SHOWN_AT_EACH_END
      ? { n, key: writtenAge ?? age, figure: value.replace(/(?<=\.\d{3})e0(?=[%‰]?$)/, "") }
      : [],
  ),
});

/** A column that was not read from a file has no sighting. */
export const sightingsOf = (columns: readonly [string, AgeColumn][]): Sighting[] =>
  columns.flatMap(([column, { candidate, points, part = 0, found, original }]) => {
    if (!candidate || !points) return [];
    return {
      column,
      original: part,
      delimiter: candidate.delimiter,
      sheet: candidate.sheet,
      period: candidate.period,
      heads: candidate.label.split(" / ").filter(Boolean),
      unit: found?.unit?.value ?? "probability",
      unitHead: candidate.unitSource?.text,
      quantity: original?.quantity,
      ...cellsSighted(points),
    };
  });

/** One line for each column keeps a source by age and year short. */
export const witnessText = (witnesses: readonly Witness[]): string =>
  `[\n${[...new Set(witnesses.map((witness) => JSON.stringify(witness)))].join(",\n")}\n]\n`;
