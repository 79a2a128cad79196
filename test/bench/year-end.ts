// Writes the example's export in any length. Usage: node scripts/run.mjs test/bench/year-end.ts FILE ROWS
import { writeExampleExport } from "../../scripts/example-export.js";

const [file = "", rows] = process.argv.slice(-2);
writeExampleExport(file, Number(rows));
