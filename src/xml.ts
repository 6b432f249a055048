import { SaxesParser } from "saxes";
import { limitOn, orRaise } from "./limits.js";
import { messageOf, PrintError, type Provenance } from "./print-error.js";

export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  /** By name as written, `xmlns` included. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: XmlElement[];
  /** Its own text and CDATA, joined. */
  text: string;
  readonly line: number;
}

export interface XmlOptions {
  readonly refusesDoctype?: boolean;
  /**
   * Sees each element below the root as it ends, with its ancestors from the root down. One that it takes is left
   * out of the tree, so a document of any length can be read an element at a time.
   */
  readonly take?: (element: XmlElement, ancestors: readonly XmlElement[]) => boolean;
}

/** Parses a document. A DOCTYPE is never followed, and its entities are never expanded. */
export function parseXml(
  text: string,
  from: Provenance,
  { refusesDoctype, take }: XmlOptions = {},
): XmlElement {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  const content = text.trimStart();
  const skippedLines = text.slice(0, text.length - content.length).split("\n").length - 1;
  const currentLine = (): number => parser.line + skippedLines;
  const addText = (piece: string): void => {
    if (open.length > 0) open[open.length - 1]!.text += piece;
  };
  const deepestNesting = limitOn("nesting");
  let tagLine = 0;

  // The parser has read one character past the name by now, which may be a line break.
  parser.on("opentagstart", () => void (tagLine = currentLine() - (parser.column === 0 ? 1 : 0)));
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length >= deepestNesting) {
      throw new PrintError({
        origin: from.origin,
        place: `${from.place}:${tagLine}`,
        problem: "the XML is nested too deeply",
        fix: orRaise("nesting", "Flatten it"),
      });
    }
    const element = {
      name: name.slice(name.lastIndexOf(":") + 1),
      attributes,
      children: [],
      text: "",
      line: tagLine,
    };
    root ??= element;
    open.push(element);
  });
  parser.on("closetag", () => {
    const element = open.pop()!;
    const parent = open[open.length - 1];
    if (parent && take?.(element, open)) parent.text = "";
    else parent?.children.push(element);
  });
  if (refusesDoctype) {
    parser.on("doctype", () => {
      throw new PrintError({
        ...from,
        problem: "it has a DOCTYPE, which is refused",
        fix: "Check that the address gives data and not a web page, or remove the DOCTYPE",
      });
    });
  }
  parser.on("text", addText);
  parser.on("cdata", addText);

  try {
    parser.write(content).close();
  } catch (thrown) {
    if (thrown instanceof PrintError) throw thrown;
    const ampersandLine = bareAmpersandLine(text);
    const isAmpersand = ampersandLine !== undefined && ampersandLine <= currentLine();
    throw new PrintError({
      origin: from.origin,
      place: `${from.place}:${isAmpersand ? ampersandLine : currentLine()}`,
      problem: `the XML is not well formed (${isAmpersand ? "a bare &" : messageOf(thrown).replace(/^\d+:\d+: /, "")})`,
      fix: isAmpersand ? "Write it as &amp;" : "Check the tags and quotes there",
    });
  }
  return root!;
}

/** The parser reads on to the next semicolon before it complains, which may be the end of the file. */
function bareAmpersandLine(text: string): number | undefined {
  const found = [...text.matchAll(/<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|&(?!#?\w+;)/gs)].find(
    ([match]) => match === "&",
  );
  return found && text.slice(0, found.index).split("\n").length;
}

export function childNamed(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

/** The element and everything below it, in document order. */
export function* descendants(element: XmlElement): Generator<XmlElement> {
  yield element;
  for (const child of element.children) yield* descendants(child);
}

/** The document as text. Each element starts on its own `line`, unless those before it have passed that. */
export function writeXml(root: XmlElement): string {
  const escaped = (text: string): string =>
    text.replace(/[<>&"\n\r\t]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  let currentLine = 1;
  const write = ({ name, attributes, children, text, line }: XmlElement): string => {
    const breaks = "\n".repeat(Math.max(0, line - currentLine));
    currentLine += breaks.length;
    const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
    return `${breaks}<${name}${pairs.join("")}>${escaped(text)}${children.map(write).join("")}</${name}>`;
  };
  return write(root);
}

/** Whatever its prefix, since a document may give a namespace any. */
export function attributeOf(element: XmlElement | undefined, name: string): string | undefined {
  const attributes = element?.attributes ?? {};
  for (const key in attributes) if (key === name || key.endsWith(`:${name}`)) return attributes[key];
  return undefined;
}
