// From policy records to cells, in one pass over the file.

import { isoDateOf } from "../../../pricing/dates.js";
import { findings, type RowFinding } from "../../../readers/persons/findings.js";
import { columnOption } from "../../../readers/persons/header.js";
import type { RowStream } from "../../../readers/persons/stream.js";
import { checkChoice, InputError } from "../../../util/errors.js";
import { at, cached } from "../../../util/lists.js";
import { optionName } from "../../../util/option-names.js";
import { count, several } from "../../../util/text.js";
import { total } from "../../analysis/ratios.js";
import type { Experience, StudyEvent } from "../../cells.js";
import { SIZES } from "./amounts.js";
import { columnSummaryOf, type RecordColumns } from "./columns.js";
import { groupsOf } from "./groups.js";
import { FAULTS, NAMED_CODES } from "./policy.js";
import { recordSum } from "./reconcile.js";
import { openRecords, type RecordSource } from "./source.js";
import { spellOf, touches } from "./spell.js";
import { suspects } from "./suspects.js";
import { type TalliedCells, tally } from "./tally.js";
import type { CountedRecords, LineRange, RecordOptions, RecordSummary, Years } from "./types.js";
import { checkYears, partialYearsOf, wholeYears, yearsOfEvents } from "./years.js";

const EVENTS: StudyEvent[] = ["death", "disability", "reactivation"];
/** An empty span stands in where no event shows the years, so that the rows and the causes are still checked. */
const NO_YEARS: Years = { from: 0, to: -1 };

async function yearsIn({ each, layout }: RecordSource): Promise<Years | undefined> {
  const events = new Map<number, number>();
  await each((policy) => {
    const spell = typeof policy === "string" ? undefined : spellOf(policy, layout.lives);
    if (spell?.endsInEvent && spell.last) events.set(spell.last.year, (events.get(spell.last.year) ?? 0) + 1);
  });
  return yearsOfEvents(events);
}

const totalsBySex = ({ cells, daysOf }: TalliedCells): RecordSummary["bySex"] =>
  (["male", "female"] as const).flatMap((sex) => {
    const own = cells.filter((cell) => cell.sex === sex);
    const days = total(own, daysOf);
    const [exposure, events] = [total(own, (cell) => cell.exposure), total(own, (cell) => cell.deaths)];
    return days > 0 ? { sex, days, exposure, events } : [];
  });

function notesOn({ lives, at: columns, scales }: RecordColumns, counted: TalliedCells): string[] {
  const notes: string[] = [];
  for (const [scale, words] of [
    ["years", "decimal years"],
    ["ages", "exact ages"],
  ]) {
    const fields = Object.entries(scales).flatMap(([field, own]) => (own === scale && field !== "event" ? field : []));
    if (fields.length > 0) notes.push(`Read as ${words}: ${fields.join(", ")}.`);
  }
  if (columns.exit === undefined)
    notes.push("There is no column of exits. A life without a date that ends it is observed to the study's end.");
  if (lives === "active") notes.push("Actives are exposed up to and including the day on which they become disabled.");
  if (lives === "disabled") notes.push("Only the disabled are exposed, from the day on which they become so.");
  const lone = columns.amount === undefined ? 0 : counted.loneRows();
  if (lone > 0)
    notes.push(
      `One record stands alone in ${several(lone, "cell")}, where its amount can be worked out. Keep cells.csv confidential.`,
    );
  return notes;
}

const partialNote = ([year, share]: [number, number]): string =>
  `Only ${(100 * share).toFixed(1)} % of ${year} is observed, so the seasons may colour that year's figures.`;

/** What may mend a fault, other than correcting the row. */
function hintFor(fault: string): string {
  if (fault.startsWith("an unknown code")) return " (add it to the mapping)";
  if (fault.endsWith("sex")) return ` (name codes with ${optionName("sexCodes")})`;
  if (fault.endsWith("amount")) return ` (${columnOption("amount", "")} leaves amounts out)`;
  if (fault.startsWith("an unreadable flag")) return ` (write yes or no, or read codes with ${columnOption("cause")})`;
  return fault.startsWith("an unreadable") ? " (write 1960-12-31 or 31.12.1960)" : "";
}

/** Refuses a file with impossible rows, and says how many there are of each kind and where the first ones stand. */
function refusalOf({ file, sheet }: RowStream, faults: readonly RowFinding[], read: number): InputError {
  const bad = total(faults, ({ rows }) => rows);
  const kinds = faults.map(({ kind, rows, lines }) => {
    const word = `${sheet === undefined ? "line" : "row"}${rows > 1 ? "s" : ""}`;
    return `  ${count(rows)} with ${kind}: ${word} ${lines.join(", ")}${rows > lines.length ? ", …" : ""}${hintFor(kind)}`;
  });
  const remedy =
    bad < read ? `Correct them, or go on without them with ${optionName("skipBadRows")}.` : "Correct them.";
  const problem = `${count(bad)} of ${several(read, "record")} ${bad > 1 ? "are" : "is"} impossible. ${remedy}`;
  return new InputError(sheet === undefined ? file : `${file}, sheet "${sheet}"`, [problem, ...kinds].join("\n"));
}

