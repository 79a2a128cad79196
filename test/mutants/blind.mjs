// Bugs that were written without sight of pipeline/checks/. Each row is a name, the table of release.mjs that shows
// the bug, the code as it is, and the code with the bug.
import { inFile } from "./mutant.mjs";

export const BLIND = [
  ...inFile("loading", "inputs/context.ts", [["women get the men's value of a key", "scaled", "pick(context, key, value, sex)", 'pick(context, key, value, "male")']]),
  ...inFile("loading", "inputs/table.ts", [
    ["ages start one late", "period", "new Array<Fixed>(firstAge).fill(0n)", "new Array<Fixed>(firstAge + 1).fill(0n)"],
    ["a source loses its last place", "period", "...values.map(fixed)", "...values.map((text) => fixed(text.slice(0, 7)))"],
  ]),
  ...inFile("loading", "inputs/steps/base.ts", [
    ["the sexes of the base are swapped", "period", "columnRatesOf(forSex(aggregate, sex))", 'columnRatesOf(forSex(aggregate, sex === "male" ? "female" : "male"))'],
    ["the select base is the aggregate one", "cohort", 'columnRatesOf(pick(context, "selectBase", select, sex))', "columnRatesOf(forSex(aggregate, sex))"],
  ]),
  ...inFile("loading", "inputs/supplied.ts", [["a supplied base keeps the stand-in's factor", "dav2004r-b20", "const { supply, factor, basePlaces, notes, ...kept }", "const { supply, basePlaces, notes, ...kept }"]]),
  ...inFile("loading", "inputs/resolve.ts", [
    ["the configured damping is ignored", "dav2004r-2nd", "{ ...descriptor.damping, ...damping }", "{ ...damping, ...descriptor.damping }"],
    ["the base is rounded before the margin", "scaled", "applyMargin, roundBase,", "roundBase, applyMargin,"],
  ]),
  ...inFile("loading", "model/limits.ts", [["interest loses its third place", "period", "fixed(percent) / 100n", "(fixed(percent) / 10n ** 34n) * 10n ** 32n"]]),
  ...inFile("steps", "inputs/steps/base.ts", [
    ["the tail is fitted without the last age", "tailed", "extrapolateTail(q, closingAge)", "[...q, ...extrapolateTail(q.slice(0, -1), closingAge).slice(q.length)]"],
    ["closing overwrites the last rate", "period", "return [...q, ONE]", "return [...q.slice(0, -1), ONE]"],
  ]),
  ...inFile("steps", "inputs/steps/factors.ts", [
    ["a factor misses the select base", "scaled", "mapBases(p, (rates) => apply(rates, sex))", "{ ...mapBases(p, (rates) => apply(rates, sex)), selectBase: p.selectBase }"],
    ["a factor misses the earlier years", "yearly", "mapBases(p, (rates) => apply(rates, sex))", "{ ...mapBases(p, (rates) => apply(rates, sex)), earlier: p.earlier }"],
    ["a factor misses the first age", "ties", "x < table.firstAge) return q", "x < table.firstAge || (x === table.firstAge && x > 0)) return q"],
    ["a band's common factor goes before the sex's", "scaled", "fixed(band[sex] ?? band.factor ??", "fixed(band.factor ?? band[sex] ??"],
    ["basePlaces cuts off", "scaled", "round(q, basePlaces)", "q - (q % 10n ** BigInt(36 - basePlaces))"],
  ]),
  ...inFile("steps", "actuarial/margins.ts", [
    ["the margin's variance is Poisson's", "scaled", "mul(mul(l, at(rates, x)), ONE - at(rates, x))", "mul(l, at(rates, x))"],
    ["the margins down are added", "scaled", "mul(ONE - fluctuation, ONE - error)", "ONE - fluctuation - error"],
  ]),
  ...inFile("steps", "inputs/steps/trend.ts", [
    ["an improvement is taken for a force", "cohort", "-ln(ONE - value)", "value"],
    ["damping counts from the base year", "cohort", "damping.from ?? trend.damping?.from", "trend.damping?.from"],
    ["the loading misses the target trend", "scaled", "load(trend.target)", "trend.target"],
  ]),
  ...inFile("steps", "inputs/steps/trend-ages.ts", [
    ["a trend is zero beyond its ages", "cohort", 'beyond === "last" &&', 'beyond === "zero" &&'],
    ["a trend starts a year before the last rates", "onward", "lastYearOf(earlier) + 1", "lastYearOf(earlier)"],
  ]),
  ...inFile("steps", "inputs/steps/scale.ts", [["the loading is taken off a scale", "scale", "i + loading", "i - loading"]]),
  ...inFile("steps", "inputs/steps/base-by-year.ts", [["the first year's rates are carried on", "yearly", "at(all, all.length - 1)", "at(all, 0)"]]),
  ...inFile("projection", "actuarial/by-year.ts", [["a scale's last year but one is carried on", "scale", "Math.min(year, lastYearOf(values))", "Math.min(year, lastYearOf(values) - 1)"]]),
  ...inFile("steps", "inputs/steps/weight.ts", [["the weight is on the damped table", "weighted", "[undamped(damped), damped]", "[damped, undamped(damped)]"]]),
  ...inFile("steps", "inputs/steps/selection.ts", [["women get the men's selection factors", "cohort", "fixed(forSex(row, sex))", 'fixed(forSex(row, "male"))']]),
  ...inFile("steps", "inputs/steps/unisex.ts", [
    ["unisex selection factors take the women's share", "mixed", "mix(male, female, weight)", "mix(female, male, weight)"],
    ["unisex reactivation is the men's", "bu", "mixedYears(male.reactivation, female.reactivation)", "male.reactivation"],
  ]),
  ...inFile("projection", "actuarial/projection.ts", [
    ["the unisex mix follows the survivors a year late", "mixed", "x >= entryAge", "x > entryAge"],
    ["a scale acts a year late", "scale", "inYear(scale, u + 1)", "inYear(scale, u)"],
    ["the first year of rates is 0", "yearly", "t < firstYear", "t <= firstYear"],
    ["damping starts a year early", "cohort", "const n = year - from", "const n = year - from + 1"],
    ["the trend is constant too early", "cohort", "damping.from + damping.t2", "damping.from + damping.t2 - 2"],
    ["the base year has no rate", "cohort", "t < firstYear", "t <= firstYear"],
    ["a loading is added to the force", "scaled", "-ln(exp(-trend) - loading)", "trend + loading"],
  ]),
  ...inFile("age shifts", "actuarial/age-shift.ts", [
    ["the window lacks its last year", "shifted", "window.to - window.from + 1", "Math.ceil((window.to - window.from) / 4)"],
    ["the mean shift is rounded down", "shifted", "Math.ceil(total / shifts.length)", "Math.floor(total / shifts.length)"],
    ["the Grundtafel is of the next cohort", "shifted", "cohortRates(mortality, referenceCohort)", "cohortRates(mortality, referenceCohort + 1)"],
  ]),
  ...inFile("rounding", "model/dataset.ts", [["rates are rounded twice", "cohort", "toUnits(value, places)", "toUnits(fromUnits(toUnits(value, places + 1), places + 1), places)"]]),
  ...inFile("rounding", "actuarial/fixed.ts", [
    ["a tie is rounded down", "ties", "places <= 18 ? TIE_GUARD", "places <= 18 ? -TIE_GUARD"],
    ["the series of exp ends early", "cohort", "term !== 0n; term = mul(term, value)", "abs(term) > ONE / 10n ** 9n; term = mul(term, value)"],
  ]),
  ...inFile("commutation", "actuarial/commutation.ts", [
    ["deaths are discounted a year too little", "period", "vToThe(firstAge + 1)", "vToThe(firstAge)"],
    ["discounting counts from the first age", "period", "l.times(vToThe(firstAge))", "l.times(vToThe(0))"],
    ["selection years run backwards", "cohort", "factors.reduceRight(", "factors.reduce("],
    ["the monthly reduction lacks its square term", "period", "mul(interest, ONE - interest / 2n)", "interest"],
  ]),
  ...inFile("BU", "actuarial/disability.ts", [
    ["a claim ignores deaths in its year", "bu", "ONE - q / 2n", "ONE"],
    ["a claim is paid half a month more", "bu", "ONE / 24n", "ONE / 25n"],
    ["the select period ends a year early", "bu", "mortality.length - 1", "mortality.length - 2"],
    ["the exits of actives are added", "bu", "ONE - mul(ONE - at(q, x), ONE - at(incidence, x))", "at(q, x) + at(incidence, x)"],
  ]),
  ...inFile("BU", "inputs/store/load.ts", [["unisex actives take the women's share", "bu", 'ratesFor("male"), ratesFor("female")', 'ratesFor("female"), ratesFor("male")']]),
  ...inFile("keys", "inputs/store/project.ts", [
    ["a file holds the next cohort", "cohort", "forSex(table.mortality ?? {}, sex), cohort, phase", "forSex(table.mortality ?? {}, sex), cohort + 1, phase"],
    ["qR holds the rates of qA", "cohort", 'cohort, "R")', 'cohort, "A")'],
    ["the trend file's target is its start", "cohort", 'part("target")', 'part("start")'],
    ["the reactivation file holds mortality", "bu", 'key, "reactivation")', 'key, "mortality")'],
  ]),
  ...inFile("keys", "inputs/store/commute.ts", [
    ["every rate of interest is the first", "period", "interestRate(interest)", "interestRate(at(loaded.info.interest, 0))"],
    ["select annuities take the men's factors", "cohort", "factorsIn(store, key.table, sex)", 'factorsIn(store, key.table, "male")'],
  ]),
  ...inFile("CSV", "release/csv-cells.ts", [["the minus sign is lost", "shifted", "end += (upper | lower) >>> 31", "end += 0"]]),
  ...inFile("mainframe", "build/deliveries/mainframe/number-fields.ts", [
    ["a packed negative number gets a plus", "shifted", "< 0 ? 0xd : plus", "< 0 ? 0xc : plus"],
    ["a display field loses its upper digits", "period", "if (k === HALF_DIGITS + 1) rest = Math.abs(upper) | 0", ""],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/records.ts", [
    ["the sexes in the key are swapped", "period", "SEX: sexLetter(sex)", 'SEX: sex === "male" ? "F" : "M"'],
    ["the year of birth in the key is one late", "cohort", "BigInt(cohort)", "BigInt(cohort + 1)"],
    ["the interest factor lacks its 1", "period", "ONE + interestRate(interest)", "interestRate(interest)"],
    ["the trailer counts the header", "period", "T_COUNT: BigInt(count)", "T_COUNT: BigInt(count + 1)"],
    ["the trailer totals the last dataset only", "period", "sum + sumCells(", "sumCells("],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/codecs.ts", [
    ["the copybook's point is one place off", "period", "9(${digits - places})${places > 0 ? `V9(${places})`", "9(${digits - places + Math.sign(places)})${places > 0 ? `V9(${places - 1})`"],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/copybook.ts", [["the copybook puts the sign last", "shifted", "SIGN LEADING SEPARATE", "SIGN TRAILING SEPARATE"]]),
  ...inFile("mainframe", "build/deliveries/mainframe/db2.ts", [
    ["LOAD positions count from 0", "period", "${offset + 1}:${offset + length}", "${offset}:${offset + length - 1}"],
    ["LOAD nulls the wrong cells", "bu", "= 'N'`", "= ' '`"],
    ["the DDL drops a place", "period", "DECIMAL(${picture.digits}, ${picture.places})", "DECIMAL(${picture.digits}, ${Math.max(0, picture.places - 1)})"],
  ]),
  ...inFile("mainframe", "build/deliveries/mainframe/transfer.ts", [
    ["transfer.csv sends packed data as text", "period", '"binary" : "text"', '"text" : "text"'],
    ["transfer.csv has the wrong record length", "period", '"FB", lengthOf(file)', '"FB", lengthOf(file) + 1'],
  ]),
  ...inFile("XTbML", "build/deliveries/xtbml.ts", [
    ["XTbML ages are one late", "period", 'unitsOf(dataset, "age")', 'unitsOf(dataset, "age").map((age) => age + 1)'],
    ["XTbML has qA in the file of qR", "cohort", "cellText(dataset, row, c + 1)", "cellText(dataset, row, 1)"],
    ["XTbML select rows do not age", "bu", "[row + k - 1]", "[row]"],
  ]),
];
