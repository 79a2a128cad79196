// What a program typed against version 1.0 may do only under the condition "tafelwerk-1.0".
import { type BuildResult, type Diff, type Imported, importTable, type Setting } from "tafelwerk";

const referenceOf = ({ reference }: Setting): string => (reference ? reference.table : "none");
const nothingRead: Imported = { columns: [], notes: [] };
const read: Imported = await importTable("rates.csv", { unit: "permille" });
export const noChange: Diff = { equal: true, old: "a", new: "b", warnings: [], causes: [], tables: [] };
export const copyOf = ({ out, published, manifest, verification, warnings }: BuildResult): BuildResult => ({
  out,
  published,
  manifest,
  verification,
  warnings,
});

console.log(referenceOf({ reference: { table: "dav2004r-b20" } }), nothingRead.columns.length, read.columns.length);
