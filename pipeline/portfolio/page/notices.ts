// The rows that are lacking, the warnings and the cross-check. A row is named by its line, and never by its cells.

import { type HtmlContent, html, quiet, section, table } from "../../pages/html.js";
import { countIn, type Language } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { kindOf, type RowFinding } from "../../readers/persons/findings.js";
import { standIns } from "./bases.js";
import { IN_TARIFFS } from "./gather.js";
import type { FinishedRun } from "./sink.js";
import { amountIn, sumLabel } from "./totals.js";

const { valuation: words, rowWarnings, notices } = WORDS;

/** A notice about the whole file has no rows. */
interface Notice extends Partial<Pick<RowFinding, "rows" | "lines">> {
  text: string;
}

/** A kind that has no words here keeps its message, less all that it quotes and all its numbers. */
function warningIn({ inputs, language }: FinishedRun, { kind, message }: RowFinding): string {
  const file = inputs.find(({ name }) => message.startsWith(`In ${name}, `));
  if (kind.startsWith("unread "))
    return (file ? `${file.name}: ` : "") + notices.unread[language](kind.slice("unread ".length));
  return rowWarnings[kind as keyof typeof rowWarnings]?.[language] ?? kindOf(message);
}

/** A note on the file of tariffs starts with that file's name. */
function noteIn({ inputs, language }: FinishedRun, note: string): string {
  const start = inputs.map(({ name }) => `${name}: `).find((each) => note.startsWith(each)) ?? "";
  return start + recordedIn(language, note.slice(start.length));
}

function noticesOf(run: FinishedRun): Notice[] {
  const { language, options } = run;
  const { warnings, negative, offYear, deviating, floor, inMoney, notes = [] } = run.totals;
  const shortfall = floor?.shortfall ?? "0";
  const counted: Notice[] = [
    { rows: deviating, text: notices.deviating[language](options.compare?.column ?? "") },
    { rows: offYear, text: notices.offYear[language] },
    ...warnings
      .filter(({ kind }) => !kind.startsWith("standIn "))
      .map((each) => ({ rows: each.rows, lines: each.lines, text: warningIn(run, each) })),
    ...Object.entries(negative).map(([name, { rows, lines }]) => ({
      rows,
      lines,
      text: notices.negative[language](sumLabel(language, name)),
    })),
  ];
  const asNotice = (text: string): Notice => ({ text });
  return [
    ...(inMoney ? [] : [asNotice(words.forOne[language])]),
    ...(Number(shortfall) > 0 ? [asNotice(notices.shortfall[language](amountIn(language, shortfall)))] : []),
    ...standIns(run).map(asNotice),
    ...counted.filter(({ rows }) => rows),
    ...notes.map((note) => asNotice(noteIn(run, note))),
  ];
}

export const shortNotices = (run: FinishedRun): string[] =>
  noticesOf(run).map(({ text, rows }) => (rows ? `${words.rowCount[run.language](rows)}: ${text}` : text));

const noticeTable = (language: Language, head: string, found: readonly Notice[]): HtmlContent =>
  table(
    [head, words.lines[language], `${words.rows[language]}#`],
    found.map(({ text, rows = 0, lines = [] }) => [
      text,
      lines.length > 0 && lines.join(", ") + (rows > lines.length ? ", …" : ""),
      rows > 0 && countIn(language, rows),
    ]),
    [64, 26, 10],
  );

export function allNotices(run: FinishedRun): HtmlContent {
  const { language } = run;
  const found = noticesOf(run);
  const body =
    found.length > 0 ? noticeTable(language, words.notice[language], found) : quiet(words.noNotices[language]);
  return section(words.notices[language], body);
}

function faultIn(language: Language, cause: string): string {
  if (cause === IN_TARIFFS) return words.faultOfTariff[language];
  return cause ? words.faultIn[language](cause) : words.faultOfRow[language];
}

export function lackingRows({ faults, totals, language }: FinishedRun): HtmlContent {
  const found: Notice[] = [
    ...faults.map(({ kind, rows, lines }) => ({ rows, lines, text: faultIn(language, kind) })),
    ...Object.entries(totals.totals.lacking ?? {}).flatMap(([name, lack]) => {
      const { lines } = lack.reasons.find(({ kind }) => kind === "none") ?? {};
      const rows = lack.rows - totals.bad;
      return rows > 0 ? { rows, lines, text: words.hasNoSuch[language](sumLabel(language, name)) } : [];
    }),
  ];
  return section(
    words.lacking[language],
    found.length > 0
      ? noticeTable(language, WORDS.release.reason[language], found)
      : quiet(words.noneLacking[language]),
    totals.bad > 0 && quiet(words.seeError[language]),
  );
}

export const crossCheckSentence = ({ totals: { crossCheck }, language }: FinishedRun): string =>
  crossCheck?.rows ? words.crossChecked[language](countIn(language, crossCheck.rows)) : words.nothingChecked[language];

export function crossCheckedRows(run: FinishedRun): HtmlContent {
  const { language } = run;
  const { combinations = 0, sampled = 0, boundReached, lines = [] } = run.totals.crossCheck ?? {};
  const chosen = words.chosenRows[language](countIn(language, combinations), countIn(language, sampled));
  return section(
    words.crossCheck[language],
    html`<p>${crossCheckSentence(run)} ${lines.length > 0 && chosen} ${boundReached && words.moreCombinations[language]}</p>\n`,
    lines.length > 0 && quiet(`${words.lines[language]}: ${lines.join(", ")}`),
  );
}
