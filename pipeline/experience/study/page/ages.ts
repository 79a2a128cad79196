// Age by sex: actual over expected in bands, and the counts at each single age.
import { type HtmlContent, table } from "../../../pages/html.js";
import { groupedBy } from "../../../util/lists.js";
import { bandOf, bandText } from "../../analysis/compare.js";
import { ratioOf, total } from "../../analysis/ratios.js";
import type { OutcomeGroup } from "../../analysis/types.js";
import type { StudyEvent } from "../../cells.js";
import type { AtAge } from "../rates-by-age.js";
import { intervalTable } from "./intervals.js";
import { decimal, events } from "./words.js";

const bandLabel = (row: AtAge): string => `${row.sex}, ${bandText(bandOf(row))}`;

export function ratiosByAgeAndSex(ages: readonly AtAge[], event: StudyEvent): HtmlContent {
  const groups = [...groupedBy(ages, bandLabel)].map(([label, band]): OutcomeGroup => {
    const sum = (key: "exposure" | "deaths" | "expected"): number => total(band, (each) => each[key]);
    const [exposure, actual, expected] = [sum("exposure"), sum("deaths"), sum("expected")];
    return { label, ...ratioOf({ weight: "count", exposure, actual, expected, variance: expected }) };
  });
  return groups.length > 0 && intervalTable("age by sex", groups, event);
}

function countCells(own?: AtAge): string[] {
  if (!own) return ["", "", ""];
  const { exposure, deaths } = own;
  return [decimal(exposure), events(deaths), exposure > 0 ? (0 - Math.expm1(-deaths / exposure)).toFixed(6) : "–"];
}

export function countsByAgeAndSex(ages: readonly AtAge[], event: StudyEvent): HtmlContent {
  const sexes = [...new Set(ages.map(({ sex }) => sex))];
  const figures = ["Years", event === "death" ? "Deaths" : "Events", "Raw rate"];
  const rising = ages.toSorted((a, b) => a.age - b.age);
  return table(
    ["Age", ...sexes.flatMap((sex) => figures.map((figure) => `${figure}, ${sex}#`))],
    [...groupedBy(rising, ({ age }) => String(age))].map(([age, ofAge]) => [
      age,
      ...sexes.flatMap((sex) => countCells(ofAge.find((each) => each.sex === sex))),
    ]),
  );
}
