// Rows with the same fault or warning, counted.

export interface RowFinding {
  kind: string;
  rows: number;
  /** The first few lines, and the message of the very first. */
  lines: number[];
  message: string;
}

export interface RowFindings {
  add(kind: string, line: number, message: string): void;
  list(): RowFinding[];
}

const FIRST_LINES: number = 5;
/** Kinds that come from users' cells may be as many as the rows. The rest are counted as one. */
const MOST_KINDS: number = 20;

export function findings(): RowFindings {
  const found = new Map<string, RowFinding>();
  return {
    add(given, line, message) {
      const kind = found.size < MOST_KINDS || found.has(given) ? given : "other";
      const finding = found.get(kind) ?? {
        kind,
        rows: 0,
        lines: [],
        message: kind === given ? message : "other causes.",
      };
      if (finding.rows++ === 0) found.set(kind, finding);
      if (finding.lines.length < FIRST_LINES) finding.lines.push(line);
    },
    list: () => [...found.values()],
  };
}

/** Messages are of one kind if they differ only in what they quote and in their numbers. */
export const kindOf = (message: string): string =>
  message.replace(/"(?:[^"\\]|\\.)*"|(?<![\w-])-?\d+(?:[.,]\d+)*/g, "…");
