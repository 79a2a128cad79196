import type { Format, Manifest, TableInfo } from "../../../model/manifest.js";
import { groupedBy } from "../../../util/lists.js";
import { skip } from "../tally.js";
import type { Files, FormatCheck, FormatReader, Sheet, SheetKey } from "./contract.js";
import { attempt, type CheckId, type Findings, holds, tallyOf } from "./findings.js";

/** A review is one run of the second opinion over a release. */
export interface Review {
  manifest: Manifest;
  files: Files;
  formats: Partial<Record<Format, FormatCheck>>;
  findings: Findings;
}

type Follower = [id: CheckId, reader: FormatReader];

function followSeries(review: Review, keys: SheetKey[], sheetFor: (key: SheetKey) => Sheet | undefined): void {
  const { manifest, files, formats, findings } = review;
  const checks = Object.entries(formats).map(([format, check]) => [`formats/${format}`, check] as const);
  const opened: Follower[] = [];
  let following: Follower[] = [];
  try {
    for (const [n, key] of keys.entries()) {
      const sheet = sheetFor(key);
      if (!sheet) {
        // The other formats hold the whole series in one file, and have lost their place in it.
        for (const [id] of n === 0 ? checks : following)
          skip(tallyOf(findings, id), "a CSV file cannot be read", keys.length - n);
        following = [];
        continue;
      }
      if (n === 0) {
        for (const [id, check] of checks)
          for (const reader of attempt(findings, id, sheet.path, () => check.readers(sheet, manifest, files)) ?? [])
            opened.push([id, reader]);
        following = opened;
      }
      following = following.filter(([id, reader]) =>
        holds(findings, id, sheet.path, () => {
          reader.hold(sheet);
          if (n === keys.length - 1) reader.finish();
        }),
      );
    }
  } finally {
    for (const [, reader] of opened) reader.close();
  }
}

/** The other formats are compared with each sheet in turn. A sheet is needed only until the next one. */
export function follow(review: Review, keys: SheetKey[], sheetFor: (key: SheetKey) => Sheet | undefined): void {
  for (const series of groupedBy(keys, ({ kind }) => kind).values()) followSeries(review, series, sheetFor);
}

/** Files that span a table's series are checked last. During a build they are complete only once the manifest is. */
export function holdTableFiles({ manifest, files, formats, findings }: Review, table: TableInfo): void {
  for (const [format, check] of Object.entries(formats))
    for (const [path, rule] of check.ofTable?.(table, manifest, files) ?? [])
      holds(findings, `formats/${format}`, path, () => void rule());
}
