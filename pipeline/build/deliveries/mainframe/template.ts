// Fills in the COBOL templates of sources/mainframe/.
import { shippedText } from "../../../util/package.js";

/**
 * What a template may use. `{NAME}` stands for a value. A letter in the columns 1 to 6 names a list, and the lines that
 * start with it stand once for each scope in that list. A second letter does the same within those lines.
 */
export interface TemplateScope {
  values?: Record<string, string | number>;
  lists?: Record<string, TemplateScope[]>;
}

/** The scopes for optional lines: one if the condition holds, and otherwise none. */
export const onlyIf = (condition: unknown): TemplateScope[] => (condition ? [{}] : []);

function known<T>(entries: Record<string, T> | undefined, name: string): T {
  const entry = entries?.[name];
  if (entry === undefined) throw new Error(`a COBOL template uses ${name}, which is not defined`);
  return entry;
}

function expand(lines: readonly string[], { values, lists }: TemplateScope, column: number): string[] {
  const blocks: { letter: string; lines: string[] }[] = [];
  for (const line of lines) {
    const letter = /^\w*/.exec(line)?.[0][column] ?? "";
    if (blocks.at(-1)?.letter !== letter) blocks.push({ letter, lines: [] });
    blocks.at(-1)?.lines.push(line);
  }
  const fill = (line: string): string =>
    line
      .replace(/^\w+/, (letters) => " ".repeat(letters.length))
      .replace(/\{([A-Z-]+)\}/g, (_, name: string) => String(known(values, name)))
      .trimEnd();
  const within = (inner: TemplateScope): TemplateScope => ({
    values: { ...values, ...inner.values },
    lists: { ...lists, ...inner.lists },
  });
  return blocks.flatMap(({ letter, lines }) =>
    letter ? known(lists, letter).flatMap((inner) => expand(lines, within(inner), column + 1)) : lines.map(fill),
  );
}

export const filledTemplate = (name: string, scope: TemplateScope): string =>
  expand(shippedText(`sources/mainframe/${name}.cbl`).split("\n"), scope, 0).join("\n");
