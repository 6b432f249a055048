// Lengths and areas are in the units of the features' coordinate system, as in GeoTools.
import { translation } from "../../../drawing/matrix.js";
import { transformCoordinates } from "../../../drawing/path.js";
import { quote } from "../../../quoting.js";
import { RADIANS_PER_DEGREE } from "../../../units.js";
import { toNumber } from "../../to-number.js";
import { mapCoordinates, partsOf, type Coordinates, type Geometry } from "../../vector/feature.js";
import { toText, type Value } from "../expression.js";
import { requestJts } from "../spatial/jts-loader.js";
import type { Derivation, JtsGeometry, Overlay, Relation } from "../spatial/jts.js";
import { geometryOperand } from "../spatial/operands.js";
import { typeOfGeometry, writeWkt } from "../spatial/wkt.js";
import { ArgumentFault, defined, type FunctionDefinition, type FunctionTable } from "./definition.js";

/** The first argument is a geometry, and the others are numbers. */
function ofGeometry(
  count: number,
  compute: (geometry: Geometry, ...numbers: number[]) => Value,
): FunctionDefinition {
  return defined(count, count, ([first, ...others]) => {
    const geometryOf = geometryOperand(first!);
    return (feature) => {
      const [geometry, numbers] = [geometryOf(feature), others.map((other) => toNumber(other(feature)))];
      return geometry && numbers.every(Number.isFinite) ? compute(geometry, ...numbers) : null;
    };
  });
}

function ofJts(
  count: number,
  compute: (shape: JtsGeometry, ...numbers: number[]) => JtsGeometry | number | boolean,
): FunctionDefinition {
  return defined(count, count, (args) => {
    const jts = requestJts();
    return ofGeometry(count, (geometry, ...numbers) => {
      const result = compute(jts().toJts(geometry), ...numbers);
      return typeof result === "object" ? jts().fromJts(result) : result;
    }).build(args);
  });
}

/** Two geometries, and perhaps a third value. */
function ofPair(
  count: number,
  compute: (a: JtsGeometry, b: JtsGeometry, third: Value) => JtsGeometry | number | boolean,
): FunctionDefinition {
  return defined(count, count, ([first, second, third]) => {
    const [jts, firstOf, secondOf] = [requestJts(), geometryOperand(first!), geometryOperand(second!)];
    return (feature) => {
      const [a, b] = [firstOf(feature), secondOf(feature)];
      if (!a || !b) return null;
      const result = jts().withPair(a, b, (x, y) => compute(x, y, third?.(feature) ?? null));
      return typeof result === "object" ? jts().fromJts(result) : result;
    };
  });
}

const relation = (name: Relation): FunctionDefinition => ofPair(2, (a, b) => a[name](b));
const overlay = (name: Overlay): FunctionDefinition => ofPair(2, (a, b) => a[name](b));
const derived = (name: Derivation): FunctionDefinition => ofJts(1, (shape) => shape[name]());
const isNear = (a: JtsGeometry, b: JtsGeometry, distance: Value): boolean =>
  !a.isEmpty() && !b.isEmpty() && a.isWithinDistance(b, toNumber(distance));
const relating = ofPair(3, (a, b, pattern) => {
  if (!/^[TF012*]{9}$/i.test(toText(pattern)))
    throw new ArgumentFault(`${quote(pattern)} is not a DE-9IM pattern`);
  return a.relate(b, toText(pattern).toUpperCase());
});

const pointsAt = (points: Coordinates[]): Geometry => ({ points, lines: [], polygons: [] });
const linesOf = ({ lines, polygons }: Geometry): Coordinates[] => [...lines, ...polygons.flat()];
const verticesOf = (part: Coordinates): Coordinates[] =>
  Array.from({ length: part.length / 2 }, (_, index) => [part[2 * index]!, part[2 * index + 1]!]);

