// Which column of a file of records holds what.

import { type Row, tidy } from "../../../readers/formats/delimited.js";
import { ColumnQuestion } from "../../../readers/persons/column-question.js";
import { COMMON_HEADS, type PersonField, type PersonFields } from "../../../readers/persons/fields.js";
import { bareName, columnNamed, columnOption, namedHeads, resolveHeader } from "../../../readers/persons/header.js";
import { InputError, quote } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import type { StudyEvent } from "../../cells.js";
import { CELL_COLUMNS } from "../cells-csv.js";
import { speaksOf } from "./causes.js";
import { areCauses } from "./marks.js";
import { areAges, areDecimalYears, filledIn, looksLikeTime, mostly, type TimeScale } from "./times.js";
import type { RecordField, RecordOptions, RecordSummary } from "./types.js";

const { id, sex, birthDate, entry, annuityStart, disabledAt, yearlyAnnuity } = COMMON_HEADS;
const EXIT: RegExp = /^(exit|exitdate|dateofexit|terminationdate|(abgang|austritt)(sdatum|am)?)$/;
const CAUSE: RegExp =
  /^(cause|exit(cause|status|reason)|(cause|reason)(of|for)exit|(abgangs|austritts)(grund|art|ursache))$/;
const ENTRY_AGE: RegExp =
  /^((entry|enter|start)age|age(at)?(entry|start|in)|(eintritts|zugangs|beginn)alter|alter(bei)?(eintritt|zugang|beginn))$/;
const EXIT_AGE: RegExp =
  /^((exit|end|stop)age|age(at)?(exit|end|out)|(austritts|abgangs)alter|alter(bei)?(austritt|abgang))$/;
const DIED_AT: RegExp =
  /^((death|deceased?|died)(date|dt|day|at|on)|(date|day|dt)(of)?death|dod(th)?|(tod(es)?|sterbe)(fall)?(dat(um)?|tag|zeitpunkt)|(datum|tag)(des)?tod(es)?|(tod|verstorben|gestorben)am)(vp)?$/;
const REACTIVATED_AT: RegExp =
  /^((reactivat(ed|ion)|recover(ed|y))(date|at|on)|dateof(reactivation|recovery)|reaktivierungs?(dat(um)?|tag)|reaktiviertam)$/;
const flagHead = (words: string): RegExp =>
  new RegExp(`^(is|ist|kz|flag)?(${words})(flag|ind(icator)?|kz|kennzeichen|jn|janein|yn)?(vp)?$`);
/** The heads of a column that flags each event, or dates it. */
const EVENT_HEADS: Record<StudyEvent, RegExp> = {
  death: flagHead("death|dead|died|deceased|tod(es)?|tot|todesfall|sterbefall|verstorben|gestorben"),
  disability: flagHead("disability|disabled|bu(fall)?|berufsunfae?hig(keit)?|invalide?|invaliditae?t"),
  reactivation: flagHead("reactivat(ed|ion)|recover(ed|y)|reaktiviert|reaktivierung|genesen"),
};
const ANY_EVENT: RegExp = flagHead("event|ereignis");
const LAPSE: RegExp = /storn|ckkauf|ablauf|abgelaufen|ndig|lapse|surrender|expir|matur|cancel/i;
const AMOUNT: RegExp = /^(amount|(annual|yearly)(amount|annuity|pension)|jahresrente|jahresbetrag)$/;
const PERSONAL: RegExp = /^((first|last|sur|full|vor|nach|familien)?name|iban|email)$/;

