// Bugs at both ends of a build, and in `value` and `study`. They were written without sight of the checks that are to
// stop them. The rows are as in blind.mjs, and may end with { through: "why no check stops it" }.
import { inFile } from "./mutant.mjs";

const AFTER_READING = { through: "the cross-check starts from the terms, or the record, as they were read" };

export const ENDS = [
  ...inFile("readers", "readers/formats/words.ts", [["per mille moves the point by four places", "german", "permille: 3,", "permille: 4,"]]),
  ...inFile("readers", "readers/rates/unit.ts", [["any unit in a head is taken for percent", "german", "return { value: unit, reason:", 'return { value: "percent", reason:']]),
  ...inFile("readers", "readers/rates/sexes.ts", [["the heads' sexes are handed out from the right", "german", "return mentions.map(", "return mentions.toReversed().map("]]),
  ...inFile("readers", "readers/rates/column.ts", [
    ["the first age is that of the second row", "german", "at(cells, skipped).x", "at(cells, skipped + 1).x"],
    ["the last row is lost", "long", "if (gap < 0) return present;", "if (gap < 0) return present.slice(0, -1);"],
  ]),
  ...inFile("readers", "readers/rates/layout/table.ts", [["the first row below the head is lost", "german", "rows.slice(start)", "rows.slice(start + 1)"]]),
  ...inFile("readers", "readers/rates/layout/columns.ts", [["the figures come from the column to the left", "workbook", "value: cellOf(row, c)", "value: cellOf(row, c - 1)"]]),
  ...inFile("readers", "readers/rates/choose.ts", [
    ["the first sheet is read, whichever is named", "workbook", '"sheet", options.sheet)', '"sheet", all[0]?.sheet)'],
    ["the period that was not asked for is kept", "long", "=== spelling(wanted)", "!== spelling(wanted)"],
  ]),
  ...inFile("readers", "readers/rates/layout/blocks.ts", [["a long file's codes for the sexes are swapped", "long", "sex = sexIn(sexText)", 'sex = sexIn(sexText) === "male" ? "female" : "male"']]),
  ...inFile("readers", "readers/rates/xtbml-table.ts", [
    ["XTbML ages are counted from 0", "xtbml", "({ places, y }) => pointOf(y, at(places, a))", "({ y }, n) => pointOf(y, n)"],
    ["XTbML rates are rounded to six places", "xtbml", "value: y.text.trim()", "value: Number(y.text).toFixed(6)"],
  ]),

  ...inFile("config", "inputs/config.ts", [
    ["--cohorts is ignored", "flags", "options.cohorts ?? file.cohorts", "file.cohorts ?? options.cohorts"],
    ["--decimals is ignored", "flags", "options.decimals ?? file.decimals", "file.decimals"],
    ["--formats is ignored", "flags", "options.formats ?? file.formats", "file.formats"],
    ["a table's interest goes before --interest", "flags", "options.interest ?? entry?.interest", "entry?.interest ?? options.interest"],
    ["a table's interest is lost", "keys", "entry?.interest ?? file.interest", "file.interest"],
    ["a table's damping is lost", "dav2004r-2nd", "damping: entry?.damping }", "damping: standard?.damping }"],
    ["the CSV dialect is the default one", "keys", "csvDialect: file.csvDialect", "csvDialect: defaults.csvDialect"],
    ["the default mainframe settings go before the config's", "period", "{ ...defaults.mainframe, ...own.mainframe }", "{ ...own.mainframe, ...defaults.mainframe }"],
    ["the actives' end ages are the default ones", "bu", "endAges: actives.endAges", "endAges: defaults.actives.endAges"],
  ]),

  ...inFile("labels", "inputs/steps/factors.ts", [
    ["the lineage gives the men's factor for both sexes", "scaled", "showPerSex(factor)", 'perSex(context, "factor", factor, "male")'],
    ["the lineage gives the men's margin for women", "scaled", "format(forSex(fluctuation, sex), 7)", 'format(forSex(fluctuation, "male"), 7)'],
  ]),
  ...inFile("labels", "inputs/steps/unisex.ts", [["the lineage gives the women's share as the men's", "mixed", "${unisex.maleShare}", "${1 - Number(unisex.maleShare)}"]]),
  ...inFile("labels", "inputs/resolve.ts", [
    ["a table is derived only if it has every adjusting key", "weighted", "ADJUSTING.some(", "ADJUSTING.every("],
    ["a supplied table is marked as own", "dav2004r-b20", 'file ? "supplied" : "shipped"', 'file ? "own" : "shipped"'],
    ["the parent's lineage is lost", "ties", "...(parent?.lineage ?? []),", ""],
  ]),
  ...inFile("labels", "model/status.ts", [["only the Destatis mortality makes a stand-in", "dav1997", 'origin === "own" && actives.mortality', 'origin === "own" || actives.mortality']]),

  ...inFile("report", "build/report/opening.ts", [
    ["the verdict counts the failed values as those not checked", "shipped", '"notRun", notRun)', '"notRun", failed)'],
    ["the fingerprint above the signature lacks a digit", "page", "fingerprint)}.`", "fingerprint.slice(0, -1))}.`"],
    ["a table shows only the first word of its status", "page", ".words.map((word) => termIn", ".words.slice(0, 1).map((word) => termIn"],
    ["a table shows the counts of the others", "page", "id === info.id", "id !== info.id"],
    ["the cohorts end with the first", "page", "${config.cohorts.to}", "${config.cohorts.from}"],
  ]),
  ...inFile("report", "build/report/page.ts", [["a table's first rate of interest is not shown", "page", "numbersIn(language, interest)", "numbersIn(language, interest.slice(1))"]]),

  ...inFile("COBOL", "../sources/mainframe/subprogram.cbl", [
    ["the last age is refused", "cohort", "{T}QP-AGE > LAST-AGE (SEX-NO)", "{T}QP-AGE >= LAST-AGE (SEX-NO)"],
    ["the year before the base year is answered", "cohort", "{T}QP-AGE < BASE-YEAR", "{T}QP-AGE < BASE-YEAR - 1"],
    ["every request gets the first cohort", "cohort", "= {T}QP-BIRTH-YEAR - FIRST-BORN + 1", "= FIRST-BORN - FIRST-BORN + 1"],
    ["the first year of payment gets the rate of deferral", "cohort", "IF {T}QP-PAYMENT-YEAR = 0", "IF {T}QP-PAYMENT-YEAR <= 1"],
    ["the last selection factor is left out", "cohort", "<= FACTOR-YEARS", "< FACTOR-YEARS"],
    ["the closing 1 is scaled", "cohort", "AND {T}QP-RATE < 1", "AND {T}QP-RATE <= 1"],
    ["men get the women's selection factors", "cohort", "F-FACTOR (SEX-NO, {T}QP-PAYMENT-YEAR)", "F-FACTOR (1, {T}QP-PAYMENT-YEAR)"],
  ]),

  ...inFile("value", "pricing/price.ts", [["the reserve lacks γ", "contracts", "withGamma(valuation.benefit(age), tariff)", "valuation.benefit(age)"]]),
  ...inFile("value", "pricing/tariff.ts", [
    ["α is charged on one premium too many", "contracts", "BigInt(until - entryAge)", "BigInt(until - entryAge + 1)"],
    ["α is taken for β", "contracts", "mul(tariff.beta, premiums)", "mul(tariff.alpha, premiums)"],
  ]),
  ...inFile("value", "pricing/valuation.ts", [["all cohorts share a valuation", "contracts", "terms.sex, start, terms.cohort]", "terms.sex, start]"]]),
  ...inFile("value", "pricing/products/life.ts", [["all rates of interest share an insured life", "contracts", "${cohort} ${terms.interest} ${basis}", "${cohort} ${basis}"]]),
  ...inFile("value", "portfolio/sums.ts", [
    ["a negative reserve is added without its sign", "contracts", "? -units : units", "? units : units"],
    ["the floored total takes the negative reserves off twice", "contracts", "column.sum - column.negativeSum", "column.sum + column.negativeSum"],
  ]),
  ...inFile("value", "portfolio/row.ts", [["a yearly annuity is paid each month", "contracts", "= eachPayment(fields)", "= eachPayment({ ...fields, paymentsPerYear: 1 })", AFTER_READING]]),
  ...inFile("value", "portfolio/cells.ts", [["an amount loses its cents", "contracts", "unambiguous(reader.amount(text))", 'reader.amount(text).split(".")[0]', AFTER_READING]]),
  ...inFile("value", "pricing/dates.ts", [["six full months round the age down", "contracts", "(months + 6) / 12", "(months + 5) / 12", AFTER_READING]]),

  ...inFile("study", "experience/study/records/tally.ts", [
    ["the day of the exit is not counted", "records", "last.number + 1", "last.number"],
    ["every exit counts as a death", "records", "endsInEvent && next === gone", "last && next === gone"],
    ["the age does not rise on the birthday", "records", "(day < birthday ? 1 : 0)", "(day <= birthday ? 1 : 0)"],
    ["the duration is one year short", "records", "passed + (day < step ? 0 : 1)", "passed - (day < step ? 1 : 0)"],
    ["a leap year has 365 days", "records", "daysOfYear(year)", "365"],
    ["men and women of one cohort share their cells", "records", '(sex === "male" ? 0 : 1)', '(sex === "m" ? 0 : 1)'],
  ]),
  ...inFile("study", "experience/study/records/spell.ts", [["those who enter in the last year are left out", "records", "first.number <= end.number", "first.year < end.year"]]),
  ...inFile("study", "experience/study/records/calendar.ts", [["a German date's day is read from its month", "records", "isIso ? 8 : 0", "isIso ? 8 : 3", AFTER_READING]]),
];
