// The yardstick for contracts: fast-csv alone reads a file and writes it again.
import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { format, parse } from "fast-csv";

await pipeline(createReadStream(process.argv[2]), parse(), format(), createWriteStream(process.argv[3]));