export const RECORD_FIELDS: PersonFields<RecordField> = new Map<RecordField, PersonField>([
  ["id", { type: "text", heads: [id], takesFirst: true }],
  ["sex", { type: "sex", heads: [sex] }],
  ["born", { type: "date", heads: [birthDate, /^dobth$/] }],
  ["entry", { type: "date", heads: [entry, /^(start|startdate)$/, /^(enter|doe)$/, ENTRY_AGE] }],
  ["exit", { type: "date", heads: [EXIT, /^(end|enddate|ende)$/, /^(stop|dox|termdate)$/, EXIT_AGE] }],
  ["cause", { type: "text", heads: [CAUSE, /^(status(code|schlue?ssel)?|reason|grund)$/] }],
  ["event", { type: "date", heads: [...Object.values(EVENT_HEADS), ANY_EVENT] }],
  ["died_at", { type: "date", heads: [DIED_AT], sharesWith: "exit" }],
  ["reactivated_at", { type: "date", heads: [REACTIVATED_AT] }],
  // Lives are often observed from the start of their annuity or disability, so one column may give both dates.
  ["annuity_start", { type: "date", heads: [annuityStart], sharesWith: "entry" }],
  ["disabled_at", { type: "date", heads: [disabledAt], sharesWith: "entry" }],
  ["amount", { type: "amount", heads: [AMOUNT, yearlyAnnuity], unit: "money" }],
]);

export interface RecordColumns {
  header: string[];
  at: Partial<Record<RecordField, number>>;
  by: number[];
  lives: RecordSummary["lives"];
  /** How each column of times is written. */
  scales: Partial<Record<RecordField, TimeScale>>;
  warnings: string[];
}

/** Only the flag of the event that is counted is read. */
const fieldsFor = (event: StudyEvent): PersonFields<RecordField> =>
  new Map(RECORD_FIELDS).set("event", { type: "date", heads: [EVENT_HEADS[event], ANY_EVENT] });

function scalesOf(at: RecordColumns["at"], header: readonly string[], sample: readonly Row[]): RecordColumns["scales"] {
  const times = [...RECORD_FIELDS].flatMap(([field, { type }]) => {
    const column = at[field];
    if (type !== "date" || column === undefined) return [];
    return { field, head: bareName(header[column] ?? ""), cells: filledIn(sample, column) };
  });
  const isOfAges = ({ field, head, cells }: (typeof times)[number]): boolean =>
    (field === "entry" || field === "exit") && (ENTRY_AGE.test(head) || EXIT_AGE.test(head) || areAges(cells));
  const others = times.filter((each) => each.field !== "event" && !isOfAges(each)).flatMap(({ cells }) => cells);
  const scale = areDecimalYears(others) ? "years" : "dates";
  return Object.fromEntries(times.map((each) => [each.field, isOfAges(each) ? "ages" : scale]));
}

/** The doubts that the first rows raise about ages, and about dates that are not read. */
function doubtsOf(
  { header, at, scales }: RecordColumns,
  answered: ReadonlySet<number>,
  sample: readonly Row[],
): string[] {
  const aged = (["entry", "exit"] as const).flatMap((field) => (scales[field] === "ages" ? (at[field] ?? []) : []));
  const ages = aged.flatMap((c) => filledIn(sample, c));
  const areWhole = ages.length > 0 && ages.every((text) => /^\d+([.,]0+)?$/.test(text));
  const unread = header.flatMap((head, c) => {
    if (fieldAt(at, c) || answered.has(c) || !mostly(filledIn(sample, c), looksLikeTime)) return [];
    const found = `${quote(head)} holds dates, and is not read.`;
    if (speaksOf("death", head))
      return at.died_at === undefined ? `${found} If they are those of death, name it as the column of died_at.` : [];
    return at.exit === undefined ? `${found} If they end the observation, name it as the column of exit.` : [];
  });
  const causes = at.exit === undefined && at.cause !== undefined ? filledIn(sample, at.cause) : [];
  if (causes.some((text) => LAPSE.test(text)))
    unread.push("Some policies have ended, but no column says when. They are counted as in force.");
  const whole = "The ages are whole years. Each is taken for the birthday itself, which may be a year too early.";
  return areWhole ? [whole, ...unread] : unread;
}

const fieldAt = (at: RecordColumns["at"], column: number): RecordField | undefined =>
  [...RECORD_FIELDS.keys()].find((field) => at[field] === column);

