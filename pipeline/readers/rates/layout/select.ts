// A select table has a column for each year since entry. It gives one candidate for each age at entry.
import { InputError } from "../../../util/errors.js";
import { at, groupedBy, range } from "../../../util/lists.js";
import { lineOf } from "../../formats/files.js";
import { isMissing } from "../../formats/numbers.js";
import { parseAge } from "../../formats/words.js";
import { type Candidate, inLowestHead, type Point } from "../candidate.js";
import type { GridColumn } from "./columns.js";
import { durationIn, isAttainedAgeHead, isEntryAgeHead, type SelectDuration } from "./heads.js";

interface SelectTable {
  years: GridColumn[];
  forms: SelectDuration["form"][];
  /** `next` is the number that the next year's column would have. */
  next: number;
  ultimate?: GridColumn;
}

const READINGS: Record<"attained" | "entry" | "unstated", string> = {
  attained: "the life moves down one row each year",
  entry: "the life follows the row of its age at entry",
  unstated:
    'the life follows its row, which is taken as its age at entry (if the rows are attained ages, head them "attained age")',
};

const durationOf = ({ label }: GridColumn): SelectDuration | undefined => inLowestHead(label, durationIn);

/** A select table is a run of columns that count the years from 0 or 1, with any ultimate column after it. */
function runsIn(columns: readonly GridColumn[]): SelectTable[] {
  const tables: SelectTable[] = [];
  let open: SelectTable | undefined;
  let isInterrupted = false;
  for (const column of columns) {
    const duration = durationOf(column);
    const number = duration?.number;
    // After q[x] and q[x]+1, a plain q is the ultimate rate.
    const isUltimate = duration?.isUltimate ?? /^q[ _(]?[xy]?\)?$/i.test(column.name);
    const isFirst = !isUltimate && (number === 0 || number === 1) && number !== open?.next;
    // With a year missing or unreadable, the later rates would fall on the wrong ages.
    if (open && duration && !isFirst && (isInterrupted || (number ?? open.next) !== open.next)) {
      tables.pop();
      open = undefined;
    }
    if (open && !isInterrupted && isUltimate && (number ?? open.next) === open.next) {
      open.ultimate = column;
      if (duration) open.forms.push(duration.form);
      open = undefined;
    } else if (open && duration && number === open.next) {
      open.years.push(column);
      open.forms.push(duration.form);
      open.next++;
    } else if (duration && isFirst) {
      open = { years: [column], forms: [duration.form], next: (number ?? 0) + 1 };
      tables.push(open);
    }
    isInterrupted = !duration;
  }
  // Bare numbers may as well number tables, or code the sexes.
  return tables.filter(({ years, forms, ultimate }) =>
    isEntryAgeHead(at(years, 0).ageHead)
      ? years.length > 1 || ultimate
      : forms.length > 1 && forms.some((form) => form !== "bare"),
  );
}

const valuedAges = ({ points }: GridColumn): number[] =>
  points.flatMap(({ age, value }) => (isMissing(value) ? [] : (parseAge(age) ?? []))).sort((a, b) => a - b);

/** Where a row is an attained age, a life moves down one row each year. */
function goesByAttainedAge({ years, forms, ultimate }: SelectTable): boolean {
  const { ageHead } = at(years, 0);
  if (forms.includes("attained") || isAttainedAgeHead(ageHead)) return true;
  if (isEntryAgeHead(ageHead)) return false;
  // A table by attained age is a staircase: each year's column starts, or ends, one age after the one before it.
  const [first = [], second = []] = [...years, ...(ultimate ? [ultimate] : [])].slice(0, 2).map(valuedAges);
  return [0, -1].some((end) => second.at(end) === (first.at(end) ?? Number.NaN) + 1);
}

const movedBy = (years: number, points: readonly Point[]): Point[] =>
  points.map((point) => {
    const age = parseAge(point.age);
    return age === undefined
      ? point
      : { ...point, age: String(age + years), writtenAge: point.writtenAge ?? point.age };
  });

/** Each age at entry gives a candidate. The columns of `table` are changed to say what their ages are. */
function livesOf(file: string, table: SelectTable): Candidate[] {
  const { years, forms, ultimate } = table;
  const first = at(years, 0);
  const isAttained = goesByAttainedAge(table);
  const isStated = isEntryAgeHead(first.ageHead) || (forms.includes("entry") && years.length > 1);
  const sharesRows = !isAttained && ultimate?.agePlace === first.agePlace;
  const later = movedBy(sharesRows ? years.length : 0, ultimate?.points ?? []);
  if (!isAttained) {
    const reason = "the columns are the years of a select table";
    for (const column of years) column.ages ??= { value: "entry", reason };
    // A column such as "6+" counts as one more year since entry, and keeps the ages of its rows.
    const duration = ultimate && durationOf(ultimate);
    if (ultimate && isStated && (duration?.number === undefined || duration.form === "entry"))
      Object.assign(ultimate, { points: later, ages: undefined });
  }
  const byYear = years.map(({ points }, k) => movedBy(isAttained ? 0 : k, points));
  const odd = [...years, ultimate ?? first].find(({ unit }) => unit !== first.unit);
  const place = lineOf(file, at(first.points, 0).line, first.sheet);
  const problem =
    first.problem ??
    (odd && new InputError(place, `the columns ${first.letter} and ${odd.letter} differ in their unit. Give all one.`));
  const label =
    first.label
      .split(" / ")
      .filter((head) => !durationIn(head))
      .join(" / ") || "select";
  const entryAges = valuedAges(first);
  const reason = READINGS[isAttained ? "attained" : isStated ? "entry" : "unstated"];
  return range(entryAges[0] ?? 0, entryAges.at(-1) ?? -1).map((entryAge) => {
    // A row without a readable age stays in, so that it is refused.
    const select = byYear.flatMap((points, k) =>
      points.filter(({ age }) => (parseAge(age) ?? entryAge + k) === entryAge + k),
    );
    const rest = later.filter(({ age }) => (parseAge(age) ?? Infinity) >= entryAge + years.length);
    const ages = { value: "attained" as const, reason };
    return { ...first, name: label, label, entryAge, ages, problem, points: [...select, ...rest] };
  });
}

export function selectCandidates(file: string, columns: readonly GridColumn[]): Candidate[] {
  const groups = groupedBy(columns, ({ sex, period }) => `${sex} ${period}`);
  return [...groups.values()].flatMap(runsIn).flatMap((table) => livesOf(file, table));
}
