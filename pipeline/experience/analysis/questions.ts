// The questions that DAV 2004 R, 7 puts to the actuary, and which of them each table gets.
import { restsOn, type TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { cached } from "../../util/lists.js";
import type { Experience, StudyEvent } from "../cells.js";
import { FAMILIES, familyOf } from "./families.js";
import { EVENT_PLURALS, type JudgedTable, type Judgement, judgedTableOf, lacking, unanswered } from "./judging.js";
import { judgeLevel, judgeMargin } from "./level.js";
import { judgeSelection } from "./selection.js";
import { judgeTrend } from "./trend.js";
import type { Answer, Answered, Question, Weight } from "./types.js";
import { judgedWithEachSex } from "./worst.js";

/** The further shipped tables that the answers may need. An id does not tell what any other table is built on. */
export function tablesForAnswers(tableIds: readonly string[]): string[] {
  const families = tableIds.flatMap((id) => FAMILIES.find(({ shipped }) => shipped.test(id)) ?? FAMILIES);
  return [...new Set(families.flatMap(({ first, second }) => [second, first]))].filter((id) => !tableIds.includes(id));
}

/** A table is judged as a best estimate, or by its margin over a 2nd order. */
interface Role {
  id: string;
  secondOrder?: string;
  /** An incidence has its 2nd order in a column of the same table. */
  column?: string;
}

function rolesOf(table: TableInfo, event: StudyEvent): Role[] {
  const column = event === "disability" ? table.disability?.secondOrders[0] : undefined;
  if (column)
    return [
      { id: table.id, column },
      { id: table.id, secondOrder: table.id, column },
    ];
  const family = familyOf(table);
  if (!family) return [{ id: table.id }];
  const { first, second, cautious } = family;
  const own = cautious.some((id) => restsOn(table, id)) ? { id: table.id, secondOrder: second } : { id: table.id };
  return [{ id: second }, { id: first, secondOrder: second }, own];
}

function trendQuestion({ table, event }: JudgedTable): string {
  if (table.trend) return `Is mortality improving faster than the trend of ${table.title}?`;
  return `Are ${EVENT_PLURALS[event]} falling against ${table.title}, which has no trend?`;
}

function answer<Q extends Question, Figures>(
  question: Q,
  subject: JudgedTable,
  asked: string,
  judge: (subject: JudgedTable) => Judgement<Figures>,
  weight: Weight = subject.weight,
): Answered<Q, Figures> {
  const finding = subject.rated.length > 0 ? judgedWithEachSex(subject, judge) : unanswered(subject);
  return { question, table: subject.table.id, asked, weight, ...finding };
}

const ORDER: readonly Question[] = ["level", "margin", "selection", "trend"];

/** Each question once for each table that it applies to: first the levels, then the margins, selection and trends. */
export function answers(
  experience: Experience,
  store: Store,
  tableIds: readonly string[],
  event: StudyEvent,
): Answer[] {
  const subjects = new Map<string, JudgedTable>();
  const subject = (id: string, column?: string): JudgedTable =>
    cached(subjects, `${id} ${column}`, () => ({
      ...judgedTableOf(experience.cells, store, id, event, column),
      partialYears: experience.partialYears,
    }));
  const isAtHand = (id: string): boolean => store.tables.some((table) => table.id === id);
  const missing = (id: string): Judgement<never> => lacking(`it takes ${id}, which is not among these tables`);

  function answersOf({ id, secondOrder, column }: Role): Answer[] {
    const title = isAtHand(id) ? store.table(id).title : id;
    const order = column ? `the 2nd order (${column}) of ` : "";
    const asked = secondOrder
      ? `How much of the margin of ${title} is left?`
      : `Is the level of ${order}${title} right?`;
    if (!isAtHand(id))
      return [{ question: secondOrder ? "margin" : "level", table: id, asked, weight: "count", ...missing(id) }];
    const judged = subject(id, secondOrder ? undefined : column);
    if (secondOrder) {
      return [
        answer("margin", judged, asked, (lives) =>
          isAtHand(secondOrder) ? judgeMargin(lives, subject(secondOrder, column)) : missing(secondOrder),
        ),
      ];
    }
    return [
      answer("level", judged, asked, judgeLevel),
      ...(judged.table.selection
        ? [answer("selection", judged, `Do the selection factors of ${title} hold?`, judgeSelection)]
        : []),
      // The publications take their trends from counts.
      answer("trend", judged, trendQuestion(judged), judgeTrend, "count"),
    ];
  }

  const roles = new Map(
    tableIds.flatMap((id) => rolesOf(store.table(id), event)).map((role) => [`${role.id} ${role.secondOrder}`, role]),
  );
  return [...roles.values()].flatMap(answersOf).sort((a, b) => ORDER.indexOf(a.question) - ORDER.indexOf(b.question));
}
