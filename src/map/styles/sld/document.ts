// An SLD document in hand, and how to speak of its elements.
import { SaxesParser } from "saxes";
import type { PrintError } from "../../../print-error.js";
import { errorAt, type Reading } from "../../../schema-reading.js";
import { descendants, type XmlElement } from "../../../xml.js";
import type { StyleContext } from "../style-context.js";

export type Content = XmlElement | { readonly characters: string; readonly isCdata: boolean };

export interface SldContext extends StyleContext {
  /** An element's text and children in their order, which labels depend on. */
  readonly contentOf: (element: XmlElement) => readonly Content[];
  /** Where the document came from. Relative links start there. */
  readonly url?: string;
  /** For lengths on the ground. */
  readonly styleUnitsPerMetre: number;
}

/** These only describe, or say where a server would find the data. */
const DESCRIPTIONS = new Set([
  "Name",
  "Title",
  "Abstract",
  "Description",
  "IsDefault",
  "LegendGraphic",
  "FeatureTypeName",
  "CoverageName",
  "SemanticTypeIdentifier",
]);

/** `root` is what parseXml made of the same text, in which the order of text and children is lost. */
export function contentsOf(text: string, root: XmlElement): SldContext["contentOf"] {
  const elements = descendants(root);
  const contents = new Map<XmlElement, Content[]>();
  const open: Content[][] = [[]];
  const parser = new SaxesParser();
  parser.on("opentag", () => {
    const element = elements.next().value as XmlElement;
    open.at(-1)!.push(element);
    open.push([]);
    contents.set(element, open.at(-1)!);
  });
  parser.on("closetag", () => void open.pop());
  parser.on("text", (characters) => void open.at(-1)!.push({ characters, isCdata: false }));
  parser.on("cdata", (characters) => void open.at(-1)!.push({ characters, isCdata: true }));
  parser.write(text.trimStart()).close();
  return (element) => contents.get(element) ?? [];
}

export function readingAt(element: XmlElement, { reading }: StyleContext): Reading {
  return { ...reading, placeOf: () => `${reading.placeOf()}:${element.line}` };
}

export function contextAt(element: XmlElement, context: StyleContext): StyleContext {
  return { ...context, reading: readingAt(element, context) };
}

export function faultAt(
  element: XmlElement,
  context: StyleContext,
  problem: string,
  fix: string,
): PrintError {
  return errorAt(readingAt(element, context), problem, fix);
}

/** Warns of an element that changes nothing in the print, unless it was never meant to. */
export function skip(element: XmlElement, { reading, warnings }: StyleContext): void {
  if (DESCRIPTIONS.has(element.name)) return;
  const name = element.attributes.name;
  const what = `<${element.name}${name === undefined ? "" : ` name=${JSON.stringify(name.slice(0, 60))}`}>`;
  warnings.add(
    reading.placeOf(),
    `${what} on line ${element.line} is not supported there, and has no effect`,
    what,
  );
}
