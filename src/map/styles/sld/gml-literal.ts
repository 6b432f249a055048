// The GML 2 and 3 geometries that a spatial filter compares with.
import { boundsOfCoordinates } from "../../../drawing/bounds.js";
import { descendants, type XmlElement } from "../../../xml.js";
import type { Geometry } from "../../vector/feature.js";
import type { Expression } from "../expression.js";
import { boxGeometry, geometryLiteral } from "../spatial/operands.js";
import type { StyleContext } from "../style-context.js";
import { contextAt, faultAt } from "./document.js";

const GEOMETRY_NAME =
  /^(Box|Envelope|LinearRing|(Multi)?(Point|LineString|Curve|Polygon|Surface)|MultiGeometry)$/;
const NUMBERS_NAME = /^(coordinates|pos|posList|lowerCorner|upperCorner|X|Y)$/;

export function isGml({ name }: XmlElement): boolean {
  return GEOMETRY_NAME.test(name);
}

export function readGmlLiteral(root: XmlElement, context: StyleContext): Expression {
  const coordinatesIn = (element: XmlElement): number[] => {
    const numbers = [...descendants(element)]
      .filter(({ name }) => NUMBERS_NAME.test(name))
      .flatMap((list) => numbersOf(list, root));
    if (numbers.length > 0 && numbers.length % 2 === 0 && numbers.every(Number.isFinite)) return numbers;
    throw faultAt(
      element,
      context,
      `the coordinates of <${element.name}> cannot be read`,
      "Give pairs of numbers",
    );
  };
  const geometry: Geometry = { points: [], lines: [], polygons: [] };
  const add = (element: XmlElement): void => {
    const { name } = element;
    if (name === "Point") geometry.points.push(coordinatesIn(element));
    else if (/^(LineString|LinearRing|Curve)$/.test(name)) geometry.lines.push(coordinatesIn(element));
    else if (/^(Box|Envelope)$/.test(name))
      geometry.polygons.push(...boxGeometry(boundsOfCoordinates(coordinatesIn(element))).polygons);
    else if (/^Polygon(Patch)?$/.test(name))
      geometry.polygons.push(
        [...descendants(element)].filter((ring) => /Ring$/.test(ring.name)).map(coordinatesIn),
      );
    else element.children.forEach(add);
  };
  add(root);
  const { srsName } = root.attributes;
  // In GML only a URN or an OGC address promises the system's own axis order.
  const longitudeFirst = srsName ? !/^urn:|\/def\/crs\//i.test(srsName) : context.longitudeFirst;
  return geometryLiteral(
    geometry,
    { ...contextAt(root, context), longitudeFirst },
    srsName?.replace(/^.*epsg\.xml#/, "EPSG:"),
  );
}

function numbersOf({ name, text, attributes }: XmlElement, root: XmlElement): number[] {
  const words = text
    .trim()
    .replace(/\s*,\s*/g, ",")
    .split(/\s+/);
  if (name === "coordinates") return words.flatMap((tuple) => tuple.split(",").slice(0, 2).map(Number));
  const dimension =
    name === "posList" ? Number(attributes.srsDimension ?? root.attributes.srsDimension ?? 2) : Infinity;
  return words.filter((_, index) => index % dimension < 2).map(Number);
}
