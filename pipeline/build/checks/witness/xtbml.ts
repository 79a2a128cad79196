// A series of an XTbML file is held against its claim. Each <Y> has its age and its year in its own attributes.
import { SaxesParser } from "saxes";
import { type Claim, demand, holdDigits, holdEnd, holdPeriod, holdSex } from "./claim.js";
import { mentions, sexNamedBy } from "./words.js";

interface XmlTable {
  number: number;
  description: string;
  axes: { name: string; from?: number }[];
  values: XmlValue[];
}

interface XmlValue {
  table: XmlTable;
  places: number[];
  text: string;
}

export interface XmlValues {
  /** These texts name and describe the whole file. */
  about: string[];
  values: XmlValue[];
}

export function valuesOfXml(xml: string): XmlValues {
  const found: XmlValues = { about: [], values: [] };
  const parser = new SaxesParser();
  const open: (string | undefined)[] = [];
  let table: XmlTable = { number: 0, description: "", axes: [], values: [] };
  let text = "";
  const add = (part: string): void => {
    text += part;
  };
  parser.on("text", add);
  parser.on("cdata", add);
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    open.push(attributes.t);
    if (/(^|:)Table$/.test(name)) table = { number: table.number + 1, description: "", axes: [], values: [] };
    if (/(^|:)AxisDef$/.test(name)) table.axes.push({ name: attributes.id ?? "" });
  });
  parser.on("closetag", (tag) => {
    const [name, axis] = [tag.name.replace(/.*:/, ""), table.axes.at(-1)];
    if (name === "Y") {
      const value = { table, places: open.filter((t) => t !== undefined).map(Number), text: text.trim() };
      found.values.push(value);
      table.values.push(value);
    }
    if (axis && name === "AxisName") axis.name = text.trim() || axis.name;
    if (axis && name === "MinScaleValue") axis.from = Number.parseInt(text, 10);
    if (name === "TableDescription" && table.number > 0) table.description = text;
    else if (name === "TableName" || name === "TableDescription") found.about.push(text);
    open.pop();
  });
  parser.write(xml.trimStart()).close();
  return found;
}

/** Finds a value's place on the axis of ages, and on the other axis if there is one. */
function placeOf({ table, places }: XmlValue): { age?: number; other?: number; otherFrom?: number } {
  const a = table.axes.findIndex(({ name }) => /\bages?\b|age$|alter/i.test(name));
  const [age, other] = [a, 1 - a].map((n) => places[n] ?? table.axes[n]?.from);
  return { age, other, otherFrom: table.axes[1 - a]?.from };
}

export function holdXtbml({ about, values }: XmlValues, claim: Claim): void {
  const { figures, asked, names } = claim;
  const taken = figures.map(({ spot, keys }, n) => {
    const value = values[spot[0] - 1];
    demand(value, `the file has no value number ${spot[0]}`);
    holdDigits(claim, n, value.text);
    const { age, other, otherFrom } = placeOf(value);
    const carried = Number(keys[0]);
    const isDated = other !== undefined && other >= 1000;
    const durations = new Set(
      other === undefined || isDated ? [] : value.table.values.map((each) => placeOf(each).other),
    );
    const wrong = `value number ${spot[0]} stands at ${value.places.join(", ")}, but is carried for age ${carried}`;
    if (durations.size > 1) {
      const years = Number(other) - (otherFrom === 0 || durations.has(0) ? 0 : 1);
      demand(carried - years === Number(asked.entryAge) && (age === carried || age === carried - years), wrong);
    } else demand(age === carried, wrong);
    if (isDated) holdPeriod(claim, [String(other)]);
    return { table: value.table, age, other, isSelect: durations.size > 1 };
  });
  for (const side of [-1, 1] as const) {
    const end = taken.at(side > 0 ? -1 : 0);
    if (!end || (side < 0 && asked.entryAge !== undefined)) continue;
    const [age, other] = end.isSelect ? [end.age, Number(end.other) + side] : [Number(end.age) + side, end.other];
    const next = end.table.values.find((each) => placeOf(each).age === age && placeOf(each).other === other);
    if (!end.isSelect || end.age === Number(asked.entryAge)) holdEnd(claim, side, next?.text ?? "");
  }
  const [first] = taken;
  demand(first, "the witness names no value");
  const { number, description } = first.table;
  const isOfBoth = /female|women|frauen/i.test(description) && !sexNamedBy(description);
  const inFile = about.map(sexNamedBy);
  if (!isOfBoth)
    holdSex(claim, sexNamedBy(description) ? [sexNamedBy(description)] : inFile, asked.sex ? [String(asked.sex)] : []);
  for (const name of names) {
    const isMeant = name === String(number) || mentions([description, `born ${first.other}`], name);
    demand(
      isMeant || (name === "ultimate" && !first.isSelect),
      `the descriptor asks for "${name}", and this is table ${number}`,
    );
  }
}
