// The subprogram that gives a table's rates, and its two copybooks (docs/cobol.md).
import { formatUnits } from "../../../actuarial/fixed.js";
import { LIMITS } from "../../../model/limits.js";
import { forSex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import type { ControlTotals } from "../delivery.js";
import { zeroPadded } from "./cards.js";
import { pictureText } from "./codecs.js";
import { fileOf, keptDigits, LAYOUT_VERSION, type RecordLayout, sexLetter, totalPicture } from "./layout.js";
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

const cobolName = (name: string): string => name.replaceAll("_", "-");

/** A scope for each field that the trailer sums. */
const valueScopes = ({ summed }: RecordLayout): TemplateScope[] =>
  summed.map(({ name, picture }) => ({ values: { V: cobolName(name), TOTAL: pictureText(totalPicture(picture)) } }));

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
    S: sexLetter(sex),
    "S-NUMBER": n + 1,
    "LAST-AGE": zeroPadded(forSex(table.lastAge, sex), 3),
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
    return layout.summed.flatMap(({ name, picture, column }) =>
      (["total", "weighted"] as const).map((sum) => ({
        values: {
          SUM: `${sum.toUpperCase()}-${cobolName(name)}`,
          TOTAL: pictureText(totalPicture(picture)),
          VALUE: formatUnits(keptDigits(at(running, column)[sum]), picture.places),
        },
      })),
    );
  });
  return filledTemplate("sums", { values: { T: files[0].series.table.shortName }, lists: { V: sums } });
}
