// The worse verdict stands: that of one sex over that of both, and that of one question over the others.
import type { Sex } from "../../model/manifest.js";
import { SEX_ORDER } from "../cells.js";
import type { JudgedTable, Judgement } from "./judging.js";
import type { Answer, Answered, Question, StudyVerdict } from "./types.js";

/** The verdicts that call for a look, the worst first. */
const ALARMS: readonly StudyVerdict[] = ["unsafe", "differs", "open"];
const WORST_FIRST: readonly StudyVerdict[] = [...ALARMS, "holds", "safe", "thin", "lacking"];

export const worstVerdict = (judged: readonly { verdict: StudyVerdict }[]): StudyVerdict =>
  WORST_FIRST.find((each) => judged.some(({ verdict }) => verdict === each)) ?? "lacking";

const LIVES: Record<Sex, string> = { male: "men", female: "women", unisex: "unisex lives" };

const ofOneSex = (subject: JudgedTable, sex: Sex): JudgedTable => ({
  ...subject,
  rated: subject.rated.filter(({ cell }) => cell.sex === sex),
  unrated: new Map([...subject.unrated].map(([reason, cells]) => [reason, cells.filter((cell) => cell.sex === sex)])),
});

/** A total can be right while each sex is wrong. A sex that is too thin to judge leaves the verdict as it is. */
export function judgedWithEachSex<Figures>(
  subject: JudgedTable,
  judge: (subject: JudgedTable) => Judgement<Figures>,
): Judgement<Figures> & Pick<Answered<Question, Figures>, "bySex"> {
  const together = judge(subject);
  const sexes = SEX_ORDER.filter((sex) => subject.rated.some(({ cell }) => cell.sex === sex));
  if (sexes.length < 2) return together;
  const bySex = sexes.map((sex) => ({ sex, ...judge(ofOneSex(subject, sex)) }));
  // Where the table has a safe side, "differs" has proved nothing on the unsafe one.
  const alarms = ALARMS.filter((each) => each !== "differs" || subject.side === 0);
  const verdict = worstVerdict([together, ...bySex.filter((each) => alarms.includes(each.verdict))]);
  if (verdict === together.verdict) return { ...together, bySex };
  const worse = bySex
    .filter((each) => each.verdict === verdict)
    .map((each) => `For ${LIVES[each.sex]} alone. ${each.sentence}`);
  return { ...together, verdict, sentence: `${worse.join(" ")} For all together. ${together.sentence}`, bySex };
}

const MEANINGS: Record<StudyVerdict, string> = {
  unsafe: "unsafe",
  differs: "differs",
  open: "not proved",
  holds: "holds",
  safe: "on the safe side",
  thin: "too thin to tell",
  lacking: "cannot be told",
};

/** The line at the top of a study. It names the questions with the worst verdict, and the sex where only one has it. */
export function verdictLine(answers: readonly Answer[]): string {
  const worst = worstVerdict(answers);
  const names = answers
    .filter(({ verdict }) => verdict === worst)
    .map(({ question, table, bySex = [] }) => {
      const [only, ...others] = bySex.filter(({ verdict }) => verdict === worst && ALARMS.includes(verdict));
      return `${question} of ${table}${only && others.length === 0 ? ` for ${LIVES[only.sex]}` : ""}`;
    });
  const untold = answers.filter(({ verdict }) => verdict === "thin" || verdict === "lacking").length;
  const rest =
    untold > 0 && untold < answers.length ? ` The data leave ${untold} of ${answers.length} questions unanswered.` : "";
  return `Worst verdict: ${MEANINGS[worst]} (${names.join(", ")}).${rest}`;
}
