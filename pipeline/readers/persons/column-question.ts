import { InputError } from "../../util/errors.js";

/** A column in question, and the field that it may mean. A column that is missing has only the field. */
export interface ColumnInDoubt {
  head?: string;
  field?: string;
}

/** A stop about columns, which a mapping can settle. A saved mapping shows `doubts`, and never `problem`, which may quote a cell. */
export class ColumnQuestion extends InputError {
  readonly doubts: readonly ColumnInDoubt[];

  constructor(place: string, problem: string, doubts: readonly ColumnInDoubt[] = []) {
    super(place, problem);
    this.doubts = doubts;
  }
}
