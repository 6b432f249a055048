// The syntax that all dialects of WKT share.
import { quote } from "../../quoting.js";
import { DefinitionFault } from "./definition.js";

/** Such as UNIT["metre",1,AUTHORITY["EPSG","9001"]]. */
export interface WktNode {
  /** In capitals. */
  readonly keyword: string;
  /** Texts, numbers and bare words, as written. */
  readonly values: string[];
  readonly children: WktNode[];
}

export function isWkt(text: string): boolean {
  return /^[a-z_]+\s*[[(]/i.test(text);
}

export function parseWkt(text: string): WktNode {
  const token = /[\s,]*(?:([a-z_]\w*)\s*[[(]|"((?:[^"]|"")*)"|([^\s,"[\]()]+)|[\])])/iy;
  const top: WktNode = { keyword: "", values: [], children: [] };
  const open = [top];
  do {
    const at = token.lastIndex;
    const match = token.exec(text);
    if (!match)
      throw unreadable(at < text.length ? `at ${quote(text.slice(at), 20)}` : "since it ends too soon");
    const [, keyword, quoted, bare] = match;
    const value = quoted?.replaceAll('""', '"') ?? bare;
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      open.at(-1)!.children.push(node);
      if (open.push(node) > MOST_LEVELS) throw unreadable("since it nests too deeply");
    } else if (value === undefined) checkValueCount(open.pop()!);
    else open.at(-1)!.values.push(value);
  } while (open.length > 1);

  const rest = text.slice(token.lastIndex).trim();
  // Esri writes a vertical system after the horizontal one.
  if (rest !== "" && !/^,\s*VERTCS/i.test(rest)) throw unreadable(`at ${quote(rest, 20)}`);
  return top.children[0]!;
}

const MOST_LEVELS = 20;

/** A name and one number, or an ellipsoid's two. */
const VALUE_COUNTS = [
  [/^(PARAMETER|PRIMEM|PRIMEMERIDIAN|(LENGTH|ANGLE|SCALE)?UNIT)$/, 2],
  [/^(SPHEROID|ELLIPSOID)$/, 3],
] as const;

/** A decimal comma makes two values of one number, and reading only the first would move the map. */
function checkValueCount({ keyword, values }: WktNode): void {
  if (VALUE_COUNTS.some(([keywords, count]) => keywords.test(keyword) && values.length > count))
    throw new DefinitionFault(
      `${keyword} ${quote(values[0])} has too many numbers in ${quote(values.slice(1).join(","))}`,
      "Write decimals with a point",
    );
}

function unreadable(where: string): DefinitionFault {
  return new DefinitionFault(`the WKT cannot be read ${where}`, "Check its brackets and quotes");
}

export function childrenOf(node: WktNode | undefined, ...keywords: string[]): WktNode[] {
  return node?.children.filter(({ keyword }) => keywords.includes(keyword)) ?? [];
}

export function childOf(node: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  return childrenOf(node, ...keywords)[0];
}

export function neededChild(node: WktNode, ...keywords: string[]): WktNode {
  const child = childOf(node, ...keywords);
  if (child) return child;
  throw new DefinitionFault(`its ${node.keyword} has no ${keywords[0]}`, "Give the whole WKT");
}

export function nameOf(node: WktNode): string {
  return node.values[0] ?? "";
}

export function numberAt({ keyword, values }: WktNode, index: number): number {
  const number = Number(values[index] || NaN);
  if (Math.abs(number) < 1e15) return number;
  throw new DefinitionFault(`${keyword} ${quote(values[0])} lacks a number`, "Give one such as 0.9996");
}

/** The size of a node's own unit, in metres, radians or ones. */
export function unitOf(node: WktNode | undefined): number | undefined {
  const unit = childOf(node, "UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT");
  const size = unit && numberAt(unit, 1);
  if (size === undefined || size > 0) return size;
  throw new DefinitionFault(`a unit cannot be of size ${size}`, "Give a size above 0");
}
