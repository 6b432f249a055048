import { appError } from "../../print-error.js";
import { parseXml, type XmlElement } from "../../xml.js";
import { asDialect7, isDialect6 } from "./dialect6.js";

const FILE_KINDS = { jasperReport: "a JRXML file", jasperTemplate: "a style template" };

/** The root of a report or of a style template of either dialect, in JRXML 7's words. */
export function parseJrxml(text: string, file: string, rootName: keyof typeof FILE_KINDS): XmlElement {
  const root = parseXml(text, { origin: "app", place: file });
  if (root.name !== rootName) {
    const fix = `Give ${FILE_KINDS[rootName]}, whose root is <${rootName}>`;
    throw appError(`${file}:${root.line}`, `the root is <${root.name}>`, fix);
  }
  // A style has no tag by which to tell its dialect, and one of JRXML 7 is rewritten as it is.
  return rootName === "jasperTemplate" || isDialect6(root) ? asDialect7(root) : root;
}
