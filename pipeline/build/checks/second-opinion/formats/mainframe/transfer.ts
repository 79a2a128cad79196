// The transfer list and the FTP script are compared with the release's files and their copybooks.
import type { Manifest } from "../../../../../model/manifest.js";
import { quote } from "../../../../../util/errors.js";
import type { Files } from "../../contract.js";
import { refuse, tableOf } from "../common.js";
import { readCopybook } from "./copybook.js";
import { blockSizeOf, type Host, hostOf, targetOf } from "./host.js";
import { holdNotes, statusOfMember } from "./status.js";

export const FOLDER: string = "mainframe/";
export const TRANSFER_LIST: string = `${FOLDER}transfer.csv`;
export const TRANSFER_SCRIPT: string = `${FOLDER}transfer.ftp`;
const FORMAT_1_COLUMNS: string = "file,data_set,recfm,lrecl,blksize,transfer,key_length,key_offset";

const linesOf = (path: string, files: Files): string[] =>
  files.bytes(path).toString("utf8").replace(/\n$/, "").split("\n");

/** Every mainframe file is transferred, except the transfer list and the FTP script. */
const pathsOf = ({ artifacts }: Manifest): string[] =>
  Object.keys(artifacts).filter((path) => path.startsWith(FOLDER) && ![TRANSFER_LIST, TRANSFER_SCRIPT].includes(path));

/** The order of the files is free, but every script and job must keep that of the list. */
export function transferOrder(manifest: Manifest, files: Files): string[] {
  const places = new Map(linesOf(TRANSFER_LIST, files).map((line, n) => [FOLDER + line.split(",")[0], n]));
  return pathsOf(manifest).sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
}

/** A file's row must have these cells, from data_set to key_offset. */
function cellsOf(path: string, host: Host, files: Files): string[] {
  const { extension, dataSet } = targetOf(path, host);
  const isData = extension === ".dat" || extension === ".txt";
  const book = isData ? readCopybook(`${path.slice(0, -extension.length)}.cpy`, files) : undefined;
  const length = book?.length ?? 80;
  const mode = extension === ".dat" ? "binary" : "text";
  return [dataSet, "FB", length, blockSizeOf(length), mode, book?.key.length ?? "", book?.key.offset ?? ""].map(String);
}

/** Only a note, which is the last cell, has a comma, and then stands in quotes. */
function split(line: string): string[] {
  const [, plain = line, note] = /^([^"]*),"([^"]*)"$/.exec(line) ?? [];
  return [...plain.split(","), ...(note === undefined ? [] : [note])];
}

export function holdTransferList(manifest: Manifest, files: Files): void {
  const hasNotes = manifest.formatVersion > 1;
  const columns = FORMAT_1_COLUMNS + (hasNotes ? ",status,note" : "");
  const [header, ...lines] = linesOf(TRANSFER_LIST, files);
  if (header !== columns) refuse(`${TRANSFER_LIST}, line 1`, `the header must be ${columns}`);
  const names = columns.split(",").slice(1);
  const host = hostOf(manifest.config.mainframe);
  const unlisted = new Set(pathsOf(manifest));
  const dataSets = new Set<string | undefined>();
  for (const [n, line] of lines.entries()) {
    const place = `${TRANSFER_LIST}, line ${n + 2}`;
    const stop = (problem: string): never => refuse(place, problem);
    const [file = "", ...cells] = split(line);
    if (!unlisted.delete(FOLDER + file)) stop(`${quote(file)} is no file of the release, or is listed twice`);
    if (cells.length !== names.length) stop(`it must have ${names.length + 1} cells`);
    const dues = cellsOf(FOLDER + file, host, files);
    if (hasNotes) {
      const { table: id, member } = targetOf(FOLDER + file, host);
      const table = id === undefined ? undefined : tableOf(manifest, id);
      const note = cells.at(-1) ?? "";
      if (table) holdNotes(place, note, table, member);
      dues.push(
        table ? statusOfMember(table, member) : "",
        table && /^(STAND-IN|DERIVED): [^"]*$/.test(note) ? note : "",
      );
    }
    dues.forEach((due, c) => {
      if (cells[c] !== due) stop(`${names[c]} of ${file} is ${quote(cells[c] ?? "")}, but ${quote(due)} is right`);
    });
    if (dataSets.has(cells[0])) stop(`two files would go to ${cells[0]}`);
    dataSets.add(cells[0]);
  }
  for (const path of unlisted) refuse(TRANSFER_LIST, `${path} is not listed`);
}

export function holdTransferScript(paths: string[], host: Host, files: Files): void {
  const due = [
    `quote site sbdataconn=(IBM-${host.codePage},ISO8859-1)`,
    ...paths.flatMap((path) => [
      path.endsWith(".dat") ? "binary" : "ascii",
      `put ${path.slice(FOLDER.length)} "'${targetOf(path, host).dataSet}'"`,
    ]),
    "quit",
  ];
  const lines = linesOf(TRANSFER_SCRIPT, files);
  for (let n = 0; n < Math.max(due.length, lines.length); n++) {
    if (lines[n] !== due[n])
      refuse(`${TRANSFER_SCRIPT}, line ${n + 1}`, due[n] ? `it must read: ${due[n]}` : "it stands after quit");
  }
}
