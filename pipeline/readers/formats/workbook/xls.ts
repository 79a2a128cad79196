// An .xls workbook. It has no checksum, and one wrong byte can make SheetJS loop until the memory is gone. So it is parsed in
// a process of its own, with limits that grow with the file and lie far above what a sound one needs.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import type { ParsingOptions, WorkBook } from "@e965/xlsx";
import { InputError } from "../../../util/errors.js";
import { damaged, locked } from "./archive.js";

const PARSER: string = `
  const [library, options] = process.argv.slice(1);
  const bytes = [];
  console.log = console.error;
  process.stdin.on("data", (chunk) => bytes.push(chunk)).on("end", () => {
    let result;
    try {
      const { SheetNames, Sheets, Workbook } = require(library).read(Buffer.concat(bytes), JSON.parse(options));
      result = { SheetNames, Sheets, Workbook: { WBProps: Workbook?.WBProps } };
    } catch (error) {
      result = { failure: String(error) };
    }
    process.stdout.write(JSON.stringify(result));
  });`;

export function parseXls(file: string, bytes: Buffer, options: ParsingOptions): WorkBook {
  const megabytes = Math.ceil(bytes.length / 2 ** 20);
  const library = createRequire(import.meta.url).resolve("@e965/xlsx");
  const { status, pid, stdout, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${100 * megabytes}`, "-e", PARSER, library, JSON.stringify(options)],
    { input: bytes, cwd: tmpdir(), timeout: 20_000 + 10_000 * megabytes, maxBuffer: 2 ** 28, encoding: "utf8" },
  );
  if (!pid) throw new InputError(file, "an .xls is read by a second process, which could not start. Save it as xlsx.");
  if (status !== 0) throw damaged(file);
  const book = JSON.parse(stdout) as WorkBook & { failure?: string };
  if (/password|encrypt/i.test(book.failure ?? "")) throw locked(file);
  // Past a record that it does not know, SheetJS goes on, and cells may be lost.
  if (book.failure || stderr.includes("Missing Info for XLS Record")) throw damaged(file);
  return book;
}
