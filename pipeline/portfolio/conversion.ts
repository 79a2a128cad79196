import type { Language } from "../pages/language.js";
import { WORDS } from "../pages/words/all.js";
import { isSameHead } from "../readers/persons/header.js";
import type { MappedOptions } from "../readers/persons/mapping.js";

/** Says how a mapping converted the cells of a column, if it did. */
export function conversionOf(
  { mappingRun }: MappedOptions,
  field: string,
  head: string,
  language: Language,
): string | undefined {
  const mapped = mappingRun?.named.get(field);
  const { unit, codes } = mapped && isSameHead(head, mapped.header) ? mapped : {};
  return unit ? WORDS.valuation[unit][language] : codes && WORDS.valuation.decoded[language];
}