function byColumn(header: readonly string[], at: RecordColumns["at"], name: string, place: string): number {
  const column = columnNamed(header, name, place);
  const bare = bareName(header[column] ?? "");
  const field = fieldAt(at, column);
  const refuse = (problem: string): never => {
    throw new InputError(optionName("by"), `${quote(name)} ${problem}`);
  };
  if (field === "sex" || field === "amount") refuse("is always kept apart. Leave it out.");
  if (field === "cause" || field === "event")
    refuse("is known only at the exit, so it cannot divide the exposure. Leave it out.");
  if (field || id.test(bare) || PERSONAL.test(bare))
    refuse("would show single records. Choose a column of groups, such as a tariff.");
  if (CELL_COLUMNS.some((own) => bareName(own) === bare)) refuse("is a column of cells.csv. Rename it in the file.");
  return column;
}

export function recordColumnsOf(
  cells: readonly string[],
  event: StudyEvent,
  options: RecordOptions,
  place: string,
  sample: readonly Row[],
): RecordColumns {
  const header = cells.map(tidy);
  const { columns, answered } = resolveHeader(fieldsFor(event), header, place, options);
  const at: RecordColumns["at"] = Object.fromEntries(columns);
  const hasDisabled = at.disabled_at !== undefined;
  const lives = event === "disability" ? "active" : hasDisabled ? "disabled" : "all";
  if (lives !== "disabled") delete at.reactivated_at;
  const marks = at.event === undefined ? [] : filledIn(sample, at.event);
  if (at.event !== undefined && !namedHeads(RECORD_FIELDS, options).has("event")) {
    const holdsCauses = areCauses(marks) || (at.cause === undefined && Boolean(options.causes?.length));
    // Beside another source of the event, a bare "BU" may only say that the policy has this cover.
    const mayBeCover = bareName(header[at.event] ?? "") === "bu" && (hasDisabled || at.cause !== undefined);
    if (holdsCauses) at.cause ??= at.event;
    if (holdsCauses || mayBeCover) delete at.event;
  }
  if (options.mappingRun?.resolved) options.mappingRun.resolved.columns = new Map(Object.entries(at));
  const dateOfEvent = { death: at.died_at, disability: at.disabled_at, reactivation: at.reactivated_at }[event];
  const needed: RecordField[] = ["sex", "born", "entry"];
  const datesEvent = at.event !== undefined && mostly(marks, looksLikeTime);
  if ((at.died_at ?? at.reactivated_at) === undefined && !datesEvent) needed.push("exit");
  if ((dateOfEvent ?? at.event) === undefined) needed.push("cause");
  if (event === "reactivation") needed.push("disabled_at");
  const missing = needed.filter((field) => at[field] === undefined);
  if (missing.length > 0) {
    const remedy = `Name ${missing.length > 1 ? "each" : "it"} as in ${columnOption(missing[0] ?? "")}.`;
    const heads = header.filter(Boolean).slice(0, 20).map(quote).join(", ");
    throw new ColumnQuestion(
      place,
      `there is no column for ${missing.join(", ")}. ${remedy} The headers are ${heads}.`,
      missing.map((field) => ({ field })),
    );
  }
  if (event === "death" && hasDisabled && at.annuity_start !== undefined) {
    const remedy = `Give ${columnOption("annuity_start", "")} for the deaths of the disabled, or ${columnOption("disabled_at", "")} for all.`;
    const doubts = (["annuity_start", "disabled_at"] as const).map((field) => ({
      field,
      head: header[at[field] ?? -1],
    }));
    throw new ColumnQuestion(
      place,
      `the duration could run from the annuity's start or from the disability. ${remedy}`,
      doubts,
    );
  }
  if (event !== "death") delete at.annuity_start;
  const by = [...new Set((options.by ?? []).map((name) => byColumn(header, at, name, place)))];
  const layout: RecordColumns = { header, at, by, lives, scales: scalesOf(at, header, sample), warnings: [] };
  return { ...layout, warnings: doubtsOf(layout, answered, sample) };
}

export const columnSummaryOf = ({ header, at, by }: RecordColumns): RecordSummary["columns"] =>
  header.flatMap((name, c) => {
    const field = fieldAt(at, c);
    return name ? { header: name, ...(field && { field }), isBy: by.includes(c) } : [];
  });
