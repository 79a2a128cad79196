// Looks at the cells of a column that is not read, and asks whether one could change its row's values.

import type { FieldValue } from "../pricing/cells.js";
import { type ContractField, type ContractFields, specOf } from "../pricing/fields.js";
import { type Row, tidy } from "../readers/formats/delimited.js";
import { ColumnQuestion } from "../readers/persons/column-question.js";
import { findings, type RowFinding } from "../readers/persons/findings.js";
import { bareName, snakeCase } from "../readers/persons/header.js";
import { unitInHead } from "../readers/persons/mapping.js";
import { InputError, quote } from "../util/errors.js";
import { at, cached } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import { type Clue, cluesUnder, isShareHead, isUsualShare, shareInPercent } from "./clues.js";
import { CONTRACT_FIELDS } from "./columns.js";
import { saysPercent } from "./implied.js";
import { isKeyHead } from "./lookalikes.js";
import { fieldMeaningOf } from "./meanings.js";
import type { Plan } from "./plan.js";

type WatchedFile = Pick<Plan, "names" | "unread" | "columns" | "defaults" | "inMoney" | "varies"> & {
  /** True where a row can have a second life whose share is not given. */
  mayHaveSecond: boolean;
};

/** A row as it is valued without the unread columns. `changes` tells whether a further term changes its values. */
export interface Trial {
  fields: ContractFields;
  hasSecond: boolean;
  hasPremiums: boolean;
  changes(term: ContractFields): boolean;
}

/** A cell that could change a value, if it were read as this field. */
interface Suspicion {
  field?: ContractField;
  isSure: boolean;
}

/** A cell that suggests a term, and the field that it may give. */
interface Evidence {
  field?: ContractField;
  line: number;
  cell: string;
}

export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function agrees(fields: ContractFields, field: ContractField, value: FieldValue): boolean {
  const { read = String } = specOf(field);
  return value !== undefined && unlessRefused(() => read(value, field) === read(fields[field], field)) === true;
}

const PREMIUM_FIELDS: (ContractField | undefined)[] = ["paidUp", "premiumsPerYear", "alpha", "beta", "refund"];

function suspicionOf(file: WatchedFile, clue: Clue, row: Trial, isOfPremiums: boolean): Suspicion | undefined {
  const isMoot = (field?: ContractField): boolean =>
    (isOfPremiums || PREMIUM_FIELDS.includes(field)) && !row.hasPremiums;
  let { isSure } = clue;
  if (clue.fields.length === 0) return isMoot() ? undefined : { isSure };
  for (const field of clue.fields) {
    const hasColumn = file.columns.has(field);
    // Beside the insured's sex, another is that of the policyholder or the payee.
    if (isMoot(field) || (field === "sex" && hasColumn)) continue;
    if (agrees(row.fields, field, clue.value)) isSure = false;
    else if (!clue.isWord) return { field, isSure };
    else if (row.changes({ [field]: clue.value })) return { field, isSure: isSure && !hasColumn };
  }
  return undefined;
}

type SeenRow = Pick<Row, "cells" | "line">;

interface ColumnWatch {
  head: string;
  see(row: SeenRow, valued: () => Trial | undefined): void;
  /** Once all rows were seen, this gives a cell that shows the result to be wrong, if there is one. */
  evidence(): Evidence | undefined;
}

