// A column is joined with its continuation in a further block, beside the first or below it.
import { cached } from "../../../util/lists.js";
import { isMissing } from "../../formats/numbers.js";
import { fold, parseAge } from "../../formats/words.js";
import type { Point } from "../candidate.js";
import type { GridColumn } from "./columns.js";

/** A repeated head may be marked "(Forts.)", or ".1" by R and pandas. Such marks are dropped. */
const plain = (head: string): string =>
  fold(head).replace(/ ?\(?\b(fortsetzung|forts\.|continued|cont\.|cont'd)\)?|(?<=[a-z)])\.\d$/g, "");

const hasValue = ({ value }: Point): boolean => !isMissing(value);

/** A later block may repeat all heads, only the lowest one, or none. */
function isHeadedAlike(first: GridColumn, later: GridColumn): boolean {
  const agrees = (key: "sex" | "unit"): boolean => later[key] === undefined || later[key] === first[key];
  const heads = ["", plain(first.name), plain(first.label)];
  return (
    heads.includes(plain(later.label)) && agrees("sex") && agrees("unit") && first.ages?.value === later.ages?.value
  );
}

/** A later block continues a column only if it has other ages. It may start by repeating the last row. */
function addedBy(first: GridColumn, later: GridColumn): Point[] | undefined {
  const [last, [next]] = [first.points.at(-1), later.points];
  const repeats = first.points.length > 1 && last?.age === next?.age && last?.value === next?.value;
  const added = later.points.slice(repeats ? 1 : 0);
  const ages = new Set(first.points.map(({ age }) => parseAge(age)));
  ages.delete(undefined);
  return added.some(hasValue) && !added.some(({ age }) => ages.has(parseAge(age))) ? added : undefined;
}

export function joinContinued(columns: readonly GridColumn[]): GridColumn[] {
  const byPeriod = new Map<string | undefined, GridColumn[]>();
  return columns.filter((later) => {
    const earlier = cached(byPeriod, later.period, () => []);
    for (const first of earlier) {
      // Comparing the first ages spares the work for columns that share their rows.
      const added =
        first.points[0]?.age !== later.points[0]?.age && isHeadedAlike(first, later) && addedBy(first, later);
      if (!added) continue;
      first.points = first.points.concat(added);
      first.problem ??= later.problem;
      first.unitRemark ??= later.unitRemark;
      return false;
    }
    return earlier.push(later);
  });
}
