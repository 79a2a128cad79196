import type { Format } from "../../../../model/manifest.js";
import type { FormatCheck } from "../contract.js";
import { mainframeCheck } from "./mainframe/check.js";

/** The checks of those formats that hold numbers beside CSV. The XML parser is loaded only where it is needed. */
export async function formatChecksOf(formats: readonly Format[]): Promise<Partial<Record<Format, FormatCheck>>> {
  return {
    ...(formats.includes("mainframe") && { mainframe: mainframeCheck() }),
    ...(formats.includes("xlsx") && { xlsx: (await import("./xlsx/check.js")).xlsxCheck }),
    ...(formats.includes("xtbml") && { xtbml: (await import("./xtbml.js")).xtbmlCheck }),
  };
}
