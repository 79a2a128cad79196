import type { Format, Manifest, TableInfo } from "../../../model/manifest.js";
import { groupedBy } from "../../../util/lists.js";
import { judge, skip } from "../tally.js";
import type { Files, FormatCheck, FormatReader, Sheet, SheetKey } from "./contract.js";
import { attempt, type CheckId, type Findings, holds, tallyOf } from "./findings.js";

/** A review is one run of the second opinion over a release. */
export interface Review {
  manifest: Manifest;
  files: Files;
  formats: Partial<Record<Format, FormatCheck>>;
  findings: Findings;
}

/** A check claims a delivered file by reading it. */
export const claiming = (files: Files, claimed: Set<string>): Files => ({
  bytes: (path) => {
    claimed.add(path);
    return files.bytes(path);
  },
  open: (path) => {
    claimed.add(path);
    return files.open(path);
  },
});

/** One format follows a series. It counts the files that it read, once all its readers have reached the end. */
interface Follower {
  id: CheckId;
  readers: FormatReader[];
  read: Set<string>;
  isWhole: boolean;
}

function followSeries(review: Review, keys: SheetKey[], sheetFor: (key: SheetKey) => Sheet | undefined): void {
  const { manifest, files, formats, findings } = review;
  const followers = Object.entries(formats).map(([format, check]) => {
    const follower: Follower = { id: `formats/${format}`, readers: [], read: new Set(), isWhole: true };
    return { format, check, follower };
  });
  const opened: FormatReader[] = [];
  function survives(follower: Follower, sheet: Sheet, work: () => void): boolean {
    const isMet = attempt(findings, follower.id, sheet.path, () => {
      work();
      return true;
    });
    if (!isMet) follower.isWhole = false;
    return isMet ?? false;
  }
  try {
    for (const [n, key] of keys.entries()) {
      const sheet = sheetFor(key);
      for (const { check, follower } of followers) {
        if (!sheet) {
          // The other formats hold the whole series in one file, and have lost their place in it.
          if (n === 0 || follower.readers.length > 0) skip(tallyOf(findings, follower.id), "a CSV file cannot be read");
          Object.assign(follower, { readers: [], isWhole: false });
          continue;
        }
        if (n === 0)
          survives(follower, sheet, () => {
            follower.readers = check.readers(sheet, manifest, claiming(files, follower.read));
            opened.push(...follower.readers);
          });
        follower.readers = follower.readers.filter((reader) =>
          survives(follower, sheet, () => {
            reader.hold(sheet);
            if (n === keys.length - 1) reader.finish();
          }),
        );
      }
    }
  } finally {
    for (const reader of opened) reader.close();
  }
  for (const { format, follower } of followers)
    for (const path of follower.isWhole ? follower.read : [])
      if (path.startsWith(`${format}/`)) judge(tallyOf(findings, follower.id), path, undefined);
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
