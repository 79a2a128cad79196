// The second opinion takes a table's rates first, and then the commutation numbers on them.
import type { TableInfo } from "../../../model/manifest.js";
import { InputError, NotAvailable } from "../../../util/errors.js";
import { skip } from "../tally.js";
import { commutationForm, commute, type RatesOf } from "./commutation/sheets.js";
import { fromColumn, fromText, type Wide } from "./commutation/wide.js";
import type { Sheet, SheetKey } from "./contract.js";
import { attempt, holds, tallyOf } from "./findings.js";
import type { RatesOpinion } from "./rates/contract.js";
import { followFormats, type Review } from "./series.js";
import { columnOf, countValues, firstDifference, freshRoom, type Room, reusedRoom } from "./sheets/cells.js";
import { parseSheet } from "./sheets/csv.js";
import { commutationKeys, formFor, type Outline, pathOf, rateKeys } from "./sheets/forms.js";
import { faultOfCohort, faultOfProbabilities, holdsProbabilities } from "./sheets/rules.js";

export interface Subject {
  table: Outline;
  /** Without `opinion` or `activeMortality`, those rates are taken as delivered, and `reason` says why. */
  opinion?: RatesOpinion;
  activeMortality?: RatesOpinion["activeMortality"];
  reason: string;
}

interface Counts {
  delivered: number;
  recomputed: number;
}

const [formRoom, readRoom] = [reusedRoom(), reusedRoom()];

function read({ files, manifest, findings }: Review, form: Sheet, room: Room): Sheet | undefined {
  let sheet: Sheet | undefined;
  holds(findings, "files/ages", form.path, () => {
    sheet = parseSheet(files.bytes(form.path), form, manifest.config.csvDialect, room);
  });
  return sheet;
}

const ratesAmong =
  (table: Outline, sheets: ReadonlyMap<string, Sheet>): RatesOf =>
  (key) => {
    const sheet = sheets.get(pathOf(table, key));
    if (!sheet) throw new NotAvailable("the rates that they rest on are damaged");
    return sheet;
  };

/** The result is the sheet that is due, or else the delivered one. A sheet fit for commutation goes into `sound`. */
function reviewRates(
  review: Review,
  subject: Subject,
  key: SheetKey,
  sound: Map<string, Sheet>,
  counts: Counts,
): Sheet | undefined {
  const { findings } = review;
  const { table, opinion } = subject;
  const path = pathOf(table, key);
  const due = opinion && attempt(findings, "files/recomputed", path, () => opinion.sheet(key));
  const delivered = read(review, due ?? formFor(table, key, formRoom), due ? readRoom : freshRoom);
  if (due) sound.set(path, due);
  if (!opinion) skip(tallyOf(findings, "files/recomputed"), subject.reason);
  if (!delivered) return due;

  const values = countValues(delivered);
  counts.delivered += values;
  const isSound =
    !holdsProbabilities(key.kind) || holds(findings, "files/rates", path, () => faultOfProbabilities(delivered));
  if (due) {
    holds(findings, "files/recomputed", path, () => firstDifference(delivered, due));
    counts.recomputed += values;
    return due;
  }
  if (isSound) sound.set(path, delivered);
  if (key.cohort !== undefined && table.trend) {
    const before = sound.get(pathOf(table, { ...key, cohort: key.cohort - 1 }));
    const trend = (): Sheet => ratesAmong(table, sound)({ table: table.id, kind: "trend" });
    holds(findings, "files/trend", path, () => faultOfCohort(table, trend(), delivered, before));
  }
  return delivered;
}

function mortalityFor(form: Sheet, { table, activeMortality }: Subject, delivered?: Sheet): Wide[] {
  if (!activeMortality) {
    if (!delivered) throw new NotAvailable("the rates that they rest on are damaged");
    return fromColumn(columnOf(delivered, "q"));
  }
  const { firstAge, rates } = activeMortality(form.key.sex ?? "unisex");
  const q = rates.slice(Math.max(0, table.firstAge - firstAge)).slice(0, form.rows);
  if (firstAge > table.firstAge || q.length < form.rows)
    throw new InputError("", "the mortality of the actives lacks some of its ages");
  return q.map(fromText);
}

function reviewCommutation(
  review: Review,
  subject: Subject,
  key: SheetKey,
  ratesOf: RatesOf,
  counts: Counts,
): Sheet | undefined {
  const { findings } = review;
  const { table } = subject;
  const path = pathOf(table, key);
  const form = attempt(findings, "files/identities", path, () => commutationForm(table, key, ratesOf, formRoom));
  if (!form) return undefined;
  const delivered = read(review, form, readRoom);
  const due = attempt(findings, "files/identities", path, () =>
    commute(table, form, ratesOf, () => mortalityFor(form, subject, delivered)),
  );
  if (!delivered) return due;
  const values = countValues(delivered);
  counts.delivered += values;
  if (!due) return delivered;
  holds(findings, "files/identities", path, () => firstDifference(delivered, due));
  const hasOwnMortality = key.kind === "actives" && !subject.activeMortality;
  if (hasOwnMortality) skip(tallyOf(findings, "files/recomputed"), subject.reason);
  counts.recomputed += values - (hasOwnMortality ? form.rows : 0);
  return due;
}

/** `tick` is called for each CSV file. */
export function reviewTable(review: Review, subject: Subject, tick: () => void): Counts {
  const { table, opinion } = subject;
  const counts = { delivered: 0, recomputed: 0 };
  const sound = new Map<string, Sheet>();
  const ratesOf = ratesAmong(table, sound);
  followFormats(
    review,
    [...(opinion?.keys ?? rateKeys(table)), ...commutationKeys(table)],
    (key): Sheet | undefined => {
      tick();
      return key.interest === undefined
        ? reviewRates(review, subject, key, sound, counts)
        : reviewCommutation(review, subject, key, ratesOf, counts);
    },
  );
  return counts;
}

/** The other formats are compared with a table's CSV files as they are. Nothing is recomputed. */
export function decodeTable(review: Review, table: TableInfo): void {
  const grundtafel = new Map<string, Sheet>();
  followFormats(review, [...rateKeys(table), ...commutationKeys(table)], (key) => {
    const form = attempt(review.findings, "files/ages", pathOf(table, key), () =>
      commutationForm(table, key, ratesAmong(table, grundtafel), formRoom),
    );
    const sheet = form && read(review, form, freshRoom);
    if (sheet && key.kind === "grundtafel") grundtafel.set(sheet.path, sheet);
    return sheet;
  });
}
