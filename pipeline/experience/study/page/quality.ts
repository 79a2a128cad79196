// How the file was read, and what was not counted.

import { bullets, type HtmlContent, html, table } from "../../../pages/html.js";
import { count } from "../../../util/text.js";
import type { RecordSummary } from "../records/types.js";
import type { Study } from "../study.js";
import { causeName, decimal, recordsText } from "./words.js";

const headed = (title: string, content: HtmlContent): HtmlContent => content && html`<h3>${title}</h3>\n${content}`;

function recordTables(records: RecordSummary): HtmlContent {
  const { faults, causes, columns, bySex } = records;
  const sexes = table(
    ["Sex", "Days#", "Exposure#", "Events#"],
    bySex.map(({ sex, days, exposure, events }) => [sex, count(days), decimal(exposure), count(events)]),
  );
  const skipped = table(
    ["Fault", "Rows#"],
    faults.map((each) => [each.fault, count(each.count)]),
  );
  const exits = table(
    ["Cause", "Is the event", "Records#"],
    causes.map((each) => [causeName(each.cause), each.isEvent ? "yes" : "no", count(each.count)]),
  );
  const read = table(
    ["Column", "Read as"],
    columns.map(({ header, field, isBy }) => [
      header,
      [field, isBy && "a breakdown"].filter(Boolean).join(" and ") || html`<span class="quiet">not read</span>`,
    ]),
  );
  return html`<p>${recordsText(records)}.</p>
${headed("Skipped rows", faults.length > 0 && skipped)}
<div class="beside"><div>${headed("Exposure", sexes)}${headed("Causes of exit, in all years", causes.length > 0 && exits)}</div>
<div>${headed("Columns", read)}</div></div>\n`;
}

export const quality = ({ records, warnings, notes }: Study): HtmlContent => [
  records ? recordTables(records) : html`<p>The file held cells that were counted already. No record was checked.</p>`,
  headed("Warnings", bullets(warnings)),
  headed("Notes", bullets(notes)),
];
