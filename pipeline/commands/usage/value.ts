import type { Command } from "commander";
import { FIELD_NAMES, specOf } from "../../pricing/fields.js";
import { column, hyphenated, repeated, wholeNumber } from "../flags.js";
import { choice, examples, run, withPersons, withTables } from "./shared.js";

export function addValue(program: Command): void {
  const command = withTables(
    program.command("value").description("price one contract, or a file of them, on the delivered rates"),
  )
    .option("--release <dir>", "take the rates from this release")
    .option("--decimals <n>", "places of a projected rate (default: 10)", wholeNumber("--decimals"))
    .option("--json", "print the values, or a file's totals, as JSON")
    .optionsGroup("The contract (with --contracts: for the rows that do not say otherwise):");
  for (const field of FIELD_NAMES) {
    const { argument, help } = specOf(field);
    command.option(`--${hyphenated(field)}${argument ? ` <${argument}>` : ""}`, help);
  }
  command
    .option("--reserves", "add the reserve for each year")
    .option("--explain", "show the cash flows year by year, and how they add up to each value")
    .optionsGroup("The top-up:")
    .option("--reference <id>", "the table of the reference basis")
    .option(
      "--balance-year <year>",
      "2004 to 2024: the reference is DAV 2004 R-B to B20",
      wholeNumber("--balance-year"),
    )
    .addOption(
      choice("--interpolate <what>", "how B1 to B19 are made (default: rates)", ["rates", "trends", "reserves"]),
    )
    .option("--reference-basis <basis>", "as --basis")
    .option("--reference-interest <rate>", "in percent (default: the contract's)")
    .option("--previous <id>", "last year's reference, for this year's part (default: by the balance year)")
    .option("--run-off <years>", "add the expected top-up for each of these years to come", wholeNumber("--run-off"))
    .optionsGroup("Many contracts:")
    .option("--contracts <file>", "a CSV file or a workbook, with a column for each flag that varies")
    .option("--out <file>", "write the result here, not to standard output; a name in .xlsx gives a workbook")
    .option(
      "--column <field=header>",
      "the column of a flag of the contract, or of yearly_payment; may be repeated",
      column,
    )
    .option("--pass <header>", "only pass a column through, though it looks like a term; may be repeated", repeated)
    .option("--by <header>", "a column to break the totals down by; may be repeated", repeated)
    .option("--compare <column=value>", "hold a column of your own against a computed one")
    .option("--tolerance <number>", "the deviation that --compare allows (default: half a unit of its last place)");
  withPersons(command)
    .addHelpText(
      "after",
      examples(
        "value --table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65 --interest 2.75",
        "value --table destatis2003-05 --sex female --age 70 --interest 5 --payments-per-year 12 --price 200000",
        "value --table dav1997 --sex male --age 30 --end-age 65 --interest 4 --reserves",
        "value --contracts bestand.csv --table dav2004r-b --interest 2.75 --balance-year 2024 --out top-up.csv",
      ),
    )
    .action(async (options) => run((await import("../value.js")).valueCommand(options)));
}
