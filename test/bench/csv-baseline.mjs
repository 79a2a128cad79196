// The yardstick for contracts and records: fast-csv alone reads a file, and writes it again if a second one is named.
import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { format, parse } from "fast-csv";

const [from, to, delimiter = ","] = process.argv.slice(2);
if (to) await pipeline(createReadStream(from), parse({ delimiter }), format({ delimiter }), createWriteStream(to));
else await pipeline(createReadStream(from), parse().resume());
