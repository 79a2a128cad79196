// How to choose among the columns of a file of rates, and read them. A source in a descriptor has the same keys.
import { choice, figure, text, wholeNumber } from "../../util/options.js";
import { UNITS } from "../formats/words.js";

export const READ_OPTIONS = {
  sheet: figure<string>("<name>", "the worksheet"),
  period: figure<string>("<name>", "the year or period, such as 2022/24"),
  column: text("<name>", "the column, by its header or letter"),
  male: text("<name>", "the men's column"),
  female: text("<name>", "the women's column"),
  sex: choice(["male", "female", "unisex"], "<sex>", "take just this sex"),
  quantity: choice(["q", "m", "mu", "p", "l"], "<name>", "what the figures are; m, mu, p and l are converted to q"),
  entryAge: wholeNumber("<age>", "in a select table, the age at selection"),
  ageColumn: text("<name>", "the column of ages"),
  unit: choice(UNITS, "<unit>", "where the file does not say it"),
  decimal: choice(["point", "comma"], "<mark>", "where a number is ambiguous"),
  encoding: text("<name>", "where it is neither Unicode nor Windows-1252"),
};