/** A negative index counts from the end. */
function vertexAt(geometry: Geometry, index: number): Geometry | null {
  const vertex = linesOf(geometry).flatMap(verticesOf).at(index);
  return vertex ? pointsAt([vertex]) : null;
}

/** Clockwise from east, as a symbol's rotation is. */
function angleDeg(line: Coordinates | undefined, start: number): number | null {
  if (!line || line.length < 4) return null;
  const at = start < 0 ? line.length + start : start;
  return Math.atan2(line[at + 1]! - line[at + 3]!, line[at + 2]! - line[at]!) / RADIANS_PER_DEGREE;
}

export const GEOMETRY_FUNCTIONS: FunctionTable = {
  intersects: relation("intersects"),
  disjoint: relation("disjoint"),
  contains: relation("contains"),
  within: relation("within"),
  touches: relation("touches"),
  crosses: relation("crosses"),
  overlaps: relation("overlaps"),
  equals: relation("equalsTopo"),
  relate: relating,
  relatePattern: relating,
  isWithinDistance: ofPair(3, isNear),
  dwithin: ofPair(3, isNear),
  beyond: ofPair(3, (a, b, distance) => !isNear(a, b, distance)),
  distance: ofPair(2, (a, b) => a.distance(b)),
  intersection: overlay("intersection"),
  union: overlay("union"),
  difference: overlay("difference"),
  symDifference: overlay("symDifference"),
  centroid: derived("getCentroid"),
  interiorPoint: derived("getInteriorPoint"),
  boundary: derived("getBoundary"),
  envelope: derived("getEnvelope"),
  convexHull: derived("convexHull"),
  buffer: ofJts(2, (shape, distance) => shape.buffer(distance)),
  area: ofJts(1, (shape) => shape.getArea()),
  area2: ofJts(1, (shape) => shape.getArea()),
  geomLength: ofJts(1, (shape) => shape.getLength()),
  isValid: ofJts(1, (shape) => shape.isValid()),
  geometryType: defined(1, 1, ([operand]) => {
    const geometryOf = geometryOperand(operand!);
    return (feature) => {
      const geometry = geometryOf(feature);
      return geometry && (geometry === feature.geometry ? feature.geometryType! : typeOfGeometry(geometry));
    };
  }),
  dimension: ofGeometry(1, ({ lines, polygons }) => (polygons.length > 0 ? 2 : Math.min(lines.length, 1))),
  isEmpty: ofGeometry(1, (geometry) => partsOf(geometry).length === 0),
  numGeometries: ofGeometry(
    1,
    ({ points, lines, polygons }) => points.length + lines.length + polygons.length,
  ),
  numPoints: ofGeometry(1, (geometry) => partsOf(geometry).reduce((sum, part) => sum + part.length / 2, 0)),
  getX: ofGeometry(1, ({ points }) => points[0]?.[0] ?? null),
  getY: ofGeometry(1, ({ points }) => points[0]?.[1] ?? null),
  startPoint: ofGeometry(1, (geometry) => vertexAt(geometry, 0)),
  endPoint: ofGeometry(1, (geometry) => vertexAt(geometry, -1)),
  pointN: ofGeometry(2, vertexAt),
  vertices: ofGeometry(1, (geometry) => pointsAt(partsOf(geometry).flatMap(verticesOf))),
  startAngle: ofGeometry(1, (geometry) => angleDeg(linesOf(geometry)[0], 0)),
  endAngle: ofGeometry(1, (geometry) => angleDeg(linesOf(geometry).at(-1), -4)),
  exteriorRing: ofGeometry(1, ({ polygons }) => ({
    points: [],
    lines: polygons.flatMap((rings) => rings.slice(0, 1)),
    polygons: [],
  })),
  offset: ofGeometry(3, (geometry, x, y) =>
    mapCoordinates(geometry, (part) => transformCoordinates(translation(x, y), part)),
  ),
  geomFromWKT: ofGeometry(1, (geometry) => geometry),
  toWKT: ofGeometry(1, writeWkt),
};
