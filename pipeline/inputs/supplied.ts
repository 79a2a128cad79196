// A file that the user supplies for a shipped table.
import { resolve } from "node:path";
import type { ReadOptions } from "../readers/rates/candidate.js";
import { shippedText } from "../util/package.js";
import type { SuppliedFile } from "./config.js";
import type { Descriptor, FileSource, Supply } from "./descriptor.js";
import type { Sources } from "./sources.js";

type Columns = Pick<Supply, "base" | "selectBase" | "trend">;

/**
 * Where a publisher's own workbook has the columns, by the id of the supply. Each is named by its sheet and all its header
 * rows. The descriptors cannot hold this, since earlier releases record their checksums.
 */
const WORKBOOKS: string = "sources/workbooks.json";

/** The publisher's columns if the file has every one of them, and otherwise those that the descriptor asks for. */
async function columnsFor(supply: Supply, source: FileSource, sources: Sources): Promise<Columns> {
  const known = (JSON.parse(shippedText(WORKBOOKS)) as Record<string, Columns | undefined>)[supply.id];
  if (!known) return supply;
  const candidates = await sources.candidates(source);
  const isThere = ({ sheet, male, female }: ReadOptions): boolean =>
    (source.sheet ?? sheet) === sheet &&
    [male, female].every((label) => candidates.some((each) => each.sheet === sheet && each.label === label));
  return Object.values(known).every(isThere) ? known : supply;
}

/** The descriptor with the supplied file as its base, in place of any stand-in for it. */
export async function withSupplied(
  descriptor: Descriptor,
  supplied: SuppliedFile,
  sources: Sources,
): Promise<Descriptor> {
  const { supply, factor, basePlaces, notes, ...kept } = descriptor;
  const { selectBase, trend, tail, column, male, female, quantity, ...common } = supplied;
  const source = (columns: ReadOptions): FileSource => ({ ...common, ...columns, file: resolve(supplied.file) });
  const columns = supply && (await columnsFor(supply, source({}), sources));
  const chosen = (column ?? male ?? female) === undefined ? columns?.base : { column, male, female };
  return {
    ...kept,
    base: source({ quantity, ...chosen }),
    selectBase: columns?.selectBase && source({ quantity, ...(selectBase ?? columns.selectBase) }),
    trend: columns?.trend ? { kind: "force", start: source(trend ?? columns.trend) } : kept.trend,
    tail: tail ?? supply?.tail,
  };
}
