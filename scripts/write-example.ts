// Writes the files that `tafelwerk example` prints. Run it as `node scripts/run.mjs scripts/write-example.ts`.
import { writeFileSync } from "node:fs";
import { shippedPath } from "../pipeline/util/package.js";
import { writeExampleExport } from "./example-export.js";
import { exampleHistory } from "./example-history.js";
import { examplePortfolio } from "./example-portfolio.js";
import { exampleSheet } from "./example-sheet.js";

writeFileSync(shippedPath("sources/examples/bestand.csv"), await examplePortfolio());
writeFileSync(shippedPath("sources/examples/history.csv"), exampleHistory());
writeFileSync(shippedPath("sources/examples/haustafel.csv"), exampleSheet());
writeExampleExport(shippedPath("sources/examples/vertraege.csv"), 500);
