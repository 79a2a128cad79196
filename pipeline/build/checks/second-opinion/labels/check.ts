// A table's title, marks, lineage and notes are recomputed from its descriptors (docs/own-tables.md, "The descriptor").
import type { ResolvedConfig, TableInfo } from "../../../../model/manifest.js";
import { at, range } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import type { CarriedDescriptor, Chains } from "../inputs.js";
import { abs, real, TIE } from "../rates/real.js";
import { type StepTaken, stepsOf } from "../rates/steps.js";
import { lastOf, type Table } from "../rates/table.js";
import { openSources } from "../shipped/sources.js";
import { type Claim, faultOfLines, type Terms } from "./claims.js";
import { cappedAt, TERMS, type Written } from "./steps.js";

interface Labels extends Pick<TableInfo, "origin" | "derived"> {
  lineage: Claim[];
  notes: Claim[];
}

const NEW_BASE: string[] = ["base", "baseByYear"];
const CHANGING_BASE: string[] = ["factor", "factorByAge", "margin", "basePlaces"];
/** These keys mark only a user's table as derived. A publication defines its own tables by them. */
const ADJUSTING: string[] = ["from", "trendLoading", "undampedWeight", "ageShift", "derivation"];

/** The first place at which a supplied base lies too far from the derived one to be official (docs/config.md). */
function strayOf(chain: CarriedDescriptor[], table: Table, config: ResolvedConfig, files: InputFiles): Terms {
  const shipped = openSources().tables.get(table.own.id)?.descriptor;
  const within = shipped?.supply?.within;
  if (!within) return false;
  const derived = stepsOf([...chain.slice(0, -1), { ...shipped, origin: "shipped" }], config, files).at(-1)?.after;
  for (const [sex, part] of table.parts)
    for (const key of ["base", "selectBase"] as const) {
      const [found, due] = [part[key] ?? part.base, derived?.parts.get(sex)?.[key]];
      const isFar = (x: number): boolean => abs((found.get(x) ?? 0n) - (due?.get(x) ?? 0n)) > real(within) + TIE;
      const age = range(0, lastOf(found)).find(isFar);
      if (age !== undefined) return ["base", sex, age, within, "not official"];
    }
  return false;
}

function labelsOf(chain: CarriedDescriptor[], steps: StepTaken[], config: ResolvedConfig, files: InputFiles): Labels {
  const labels: Labels = { origin: "published", derived: false, lineage: [], notes: [] };
  for (const [n, carried] of chain.entries()) {
    const { id, origin, from, provenance, notes } = carried;
    const has = (key: string): boolean => carried[key] !== undefined;
    const state = (terms: Terms): unknown => terms && labels.lineage.push({ terms: [id, terms] });
    const taken = steps.filter(({ after }) => after.own.id === id);
    const { after: finished } = at(taken, taken.length - 1);
    if (origin !== "shipped") labels.origin = origin;
    if (NEW_BASE.some(has)) Object.assign(labels, { derived: false, notes: [] });
    if ([...CHANGING_BASE, "unisex", ...(origin === "own" ? ADJUSTING : [])].some(has)) labels.derived = true;
    if (from) state(["top", `${from}`]);
    if (provenance) labels.lineage.push({ quoted: `${id}: ${provenance}` });
    labels.notes.push(...[notes ?? []].flat().map((note) => ({ quoted: `${note}` })));
    for (const [key, termsOf] of Object.entries(TERMS).filter(([key]) => has(key))) {
      const { before = finished, after = finished } = taken.find((step) => step.key === key) ?? {};
      const stage = { written: carried as unknown as Written, own: after.own, before, after, files };
      state(termsOf(stage));
      const capped = CHANGING_BASE.includes(key) && cappedAt(stage);
      state(capped);
      if (capped) labels.notes.push({ terms: [key, capped] });
    }
    const stray = origin === "supplied" && strayOf(chain.slice(0, n + 1), finished, config, files);
    state(stray);
    if (stray) labels.derived = true;
  }
  return labels;
}

/** `steps` made the table. Its status follows from the marks and from the actives' mortality, which is the config's. */
export function faultOfLabels(
  info: TableInfo,
  steps: StepTaken[],
  chains: Chains,
  config: ResolvedConfig,
  files: InputFiles,
): string | undefined {
  const chain = chains[info.id] ?? [];
  const { origin, derived, lineage, notes } = labelsOf(chain, steps, config, files);
  if (chain.some(({ disability }) => disability)) {
    const { mortality } = config.actives;
    const ofActives = chains[mortality] ?? [];
    const actives = labelsOf(ofActives, stepsOf(ofActives, config, files), config, files);
    lineage.push(...actives.lineage);
    notes.push({ terms: ["actives", mortality, actives.origin === "published" && "DAV 1994 T dav1994t"] });
  }
  const { title = info.id, shortName = info.shortName } = at(chain, chain.length - 1);
  for (const [name, due] of Object.entries({ title, shortName, origin, derived })) {
    const found = info[name as keyof TableInfo];
    if (found !== due)
      return `${name} of ${info.id} is ${JSON.stringify(found)}, but the descriptors give ${JSON.stringify(due)}`;
  }
  return (
    faultOfLines(`the lineage of ${info.id}`, info.lineage, lineage) ??
    faultOfLines(`the notes of ${info.id}`, info.notes, notes)
  );
}
