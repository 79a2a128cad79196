import { SaxesParser } from "saxes";
import { LIMITS } from "../../model/limits.js";
import { InputError } from "../../util/errors.js";
import { count } from "../../util/text.js";
import { lineOf } from "./files.js";

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: Element[];
  text: string;
  line: number;
  /** Its number among the elements of this name, from 1. */
  nth?: number;
}

export const childrenOf = (element: Element | undefined, name: string): Element[] =>
  element?.children.filter((child) => child.name === name) ?? [];

export const childOf = (element: Element | undefined, name: string): Element | undefined =>
  childrenOf(element, name)[0];
export const elementTextOf = (element: Element | undefined, name: string): string =>
  childOf(element, name)?.text.trim() ?? "";

/** The root element. No entity is ever expanded, and depth and size are limited. */
export function parseXml(file: string, text: string): Element {
  const parser = new SaxesParser();
  const skipped = /^\s*/.exec(text)?.[0] ?? "";
  const line = (): number => parser.line + skipped.split("\n").length - 1;
  const refuse = (problem: string): never => {
    throw new InputError(lineOf(file, line()), problem);
  };
  const top: Element = { name: "", attributes: {}, children: [], text: "", line: 1 };
  const open = [top];
  let elements = 0;
  const counts = new Map<string, number>();
  const addText = (part: string): void => {
    (open.at(-1) ?? top).text += part;
  };
  parser.on("error", ({ message }) =>
    refuse(`the XML is damaged or cut off (${message.replace(/^[\d:]+ |\.$/g, "")}). Fetch the file again.`),
  );
  parser.on("doctype", (doctype) => {
    if (doctype.includes("ENTITY")) refuse("the file defines entities, which are not expanded. Remove its DOCTYPE.");
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > LIMITS.nesting) refuse(`the nesting is deeper than ${LIMITS.nesting}. Check the file.`);
    if (++elements > LIMITS.rows)
      refuse(`there are more than ${count(LIMITS.rows)} elements. Save the table in a file of its own.`);
    const element: Element = { name: name.replace(/^.*:/, ""), attributes, children: [], text: "", line: line() };
    element.nth = (counts.get(element.name) ?? 0) + 1;
    counts.set(element.name, element.nth);
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text.slice(skipped.length)).close();
  return top.children[0] ?? top;
}
