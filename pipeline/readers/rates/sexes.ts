// The rows above a column may name its sex.

import type { Sex } from "../../model/manifest.js";
import { quote } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { sexIn, sexInitialIn, sexLetterIn, shareIn } from "../formats/words.js";
import type { Candidate } from "./candidate.js";

export type SexHeading = Pick<Candidate, "sex" | "sexReason" | "blend" | "sexConflict">;

interface Mention {
  sex: Sex;
  text: string;
}

const nearest = (stack: readonly string[], find: (text: string) => Sex | undefined): Mention | undefined =>
  stack.flatMap((text) => [find(text) ?? []].flat().map((sex) => ({ sex, text }))).at(-1);

const arePaired = (mentions: readonly (Mention | undefined)[]): boolean =>
  ["male", "female"].every((sex) => mentions.some((mention) => mention?.sex === sex));

/** `stacks` has the texts above each column, from the top down. */
export function sexesOfHeads(stacks: readonly string[][], titles: readonly string[]): SexHeading[] {
  // "Tafel F" may be a name. It means women only where "Tafel M" stands beside it.
  const initials = [...new Set(stacks.flat())].map(sexInitialIn).filter(({ sex }) => sex);
  const pairedInitial = (text: string): Sex | undefined => {
    const { sex, rest } = sexInitialIn(text);
    return initials.some((other) => other.rest === rest && other.sex !== sex) ? sex : undefined;
  };
  const named = stacks.map((stack) => nearest(stack, (text) => sexIn(text) ?? pairedInitial(text)));
  const lettered = stacks.map((stack) => nearest(stack, sexLetterIn));
  const byLetter = arePaired(lettered) && !arePaired(named);
  const isRestByLetter = arePaired(lettered.filter((_, n) => !named[n]));
  const mentions = stacks.map((_, n) => {
    if (byLetter) return lettered[n] ?? named[n];
    return named[n] ?? (isRestByLetter || lettered[n]?.sex === "female" ? lettered[n] : undefined);
  });
  const isPair = arePaired(mentions);
  return mentions.map((mention, n): SexHeading => {
    const stack = at(stacks, n);
    // Where both sexes have a share, as in "75 % Männer" and "75 % Frauen", it is a factor.
    const isFactor = isPair && mentions.every((other) => !other || shareIn(other.text));
    const blend = (isPair ? [mention?.text ?? ""] : stack).map(shareIn).find(Boolean);
    if (blend && !isFactor) return { sex: "unisex", blend };
    if (!mention) return {};
    const said = ({ text }: Mention): string => `the ${titles.includes(text) ? "title" : "head"} says ${quote(text)}`;
    const title = nearest(titles, sexIn);
    if (!isPair && title && title.sex !== mention.sex && ![title.sex, mention.sex].includes("unisex"))
      return { sexConflict: `${said(title)}, but ${said(mention)}` };
    return { sex: mention.sex, sexReason: said(mention) };
  });
}
