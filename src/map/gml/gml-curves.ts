import geodesic from "geographiclib-geodesic";
import type { Point } from "../../drawing/matrix.js";
import { quote } from "../../quoting.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import { childNamed, type XmlElement } from "../../xml.js";
import { findUnit } from "../length-units.js";
import { reversed } from "../vector/rings.js";
import { arcThrough, sweep } from "./arcs.js";
import type { Axes, GmlDocument } from "./gml-document.js";
import { contentOf, coordinateOf, positionsIn } from "./gml-positions.js";

const CURVE_PROPERTIES = new Set(["segments", "curveMember", "curveMembers", "baseCurve"]);
const METRES_PER_NAUTICAL_MILE = 1852;

/** Any curve, ring or segment as one line. */
export function lineOf(curve: XmlElement, outer: Axes, document: GmlDocument): number[] {
  const axes = document.axesOf(curve, outer);
  switch (curve.name) {
    case "LineString":
    case "LineStringSegment":
    case "LinearRing":
    case "GeodesicString":
    case "Geodesic":
      return positionsIn(curve, axes, document);
    case "Arc":
    case "ArcString":
    case "Circle":
      return arcsOf(curve, axes, document);
    case "ArcByCenterPoint":
    case "CircleByCenterPoint":
      return arcAroundCentre(curve, axes, document);
    case "Curve":
    case "CompositeCurve":
    case "OrientableCurve":
    case "Ring": {
      const pieces = curve.children
        .filter(({ name }) => CURVE_PROPERTIES.has(name))
        .flatMap((property) => contentOf(property, document))
        .map((piece) => lineOf(piece, axes, document));
      return curve.attributes.orientation === "-" ? reversed(joined(pieces)) : joined(pieces);
    }
    default:
      throw document.errorAt(
        curve,
        `the curve <${curve.name}> is not supported`,
        "Convert it to lines or circular arcs",
      );
  }
}

function joined(pieces: readonly number[][]): number[] {
  if (pieces.length === 1) return pieces[0]!;
  const line: number[] = [];
  for (const piece of pieces) {
    const repeatsEnd = piece[0] === line.at(-2) && piece[1] === line.at(-1);
    for (let index = repeatsEnd ? 2 : 0; index < piece.length; index++) line.push(piece[index]!);
  }
  return line;
}

function arcsOf(arcs: XmlElement, axes: Axes, document: GmlDocument): number[] {
  const coordinates = positionsIn(arcs, axes, document);
  const count = coordinates.length / 2;
  if (count === 0) return [];
  if (count < 3 || count % 2 === 0)
    throw document.errorAt(
      arcs,
      `<${arcs.name}> has ${count} positions`,
      "Give three, and two more for each further arc",
    );
  const at = (index: number): Point => [coordinates[2 * index]!, coordinates[2 * index + 1]!];
  const pieces = Array.from({ length: (count - 1) / 2 }, (_, arc) =>
    arcThrough(at(2 * arc), at(2 * arc + 1), at(2 * arc + 2), arcs.name === "Circle"),
  );
  return joined(pieces);
}

/** Angles run from the first axis as written towards the second, so with north first they are bearings. */
function arcAroundCentre(arc: XmlElement, axes: Axes, document: GmlDocument): number[] {
  const { crs, isNorthFirst } = axes;
  const [x, y] = positionsIn(arc, axes, document);
  if (x === undefined || y === undefined)
    throw document.errorAt(arc, `<${arc.name}> has no centre`, "Give it a pos");
  const numberOf = (name: string): number => coordinateOf(childNamed(arc, name)?.text, arc, document);
  const degreesOf = (name: string): number =>
    numberOf(name) /
    (/^rad|9101$/i.test(childNamed(arc, name)?.attributes.uom ?? "") ? RADIANS_PER_DEGREE : 1);
  const [startDeg, endDeg] =
    arc.name === "CircleByCenterPoint" ? [0, 360] : [degreesOf("startAngle"), degreesOf("endAngle")];
  const radius = numberOf("radius");
  const unitM = metresPerUnit(childNamed(arc, "radius")!, document);

  return sweep(startDeg, endDeg, (angleDeg) => {
    const bearingDeg = isNorthFirst ? angleDeg : 90 - angleDeg;
    if (crs.kind === "degrees" && unitM !== undefined) {
      const { lon2 = NaN, lat2 = NaN } = geodesic.Geodesic.WGS84.Direct(y, 0, bearingDeg, radius * unitM);
      return [x + lon2, lat2];
    }
    const length = unitM === undefined ? radius : (radius * unitM) / crs.metresPerUnit;
    return [
      x + length * Math.sin(bearingDeg * RADIANS_PER_DEGREE),
      y + length * Math.cos(bearingDeg * RADIANS_PER_DEGREE),
    ];
  });
}

/** Undefined for the unit of the coordinates. */
function metresPerUnit(length: XmlElement, document: GmlDocument): number | undefined {
  const { uom = "" } = length.attributes;
  if (/^(|deg(rees?)?|.*\b9102)$/i.test(uom)) return undefined;
  if (/^(\[nmi_i\]|nmi?)$/i.test(uom)) return METRES_PER_NAUTICAL_MILE;
  const unit = findUnit(/\b9001$/.test(uom) ? "m" : uom.replace(/^\[(.*)_i\]$|^#/, "$1"));
  if (unit) return unit.metres;
  throw document.errorAt(length, `the unit ${quote(uom)} is not known`, "Use m, km, ft, mi or NM");
}
