// What is asked of a contract, beside its fields.
import {
  choice,
  figure,
  nested,
  type Option,
  type OptionsOf,
  text,
  toggle,
  under,
  wholeNumber,
} from "../util/options.js";
import type { Basis } from "./cells.js";

/** No life has more years to come. */
const LONGEST_RUN_OFF: number = 121;

const REFERENCE_OPTIONS = under("The top-up:", {
  table: text("--reference <id>", "the table of the reference basis"),
  balanceYear: wholeNumber("<year>", "2004 to 2024: the reference is DAV 2004 R-B to B20"),
  interpolate: choice(["rates", "trends", "reserves"], "<what>", "how B1 to B19 are made (default: rates)"),
  basis: text<Basis | "same">("--reference-basis <basis>", "as --basis, or same for each contract's own"),
  interest: figure<string>("--reference-interest <rate>", "in percent (default: the contract's)"),
  previous: text("<id>", "last year's reference, for this year's part (default: by the balance year)"),
  runOff: wholeNumber(
    "<years>",
    "add the expected top-up for each of these years to come",
    [1, LONGEST_RUN_OFF],
    "a number of years",
  ),
});
export interface ReferenceChoice extends OptionsOf<typeof REFERENCE_OPTIONS> {}

const reference: Option<ReferenceChoice> = nested(REFERENCE_OPTIONS);

export const TOP_UP_OPTIONS = {
  balanceDate: text("<date>", "the reserve at the end of this day, between two anniversaries"),
  /** The end of this year is the valuation date of a contract that has neither that nor an age. It chooses no reference. */
  balanceYear: wholeNumber(),
  /** Adds the top-up against a table, or against the reference of a balance year, which then dates the contract too. */
  reference,
  zzr: figure("<rate>", "add the Zinszusatzreserve for this reference rate, in percent"),
};

export const VALUE_OPTIONS = {
  reserves: toggle("add the reserve for each year"),
  explain: toggle("show the cash flows year by year, and how they add up to each value"),
  ...TOP_UP_OPTIONS,
};
export interface ValueOptions extends OptionsOf<typeof VALUE_OPTIONS> {}
