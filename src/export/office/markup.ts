// Writing XML. Attributes are escaped here; text must go through `escaped`.
import type { Color } from "../../drawing/marks.js";

export type Attributes = Readonly<Record<string, string | number | undefined>>;
type Child = string | false | undefined;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
};
const SPECIAL = /[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Leaves out what XML cannot hold: control characters, which no format prints, and halves of surrogate pairs. */
export function escaped(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES[character] ?? "");
}

export function startTag(name: string, attributes: Attributes = {}): string {
  return `<${name}${attributeList(attributes)}>`;
}

/** Attributes that are undefined are left out. Children are XML. */
export function tag(name: string, attributes: Attributes = {}, ...children: Child[]): string {
  let content = "";
  for (const child of children) if (child) content += child;
  return `<${name}${attributeList(attributes)}${content ? `>${content}</${name}>` : "/>"}`;
}

function attributeList(attributes: Attributes): string {
  let list = "";
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) list += ` ${name}="${typeof value === "string" ? escaped(value) : value}"`;
  }
  return list;
}

/** RRGGBB, without its alpha. */
export function hex({ red, green, blue }: Color): string {
  const packed = (Math.round(red) << 16) | (Math.round(green) << 8) | Math.round(blue);
  return packed.toString(16).padStart(6, "0").toUpperCase();
}

/** Numbers each different piece of XML once, as tables of styles do. */
export class Catalogue {
  readonly #indexes = new Map<string, number>();

  constructor(...first: string[]) {
    for (const entry of first) this.indexOf(entry);
  }

  indexOf(entry: string): number {
    let index = this.#indexes.get(entry);
    if (index === undefined) this.#indexes.set(entry, (index = this.#indexes.size));
    return index;
  }

  get entries(): string[] {
    return [...this.#indexes.keys()];
  }
}
