// The second thread of `value --contracts`. It gets the command's flags, and opens the same files.

import { workerData } from "node:worker_threads";
import type { ThreadLink } from "../portfolio/second-thread.js";
import { helpWithFile } from "../portfolio/value-file.js";
import { spellOptionsWith } from "../util/option-names.js";
import { flagSpelling, flagsOf } from "./flags.js";
import { VALUE_FLAGS, type ValueFlags } from "./options.js";
import { valuationBasisOf } from "./valuation-basis.js";

const { given: flags, link }: { given: ValueFlags & { contracts: string }; link: ThreadLink } = workerData;
spellOptionsWith(flagSpelling(flagsOf(VALUE_FLAGS)));
void helpWithFile({ file: flags.contracts, ...valuationBasisOf(flags), report() {} }, flags, link);
