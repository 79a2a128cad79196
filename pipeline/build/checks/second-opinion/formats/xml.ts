// A small XML file is read as a tree, and compared with the tree that is due.
import { SaxesParser } from "saxes";
import { quote } from "../../../../util/errors.js";
import { refuse } from "./common.js";

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: Element[];
  text: string;
  /** Only an element that was read has a line. */
  line?: number;
  /** An element that is due may say which rate it is, for the message. */
  about?: string;
}

export const element = (name: string, content: string | Element[], attributes: Record<string, string> = {}): Element =>
  typeof content === "string"
    ? { name, attributes, children: [], text: content }
    : { name, attributes, children: content, text: "" };

export function parseXml(path: string, bytes: Buffer): Element {
  const top = element("", []);
  const open = [top];
  const parser = new SaxesParser();
  const stop = (problem: string): never => refuse(`${path}, line ${parser.line}`, problem);
  const addText = (text: string): void => {
    (open.at(-1) ?? top).text += text;
  };
  parser.on("error", ({ message }) => stop(`this is not XML: ${message.replace(/^[\d:]+ |\.$/g, "")}`));
  parser.on("doctype", () => stop("it must have no DOCTYPE"));
  parser.on("processinginstruction", () => stop("it must have no processing instructions"));
  parser.on("xmldecl", ({ version, encoding }) => {
    if (version !== "1.0" || encoding?.toLowerCase() !== "utf-8") stop("it must declare XML 1.0 in UTF-8");
  });
  parser.on("opentag", ({ name, attributes }) => {
    const opened = { name, attributes, children: [], text: "", line: parser.line };
    open.at(-1)?.children.push(opened);
    open.push(opened);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => open.pop());
  parser.write(bytes.toString("utf8")).close();
  return top.children[0] ?? stop("the file is empty");
}

function tagOf({ name, attributes }: Element): string {
  let tag = `<${name}`;
  for (const key of Object.keys(attributes).sort()) tag += ` ${key}=${JSON.stringify(attributes[key])}`;
  return `${tag}>`;
}

function isSameTag(found: Element, due: Element): boolean {
  for (const key in due.attributes) if (found.attributes[key] !== due.attributes[key]) return false;
  for (const key in found.attributes) if (!Object.hasOwn(due.attributes, key)) return false;
  return found.name === due.name;
}

/** Without `byLine`, as for XML that is all on one line, the place names no line. */
export function holdTree(path: string, found: Element, due: Element, byLine: boolean = false): void {
  const placeOf = ({ line }: Element): string => (byLine ? `${path}, line ${line}` : path);
  const stop = (problem: string): never => refuse(`${placeOf(found)}${due.about ? `, ${due.about}` : ""}`, problem);
  if (!isSameTag(found, due)) stop(`${tagOf(found)} stands where ${tagOf(due)} is due`);
  const text = due.children.length > 0 ? found.text.trim() : found.text;
  if (text !== due.text) stop(`${tagOf(due)} holds ${quote(text)}, but ${quote(due.text)} is right`);
  due.children.forEach((child, n) => {
    holdTree(path, found.children[n] ?? stop(`${tagOf(due)} lacks ${tagOf(child)}`), child, byLine);
  });
  const surplus = found.children[due.children.length];
  if (surplus) refuse(placeOf(surplus), `${tagOf(surplus)} does not belong here`);
}

/** Every element, attribute and text must be as in `due`. Only comments and the space between elements are free. */
export const holdXml = (path: string, bytes: Buffer, due: Element): void =>
  holdTree(path, parseXml(path, bytes), due, true);
