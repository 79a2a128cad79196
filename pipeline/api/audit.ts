import { type Audit, auditWith } from "../build/checks/audit/all.js";
import { allErrata } from "../build/checks/publication.js";

/** Re-derives the printed tables from their printed inputs. */
export const audit = (): Audit => auditWith(allErrata());
