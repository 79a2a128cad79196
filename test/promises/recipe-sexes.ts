// A recipe may have the history of one sex, and a program of version 1.1 may still read both from a plain `Recipe`.
import type { Recipe } from "tafelwerk";

const [male, female] = [{ file: "men.csv" }, { file: "women.csv" }];
const ofMen: Recipe<"male"> = { id: "men", from: "own", trend: { history: { male } } };
const ofBoth: Recipe = { id: "both", from: "own", trend: { history: { male, female } } };

const history = ofBoth.trend?.history;
if (history && !("file" in history)) console.log(ofMen.id, history.male.file, history.female.file);
