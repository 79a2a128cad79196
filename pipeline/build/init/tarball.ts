// The running tool as a package that npm installs. `npm pack` would compile it afresh, which an installed copy cannot do.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { jsonOf } from "../../readers/formats/json.js";
import { listFiles } from "../../release/folder.js";
import { shippedPath, shippedText } from "../../util/package.js";

type PackageJson = { files: string[]; scripts?: unknown; devDependencies?: unknown };

const BLOCK: number = 512;
const NAME_BYTES: number = 100;

/** One file of a ustar archive (POSIX, pax). It has no owner and no time, so the same tool gives the same bytes. */
function entry(path: string, content: Buffer): Buffer[] {
  const name = `package/${path}`;
  if (Buffer.byteLength(name) > NAME_BYTES) throw new Error(`${name} is too long for a tar header`);
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, "0")}\0`;
  const [mode, owner, group, size, time] = [
    octal(0o644, 7),
    octal(0, 7),
    octal(0, 7),
    octal(content.length, 11),
    octal(0, 11),
  ];
  // The checksum counts its own field as blanks.
  const [checksum, regularFile] = [" ".repeat(8), "0"];
  header.write(name);
  header.write(mode + owner + group + size + time + checksum + regularFile, NAME_BYTES);
  header.write("ustar\u000000", 257);
  const sum = header.reduce((total, byte) => total + byte, 0);
  header.write(octal(sum, 6), 148);
  return [header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)];
}

export function tarballOfTool(): Buffer {
  // The tool is compiled already, so npm has no script to run.
  const { scripts, devDependencies, ...manifest } = JSON.parse(shippedText("package.json")) as PackageJson;
  const paths = [
    "README.md",
    ...manifest.files.flatMap((folder) => listFiles(shippedPath(folder)).map((path) => `${folder}/${path}`)),
  ];
  const entries = paths.flatMap((path) => entry(path, readFileSync(shippedPath(path))));
  return gzipSync(
    Buffer.concat([...entry("package.json", Buffer.from(jsonOf(manifest))), ...entries, Buffer.alloc(2 * BLOCK)]),
  );
}
