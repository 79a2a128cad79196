// The sums that a release carries of a study's cells are added up again from the original.
import { Decimal } from "decimal.js";
import { demand } from "./claim.js";
import type { UsersSource } from "./sources.js";
import { decoded } from "./text.js";

const Wide: typeof Decimal = Decimal.clone({ precision: 80 });

type StudyRow = Record<string, string | undefined>;

async function rowsOfStudy(bytes: Buffer): Promise<StudyRow[]> {
  const { parseString } = await import("fast-csv");
  const lines: string[][] = [];
  for await (const cells of parseString(await decoded(bytes, undefined), { ignoreEmpty: true, trim: true }))
    lines.push(cells);
  const [heads = [], ...rest] = lines;
  return rest.map((cells) => Object.fromEntries(heads.map((head, c) => [head.toLowerCase(), cells[c]])));
}

export async function holdStudySums(source: UsersSource, carried: Map<string, string[]>, bytes: Buffer): Promise<void> {
  const { weight, years }: { weight?: string; years?: number } = Object(Object(source.descriptor).margin);
  const rows = await rowsOfStudy(bytes);
  const dueYears = years ?? new Set(rows.map(({ year }) => year)).size;
  demand(source.studyYears === dueYears, `the cells cover ${dueYears} years, but ${source.studyYears} are carried`);
  const ages = (carried.get("age") ?? []).map(Number);
  for (const [column, figures] of [...carried].filter(([name]) => name !== "age")) {
    const [, sex, squared = ""] = /^(male|female|unisex)(_squared)?$/.exec(column) ?? [];
    demand(sex, `the column ${column} is no sum of the cells`);
    const head = (weight === "amount" ? "exposure_amount" : "exposure") + squared;
    const due = new Map<number, Decimal>();
    for (const row of rows.filter((each) => sex === "unisex" || each.sex === sex)) {
      const [age, figure = ""] = [Number(row.age), row[head]];
      demand(/^\d+(\.\d+)?$/.test(figure), `a cell at age ${age} has no figure under ${head}`);
      due.set(age, new Wide(figure).plus(due.get(age) ?? 0));
    }
    for (const age of new Set([...ages, ...due.keys()])) {
      const [sum, figure] = [due.get(age) ?? new Wide(0), figures[ages.indexOf(age)] || "0"];
      demand(sum.eq(figure), `${head} of ${sex} at age ${age} adds up to ${sum.toFixed()}, but ${figure} is carried`);
    }
  }
}
