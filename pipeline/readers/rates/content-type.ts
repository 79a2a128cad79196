// The XTbML files and the CSV export of the Society of Actuaries both carry a ContentType.
import { quote } from "../../util/errors.js";
import { fold } from "../formats/words.js";
import type { ColumnContent, ReaderFinding } from "./candidate.js";

/** The first row whose code or words fit counts, so "Mortality Improvement" is a scale. */
const CONTENT_TYPES: { content: ColumnContent; codes: number[]; words: RegExp }[] = [
  { content: "scale", codes: [22], words: /projection|improvement/ },
  { content: "factors", codes: [86], words: /factor|faktor/ },
  { content: "lapses", codes: [5, 18], words: /voluntary|lapse|persistency|turnover|withdrawal|storno/ },
  { content: "remarriage", codes: [14], words: /marriage|heirat/ },
  { content: "incidence", codes: [80], words: /incidence/ },
  { content: "recovery", codes: [8], words: /recovery|reaktivierung/ },
  // These codes are claim costs, claims that end by death and recovery together, and deaths by accident alone.
  { content: "other", codes: [50, 77, 82], words: /claim|termination|\badb\b|ad&d|accident/ },
  { content: "q", codes: [1, 2, 3, 4, 78, 83, 84, 85], words: /mortality|sterblichkeit/ },
];

const GROUP_LIFE: number = 83;

/** A "Life Table" (57) may hold any function of one, so it declares nothing. */
export function declaredBy(text: string, name: string, code: number = 0): ReaderFinding<ColumnContent> | undefined {
  // Group life cover has benefits on disability too.
  if (code === GROUP_LIFE && /waiver|disability/i.test(name) && !/mortality|death rate/i.test(name))
    return { value: "incidence", reason: `the name is ${quote(name)}` };
  const row = CONTENT_TYPES.find(({ codes, words }) => codes.includes(code) || words.test(fold(text)));
  return row && { value: row.content, reason: `the ContentType is ${text ? quote(text) : code}` };
}
