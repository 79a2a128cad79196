import type { Format } from "../../../../model/manifest.js";
import type { FormatCheck } from "../contract.js";
import { mainframeCheck } from "./mainframe/check.js";

/** Each format beside CSV that holds numbers has a check. The XML parser is loaded only where it is needed. */
export async function formatChecksOf(formats: readonly Format[]): Promise<Partial<Record<Format, FormatCheck>>> {
  return {
    ...(formats.includes("mainframe") && { mainframe: mainframeCheck() }),
    ...(formats.includes("xlsx") && { xlsx: (await import("./xlsx/check.js")).xlsxCheck }),
    ...(formats.includes("xtbml") && { xtbml: (await import("./xtbml.js")).xtbmlCheck }),
  };
}