function watchColumn(file: WatchedFile, column: number, doubt: (evidence: Evidence) => void): ColumnWatch {
  const head = at(file.names, column);
  const clueIn = cluesUnder(head);
  const known = new Map<string, Clue | null>();
  const isOfPremiums =
    /beitrag|prae?mie|premium/.test(bareName(head)) && (file.inMoney || !/einmal|single/i.test(head));
  const saysShare = isShareHead(head);
  let mayBeShares = file.mayHaveSecond;
  let [term, share, smallShare]: (Evidence | undefined)[] = [];

  /** A clue that agrees with the flags or the defaults can change no row, and is dropped. */
  function openClueIn(cell: string): Clue | null {
    const clue = clueIn(cell);
    const field = clue?.fields[0];
    return !clue || (field && !file.varies(field) && agrees(file.defaults, field, clue.value)) ? null : clue;
  }

  function see({ cells, line }: SeenRow, valued: () => Trial | undefined): void {
    const cell = tidy(cells[column] ?? "");
    if (!cell) return;
    if (mayBeShares) {
      const percent = shareInPercent(cell);
      const isMarked = saysShare || cell.endsWith("%");
      if (percent === undefined || !(isMarked || isUsualShare(percent))) mayBeShares = saysShare;
      else if (!share && percent < 100 && (isMarked || percent > 0) && valued()?.hasSecond) {
        // A bare 10 or 20 is as likely an agency's number as a survivor's share.
        if (isMarked || percent >= 50 || !/^\d+$/.test(cell)) share = { field: "secondShare", line, cell };
        else smallShare ??= { field: "secondShare", line, cell };
      }
      if (saysShare && percent === 100 && valued()?.hasSecond) return;
    }
    const clue = term ? null : cached(known, cell, () => openClueIn(cell), 1000);
    if (!clue) return;
    const row = valued();
    // A row in error has no value that could be wrong, but the column may be what it lacks.
    const lacked = clue.isWord || isOfPremiums ? undefined : { field: clue.fields[0], isSure: clue.isSure };
    const found = row ? suspicionOf(file, clue, row, isOfPremiums) : lacked;
    if (found?.isSure) term = { field: found.field, line, cell };
    else if (found) doubt({ field: found.field, line, cell });
  }
  function evidence(): Evidence | undefined {
    if (mayBeShares && smallShare) doubt(smallShare);
    return (mayBeShares && share) || term;
  }
  return { head, see, evidence };
}

function meaningUnder(head: string, field: ContractField): string {
  if (field === "table") return 'the table of the contract (the top-up takes the column "reference" of the tariffs)';
  const unit = unitInHead(head, CONTRACT_FIELDS.get(field));
  if (unit) return unit;
  if (field !== "secondShare") return fieldMeaningOf(field);
  return saysPercent(head) ? "the second life's share" : "a fraction of 1 (a mapping converts percent)";
}

function answersFor(head: string, field: ContractField | undefined): string {
  const meaning = field && meaningUnder(head, field);
  const read = `${optionName("columns")} ${quote(`${field ? snakeCase(field) : "FIELD"}=${tidy(head)}`)} reads it`;
  return `${read}${meaning ? ` as ${meaning}` : ""}; ${optionName("pass")} ${quote(tidy(head))} values without it.`;
}

/** The question about the columns whose cells show that a value would be wrong, if there are any. */
function questionOf(place: string, watched: readonly ColumnWatch[]): ColumnQuestion | undefined {
  const asked = watched.flatMap(({ head, evidence }) => {
    const found = evidence();
    return found ? { head, ...found } : [];
  });
  if (asked.length === 0) return undefined;
  const problem = asked.length > 1 ? "these columns look like terms" : "this column looks like a term";
  const lines = [
    `${problem} of the contract. Say how to read a column, or pass it through if no value depends on it:`,
    ...asked.map(
      ({ head, cell, line, field }) =>
        `  ${quote(head)} has ${quote(cell)} in line ${line}: ${answersFor(head, field)}`,
    ),
    "The fields are the flags of a contract in `tafelwerk value --help`.",
  ];
  const doubts = asked.map(({ head, field }) => ({ head, field }));
  return new ColumnQuestion(place, lines.join("\n"), doubts);
}

export interface UnreadWatch {
  /** `valued` is called only where a cell suggests a term, and gives nothing for a row in error. */
  see: ColumnWatch["see"];
  /** Once all rows were seen, this throws a question if a value would be wrong, and otherwise gives the warnings. */
  settle(place: string): RowFinding[];
}

/** Watches every unread column but keys and names. A file without such a column needs no watch. */
export function watchUnread(file: WatchedFile): UnreadWatch | undefined {
  const doubts = findings();
  const watched = file.unread.flatMap((column) => {
    const head = at(file.names, column);
    const doubt = ({ cell, line, field }: Evidence): void => {
      const message = `${quote(head)} is not read, and its ${quote(cell)} may be a term. ${answersFor(head, field)}`;
      doubts.add(`unread ${head}`, line, message);
    };
    return isKeyHead(head) ? [] : watchColumn(file, column, doubt);
  });
  if (watched.length === 0) return undefined;
  return {
    see(row, valued) {
      for (const { see } of watched) see(row, valued);
    },
    settle(place) {
      const question = questionOf(place, watched);
      if (question) throw question;
      return doubts.list();
    },
  };
}
