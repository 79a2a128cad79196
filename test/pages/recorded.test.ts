import { join } from "node:path";
import { expect, test } from "vitest";
import { RECORDED } from "../../pipeline/pages/words/recorded.js";
import { listFiles } from "../../pipeline/release/folder.js";
import { ROOT, text } from "../support.js";

/** Some sentences are put together from pieces, at a gap or before or after these words. */
const SEAMS = /\{\w+\}|(?=capped at 1)|(?<=actives rest on)|(?<=the Destatis mortality)/;

// A sentence is translated by its English text, so one that is reworded where it is made would stay English.
test("the words of each translated sentence still stand where the tool makes that sentence", () => {
  const makers = ["pipeline", "sources"]
    .flatMap((folder) => listFiles(join(ROOT, folder)).map((path) => `${folder}/${path}`))
    .filter((path) => /\.(ts|json)$/.test(path) && !path.includes("pages/words/"))
    .map((path) => text(ROOT, path).replace(/^\s*(\/\/|\/?\*).*/gm, ""))
    .join("\n");
  const phrases = RECORDED.flatMap(({ en }) => en.split(SEAMS)).map((phrase) => phrase.replace(/^\W+|\W+$/g, ""));
  expect(phrases.filter((phrase) => !makers.includes(phrase))).toEqual([]);
});
