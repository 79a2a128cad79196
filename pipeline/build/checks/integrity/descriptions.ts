import { seriesOf } from "../../../model/catalog.js";
import type { CheckResult } from "../../../model/verification.js";
import { InputError, Refusal } from "../../../util/errors.js";
import { sha256 } from "../../../util/hash.js";
import { TOOL_VERSION } from "../../../util/package.js";
import { deliveriesOf } from "../../deliveries/all.js";
import { fail, judge, newTally, resultOf, skip } from "../tally.js";
import type { ReleaseFolder } from "./files.js";

/**
 * The copybooks, statements and model programs are made again from the manifest. That shows a later edit, even to a
 * comment or to a program's arithmetic, which the second opinion does not read. It cannot show a fault of the writer.
 */
export async function checkDescriptions({ manifest, source }: ReleaseFolder): Promise<CheckResult[]> {
  const { config, tables, tool } = manifest;
  const tally = newTally();
  function put(path: string, content: string | Uint8Array): void {
    if (tool.version !== TOOL_VERSION)
      skip(tally, `tafelwerk ${tool.version} wrote them, so they cannot be made again`);
    else judge(tally, path, source.hash(path) !== sha256(content) && "this is not the text that the build writes");
  }
  for (const [format, { prepare }] of await deliveriesOf(config)) {
    try {
      prepare?.(tables.flatMap(seriesOf), config, { put });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof Refusal)) throw error;
      fail(tally, { place: format, problem: error.message });
    }
  }
  const title = "copybooks, statements and model programs are unedited";
  return tally.checked + tally.notRun > 0
    ? [resultOf({ id: "files/descriptions", kind: "integrity", title }, tally)]
    : [];
}
