import type { Command } from "commander";
import { LIMITS } from "../../model/limits.js";
import { UNITS } from "../../readers/formats/words.js";
import { wholeNumber } from "../flags.js";
import { choice, examples, run } from "./shared.js";

export function addImport(program: Command): void {
  program
    .command("import")
    .description("read a table from CSV, text, a workbook or XTbML, and print it as plain CSV")
    .argument("<file>", `at most ${LIMITS.fileBytes / 2 ** 20} MB`)
    .option("--sheet <name>", "the worksheet")
    .option("--period <name>", "the year or period, such as 2022/24")
    .option("--column <name>", "the column, by its header or letter")
    .option("--male <name>", "the men's column")
    .option("--female <name>", "the women's column")
    .addOption(choice("--sex <sex>", "take just this sex", ["male", "female", "unisex"]))
    .addOption(
      choice("--quantity <name>", "what the figures are; m, mu, p and l are converted to q", [
        "q",
        "m",
        "mu",
        "p",
        "l",
      ]),
    )
    .option("--entry-age <age>", "in a select table, the age at selection", wholeNumber("--entry-age"))
    .option("--age-column <name>", "the column of ages")
    .addOption(choice("--unit <unit>", "where the file does not say it", UNITS))
    .addOption(choice("--decimal <mark>", "where a number is ambiguous", ["point", "comma"]))
    .option("--encoding <name>", "where it is neither Unicode nor Windows-1252")
    .addOption(
      choice("--tail <method>", "close an open table; without it the file's ages are printed", [
        "close",
        "extrapolate",
      ]),
    )
    .option("--closing-age <age>", "the age at which the tail closes", wholeNumber("--closing-age"))
    .addHelpText(
      "after",
      examples(
        "import tafel.csv",
        "import tafeln.xlsx --sheet Basis --male C --female D",
        "import 12621-0001.csv --period 2022/24",
      ),
    )
    .action(async (file, options) => run((await import("../import.js")).importCommand(file, options)));
}
