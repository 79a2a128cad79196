// Rows with the same fault or warning, counted.

export interface RowFinding {
  kind: string;
  rows: number;
  /** The first few lines, and the message of the very first. */
  lines: number[];
  message: string;
}

/** The rows that a total leaves out. */
export interface Lack {
  rows: number;
  reasons: RowFinding[];
}

export interface RowFindings {
  add(kind: string, line: number, message?: string): void;
  list(): RowFinding[];
  /** All findings together, if there are any. */
  lack(): Lack | undefined;
}

const FIRST_LINES: number = 5;
/** Kinds that come from users' cells may be as many as the rows. The rest are counted as one. */
const MOST_KINDS: number = 20;

export function findings(mostKinds: number = MOST_KINDS): RowFindings {
  const found = new Map<string, RowFinding>();
  return {
    add(given, line, message = "") {
      const kind = found.size < mostKinds || found.has(given) ? given : "other";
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
    lack() {
      const reasons = [...found.values()];
      return found.size > 0 ? { rows: reasons.reduce((all, { rows }) => all + rows, 0), reasons } : undefined;
    },
  };
}

/** Messages are of one kind if they differ only in what they quote and in their numbers. */
export const kindOf = (message: string): string =>
  message.replace(/"(?:[^"\\]|\\.)*"|(?<![\w-])-?\d+(?:[.,]\d+)*/g, "…");
