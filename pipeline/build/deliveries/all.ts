import type { Format, ResolvedConfig } from "../../model/manifest.js";
import type { Delivery } from "./delivery.js";

/** Loaded on demand, so that a build pays only for the formats that it writes. */
const DELIVERIES: Partial<Record<Format, () => Promise<Delivery>>> = {
  mainframe: async () => (await import("./mainframe/delivery.js")).mainframe,
  xlsx: async () => (await import("./xlsx/delivery.js")).xlsx,
  xtbml: async () => (await import("./xtbml.js")).xtbml,
};

export async function deliveriesOf({ formats }: ResolvedConfig): Promise<Map<Format, Delivery>> {
  const deliveries = new Map<Format, Delivery>();
  for (const format of formats) {
    const load = DELIVERIES[format];
    if (load) deliveries.set(format, await load());
  }
  return deliveries;
}
