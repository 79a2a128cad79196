// Deaths in one file and exposures in another, as the Human Mortality Database gives them.

import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { type CellEntry, cellIdentityOf, entryText } from "./entries.js";
import { figureTotal } from "./gather.js";
import { hasFigure } from "./header.js";
import type { CellFile } from "./open.js";

type Kind = "deaths" | "exposure";

/** What the file says that it holds. */
function kindOf({ file, title = "", layout, place, headerLine }: CellFile): Kind | undefined {
  const subject = title.replace(/total population|civilian population/i, "");
  if (/\(cohort|\brates?\b|population|life tables?|births/i.test(subject))
    throw new InputError(file, `this is ${quote(title)}. Give the period files Deaths_1x1 and Exposures_1x1.`);
  const [kind, other] = (["deaths", "exposure"] as const).filter((each) => hasFigure(layout, each));
  if (other)
    throw new InputError(file, `this file has both deaths and exposure. Leave out ${optionName("exposures")}.`);
  if (!kind && !hasFigure(layout, "value"))
    throw new InputError(place(headerLine), "no column has deaths or exposure. Name it so, or by its sex.");
  return kind ?? (/\bdeaths\b/i.test(title) ? "deaths" : /\bexposures?\b/i.test(title) ? "exposure" : undefined);
}

const countryOf = ({ title }: CellFile): string | undefined => /^(.+?), *(?:deaths|exposure)/i.exec(title ?? "")?.[1];

/** The file of deaths, then that of exposures. */
export function deathsFirst(first: CellFile, second: CellFile, notes: string[]): [CellFile, CellFile] {
  const [a, b] = [kindOf(first), kindOf(second)];
  if (a && a === b)
    throw new InputError(
      second.file,
      `both files hold ${a}. Give one of deaths, and one of exposures with ${optionName("exposures")}.`,
    );
  const [here, there] = [countryOf(first), countryOf(second)];
  if (here && there && here !== there)
    throw new InputError(
      second.file,
      `this is ${quote(there)}, and ${first.file} is ${quote(here)}. Give two files of one population.`,
    );
  if (a !== "exposure" && b !== "deaths") return [first, second];
  notes.push("The first file holds the exposures and the second the deaths, as their heads say.");
  return [second, first];
}

export function joinedPair(
  [deathsFile, exposuresFile]: [CellFile, CellFile],
  deaths: CellEntry[],
  exposures: CellEntry[],
): CellEntry[] {
  const alone = (entry: CellEntry, here: CellFile, there: CellFile): InputError =>
    new InputError(
      here.place(entry.line),
      `this cell (${entryText(entry)}) is not in ${there.file}. Give two whole files with the same columns, or cut both with ${optionName("years")}.`,
    );
  const waiting = new Map(exposures.map((entry) => [cellIdentityOf(entry), entry]));
  const entries = deaths.map((entry): CellEntry => {
    const other = waiting.get(cellIdentityOf(entry));
    if (!other || other.isOpen !== entry.isOpen) throw alone(entry, deathsFile, exposuresFile);
    waiting.delete(cellIdentityOf(entry));
    const exposure = other.figures.exposure ?? other.figures.value;
    return { ...entry, figures: { deaths: entry.figures.deaths ?? entry.figures.value, exposure } };
  });
  for (const entry of waiting.values()) throw alone(entry, exposuresFile, deathsFile);
  const allDeaths = figureTotal(entries, "deaths");
  if (allDeaths > 0 && allDeaths >= figureTotal(entries, "exposure"))
    throw new InputError(
      deathsFile.file,
      `there are no fewer deaths than years lived, so the files look swapped. Give the deaths first, and the other with ${optionName("exposures")}.`,
    );
  return entries;
}
