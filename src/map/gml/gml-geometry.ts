import { boundsOfCoordinates } from "../../drawing/bounds.js";
import type { XmlElement } from "../../xml.js";
import type { GeometryBuilder } from "../vector/geometry-builder.js";
import { boxRing } from "../vector/rings.js";
import { lineOf } from "./gml-curves.js";
import type { Axes, GmlDocument } from "./gml-document.js";
import { contentOf, positionsIn } from "./gml-positions.js";

const named = (type: string, ...names: string[]): [string, string][] => names.map((name) => [name, type]);

/** The GeoJSON type of each GML geometry. */
export const GEOMETRY_TYPES: ReadonlyMap<string, string> = new Map([
  ...named("Point", "Point"),
  ...named("LineString", "LineString", "LinearRing", "Ring", "Curve", "CompositeCurve", "OrientableCurve"),
  ...named("Polygon", "Polygon", "Surface", "OrientableSurface", "Envelope", "Box"),
  ...named("MultiPoint", "MultiPoint"),
  ...named("MultiLineString", "MultiLineString", "MultiCurve"),
  ...named(
    "MultiPolygon",
    "MultiPolygon",
    "MultiSurface",
    "CompositeSurface",
    "PolyhedralSurface",
    "TriangulatedSurface",
    "Tin",
    "Shell",
    "Solid",
    "MultiSolid",
    "CompositeSolid",
  ),
  ...named("GeometryCollection", "MultiGeometry", "GeometryCollection", "GeometricComplex"),
]);

const POLYGONS = new Set(["Polygon", "PolygonPatch", "Triangle", "Rectangle"]);
const BOUNDARIES = ["exterior", "outerBoundaryIs", "interior", "innerBoundaryIs"];
/** The properties that hold a geometry's parts. Others hold its name and the like. */
const PARTS = /Members?$|[pP]atches$|^(baseSurface|exterior|element)$/;

export function addGeometry(
  into: GeometryBuilder,
  element: XmlElement,
  outer: Axes,
  document: GmlDocument,
): void {
  const { name, children } = element;
  const axes = document.axesOf(element, outer);
  if (name === "Point") {
    const [x, y] = positionsIn(element, axes, document);
    if (x !== undefined) into.addPoint([x, y!], crsWithin(element, axes, document));
  } else if (name === "Envelope" || name === "Box") {
    const corners = positionsIn(element, axes, document);
    if (corners.length > 0) into.addPolygon([boxRing(boundsOfCoordinates(corners))], axes.crs);
  } else if (POLYGONS.has(name)) {
    const rings = children
      .filter((child) => BOUNDARIES.includes(child.name))
      .sort((a, b) => BOUNDARIES.indexOf(a.name) - BOUNDARIES.indexOf(b.name))
      .flatMap((boundary) => contentOf(boundary, document));
    into.addPolygon(
      rings.map((ring) => lineOf(ring, axes, document)),
      crsWithin(rings[0], axes, document),
    );
  } else if (GEOMETRY_TYPES.get(name) === "LineString") {
    into.addLine(lineOf(element, axes, document), crsWithin(element, axes, document));
  } else if (GEOMETRY_TYPES.has(name)) {
    for (const property of children) {
      if (!PARTS.test(property.name)) continue;
      for (const part of contentOf(property, document)) addGeometry(into, part, axes, document);
    }
  } else {
    throw document.errorAt(
      element,
      `the geometry <${name}> is not supported`,
      "Convert it to points, curves or polygons",
    );
  }
}

/** Some writers name the system only on a ring or a posList. */
function crsWithin(element: XmlElement | undefined, outer: Axes, document: GmlDocument): Axes["crs"] {
  return element ? crsWithin(element.children.at(-1), document.axesOf(element, outer), document) : outer.crs;
}
