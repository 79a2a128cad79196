import { createHash } from "node:crypto";
import { closeSync, mkdirSync, openSync, readdirSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asInputError, InputError } from "../util/errors.js";
import { sha256 } from "../util/hash.js";
import { byText } from "../util/text.js";

type Content = string | Uint8Array;

export interface Output {
  write(content: Content): void;
  close(): void;
}

/** Writes files into a folder, and keeps the SHA-256 of what it was given. */
export interface Sink {
  put(path: string, content: Content): void;
  open(path: string): Output;
  hashes: Map<string, string>;
}

export interface Input {
  /** The next bytes; fewer only at the end of the file. */
  read(length: number): Buffer;
  close(): void;
}

/** Reads the files of a folder. A file that was read to its end is not read again for its SHA-256. */
export interface FolderReader {
  bytes(path: string): Buffer;
  open(path: string): Input;
  hash(path: string): string;
}

/** Every file below a folder, by its path with forward slashes. Links are listed, not followed. */
export function listFiles(dir: string, onLink?: (path: string) => void, below: string = ""): string[] {
  return readdirSync(join(dir, below), { withFileTypes: true })
    .flatMap((entry) => {
      if (entry.isSymbolicLink()) onLink?.(below + entry.name);
      return entry.isDirectory() ? listFiles(dir, onLink, `${below}${entry.name}/`) : below + entry.name;
    })
    .sort(byText);
}

export function sinkInto(dir: string): Sink {
  const hashes = new Map<string, string>();
  const folders = new Set<string>();
  const fileFor = (path: string): string => {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    if (!folders.has(folder)) mkdirSync(join(dir, folder), { recursive: true });
    folders.add(folder);
    return `${dir}/${path}`;
  };
  return {
    hashes,
    put(path, content) {
      writeFileSync(fileFor(path), content);
      hashes.set(path, sha256(content));
    },
    open(path) {
      const descriptor = openSync(fileFor(path), "w");
      const hash = createHash("sha256");
      return {
        write(content) {
          writeFileSync(descriptor, content);
          hash.update(content);
        },
        close() {
          closeSync(descriptor);
          hashes.set(path, hash.digest("hex"));
        },
      };
    },
  };
}

/** No file that is read whole is this large, not even the checksums of the largest release. */
const LARGEST_FILE: number = 200 * 2 ** 20;

/** Files are read into this buffer and copied out, which saves asking the system for each file's size. */
let room: Buffer = Buffer.allocUnsafe(2 ** 16);

function readWhole(file: string): Buffer {
  const descriptor = openSync(file, "r");
  try {
    for (let length = 0; ; room = Buffer.concat([room], 2 * length)) {
      length += readSync(descriptor, room, length, room.length - length, null);
      if (length < room.length) return Buffer.from(room.subarray(0, length));
      if (length > LARGEST_FILE)
        throw new InputError(file, "the file is far too large for its kind. Build the release again.");
    }
  } finally {
    closeSync(descriptor);
  }
}

export function sourceFrom(dir: string): FolderReader {
  const hashes = new Map<string, string>();
  function attempt<T>(path: string, work: (file: string) => T): T {
    try {
      return work(`${dir}/${path}`);
    } catch (error) {
      throw asInputError(error, path);
    }
  }
  function open(path: string): Input {
    const descriptor = attempt(path, (file) => openSync(file, "r"));
    const hash = createHash("sha256");
    return {
      read(length) {
        const piece = Buffer.allocUnsafe(length);
        const size = attempt(path, () => readSync(descriptor, piece, 0, length, null));
        const bytes = piece.subarray(0, size);
        hash.update(bytes);
        if (bytes.length < length) hashes.set(path, hash.copy().digest("hex"));
        return bytes;
      },
      close: () => closeSync(descriptor),
    };
  }
  return {
    open,
    bytes(path) {
      const bytes = attempt(path, readWhole);
      if (!hashes.has(path)) hashes.set(path, sha256(bytes));
      return bytes;
    },
    hash(path) {
      if (!hashes.has(path)) {
        const input = open(path);
        try {
          while (!hashes.has(path)) input.read(2 ** 16);
        } finally {
          input.close();
        }
      }
      return hashes.get(path) ?? "";
    },
  };
}
