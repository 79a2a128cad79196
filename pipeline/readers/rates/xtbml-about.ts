// An XTbML file states the content and the sex of its tables.

import type { Sex } from "../../model/manifest.js";
import { quote } from "../../util/errors.js";
import { sexIn, shareIn, wordsOf } from "../formats/words.js";
import { childOf, type Element, elementTextOf } from "../formats/xml.js";
import type { Candidate } from "./candidate.js";
import { declaredBy } from "./content-type.js";
import type { SexHeading } from "./sexes.js";

const SEX = "(?:fe)?males?|(?:wo)?men|m(?:ä|ae)nn(?:er|lich)|frauen|weiblich";
const COMBINED = new RegExp(
  [
    `\\b(?:${SEX}) ?(?:and|und|&|/) ?(?:${SEX}),? (?:combined|blend(?:ed)?|zusammen|gemischt)`,
    `(?:combined|blend(?:ed| of)?) (?:${SEX}) ?(?:and|&|/) ?(?:${SEX})\\b`,
    "(?:gender|sex)[ -]blend(?:ed)?|(?:both|combined) sexes|sexes combined",
  ].join("|"),
  "i",
);

interface Statement {
  source: string;
  sex?: Sex;
  blend?: string;
}

function statementOf(source: string, text: string): Statement {
  const blend = shareIn(text) ?? COMBINED.exec(text)?.[0];
  return { source, blend, sex: blend || wordsOf(text).includes("unisex") ? "unisex" : sexIn(text) };
}

/** All statements that name a sex must agree. */
function sexBy(statements: Statement[]): SexHeading {
  const says = ({ source, sex, blend }: Statement): string => `${source} says ${blend ? quote(blend) : sex}`;
  const [first, ...others] = statements.filter(({ sex }) => sex);
  if (!first) return {};
  const other = others.find(({ sex }) => sex !== first.sex);
  if (other) return { sexConflict: `${says(first)}, but ${says(other)}` };
  return { sex: first.sex, sexReason: says(first), blend: statements.find(({ blend }) => blend)?.blend };
}

export type XtbmlEvidence = SexHeading & Pick<Candidate, "titles" | "declared">;

/** A table's own description and the file's classification are both evidence. */
export function xtbmlEvidenceOf(
  classification: Element | undefined,
  description: string,
  isAlone: boolean,
): XtbmlEvidence {
  // In our own files the name is the title of a whole table, and only the description speaks of this column.
  const name =
    elementTextOf(classification, "ProviderName") === "tafelwerk" ? "" : elementTextOf(classification, "TableName");
  const overall = elementTextOf(classification, "TableDescription");
  const type = childOf(classification, "ContentType");
  const declared = declaredBy(type?.text.trim() ?? "", name, Number(type?.attributes.tc));
  const statements = [statementOf("the name", name), statementOf("the description", description)];
  // The description of a file with several tables may speak of any of them.
  const isShared = isAlone || statements.every(({ sex }) => !sex);
  if (isShared) statements.push(statementOf("the file's description", overall));
  return {
    titles: [...new Set([name, description, isAlone ? overall : ""])].filter(Boolean),
    declared,
    ...sexBy(statements),
  };
}
