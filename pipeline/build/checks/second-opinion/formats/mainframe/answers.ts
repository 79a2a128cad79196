// What the subprogram and the model program must answer, in whole numbers (docs/cobol.md).
import { forSex, type Manifest, type Sex, type TableInfo } from "../../../../../model/manifest.js";
import { NotAvailable } from "../../../../../util/errors.js";
import type { FormatReader, Sheet, SheetKey } from "../../contract.js";
import { columnOf } from "../../sheets/cells.js";
import { decimalText } from "../common.js";
import { SEX_LETTERS } from "./names.js";

/** The recomputed rates and selection factors are kept by `nameOf` their key. */
export type KeptSheets = Map<string, Sheet>;

const nameOf = ({ table, kind, sex, cohort }: SheetKey): string => `${table} ${kind} ${sex} ${cohort}`;

export function keepingReaders({ key }: Sheet, { formatVersion }: Manifest, kept: KeptSheets): FormatReader[] {
  if (formatVersion < 3 || !["rates", "selection-factors"].includes(key.kind)) return [];
  function hold(sheet: Sheet): void {
    const columns = sheet.columns
      .filter(({ name }) => name !== "age")
      .map((column) => ({ ...column, whole: column.whole.slice(), fraction: column.fraction.slice() }));
    kept.set(nameOf(sheet.key), { ...sheet, columns });
  }
  return [{ hold, finish() {}, close() {} }];
}

function sheetIn(kept: KeptSheets, key: SheetKey): Sheet {
  const sheet = kept.get(nameOf(key));
  if (!sheet) throw new NotAvailable("the data files that they describe did not pass");
  return sheet;
}

/** A rate and a factor count units of the 15th place, and so their product counts those of the 30th. */
const UNIT: bigint = 10n ** 15n;
const CERTAIN: bigint = UNIT * UNIT;

function unitsAt(sheet: Sheet, name: string, row: number): bigint {
  const { whole, fraction, places } = columnOf(sheet, name);
  return BigInt(whole[row] || 0) * UNIT + BigInt((fraction[row] || 0) * 10 ** (15 - places));
}

function factorOf(kept: KeptSheets, table: TableInfo, sex: Sex, year: number): bigint {
  if (!table.selection || year === 0) return UNIT;
  const sheet = sheetIn(kept, { table: table.id, kind: "selection-factors" });
  const row = columnOf(sheet, "last_year").whole.findIndex((lastYear) => year <= lastYear);
  return row < 0 ? UNIT : unitsAt(sheet, sex, row);
}

/** The rate has 30 places. There is none outside the table. */
function rateOf(
  kept: KeptSheets,
  table: TableInfo,
  letter: string,
  [born = 0, age = 0, year = 0]: number[],
): bigint | undefined {
  const { id, cohorts, firstAge, baseYear = 0 } = table;
  const sex = table.sexes.find((each) => SEX_LETTERS[each] === letter);
  if (!sex || age < firstAge || age > forSex(table.lastAge, sex)) return undefined;
  if (cohorts && (born < cohorts.from || born > cohorts.to || born + age < baseYear)) return undefined;
  const sheet = sheetIn(kept, { table: id, kind: "rates", sex, cohort: cohorts && born });
  const q = unitsAt(sheet, table.select ? (year === 0 ? "qA" : "qR") : "q", age - firstAge);
  const rate = q * (q === UNIT ? UNIT : factorOf(kept, table, sex, year));
  return rate > CERTAIN ? undefined : rate;
}

/** A request reads "M 1970 065 001". The answer is the status and the rate. */
export function subprogramAnswer(kept: KeptSheets, table: TableInfo, request: string): string {
  const [letter = "", ...fields] = request.split(" ");
  const [, age = 0, year = 0] = fields.map(Number);
  const isSound = (table.cohorts ? /^[FMU] \d{4} \d{3} \d{3}$/ : /^[FMU] \S{4} \d{3} \d{3}$/).test(request);
  if (!isSound || year - 1 > age) return `08 ${decimalText(0n, 30)}`;
  const rate = rateOf(kept, table, letter, fields.map(Number));
  return `${rate === undefined ? "04" : "00"} ${decimalText(rate ?? 0n, 30)}`;
}

const premiumText = (above: bigint, below: bigint): string =>
  decimalText(below === 0n ? 0n : (2n * 10n ** 8n * above + below) / (2n * below), 8).padStart(12);

/**
 * A contract reads "M 1970 035 065 +02.7500". Its benefits and its premiums are sums of v^k · kp(x), which are taken
 * with 60 places. A contract that the model program refuses has no answer.
 */
export function modelAnswer(kept: KeptSheets, table: TableInfo, contract: string): string | undefined {
  const [, letter = "", ...fields] = /^([FMU]) (\d{4}) (\d{3}) (\d{3}) ([+-]\d\d)\.(\d{4})$/.exec(contract) ?? [];
  const [born = 0, age = 0, start = 0] = fields.map(Number);
  const millionths = BigInt(fields.slice(3).join(""));
  if (start < age || millionths < -10_000n || millionths > 200_000n) return undefined;
  const one = CERTAIN * CERTAIN;
  let [present, benefits, premiums] = [one, 0n, 0n];
  for (let x = age; present > 0n; x++) {
    const q = rateOf(kept, table, letter, [born, x, Math.max(0, x + 1 - start)]);
    if (q === undefined) return undefined;
    if (x < start) premiums += present;
    else benefits += present;
    present = (present * (CERTAIN - q) * 1_000_000n) / (CERTAIN * (1_000_000n + millionths));
  }
  return benefits > 0n ? `${premiumText(benefits, one)} ${premiumText(benefits, premiums)}` : undefined;
}
