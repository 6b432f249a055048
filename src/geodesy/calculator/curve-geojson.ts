// A chain of geodesics as GeoJSON, cut wherever a map in longitude and latitude is: at the antimeridian
// (RFC 7946, 3.1.9) and at the poles.
import geographiclib from "geographiclib-geodesic";
import { wrapDegrees, type GeographicPoint } from "./arguments.js";

const { Geodesic } = geographiclib;

export type Geodesics = typeof Geodesic.WGS84;
type LonLat = [longitude: number, latitude: number];
type Segment = [from: LonLat, to: LonLat];

export type CurveGeometry =
  { type: "LineString"; coordinates: LonLat[] } | { type: "MultiLineString"; coordinates: LonLat[][] };

/** A tenth of a millimetre. Any nearer to a pole, a longitude is mostly rounding. */
const ROUNDING_DEG = 1e-9;
/** A tenth of a micrometre. A curve along the antimeridian strays less, and must not be cut for that. */
const EDGE_ROUNDING_DEG = 1e-12;
/** One for each bit of a double. */
const BISECTIONS = 53;

/** Between neighbouring points, the curve must be the one shortest geodesic. */
export function curveToGeoJson(points: readonly GeographicPoint[], geodesics: Geodesics): CurveGeometry {
  const lines: LonLat[][] = [];
  let end: LonLat | undefined;
  for (let index = 1; index < points.length; index++) {
    for (const [from, to] of segmentsOf(points[index - 1]!, points[index]!, end?.[0], geodesics)) {
      if (from[0] === end?.[0] && from[1] === end[1]) lines.at(-1)!.push(to);
      else lines.push([from, to]);
      end = to;
    }
  }
  return lines.length === 1
    ? { type: "LineString", coordinates: lines[0]! }
    : { type: "MultiLineString", coordinates: lines };
}

function segmentsOf(
  from: GeographicPoint,
  to: GeographicPoint,
  lastLongitude: number | undefined,
  geodesics: Geodesics,
): Segment[] {
  // A pole has every longitude. It takes that of the meridian on which the curve meets it.
  let fromLon = snapToEdge(isPole(from) && !isPole(to) ? to.longitude : from.longitude);
  let toLon = isPole(to) ? fromLon : snapToEdge(to.longitude);
  const eastwardDeg = wrapDegrees(toLon - fromLon);
  const start = (): LonLat => [fromLon, from.latitude];
  const finish = (): LonLat => [toLon, to.latitude];

  if (Math.abs(eastwardDeg) > 180 - ROUNDING_DEG) {
    const poleDeg = from.latitude + to.latitude > 0 ? 90 : -90;
    if (isOnEdge(fromLon) && isOnEdge(lastLongitude)) fromLon = lastLongitude!;
    return [
      [start(), [fromLon, poleDeg]],
      [[toLon, poleDeg], finish()],
    ];
  }

  // A point on the antimeridian belongs to the side that the segment is on.
  const edgeAheadDeg = 180 * Math.sign(eastwardDeg);
  if (isOnEdge(fromLon)) fromLon = -edgeAheadDeg || (isOnEdge(lastLongitude) ? lastLongitude! : fromLon);
  if (isOnEdge(toLon)) toLon = edgeAheadDeg || fromLon;
  if (Math.abs(toLon - fromLon) <= 180) return [[start(), finish()]];

  const crossingDeg = latitudeAtAntimeridian(start(), finish(), geodesics);
  return [
    [start(), [edgeAheadDeg, crossingDeg]],
    [[-edgeAheadDeg, crossingDeg], finish()],
  ];
}

function isPole({ latitude }: GeographicPoint): boolean {
  return Math.abs(latitude) > 90 - ROUNDING_DEG;
}

function snapToEdge(longitude: number): number {
  return Math.abs(longitude) > 180 - EDGE_ROUNDING_DEG ? 180 * Math.sign(longitude) : longitude;
}

function isOnEdge(longitude: number | undefined): boolean {
  return longitude === 180 || longitude === -180;
}

/** Along a geodesic the longitude moves one way only, so bisection finds the crossing. */
function latitudeAtAntimeridian(
  [fromLon, fromLat]: LonLat,
  [toLon, toLat]: LonLat,
  geodesics: Geodesics,
): number {
  const line = geodesics.InverseLine(fromLat, fromLon, toLat, toLon);
  let [beforeM, afterM] = [0, line.s13];
  for (let round = 0; round < BISECTIONS; round++) {
    const middleM = (beforeM + afterM) / 2;
    const { lon2 } = line.Position(middleM, Geodesic.LONGITUDE | Geodesic.LONG_UNROLL);
    if (Math.abs(lon2!) < 180) beforeM = middleM;
    else afterM = middleM;
  }
  return line.Position(afterM).lat2!;
}
