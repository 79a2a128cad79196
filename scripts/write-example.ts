// Run it as `node scripts/run.mjs scripts/write-example.ts`.
import { writeFileSync } from "node:fs";
import { shippedPath } from "../pipeline/util/package.js";
import { writeExampleExport } from "./example-export.js";
import { exampleHistory } from "./example-history.js";
import { examplePortfolio } from "./example-portfolio.js";

writeFileSync(shippedPath("sources/examples/bestand.csv"), await examplePortfolio());
writeFileSync(shippedPath("sources/examples/history.csv"), exampleHistory());
writeExampleExport(shippedPath("sources/examples/vertraege.csv"), 500);
