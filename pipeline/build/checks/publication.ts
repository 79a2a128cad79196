import type { Erratum } from "../../model/verification.js";
import type { Language } from "../../pages/language.js";
import { shippedDocument } from "../../readers/formats/json.js";
import { type CsvRow, csvRows } from "../../util/csv.js";
import { cached } from "../../util/lists.js";
import { shippedPath, shippedText } from "../../util/package.js";

/** An entry has its texts in English, and the same keys in German under `de`. */
type WithGerman<T, Texts extends keyof T> = T & { de: Pick<T, Texts> };

interface PrintedTable {
  name: string;
  content: string;
  files?: string[];
  input?: boolean;
  notCheckable?: string;
}

/** sources/FOLDER/publication.json says what a publication prints, and what is known to be wrong in it. */
export interface Publication {
  name: string;
  citation: string;
  de: { citation: string };
  tables: WithGerman<PrintedTable, "content" | "notCheckable">[];
  /** A notice is shown for its tables, and for tables built on them unless they replace the key in `about`. */
  notices?: WithGerman<{ tables: string[]; about?: "base" | "trend"; text: string }, "text">[];
  errata: WithGerman<Omit<Erratum, "publication">, "place" | "reason">[];
}

export const PUBLICATIONS = ["dav2004r", "dav2006hur", "dav1997", "destatis2003-05"] as const;
export type PublicationFolder = (typeof PUBLICATIONS)[number];

const known: Map<PublicationFolder, Publication> = new Map();

export const publicationIn = (folder: PublicationFolder): Publication =>
  cached(known, folder, () => {
    const path = `sources/${folder}/publication.json`;
    return shippedDocument<Publication>("publication", shippedPath(path), shippedText(path)).value;
  });

/** The publication with its texts in a report's language. */
export function translatedPublication(folder: PublicationFolder, language: Language): Publication {
  const publication = publicationIn(folder);
  if (language === "en") return publication;
  const translated = <T extends { de: object }>(entry: T): T => ({ ...entry, ...entry[language] });
  const { tables, notices = [], errata } = publication;
  return {
    ...translated(publication),
    tables: tables.map(translated),
    notices: notices.map(translated),
    errata: errata.map(translated),
  };
}

export const allErrata = (): Erratum[] =>
  PUBLICATIONS.map(publicationIn).flatMap(({ name, errata }) =>
    errata.map(({ de: _, ...entry }) => ({ publication: name, ...entry })),
  );

export const printedRows = (folder: PublicationFolder, file: string): CsvRow[] =>
  csvRows(shippedPath(`sources/${folder}/${file}`), shippedText(`sources/${folder}/${file}`));

export const BOTH_SEXES = ["male", "female"] as const;
export type PrintedSex = (typeof BOTH_SEXES)[number];

export const rowsFor = (rows: readonly CsvRow[], sex: PrintedSex): CsvRow[] => rows.filter((row) => row("sex") === sex);

/** The publications print each table twice: for men, and under the next number for women. */
export const printedTableName = (sex: PrintedSex, mens: number, prefix: string = ""): string =>
  `${prefix}Table ${sex === "male" ? mens : mens + 1}`;
