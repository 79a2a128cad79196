// What the subprogram and the model program must answer, in whole numbers (docs/cobol.md).
import { forSex, type Manifest, type Sex, type TableInfo } from "../../../../../model/manifest.js";
import { InputError, NotAvailable } from "../../../../../util/errors.js";
import { cached } from "../../../../../util/lists.js";
import type { Files, Sheet, SheetKey } from "../../contract.js";
import { columnOf, freshRoom } from "../../sheets/cells.js";
import { parseSheet } from "../../sheets/csv.js";
import { formFor } from "../../sheets/forms.js";
import { decimalText } from "../common.js";
import { SEX_LETTERS } from "./names.js";

/** One table's rates and selection factors are read as the cases ask for them. */
export interface TableSheets {
  rates(sex: Sex, cohort?: number): Sheet;
  factors(): Sheet;
}

/** The cases touch few cohorts, so their CSV files are read again. "files/recomputed" vouches for each digit of those. */
export function tableSheetsOf(table: TableInfo, { config }: Manifest, files: Files): TableSheets {
  function read(key: SheetKey): Sheet {
    const form = formFor(table, key, freshRoom);
    try {
      return parseSheet(files.bytes(form.path), form, config.csvDialect, freshRoom);
    } catch (error) {
      throw error instanceof InputError ? new NotAvailable("a CSV file cannot be read") : error;
    }
  }
  const sheets = new Map<string, Sheet>();
  return {
    rates: (sex, cohort) => cached(sheets, sex + cohort, () => read({ table: table.id, kind: "rates", sex, cohort })),
    factors: () => cached(sheets, "factors", () => read({ table: table.id, kind: "selection-factors" })),
  };
}

/** A rate and a factor count units of the 15th place, and so their product counts those of the 30th. */
const UNIT: bigint = 10n ** 15n;
const CERTAIN: bigint = UNIT * UNIT;

function unitsAt(sheet: Sheet, name: string, row: number): bigint {
  const { whole, fraction, places } = columnOf(sheet, name);
  return BigInt(whole[row] || 0) * UNIT + BigInt((fraction[row] || 0) * 10 ** (15 - places));
}

function factorOf(sheets: TableSheets, table: TableInfo, sex: Sex, year: number): bigint {
  if (!table.selection || year === 0) return UNIT;
  const sheet = sheets.factors();
  const row = columnOf(sheet, "last_year").whole.findIndex((lastYear) => year <= lastYear);
  return row < 0 ? UNIT : unitsAt(sheet, sex, row);
}

/** The rate has 30 places. There is none outside the table. */
function rateOf(
  sheets: TableSheets,
  table: TableInfo,
  letter: string,
  [born = 0, age = 0, year = 0]: number[],
): bigint | undefined {
  const { cohorts, firstAge, baseYear = 0 } = table;
  const sex = table.sexes.find((each) => SEX_LETTERS[each] === letter);
  if (!sex || age < firstAge || age > forSex(table.lastAge, sex)) return undefined;
  if (cohorts && (born < cohorts.from || born > cohorts.to || born + age < baseYear)) return undefined;
  const sheet = sheets.rates(sex, cohorts && born);
  const q = unitsAt(sheet, table.select ? (year === 0 ? "qA" : "qR") : "q", age - firstAge);
  const rate = q * (q === UNIT ? UNIT : factorOf(sheets, table, sex, year));
  return rate > CERTAIN ? undefined : rate;
}

/** A request reads "M 1970 065 001". The answer is the status and the rate. */
export function subprogramAnswer(sheets: TableSheets, table: TableInfo, request: string): string {
  const [letter = "", ...fields] = request.split(" ");
  const [, age = 0, year = 0] = fields.map(Number);
  const isSound = (table.cohorts ? /^[FMU] \d{4} \d{3} \d{3}$/ : /^[FMU] \S{4} \d{3} \d{3}$/).test(request);
  if (!isSound || year - 1 > age) return `08 ${decimalText(0n, 30)}`;
  const rate = rateOf(sheets, table, letter, fields.map(Number));
  return `${rate === undefined ? "04" : "00"} ${decimalText(rate ?? 0n, 30)}`;
}

const premiumText = (above: bigint, below: bigint): string =>
  decimalText(below === 0n ? 0n : (2n * 10n ** 8n * above + below) / (2n * below), 8).padStart(12);

/**
 * A contract reads "M 1970 035 065 +02.7500". Its benefits and its premiums are sums of v^k · kp(x), which are taken
 * with 60 places. A contract that the model program refuses has no answer.
 */
export function modelAnswer(sheets: TableSheets, table: TableInfo, contract: string): string | undefined {
  const [, letter = "", ...fields] = /^([FMU]) (\d{4}) (\d{3}) (\d{3}) ([+-]\d\d)\.(\d{4})$/.exec(contract) ?? [];
  const [born = 0, age = 0, start = 0] = fields.map(Number);
  const millionths = BigInt(fields.slice(3).join(""));
  if (start < age || millionths < -10_000n || millionths > 200_000n) return undefined;
  const one = CERTAIN * CERTAIN;
  let [present, benefits, premiums] = [one, 0n, 0n];
  for (let x = age; present > 0n; x++) {
    const q = rateOf(sheets, table, letter, [born, x, Math.max(0, x + 1 - start)]);
    if (q === undefined) return undefined;
    if (x < start) premiums += present;
    else benefits += present;
    present = (present * (CERTAIN - q) * 1_000_000n) / (CERTAIN * (1_000_000n + millionths));
  }
  return benefits > 0n ? `${premiumText(benefits, one)} ${premiumText(benefits, premiums)}` : undefined;
}
