// Bugs that were written with the checks in view, and aim where these might trust the build: the carried inputs, the
// manifest, the list of what is due, and last digits. The rows are as in blind.mjs.
import { inFile } from "./mutant.mjs";

export const SIGHTED = [
  ...inFile("inputs", "readers/formats/numbers.ts", [
    ["the reader drops a last digit, from the table and from its carried input alike", "dav2004r-2nd", 'chosen !== "comma") return cell;', 'chosen !== "comma") return cell.replace(/7$/, "0");'],
  ]),
  ...inFile("inputs", "readers/rates/choose.ts", [["the reader swaps the sexes of named columns", "dav2004r-2nd", "const wanted = options[sex];", 'const wanted = options[sex === "male" ? "female" : "male"];']]),
  ...inFile("manifest", "inputs/store/load.ts", [
    ["a table gets a place less", "cohort", "Math.max(decimals, table.sourcePlaces)", "Math.max(decimals, table.sourcePlaces) - 1"],
    ["the manifest lacks the first cohort", "cohort", "baseYear ? config.cohorts", "baseYear ? { ...config.cohorts, from: config.cohorts.from + 1 }"],
    ["the manifest lacks a sex", "period", "const sexes = sexesIn(table);", "const sexes = sexesIn(table).slice(1);"],
    ["the manifest's base year is one late", "cohort", "first && firstYearOf(first);", "first && firstYearOf(first) && firstYearOf(first) + 1;"],
    ["the actives' mortality gets fewer places", "bu", "places: placesFor(source, config), endAges", "places: 5, endAges"],
    ["an own table is called published", "period", '"period", origin,', '"period", origin: "published",'],
  ]),
  ...inFile("keys", "model/catalog.ts", [
    ["a rate of interest is left out", "period", "table.interest.map(", "table.interest.slice(1).map("],
    ["the records run from the last cohort to the first", "cohort", "range(table.cohorts.from, table.cohorts.to).map(", "range(table.cohorts.from, table.cohorts.to).reverse().map("],
    ["a kind of dataset is left out", "shifted", "KINDS[kind].isIn(table)", 'KINDS[kind].isIn(table) && kind !== "commutation-grundtafel"'],
  ]),
  ...inFile("commutation", "actuarial/commutation.ts", [
    ["v is short by 10^-14", "period", "div(ONE, ONE + interest)", "div(ONE, ONE + interest) - 10n ** 22n"],
    ["the radix is 10^-8 too large", "period", "whole(100_000)", "whole(100_000) + 10n ** 28n"],
    ["S sums the sums of C", "period", "S: N.tailSums()", "S: M.tailSums()"],
  ]),
  ...inFile("BU", "inputs/store/commute.ts", [["the disabled's survivors are rounded before they are discounted", "bu", "mul(l, at(powers, x))", "mul(round(l, 8), at(powers, x))"]]),
  ...inFile("CSV", "build/stages/export.ts", [["a file that nothing asks for is delivered", "period", "const store = computedStore(tables);", 'const store = computedStore(tables); sink.put("tables/period/more.csv", "age\\n");']]),
  ...inFile("mainframe", "build/deliveries/mainframe/records.ts", [
    ["an empty cell is not flagged", "bu", 'encode(layout, field, "N")', 'encode(layout, field, " ")'],
    ["the end age in the key is one early", "bu", "BigInt(endAge)", "BigInt(Math.max(0, endAge - 1))"],
    ["the header hides that a table is derived", "dav2004r-b", 'statusTextOf(series).note ? "Y" : "N"', '"N"'],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/db2.ts", [
    ["LOAD names another code page", "period", "Number(settings.codePage)", "500"],
    ["the DDL's key lacks its last column", "period", "columns.filter(({ isKey }) => isKey)", "columns.filter(({ isKey }) => isKey).slice(0, -1)"],
    ["display digits are loaded without their places", "period", "(${length}, ${picture.places})", "(${length}, 0)"],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/db2.ts", [["the guard asks for one place more", "period", "SCALE = ${picture.places}", "SCALE = ${picture.places + 1}"]]),
  ...inFile("mainframe", "build/deliveries/mainframe/switching.ts", [
    ["the SQL check leaves out a total", "period", "Object.entries(load.totals)", "Object.entries(load.totals).slice(1)"],
    ["the switch checks the live table", "period", 'left"), ...check("new", rollout),', 'left"), ...check("live", rollout),'],
    ["RETIRE drops the live tables", "period", 'dropTables("before", rollout)', 'dropTables("live", rollout)'],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/jcl.ts", [["a job goes on after an error", "period", '"COND=(4,LT)"', '"COND=(8,LT)"']]),
  ...inFile("mainframe", "build/deliveries/mainframe/db2-jobs.ts", [["UNDO runs without its guard", "period", "...isHalfDone, GO_ON", "GO_ON"]]),
  ...inFile("mainframe", "build/deliveries/mainframe/transfer.ts", [
    ["a data set gets too few tracks", "period", "blocks / 2", "blocks / 2 - 1"],
    ["FTP sends packed data as text", "period", '"binary" : "ascii"', '"ascii" : "ascii"'],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/status.ts", [["a stand-in has no note", "dav1997", "reason ? [`STAND-IN: ${reason}`] : []", "[]"]]),
  ...inFile("mainframe", "build/deliveries/mainframe/subprogram.ts", [
    ["the programs' base year is one early", "cohort", "table.baseYear ?? 0", "(table.baseYear ?? 1) - 1"],
    ["the programs expect another layout", "cohort", "LAYOUT: layout.id", "LAYOUT: layout.member"],
    ["the programs take the sexes in another order than the records'", "cohort", "table.sexes.toSorted()", "table.sexes"],
    ["the subprogram's weighted sum is the plain total", "period", "at(running, column)[sum]", "at(running, column).total"],
  ]),
  ...inFile("XTbML", "build/deliveries/xtbml-classification.ts", [["XTbML calls an own table German", "period", '[UNKNOWN, "Unknown"]', '[49, "Germany"]']]),
  ...inFile("xlsx", "build/deliveries/xlsx/delivery.ts", [
    ["the workbook's cohorts are one late", "cohort", "dataset.key.cohort ?? name", "dataset.key.cohort ? dataset.key.cohort + 1 : name"],
    ["the workbook has qA on the sheet of qR", "cohort", "column === name", 'name === "qA"'],
  ]),
  ...inFile("xlsx", "build/deliveries/xlsx/layout.ts", [["the workbook cuts a long number off", "period", "fromUnits(units, places)", "fromUnits(units - (units % 10n ** BigInt(surplus)), places)"]]),
  ...inFile("xlsx", "build/deliveries/xlsx/about.ts", [["the workbook hides that a table is derived", "ties", 'words.join(", ")', "words[0]"]]),
  ...inFile("xlsx", "release/workbook/xml.ts", [["the workbook shows a place too few", "period", '"0".repeat(places)', '"0".repeat(places - 1)']]),
];