function addLine(ranges: LineRange[], line: number): void {
  const last = ranges.at(-1);
  if (last?.[1] === line - 1) last[1] = line;
  else ranges.push([line, line]);
}

export async function countRecords(file: string, options: RecordOptions = {}): Promise<CountedRecords> {
  checkChoice(optionName("event"), options.event, EVENTS);
  const event = options.event ?? "death";
  const source = await openRecords(file, event, options);
  const { layout, causes, stream } = source;
  const { lives } = layout;
  const years = options.days ?? options.years ?? (await yearsIn(source)) ?? NO_YEARS;
  if (years !== NO_YEARS) checkYears(years);
  const days = options.days ?? wholeYears(years);

  const sums = tally(days, { amounts: layout.at.amount !== undefined, groups: layout.by.length > 0 });
  const plain = recordSum(days, lives);
  const log = findings(FAULTS.length + NAMED_CODES);
  const skippedLines = new Map<string, LineRange[]>();
  const groups = groupsOf(layout);
  const watch = suspects(days, event, lives);
  let [used, outside] = [0, 0];
  const read = await source.each((policy, { line, cells }) => {
    if (typeof policy === "string") {
      addLine(
        cached(skippedLines, policy, () => []),
        line,
      );
      return log.add(policy, line);
    }
    if (policy.isMarked) policy.cause.marked++;
    if (policy.exit) policy.cause.exits++;
    else policy.cause.inForce++;
    watch.see(policy, layout.at.id === undefined ? "" : at(cells, layout.at.id).trim());
    plain.add(policy);
    const spell = spellOf(policy, lives);
    if (spell && touches(spell, days)) {
      used++;
      watch.seeExposed(policy, spell);
      sums.add(policy, spell, groups.of(cells));
    } else outside++;
  }, options.progress);

  const faults = FAULTS.flatMap((fault) =>
    log.list().filter(({ kind }) => kind === fault || kind.startsWith(`${fault} "`)),
  );
  const skipped = read - used - outside;
  if (read === 0) throw new InputError(file, "there are no records below the header. Check the export.");
  if (skipped > 0 && (!options.skipBadRows || skipped === read)) throw refusalOf(stream, faults, read);
  const hasCauses = layout.at.cause !== undefined;
  const exits = causes.settle(hasCauses && (lives !== "active" || layout.at.disabled_at === undefined));
  if (years === NO_YEARS)
    throw new InputError(file, `no ${event} shows which years are meant. Give ${optionName("years")}.`);
  const span = options.days ? `${isoDateOf(days.start)} to ${isoDateOf(days.end)}` : `${years.from}-${years.to}`;
  const asked = options.days ? `${optionName("start")} and ${optionName("end")}` : optionName("years");
  const life = lives === "all" ? "life" : `${lives} life`;
  if (used === 0) throw new InputError(file, `no ${life} is observed in ${span}. Check ${asked}.`);
  groups.settle(used);

  const counted = sums.counted();
  const { cells, partsOf } = counted;
  const partialYears = partialYearsOf(days);
  // This warning is stored with the study, so the command and the library word it alike.
  const guessed = `The years ${span} run from the first ${event} to the last. Give --years to keep to those that the file covers in full.`;
  const experience: Experience = {
    cells,
    by: layout.by.map((column) => at(layout.header, column)),
    ...(partsOf && { partsOf }),
    ...(partialYears.size > 0 && { partialYears }),
    ...(layout.at.amount !== undefined && { sizes: [...SIZES] }),
    notes: [...stream.notes(), ...notesOn(layout, counted), ...[...partialYears].map(partialNote)],
    warnings: [
      ...(options.days || options.years ? [] : [guessed]),
      ...layout.warnings,
      ...exits.warnings,
      ...watch.warnings(cells),
    ],
  };
  const records: RecordSummary = {
    event,
    years: { from: years.from, to: years.to },
    lives,
    read,
    used,
    outside,
    skipped,
    faults: faults.map(({ kind, rows }) => ({ fault: kind, count: rows, lines: skippedLines.get(kind) ?? [] })),
    causes: hasCauses || lives === "active" ? exits.causes : [],
    columns: columnSummaryOf(layout),
    bySex: totalsBySex(counted),
    reconciled: plain.reconcile(experience, file),
  };
  return { experience, records, firstLines: faults.map(({ kind, lines }) => ({ fault: kind, lines })) };
}
