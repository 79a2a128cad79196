// Warnings about years with too few events, such as a last year whose deaths are not all reported yet.
import { cached, range } from "../../../util/lists.js";
import { count, several } from "../../../util/text.js";
import { bandOf } from "../../analysis/compare.js";
import { total } from "../../analysis/ratios.js";
import type { StudyCell, StudyEvent } from "../../cells.js";
import { normalBelow } from "../../distributions.js";
import type { Years } from "./types.js";

/** A year is held against the years this near to it, so that a trend moves little between them. */
const NEAR_YEARS: number = 3;
/** A trend or a mild winter may take the last year down to this share of the expected events. */
const USUAL_IN_LAST_YEAR: number = 0.9;
/** An earlier year has had time for its reports, so only a gross gap is suspect. */
const USUAL_EARLIER: number = 0.5;
const SIGNIFICANCE: number = 0.01;

type Sums = { exposure: number; events: number };
type ByYear = Map<number | undefined, Sums>;

/** A year's events, and those that the near years suggest at the same ages, with the variance of that figure. */
function againstNearYears(
  groups: readonly ByYear[],
  year: number,
): { events: number; expected: number; variance: number } {
  const sums = { events: 0, expected: 0, variance: 0 };
  const nearYears = range(year - NEAR_YEARS, year + NEAR_YEARS).filter((other) => other !== year);
  const nearIn = (group: ByYear): Sums[] => nearYears.flatMap((other) => group.get(other) ?? []);
  for (const group of groups) {
    const own = group.get(year);
    // Ages that the near years lack take the rate of all ages.
    const near = nearIn(group).length > 0 ? nearIn(group) : groups.flatMap(nearIn);
    const [exposure, events] = [total(near, (each) => each.exposure), total(near, (each) => each.events)];
    sums.events += own?.events ?? 0;
    if (!own || exposure === 0) continue;
    sums.expected += (own.exposure / exposure) * events;
    sums.variance += (own.exposure / exposure) ** 2 * events;
  }
  return sums;
}

export function thinYears(cells: readonly StudyCell[], { from, to }: Years, event: StudyEvent): string[] {
  const bands = new Map<string, ByYear>();
  for (const cell of cells) {
    const band = cached(bands, String(bandOf(cell)), (): ByYear => new Map());
    const sums = cached(band, cell.year, () => ({ exposure: 0, events: 0 }));
    sums.exposure += cell.exposure;
    sums.events += cell.deaths;
  }
  const groups = [...bands.values()];
  const observed = range(from, to).filter((year) => groups.some((group) => group.get(year)?.exposure));
  const empty = range(from, to).filter((year) => !observed.includes(year));
  const thin = observed.flatMap((year) => {
    const { events, expected, variance } = againstNearYears(groups, year);
    if (expected === 0) return [];
    const isLast = year === observed.at(-1);
    const usual = isLast ? USUAL_IN_LAST_YEAR : USUAL_EARLIER;
    // Twice the root of a Poisson count has the variance 1. The expected adds an error of its own.
    const z =
      (2 * (Math.sqrt(events + 0.5) - Math.sqrt(usual * expected))) / Math.sqrt(1 + (usual * variance) / expected);
    if (normalBelow(z) >= SIGNIFICANCE) return [];
    const found = `${year} has ${several(events, "case")} of ${event}, where the other years suggest ${count(Math.round(expected))}`;
    return `${found}. Some may ${isLast ? "not be reported yet" : "be missing"}.`;
  });
  return [
    ...(empty.length > 0 ? [`Nobody is observed in ${empty.join(", ")}.`] : []),
    ...(cells.some(({ deaths }) => deaths > 0) ? thin : [`There is no ${event} in the study's years.`]),
  ];
}
