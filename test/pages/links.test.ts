import { expect, test } from "vitest";
import { filesOf } from "../../pipeline/build/report/links.js";

test.each(["unisex", "trend", "ascii", "tables", "transfer"])("a table named %s lists only its own files", (id) => {
  const own = [`tables/${id}/male.csv`, `xlsx/${id}/${id}.xlsx`];
  const others = [
    "tables/other/unisex.csv",
    "tables/other/trend.csv",
    `tables/${id}-2/male.csv`,
    "mainframe/other/ascii/OTHERQX.txt",
    "mainframe/transfer.csv",
  ];
  const artifacts = Object.fromEntries([...own, ...others].map((path) => [path, ""]));
  const { text } = filesOf({ artifacts }, { id }, "en");
  expect([...text.matchAll(/href="(.*?)"/g)].map(([, path]) => path)).toEqual(own);
});
