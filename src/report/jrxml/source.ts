import type { Properties } from "../../drawing/printed.js";
import { recovering } from "../../faults.js";
import type { Warnings } from "../../warnings.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { parseExpression } from "../expression/parser.js";
import type { Declarations, Expression } from "../expression/syntax.js";

/** The template being read, in JRXML 7's words. */
export interface Source {
  readonly file: string;
  readonly root: XmlElement;
  readonly declarations: Declarations;
  readonly warnings: Warnings;
}

export function placeOf({ file }: Source, { line }: XmlElement): string {
  return `${file}:${line}`;
}

export function expressionIn(parent: XmlElement, tagName: string, source: Source): Expression | undefined {
  const tag = childNamed(parent, tagName);
  if (!tag?.text.trim()) return undefined;
  const place = placeOf(source, tag);
  return recovering(() => parseExpression(tag.text, place, source.declarations), {
    place,
    root: { kind: "constant", value: null },
  });
}

export function propertiesOf(tag: XmlElement): Properties {
  return new Map(
    childrenNamed(tag, "property").map(({ attributes, text }) => [
      attributes.name ?? "",
      attributes.value ?? text,
    ]),
  );
}
