// The five ways in which GML writes positions.
import { quote } from "../../quoting.js";
import { attributeOf, childNamed, type XmlElement } from "../../xml.js";
import { toNumber } from "../to-number.js";
import { isCoordinate } from "../vector/geometry-builder.js";
import type { Axes, GmlDocument } from "./gml-document.js";

/** The positions that are children of an element, as x, y, x, y, … */
export function positionsIn(element: XmlElement, outer: Axes, document: GmlDocument): number[] {
  const lists = element.children.map((child): number[] => {
    const axes = document.axesOf(child, outer);
    switch (child.name) {
      case "posList":
        return fromList(child, axes, document);
      case "pos":
      case "lowerCorner":
      case "upperCorner":
        return fromTuples([wordsOf(child.text)], child, axes, document);
      case "coordinates":
        return fromTuples(tuplesOf(child), child, axes, document);
      case "coord":
        return fromTuples(
          [["X", "Y"].map((name) => childNamed(child, name)?.text ?? "")],
          child,
          axes,
          document,
        );
      case "pointProperty":
      case "pointRep":
        return positionsIn(contentOf(child, document)[0] ?? child, axes, document);
      default:
        return [];
    }
  });
  return lists.length === 1 ? lists[0]! : lists.flat();
}

/** What a property holds. One that only points elsewhere would leave a gap in the print. */
export function contentOf(property: XmlElement, document: GmlDocument): XmlElement[] {
  const href = property.children.length === 0 ? attributeOf(property, "href") : undefined;
  if (href === undefined) return property.children;
  throw document.errorAt(
    property,
    `the geometry is only a link to ${quote(href)}`,
    "Have it written in place: ask a WFS with resolve=all, or convert the file with ogr2ogr",
  );
}

function wordsOf(text: string): string[] {
  const trimmed = text.trim();
  return trimmed ? trimmed.split(/\s+/) : [];
}

function fromList(list: XmlElement, axes: Axes, document: GmlDocument): number[] {
  const words = wordsOf(list.text);
  const counted = words.length / Number(list.attributes.count);
  const dimension = Number.isInteger(counted) && counted >= 2 ? counted : axes.dimension;
  if (words.length % dimension !== 0)
    throw document.errorAt(
      list,
      `${words.length} numbers are not positions of ${dimension}`,
      "Check its srsDimension, and that the list is whole",
    );
  const coordinates = new Array<number>((2 * words.length) / dimension);
  const xIndex = axes.isNorthFirst ? 1 : 0;
  for (let from = 0, to = 0; from < words.length; from += dimension) {
    coordinates[to++] = coordinateOf(words[from + xIndex], list, document);
    coordinates[to++] = coordinateOf(words[from + 1 - xIndex], list, document);
  }
  return coordinates;
}

function tuplesOf({ text, attributes: { cs = ",", ts = " ", decimal = "." } }: XmlElement): string[][] {
  const split = (whole: string, separator: string): string[] =>
    separator.trim()
      ? whole
          .split(separator)
          .map((piece) => piece.trim())
          .filter(Boolean)
      : wordsOf(whole);
  // Writers put spaces after the comma, where they do not end the position.
  const tight = cs.trim() ? split(text, cs).join(cs) : text;
  return split(tight, ts).map((tuple) => split(tuple, cs).map((number) => number.replace(decimal, ".")));
}

function fromTuples(
  tuples: readonly string[][],
  element: XmlElement,
  axes: Axes,
  document: GmlDocument,
): number[] {
  const xIndex = axes.isNorthFirst ? 1 : 0;
  const present = tuples.filter((tuple) => tuple.length > 0);
  const coordinates = new Array<number>(2 * present.length);
  present.forEach((tuple, index) => {
    coordinates[2 * index] = coordinateOf(tuple[xIndex], element, document);
    coordinates[2 * index + 1] = coordinateOf(tuple[1 - xIndex], element, document);
  });
  return coordinates;
}

export function coordinateOf(word: string | undefined, element: XmlElement, document: GmlDocument): number {
  const value = toNumber(word);
  if (isCoordinate(value)) return value;
  const problem = word?.trim()
    ? `${quote(word)} is not a number`
    : `a number is missing in <${element.name}>`;
  throw document.errorAt(element, problem, "Check the numbers there, and what separates them");
}
