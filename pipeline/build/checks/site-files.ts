import type { Release } from "../../release/release.js";
import { CheckFailed, InputError } from "../../util/errors.js";
import { holdSiteFiles, type SiteFiles } from "./second-opinion/formats/mainframe/site.js";

/** The release and the site file have passed by now, so a fault that the second opinion finds is the writer's. */
export function checkSiteFiles({ manifest, source }: Release, site: SiteFiles): void {
  try {
    holdSiteFiles(manifest, source, site);
  } catch (error) {
    throw error instanceof InputError ? new CheckFailed(error.place, error.problem) : error;
  }
}
