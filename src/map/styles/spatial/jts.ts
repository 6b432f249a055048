// JTS, the library that GeoTools itself computes with. Loaded through jts-loader.ts, only by styles that need it.
import Coordinate from "jsts/org/locationtech/jts/geom/Coordinate.js";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import "jsts/org/locationtech/jts/monkey.js";
import type { Coordinates, Geometry } from "../../vector/feature.js";

export type Relation =
  "intersects" | "disjoint" | "contains" | "within" | "touches" | "crosses" | "overlaps" | "equalsTopo";
export type Overlay = "intersection" | "union" | "difference" | "symDifference";
export type Derivation = "getCentroid" | "getInteriorPoint" | "getBoundary" | "getEnvelope" | "convexHull";

/** The part of JTS's Geometry that we use. The package declares nearly everything as `any`. */
export interface JtsGeometry
  extends
    Record<Relation, (other: JtsGeometry) => boolean>,
    Record<Overlay, (other?: JtsGeometry) => JtsGeometry>,
    Record<Derivation, () => JtsGeometry> {
  relate(other: JtsGeometry, pattern: string): boolean;
  distance(other: JtsGeometry): number;
  isWithinDistance(other: JtsGeometry, distance: number): boolean;
  buffer(distance: number): JtsGeometry;
  getArea(): number;
  getLength(): number;
  isEmpty(): boolean;
  isValid(): boolean;
  getGeometryType(): string;
  getNumGeometries(): number;
  getGeometryN(index: number): JtsGeometry;
  getCoordinates(): { x: number; y: number }[];
  getExteriorRing(): JtsGeometry;
  getNumInteriorRing(): number;
  getInteriorRingN(index: number): JtsGeometry;
}

interface Factory {
  createPoint(position: unknown): JtsGeometry;
  createLineString(positions: unknown[]): JtsGeometry;
  createLinearRing(positions: unknown[]): JtsGeometry;
  createPolygon(outer: JtsGeometry, holes: JtsGeometry[]): JtsGeometry;
  createMultiPoint(parts: JtsGeometry[]): JtsGeometry;
  createMultiLineString(parts: JtsGeometry[]): JtsGeometry;
  createMultiPolygon(parts: JtsGeometry[]): JtsGeometry;
  createGeometryCollection(parts: JtsGeometry[]): JtsGeometry;
}

const factory = new GeometryFactory() as unknown as Factory;
const converted = new WeakMap<Geometry, JtsGeometry>();

/** JTS refuses open rings and parts with too few vertices, so the first vertex is repeated as needed. */
function positionsOf(part: Coordinates, least: number, isRing = false): unknown[] {
  const positions = Array.from(
    { length: part.length / 2 },
    (_, index) => new Coordinate(part[2 * index], part[2 * index + 1]),
  );
  if (isRing && (part[0] !== part[part.length - 2] || part[1] !== part[part.length - 1]))
    positions.push(positions[0]!);
  while (positions.length < least) positions.push(positions[0]!);
  return positions;
}

export function toJts(geometry: Geometry): JtsGeometry {
  const known = converted.get(geometry);
  if (known) return known;
  const points = geometry.points.map((point) => factory.createPoint(positionsOf(point, 1)[0]));
  const lines = geometry.lines.map((line) => factory.createLineString(positionsOf(line, 2)));
  const polygons = geometry.polygons.flatMap((rings) => {
    const [outer, ...holes] = rings
      .filter((ring) => ring.length > 0)
      .map((ring) => factory.createLinearRing(positionsOf(ring, 4, true)));
    return outer ? [factory.createPolygon(outer, holes)] : [];
  });
  const parts = [...points, ...lines, ...polygons];
  let result: JtsGeometry;
  if (parts.length === 1) result = parts[0]!;
  else if (parts.length === points.length) result = factory.createMultiPoint(parts);
  else if (parts.length === lines.length) result = factory.createMultiLineString(parts);
  else if (parts.length === polygons.length) result = factory.createMultiPolygon(parts);
  else result = factory.createGeometryCollection(parts);
  converted.set(geometry, result);
  return result;
}

export function fromJts(
  source: JtsGeometry,
  into: Geometry = { points: [], lines: [], polygons: [] },
): Geometry {
  if (source.isEmpty()) return into;
  const flat = (part: JtsGeometry): number[] => part.getCoordinates().flatMap(({ x, y }) => [x, y]);
  const type = source.getGeometryType();
  if (type === "Point") into.points.push(flat(source));
  else if (type.startsWith("Line")) into.lines.push(flat(source));
  else if (type === "Polygon") {
    const holes = Array.from({ length: source.getNumInteriorRing() }, (_, index) =>
      source.getInteriorRingN(index),
    );
    into.polygons.push([source.getExteriorRing(), ...holes].map(flat));
  } else
    for (let index = 0; index < source.getNumGeometries(); index++) fromJts(source.getGeometryN(index), into);
  return into;
}

/** JTS gives up on collections and on polygons that cross themselves. They get a second try, mended. */
export function withPair<Result>(
  a: Geometry,
  b: Geometry,
  operate: (a: JtsGeometry, b: JtsGeometry) => Result,
): Result {
  try {
    return operate(toJts(a), toJts(b));
  } catch {
    return operate(mended(a), mended(b));
  }
}

/** Where a collection has parts of several dimensions, those of the highest stand for it. */
function mended({ points, lines, polygons }: Geometry): JtsGeometry {
  if (polygons.length > 0) return toJts({ points: [], lines: [], polygons }).buffer(0);
  return toJts({ points: lines.length > 0 ? [] : points, lines, polygons });
}
