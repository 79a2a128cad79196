import type { Erratum } from "../../model/verification.js";
import { shippedDocument } from "../../readers/formats/json.js";
import { type CsvRow, csvRows } from "../../util/csv.js";
import { cached } from "../../util/lists.js";
import { shippedPath, shippedText } from "../../util/package.js";

/** sources/FOLDER/publication.json says what a publication prints, and what is known to be wrong in it. */
export interface Publication {
  name: string;
  citation: string;
  tables: { name: string; content: string; files?: string[]; input?: boolean; notCheckable?: string }[];
  /** A notice is shown for its tables, and for tables built on them unless they replace the key in `about`. */
  notices?: { tables: string[]; about?: "base" | "trend"; text: string }[];
  errata: Omit<Erratum, "publication">[];
}

export const PUBLICATIONS = ["dav2004r", "dav2006hur", "dav1997", "destatis2003-05"] as const;
export type PublicationFolder = (typeof PUBLICATIONS)[number];

const known: Map<PublicationFolder, Publication> = new Map();

export const publicationIn = (folder: PublicationFolder): Publication =>
  cached(known, folder, () => {
    const path = `sources/${folder}/publication.json`;
    return shippedDocument<Publication>("publication", shippedPath(path), shippedText(path)).value;
  });

export const allErrata = (): Erratum[] =>
  PUBLICATIONS.map(publicationIn).flatMap(({ name, errata }) =>
    errata.map((entry) => ({ publication: name, ...entry })),
  );

export const printedRows = (folder: PublicationFolder, file: string): CsvRow[] =>
  csvRows(shippedPath(`sources/${folder}/${file}`), shippedText(`sources/${folder}/${file}`));

export const BOTH_SEXES = ["male", "female"] as const;
export type PrintedSex = (typeof BOTH_SEXES)[number];

export const rowsFor = (rows: readonly CsvRow[], sex: PrintedSex): CsvRow[] => rows.filter((row) => row("sex") === sex);

/** The publications print each table twice: for men, and under the next number for women. */
export const printedTableName = (sex: PrintedSex, mens: number, prefix: string = ""): string =>
  `${prefix}Table ${sex === "male" ? mens : mens + 1}`;
