// The warnings of the rows, counted by their kind.

import { tableStatus } from "../model/status.js";
import { isOnTheBooks } from "../pricing/balance/reserve.js";
import { BALANCE_WARNINGS, wholeAgesWarning } from "../pricing/balance/shown.js";
import { yesOrNo } from "../pricing/cells.js";
import type { ContractFields } from "../pricing/fields.js";
import { premiumsDue } from "../pricing/price.js";
import { TOP_UP_WARNINGS } from "../pricing/top-up/warnings.js";
import { WARNINGS } from "../pricing/warnings.js";
import { ZZR_FUND_WARNING } from "../pricing/zzr/zzr.js";
import { findings } from "../readers/persons/findings.js";
import { bareName } from "../readers/persons/header.js";
import { quote } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { isZero } from "./cells.js";
import { BARE_DYNAMIK } from "./columns.js";
import { exitWarner } from "./exits.js";
import type { RowRemarks } from "./outcome.js";
import type { Plan } from "./plan.js";
import type { ValuedRow } from "./row.js";
import type { ContractTally } from "./totals.js";

/** These assumptions suit a quotation, but would misstate a balance sheet. */
const ASSUMED = {
  newBusiness: "With neither an entry age nor a premium, the reserve is that of a contract signed today.",
  startsNow: "With no annuity start, the annuity and its selection factors start at the age now.",
} as const;

const NET_PREMIUM = "The column of the premium is headed net. With costs it is valued as the gross premium.";
const FOR_LIFE = "A term or an end age of 0 is read as none: the annuity is paid for life.";
const DYNAMIK =
  '"Dynamik" is read as the growth of the annuity in payment. While premiums are paid it usually means theirs: ' +
  'then pass the column through, and otherwise head it "Rentendynamik".';
const NO_TARIFF = "The row names no tariff. It has only the terms of its own cells and of the options.";
const hasCosts = ({ alpha, beta, gamma, gammaPaying, gammaFree }: ContractFields): boolean =>
  /[1-9]/.test(`${alpha} ${beta} ${gamma} ${gammaPaying} ${gammaFree}`);

export const kindsByText = (): Map<string, string> =>
  new Map(
    Object.entries({
      ...WARNINGS,
      ...TOP_UP_WARNINGS,
      ...BALANCE_WARNINGS,
      ...ASSUMED,
      netPremium: NET_PREMIUM,
      wholeAges: wholeAgesWarning(),
      zzrFund: ZZR_FUND_WARNING,
      forLife: FOR_LIFE,
      dynamik: DYNAMIK,
      noTariff: NO_TARIFF,
    }).map(([kind, text]) => [text, kind]),
  );

function assumptionOf({ fields, values, policy }: ValuedRow): string | undefined {
  if (!isOnTheBooks(policy.terms)) return undefined;
  if ((fields.entryAge ?? fields.premium ?? fields.instalment ?? fields.price) !== undefined) return undefined;
  if ((values.annualPremium ?? values.netPremium) !== undefined)
    return yesOrNo(fields.paidUp, "paidUp") ? undefined : ASSUMED.newBusiness;
  return values.basis === "select" && fields.annuityStart === undefined ? ASSUMED.startsNow : undefined;
}

function hasBareDynamik({ names, columns, answered }: Pick<Plan, "names" | "columns" | "answered">): boolean {
  const growth = columns.get("indexation") ?? -1;
  return !answered.has(growth) && BARE_DYNAMIK.test(bareName(names[growth] ?? ""));
}

/** A tariff's term or end age of 0 is among its fields, as undefined. */
const endsAtZero = (fields: ContractFields = {}): boolean => "term" in fields || "endAge" in fields;

export function warnings(plan: Plan): ContractTally {
  const { names, columns, tariffs, store } = plan;
  const [found, kinds] = [findings(), kindsByText()];
  const premium = names[columns.get("premium") ?? -1];
  const remedy =
    premium === undefined ? "" : ` For the column, that is ${optionName("columns")} ${quote(`instalment=${premium}`)}.`;
  const isHeadedNet = /^\W*net/i.test(premium ?? "");
  const ends = [columns.get("term"), columns.get("endAge")].flatMap((column) => column ?? []);
  const isBareDynamik = hasBareDynamik(plan) || (tariffs !== undefined && hasBareDynamik(tariffs.table));
  const standIns = new Map(store.tables.map((table) => [table.id, tableStatus(table).reason]));
  const exitIn = exitWarner(names, plan.unread);
  function warn(remarks: RowRemarks, text: string, kind: string = kinds.get(text) ?? text): void {
    remarks.warnings ??= [];
    remarks.warnings.push({ kind, message: text === WARNINGS.farPremium ? text + remedy : text });
  }
  return {
    remark(row, remarks) {
      if (tariffs && !row.tariff) warn(remarks, NO_TARIFF);
      const standIn = row.values.activesMortality && standIns.get(row.values.table);
      if (standIn) warn(remarks, `The actives' mortality is a stand-in. ${standIn}`, `standIn ${row.values.table}`);
      const exit = isOnTheBooks(row.policy.terms) && exitIn(row);
      if (exit) warn(remarks, exit, "exit");
      const assumed = assumptionOf(row);
      if (assumed) warn(remarks, assumed);
      if (isHeadedNet && row.fields.premium !== undefined && hasCosts(row.fields)) warn(remarks, NET_PREMIUM);
      const { terms, old } = row.policy;
      const hasZeroEnd = ends.some((c) => isZero(row.cells[c]?.trim())) || endsAtZero(row.tariff?.fields);
      if (hasZeroEnd && (terms.term ?? terms.endAge) === undefined) warn(remarks, FOR_LIFE);
      if (isBareDynamik && terms.indexation && premiumsDue(old, terms.age) > 0n) warn(remarks, DYNAMIK);
      for (const text of row.values.warnings ?? []) warn(remarks, text);
    },
    add({ line, remarks }) {
      for (const { kind, message } of remarks.warnings ?? []) found.add(kind, line, message);
    },
    result: () => ({ warnings: found.list() }),
  };
}
