import { fixed, mul, ONE, placesOf } from "../../actuarial/fixed.js";
import { basesOf, projectionsOf } from "../../actuarial/projection.js";
import { LIMITS } from "../../model/limits.js";
import { bySex, forSex } from "../../model/manifest.js";
import { plainDecimal } from "../../readers/formats/numbers.js";
import { InputError, withErrorPlace } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { csvOfRows } from "../carried.js";
import { type Context, type DescriptorStep, pick, refuse } from "../context.js";
import type { FileSource, SelectionRow } from "../descriptor.js";
import { describeSource, type KeyedTable, locate, readKeyed } from "../sources.js";
import { after, sexesIn, type Table } from "../table.js";
import { cellsSighted, type PlacedFigure, type Sighting } from "../witness.js";

const LONGEST_SELECTION: number = 50;

function sightingOf({ delimiter, heads, rows }: KeyedTable, sex: string): Sighting {
  const columnOf = (name: string): number => heads.findLastIndex((head) => head.toLowerCase() === name);
  const figures = rows.map(
    ({ line, cells }): PlacedFigure => ({
      age: `${cells.first_year} ${cells.last_year}`,
      value: cells[sex] ?? "",
      cell: [line, columnOf(sex)],
      ageCell: [line, columnOf("first_year")],
      untilCell: [line, columnOf("last_year")],
    }),
  );
  const head = at(heads, columnOf(sex));
  return { column: sex, original: 0, delimiter, heads: [head], unit: "probability", ...cellsSighted(figures) };
}

async function rowsIn(source: FileSource, table: Table, context: Context): Promise<SelectionRow[]> {
  const sexes = sexesIn(table);
  const header = ["first_year", "last_year", ...sexes];
  const keyed = await readKeyed(context.sources, locate(context.folder, source.file), header);
  const rows = keyed.rows.map(({ place, cells }) => ({
    firstYear: Number(cells.first_year),
    lastYear: Number(cells.last_year),
    ...bySex(sexes, (sex) => withErrorPlace(place, () => plainDecimal(cells[sex] ?? "", "probability"))),
  }));
  const cells = rows.map((row) => [row.firstYear, row.lastYear, ...sexes.map((sex) => forSex(row, sex))]);
  context.kept.set(source, {
    csv: csvOfRows([header, ...cells]),
    sightings: () => sexes.map((sex) => sightingOf(keyed, sex)),
  });
  return rows;
}

export const readSelection: DescriptorStep = async (table, context) => {
  const { selection } = context.descriptor;
  if (!selection) return table;
  if (selection === "none") return after(table, "no selection factors", { selection: undefined });
  if (!table.mortality) refuse(context, "selection", "a disability table has no selection factors. Drop this key.");
  const given = Array.isArray(selection) ? selection : await rowsIn(selection, table, context);
  const sexes = sexesIn(table);
  const places = Math.max(
    6,
    ...given.flatMap((row) => sexes.map((sex) => placesOf(pick(context, "selection", row, sex)))),
  );
  if (places > LIMITS.places) refuse(context, "selection", `a factor has more than ${LIMITS.places} places. Round it.`);
  const rows = given.map(({ firstYear, lastYear, ...row }, n) => {
    const follows = firstYear === (given[n - 1]?.lastYear ?? 0) + 1;
    if (!follows || !Number.isInteger(lastYear) || lastYear < firstYear || lastYear > LONGEST_SELECTION) {
      const rule = `The years start at 1, leave no gap and end by ${LONGEST_SELECTION}`;
      refuse(context, "selection", `row ${n + 1} covers the years ${firstYear} to ${lastYear}. ${rule}.`);
    }
    return { firstYear, lastYear, factors: bySex(sexes, (sex) => fixed(forSex(row, sex))) };
  });
  const shown = Array.isArray(selection)
    ? given
        .map((row) => `years ${row.firstYear}-${row.lastYear}: ${sexes.map((sex) => row[sex]).join(", ")}`)
        .join("; ")
    : `from ${describeSource(selection)}`;
  return after(table, `selection factors ${shown}`, { selection: { places, rows } });
};

/** No factor may turn a rate of the base into something that is not a probability. */
export const checkSelection: DescriptorStep = (table, context) => {
  for (const { firstYear, factors } of table.selection?.rows ?? []) {
    for (const sex of sexesIn(table)) {
      const factor = pick(context, "from", factors, sex);
      const rates = projectionsOf(forSex(table.mortality ?? {}, sex)).flatMap((p) => p.selectBase ?? basesOf(p).flat());
      if (factor > 0n && factor < 10n * ONE && rates.every((q) => q === ONE || mul(factor, q) < ONE)) continue;
      const problem = `the selection factor for ${sex} in year ${firstYear} takes a rate outside (0, 1). Correct it.`;
      throw new InputError(context.placeOf("selection"), problem);
    }
  }
  return table;
};
