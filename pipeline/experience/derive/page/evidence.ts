// What an auditor asks for: the margin, the joins, the studies, and the figures at each age.
import { box, type HtmlContent, html, quiet, table } from "../../../pages/html.js";
import { at, groupedBy } from "../../../util/lists.js";
import { count, several } from "../../../util/text.js";
import { total } from "../../analysis/ratios.js";
import type { StudyCell } from "../../cells.js";
import { decimal, events } from "../../study/page/words.js";
import { type GraduatedAge, RATES_BY_AGE } from "../by-age.js";
import type { FullDerivation } from "../derivation.js";
import { type AgeJoin, LARGEST_STEP } from "../joins.js";
import type { DataStudy } from "../studies.js";
import { heading } from "./fits.js";
import { fitName, marginRows, signed } from "./words.js";

export function marginBlock(result: FullDerivation): HtmlContent {
  const { keys, sentence, sexes, years = 1 } = result.margin;
  const { heads, rows } = marginRows(result);
  const headline = keys.length > 0 ? "With a margin" : result.fits.length > 0 ? "No margin" : "No margin of its own";
  const side =
    result.table.kind === "disability"
      ? "The incidence needs the margin upwards."
      : "Annuities need the margin downwards, and death covers upwards.";
  return [
    box(keys.length > 0 ? "quiet" : "fair", html`<b>${headline}</b>`, sentence),
    rows.length > 0 && [
      table(heads, rows),
      quiet(
        `The table's margin is the change that its descriptor makes to the expected events. ${side} `,
        `With the needed margin s = 1.645 · √Var T / E T, the events T of one year stay on the safe side with a probability of 95\u00a0%. `,
        `The portfolio is the cells' exposure at the table's ages, divided by ${several(years, "year")}. `,
        "That margin covers chance alone, and no error in the estimate or the trend.",
        sexes.some(({ needed, neededByAmount = 0 }) => Math.max(needed, neededByAmount) >= 1) &&
          " A margin of 100\u00a0% or more cannot be set: the portfolio is too small to carry its own risk.",
      ),
    ],
  ];
}

const JOINS: Record<AgeJoin["kind"], string> = {
  young: "young to graduated",
  payment: "deferral to payment",
  old: "graduated to old",
};

export function joinBlock({ joins, fits, table: own }: FullDerivation): HtmlContent {
  if (fits.every(({ method }) => method === "relative"))
    return quiet("The base is one scaled table, and has no joins.");
  return [
    joins.length > 0 &&
      table(
        ["Base", "Join", "Ages", "Rate before#", "Rate after#", "Step#", "Verdict"],
        joins.map((join) => [
          fitName(join),
          JOINS[join.kind],
          `${join.age - 1} to ${join.age}`,
          join.before.toFixed(6),
          join.after.toFixed(6),
          signed(join.step),
          join.isStep ? html`<b class="bad">a step</b>` : "smooth",
        ]),
      ),
    quiet(
      !joins.some(({ kind }) => kind === "young") && `No young ages are joined: the table starts at ${own.firstAge}. `,
      `The step is the part of the change that the growth on neither side explains. It gets a warning above ${100 * LARGEST_STEP}\u00a0%, or where only the join falls.`,
    ),
  ];
}

function studyText(study: DataStudy): HtmlContent {
  if (!study.found) return study.reason;
  const { event, inputs, rows, warnings } = study;
  return [
    inputs.map(
      ({ name, sha256 }) =>
        html`<div>${name}, SHA-256 <code style="font-weight: 400; overflow-wrap: anywhere">${sha256}</code></div>`,
    ),
    `A study of ${event}. `,
    rows ? `Of ${several(rows.read, "row")}, it skipped ${count(rows.skipped)}. ` : "It read cells, and no records. ",
    warnings.length > 0 ? `It gave ${several(warnings.length, "warning")}; see “Warnings”.` : "It gave no warning.",
  ];
}

export const studyTable = ({ studies }: FullDerivation): HtmlContent =>
  table(
    ["File", "The study behind it"],
    studies.map((study) => [study.file, studyText(study)]),
    [32, 68],
  );

function ageTable(ages: readonly GraduatedAge[]): HtmlContent {
  const rate = (q?: number | null): string => q?.toFixed(6) ?? "–";
  const sums = (rows: readonly GraduatedAge[]): string[] => [
    decimal(total(rows, ({ exposure }) => exposure)),
    events(total(rows, ({ deaths }) => deaths)),
    decimal(total(rows, ({ expected }) => expected)),
  ];
  const { of } = at(ages, 0);
  const name = of === "incidence" || of === "reactivation" ? "Events" : "Deaths";
  return table(
    ["Age", "Exposure#", `${name}#`, "Expected#", "Raw#", "Graduated#", "Written#"],
    [
      ...ages.map((row) => [row.age, ...sums([row]), ...[row.raw?.value, row.graduated, row.written].map(rate)]),
      [html`<b>Sum</b>`, ...sums(ages), "", "", ""],
    ],
  );
}

/** `cells` has those of the base, or those of the incidence, the mortality and the reactivation. */
export function ageTables({ byAge, choices }: FullDerivation, cells: readonly (readonly StudyCell[])[]): HtmlContent {
  const title = (row: GraduatedAge): string => fitName(row) + (row.duration ? `, year ${row.duration}` : "");
  const byAmount = choices.filter(({ key, value }) => key.endsWith(".weight") && value === "amount");
  const parts = cells.length > 1 ? [" of the incidence", " of the mortality", " of the reactivation"] : [""];
  const totals = cells.map(
    (all, n) =>
      ` All cells${parts[n]} hold ${decimal(total(all, ({ exposure }) => exposure))} years and ${events(total(all, ({ deaths }) => deaths))} events.`,
  );
  return [
    quiet(
      `${RATES_BY_AGE} has these figures too. Each table has only the ages and durations of its graduation.`,
      totals,
      byAmount.map(({ key }) => ` Under "${key}", the tables weight exposure and events by amounts.`),
      " A raw rate is events/(exposure + events/2), after any projection to the base year and, for the select base, the selection factors.",
      " The written rate is that of the source file, before any margin.",
    ),
    [...groupedBy(byAge, title)].map(([name, ages]) => [heading(name), ageTable(ages)]),
  ];
}
