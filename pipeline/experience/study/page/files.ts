// The files that a page rests on.
import type { SourceRecord } from "../../../model/manifest.js";
import { html, type Markup, table } from "../../../pages/html.js";

export const fileTable = (files: readonly SourceRecord[]): Markup =>
  table(
    ["File", "SHA-256"],
    files.map(({ name, sha256 }) => [name, html`<code style="font-weight: 400">${sha256}</code>`]),
    [32, 68],
  );
