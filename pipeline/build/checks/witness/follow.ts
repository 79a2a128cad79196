// Each carried column of a user's source is followed back to its cells in the original.
import { WITNESSES, type Witness } from "../../../model/witness.js";
import { InputError, Refusal } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import type { InputFiles } from "../second-opinion/contract.js";
import { readCarried } from "../second-opinion/inputs.js";
import { type CheckTally, judge } from "../tally.js";
import { type Claim, demand, spotIn } from "./claim.js";
import { holdGrid } from "./grid.js";
import type { UsersSource } from "./sources.js";
import { holdStudySums } from "./sums.js";
import { decoded, linesOfText } from "./text.js";
import { gistOf, PLACES_OF_UNIT } from "./words.js";

const KEY_COLUMNS: string[] = ["age", "birth_year", "first_year", "last_year"];

function claimOf(witness: Witness, source: UsersSource, carried: Map<string, string[]>): Claim {
  const asked = source.originals[witness.original];
  demand(asked?.sha256 === witness.sha256 && asked.name === witness.name, "the witness names another file");
  const [sex = "", suffix = ""] = witness.column.split("_");
  const keyColumns = KEY_COLUMNS.flatMap((name) => (carried.has(name) ? [carried.get(name) ?? []] : []));
  const cells = (carried.get(witness.column) ?? []).flatMap((text, row) =>
    text ? { carried: text, keys: keyColumns.map((keys) => keys[row] ?? "") } : [],
  );
  const count = witness.runs.reduce((sum, run) => sum + run.count, 0);
  demand(count === cells.length, `${cells.length} figures are carried, but the witness has ${count} cells`);
  const spots = witness.runs.flatMap(({ count: length, figures, keys = figures, until }) =>
    Array.from({ length }, (_, n) => ({
      spot: spotIn(figures, n, length),
      keySpot: spotIn(keys, n, length),
      untilSpot: until ? spotIn(until, n, length) : undefined,
    })),
  );
  const figures = spots.map((spot, n) => ({ keys: [], carried: "", ...cells[n], ...spot }));
  const isByAge = carried.has("age");
  const gap = figures.find(({ keys }, n) => Number(keys[0]) !== Number(figures[0]?.keys[0]) + n);
  demand(!isByAge || !gap, `a row before age ${gap?.keys[0]} was skipped`);
  demand(new Set(spots.map(({ spot }) => spot.join())).size === count, "one cell is carried twice");

  const { disability, baseByYear } = source.descriptor as {
    disability?: { years: string[] };
    baseByYear?: { lastAge?: number };
  };
  const yearOfDisability = /^year/.test(suffix) ? disability?.years[Number(suffix.slice(4)) - 1] : undefined;
  const year = /^\d{4}$/.test(suffix) ? Number(suffix) : undefined;
  const names = [yearOfDisability ?? asked.column, asked[sex]].filter((name) => name !== undefined).map(String);
  const group = yearOfDisability === undefined ? undefined : (asked.column as string | undefined);
  return { witness, figures, isByAge, sex, year, asked, names, group, lastAge: year && baseByYear?.lastAge };
}

function holdAsked({ witness, asked, sex }: Claim, source: UsersSource): void {
  const differs = (key: string, taken: unknown): string =>
    `the descriptor asks for the ${key} "${asked[key]}", but "${taken}" was read`;
  const { sheet = "", unit, quantity } = witness;
  demand(asked.sheet === undefined || gistOf(String(asked.sheet)) === gistOf(sheet), differs("sheet", sheet));
  demand(unit in PLACES_OF_UNIT && (asked.unit ?? unit) === unit, differs("unit", unit));
  demand((asked.quantity ?? quantity ?? "q") === (quantity ?? "q"), differs("quantity", quantity ?? "q"));
  const converted = source.quantity?.[sex];
  demand(converted === quantity, `the figures were read as ${quantity ?? "q"}, but are carried as ${converted ?? "q"}`);
  demand((asked.male ?? asked.female) !== undefined || (asked.sex ?? sex) === sex, differs("sex", sex));
}

type Holder = (claim: Claim) => void;

async function open(bytes: Buffer, { witness: { sheet, delimiter }, asked }: Claim): Promise<Holder> {
  if (sheet === undefined && delimiter === undefined) {
    const { holdXtbml, valuesOfXml } = await import("./xtbml.js");
    const values = valuesOfXml(await decoded(bytes, asked.encoding));
    return (claim) => holdXtbml(values, claim);
  }
  const lines =
    sheet === undefined
      ? await linesOfText(await decoded(bytes, asked.encoding), String(delimiter))
      : (await import("./workbook.js")).linesOfSheet(bytes, sheet);
  const page = { lines, isLoose: delimiter === " ", headLines: new Map() };
  return (claim) => holdGrid(page, claim);
}

const isText = (value: unknown): boolean => typeof value === "string";

const isWhole = ({
  column,
  heads,
  runs,
  rows,
  sheet = "",
  delimiter = "",
  period = "",
  unitHead = "",
}: Witness): boolean =>
  [column, sheet, delimiter, period, unitHead].every(isText) &&
  heads.every(isText) &&
  runs.every(({ count, figures, keys = "", until = "" }) => count > 0 && [figures, keys, until].every(isText)) &&
  rows.every(({ key, figure }) => isText(key) && isText(figure));

function witnessesIn(files: InputFiles): Witness[] {
  const text = files.bytes(WITNESSES).toString("utf8");
  try {
    const witnesses: Witness[] = JSON.parse(text);
    if (witnesses.every(isWhole)) return witnesses;
  } catch {
    // JSON of another shape is as damaged as text that is no JSON.
  }
  throw new InputError(WITNESSES, "the file is damaged. Restore it, or build the release again.");
}

/** Adds one entry to the tally for each source. `originals` has the bytes of the user's files, by SHA-256. */
export async function followWitnesses(
  tally: CheckTally,
  sources: readonly UsersSource[],
  files: InputFiles,
  originals: ReadonlyMap<string, Buffer>,
): Promise<void> {
  const witnesses = sources.some(({ studyYears }) => studyYears === undefined) ? witnessesIn(files) : [];
  const opened = new Map<string, Promise<Holder>>();
  for (const source of sources) {
    let place = source.file;
    try {
      const carried = readCarried(files, source.file);
      if (source.studyYears !== undefined) {
        const bytes = originals.get(source.originals[0]?.sha256 ?? "");
        demand(bytes, "the sums name no file of cells");
        await holdStudySums(source, carried, bytes);
        judge(tally, source.file, undefined);
        continue;
      }
      for (const column of [...carried.keys()].filter((name) => !KEY_COLUMNS.includes(name))) {
        place = `${source.file}, ${column}`;
        const witness = witnesses.find((each) => each.file === source.file && each.column === column);
        demand(witness, "this column has no witness");
        const { name, sha256, sheet, delimiter } = witness;
        place += `, from ${name}${sheet === undefined ? "" : `, sheet "${sheet}"`}`;
        const claim = claimOf(witness, source, carried);
        holdAsked(claim, source);
        // A source may join a user's file with a shipped one, which its checksum already pins.
        const bytes = originals.get(sha256);
        if (!bytes) continue;
        const key = [sha256, sheet, delimiter, claim.asked.encoding].join("\n");
        const hold = await cached(opened, key, () => open(bytes, claim)).catch((error) => {
          throw new Refusal(`the file cannot be read as the witness says: ${error.message}`);
        });
        hold(claim);
      }
      judge(tally, source.file, undefined);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      judge(tally, source.file, error.message, place);
    }
  }
}
