// The subprogram that gives a table's rates, and its two copybooks (docs/cobol.md).
import { formatUnits, tenTo } from "../../../actuarial/fixed.js";
import { LIMITS } from "../../../model/limits.js";
import { forSex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import type { ControlTotals } from "../delivery.js";
import { pictureText } from "./codecs.js";
import { fileOf, LAYOUT_VERSION, MAX_DIGITS, type RecordLayout } from "./layout.js";
import { noteLines } from "./status.js";
import { filledTemplate, onlyIf, type TemplateScope } from "./template.js";

/** The files that one subprogram reads. */
export type TableFiles = [rates: RecordLayout, ...factors: RecordLayout[]];

export const tableFilesOf = (layouts: readonly RecordLayout[]): TableFiles[] =>
  layouts
    .filter(({ series }) => series.kind === "rates")
    .map((rates) => [
      rates,
      ...layouts.filter(
        ({ series, form }) =>
          series.table === rates.series.table && series.kind === "selection-factors" && form === rates.form,
      ),
    ]);

type SummedField = { column: number; places: number; names: { V: string; TOTAL: string } };

/** The fields that the trailer sums. */
const valuesOf = ({ detail }: RecordLayout): SummedField[] =>
  detail.flatMap(({ name, picture, isKey, column = 0 }) => {
    if (!picture || isKey) return [];
    const names = { V: name.replaceAll("_", "-"), TOTAL: pictureText({ ...picture, digits: MAX_DIGITS }) };
    return { column, places: picture.places, names };
  });

const valueScopes = (layout: RecordLayout): TemplateScope[] => valuesOf(layout).map(({ names }) => ({ values: names }));

function fileScope(layout: RecordLayout, ddName: string): TemplateScope {
  const isRates = layout.series.kind === "rates";
  return {
    values: {
      F: isRates ? "RATE" : "FACTOR",
      M: layout.member,
      DD: ddName,
      LAYOUT: layout.id,
      "LAYOUT-VERSION": LAYOUT_VERSION,
      LENGTH: layout.length,
      LONGER: layout.length + 1,
      LETTERS: layout.detail.find(({ picture }) => picture)?.offset ?? 0,
    },
    lists: { V: valueScopes(layout), 1: onlyIf(isRates), 2: onlyIf(!isRates) },
  };
}

/** Each file is read from the DD name of its member, unless `ddNames` has another. */
export function subprogramOf(files: TableFiles, ddNames: readonly string[] = []): string {
  const [rates] = files;
  const { table } = rates.series;
  const { from, to } = table.cohorts ?? { from: 0, to: 0 };
  const sexes = table.sexes.toSorted().map((sex, n) => ({
    SEX: sex.toUpperCase(),
    S: sex.charAt(0).toUpperCase(),
    "S-NUMBER": n + 1,
    "LAST-AGE": String(forSex(table.lastAge, sex)).padStart(3, "0"),
  }));
  return filledTemplate("subprogram", {
    values: {
      T: table.shortName,
      TABLE: table.id,
      USAGE: rates.form === "ebcdic" ? " COMP-3" : "",
      SEXES: sexes.length,
      COHORTS: to - from + 1,
      "FIRST-BORN": from,
      "LAST-BORN": to,
      AGES: Math.max(...Object.values(table.lastAge)) - table.firstAge + 1,
      "FIRST-AGE": table.firstAge,
      "BASE-YEAR": table.baseYear ?? 0,
      "FACTOR-ROWS": table.selection?.rows ?? 0,
      YEARS: LIMITS.lastAge + 1,
    },
    lists: {
      // The template repeats lines for each file, each rate of a record, each sex, and each line of the table's note.
      F: files.map((layout, n) => fileScope(layout, ddNames[n] ?? layout.member)),
      Q: valueScopes(rates),
      S: sexes.map((values) => ({ values })),
      N: noteLines(rates.series).map((NOTE) => ({ values: { NOTE } })),
      // The template has optional lines for EBCDIC or ASCII, generation or period, qR or one rate, and selection factors.
      E: onlyIf(rates.form === "ebcdic"),
      A: onlyIf(rates.form === "ascii"),
      G: onlyIf(table.cohorts),
      P: onlyIf(!table.cohorts),
      R: onlyIf(table.select),
      U: onlyIf(!table.select),
      X: onlyIf(table.selection),
    },
  });
}

export const parametersOf = ([{ series }]: TableFiles): string =>
  filledTemplate("parameters", { values: { T: series.table.shortName } });

/** Two releases can have one name and one layout. These sums tell their files apart. */
export function subprogramSumsOf(files: TableFiles, counted: readonly ControlTotals[]): string {
  const sums = files.flatMap((layout) => {
    const { running = [] } = counted.find(({ path }) => path === fileOf(layout, "data")) ?? {};
    return valuesOf(layout).flatMap(({ column, places, names }) =>
      (["total", "weighted"] as const).map((sum) => ({
        values: {
          SUM: `${sum.toUpperCase()}-${names.V}`,
          TOTAL: names.TOTAL,
          VALUE: formatUnits(at(running, column)[sum] % tenTo(MAX_DIGITS), places),
        },
      })),
    );
  });
  return filledTemplate("sums", { values: { T: files[0].series.table.shortName }, lists: { V: sums } });
}
