import type { Format, Manifest, TableInfo } from "../../../model/manifest.js";
import { groupedBy } from "../../../util/lists.js";
import { judge, skip } from "../tally.js";
import type { Files, FormatCheck, FormatReader, Sheet, SheetKey } from "./contract.js";
import { attempt, type Findings, holds, tallyOf } from "./findings.js";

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
  format: string;
  check: FormatCheck;
  readers: FormatReader[];
  read: Set<string>;
  isWhole: boolean;
}

function followSeries(review: Review, keys: SheetKey[], sheetFor: (key: SheetKey) => Sheet | undefined): void {
  const { manifest, files, formats, findings } = review;
  const followers = Object.entries(formats).map(
    ([format, check]): Follower => ({ format, check, readers: [], read: new Set(), isWhole: true }),
  );
  const opened: FormatReader[] = [];

  function advance(follower: Follower, sheet: Sheet | undefined, n: number): void {
    const id = `formats/${follower.format}` as const;
    if (!sheet) {
      // The other formats hold the whole series in one file, and have lost their place in it.
      if (n === 0 || follower.readers.length > 0) skip(tallyOf(findings, id), "a CSV file cannot be read");
      Object.assign(follower, { readers: [], isWhole: false });
      return;
    }
    if (n === 0) {
      const claimed = claiming(files, follower.read);
      const readers = attempt(findings, id, sheet.path, () => follower.check.readers(sheet, manifest, claimed));
      Object.assign(follower, { readers: readers ?? [], isWhole: readers !== undefined });
      opened.push(...follower.readers);
    }
    const surviving = follower.readers.filter((reader) =>
      attempt(findings, id, sheet.path, () => {
        reader.hold(sheet);
        if (n === keys.length - 1) reader.finish();
        return true;
      }),
    );
    if (surviving.length < follower.readers.length) Object.assign(follower, { readers: surviving, isWhole: false });
  }

  try {
    for (const [n, key] of keys.entries()) {
      const sheet = sheetFor(key);
      for (const follower of followers) advance(follower, sheet, n);
    }
  } finally {
    for (const reader of opened) reader.close();
  }
  for (const { format, read } of followers.filter(({ isWhole }) => isWhole))
    for (const path of read)
      if (path.startsWith(`${format}/`)) judge(tallyOf(findings, `formats/${format}`), path, undefined);
}

/** The other formats are compared with each sheet in turn. A sheet is needed only until the next one. */
export function followFormats(review: Review, keys: SheetKey[], sheetFor: (key: SheetKey) => Sheet | undefined): void {
  for (const series of groupedBy(keys, ({ kind }) => kind).values()) followSeries(review, series, sheetFor);
}

/** Files that span a table's series are checked last. During a build they are complete only once the manifest is. */
export function holdTableFiles({ manifest, files, formats, findings }: Review, table: TableInfo): void {
  for (const [format, check] of Object.entries(formats))
    for (const [path, rule] of check.ofTable?.(table, manifest, files) ?? [])
      holds(findings, `formats/${format}`, path, () => void rule());
}
