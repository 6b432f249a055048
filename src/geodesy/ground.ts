// Lengths on the ground, for points given in a CRS.
import geographiclib from "geographiclib-geodesic";
import { mercatorInverse, orthodromicDistances, trueScales } from "../kernels/geodesy.js";
import { RADIANS_PER_DEGREE } from "../units.js";
import { WGS84, type Crs } from "./crs.js";

const { Geodesic } = geographiclib;

type Position = readonly [x: number, y: number];

/**
 * What small steps in a CRS are on the ground, in metres per unit. A step along y keeps its direction; a step
 * along x has a part across that and, where the projection shears, a part along it.
 */
export interface LocalGround {
  readonly acrossPerX: number;
  readonly alongPerX: number;
  readonly alongPerY: number;
}

/** Short enough that the scale is constant along it to 1e-9, long enough that rounding matters as little. */
const STEP_M = 50;
/** Less shear than this is rounding. */
const LEAST_SHEAR = 1e-7;

/** Along x, along y, and the two diagonals. */
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
] as const;

/** At each of x, y, … Undefined where the CRS has no place on Earth. */
export function localGrounds(crs: Crs, points: Float64Array): (LocalGround | undefined)[] {
  if (crs.kind === "web-mercator") return webMercatorGrounds(points);
  const step = STEP_M / crs.metresPerUnit;
  const ends = new Float64Array(2 * DIRECTIONS.length * points.length);
  for (let index = 0, next = 0; index < points.length; index += 2) {
    for (const [dx, dy] of DIRECTIONS) {
      for (const reach of [-step, step]) {
        ends[next++] = points[index]! + dx * reach;
        ends[next++] = points[index + 1]! + dy * reach;
      }
    }
  }
  const lengths = orthodromicDistances(crs.toLonLat(ends)).map((metres) => metres / (2 * step));
  const missesM = roundTripMissesM(crs, points);
  return Array.from(missesM, (missM, point) => {
    const [perX = NaN, perY = NaN, rising = NaN, falling = NaN] = lengths.subarray(4 * point, 4 * point + 4);
    if (!(perX > 0 && perY > 0 && missM < 1)) return undefined;
    // The two diagonals of a parallelogram differ by four times the dot product of its sides.
    const shear = (rising ** 2 - falling ** 2) / (4 * perY);
    const alongPerX = Math.abs(shear) < LEAST_SHEAR * perX ? 0 : shear;
    const acrossPerX = Math.sqrt(perX ** 2 - alongPerX ** 2);
    return acrossPerX > 0 ? { acrossPerX, alongPerX, alongPerY: perY } : undefined;
  });
}

/** Known in closed form: the true denominators of sheets of no size at 1:1. */
function webMercatorGrounds(points: Float64Array): (LocalGround | undefined)[] {
  const lonLats = mercatorInverse(points);
  const count = points.length / 2;
  const views = new Float64Array(6 * count);
  for (let row = 0; row < count; row++) views.set([lonLats[2 * row]!, lonLats[2 * row + 1]!, 1], 6 * row);
  const scales = trueScales(views);
  return Array.from({ length: count }, (_, row) => {
    const [eastward, northward] = [scales[4 * row]!, scales[4 * row + 1]!];
    return northward > 0 ? { acrossPerX: eastward, alongPerX: 0, alongPerY: northward } : undefined;
  });
}

/** Far outside a projection's area, proj4 returns believable nonsense. A cylinder has no such outside. */
function roundTripMissesM(crs: Crs, points: Float64Array): Float64Array {
  const back = crs.worldWidth ? points : crs.fromLonLat(crs.toLonLat(points));
  return new Float64Array(points.length / 2).map(
    (_, row) =>
      Math.hypot(back[2 * row]! - points[2 * row]!, back[2 * row + 1]! - points[2 * row + 1]!) *
      crs.metresPerUnit,
  );
}

/** MapFish Print's ratio of map length to ground length: going east, on the CRS's own ellipsoid. */
export function eastwardScaleFactor(crs: Crs, [x, y]: Position, stepUnits: number): number {
  if (crs.kind === "degrees") return 1;
  const ends = crs.toLonLat(Float64Array.of(x - stepUnits / 2, y, x + stepUnits / 2, y));
  const [westLon = NaN, westLat = NaN, eastLon = NaN, eastLat = NaN] = ends;
  const geodesic = new Geodesic.Geodesic(crs.ellipsoid.equatorialRadiusM, crs.ellipsoid.flattening);
  const groundM = geodesic.Inverse(westLat, westLon, eastLat, eastLon).s12 ?? NaN;
  return groundM > 0 ? (stepUnits * crs.metresPerUnit) / groundM : 1;
}

/** The distance between two longitudes at one latitude. Past half the globe, the way is along the parallel. */
export function widthAtLatitudeM(westDeg: number, eastDeg: number, latitudeDeg: number): number {
  const shortestM = orthodromicDistances(Float64Array.of(westDeg, latitudeDeg, eastDeg, latitudeDeg))[0]!;
  if (eastDeg - westDeg <= 180) return shortestM;
  const reducedLatitudeRad = Math.atan((1 - WGS84.flattening) * Math.tan(latitudeDeg * RADIANS_PER_DEGREE));
  const alongParallelM =
    WGS84.equatorialRadiusM * Math.cos(reducedLatitudeRad) * (eastDeg - westDeg) * RADIANS_PER_DEGREE;
  return Math.max(shortestM, alongParallelM);
}

/** MapFish Print's extent around a centre: where geodesics end that set out west, south, east and north. */
export function extentByGeodesics(
  crs: Crs,
  centre: Position,
  widthM: number,
  heightM: number,
): [minX: number, minY: number, maxX: number, maxY: number] {
  const [longitudeDeg = NaN, latitudeDeg = NaN] = crs.toLonLat(Float64Array.of(...centre));
  const walk = (azimuthDeg: number, lengthM: number): Float64Array => {
    // Unrolled longitudes keep a view across the antimeridian in one piece.
    const end = Geodesic.WGS84.Direct(
      latitudeDeg,
      longitudeDeg,
      azimuthDeg,
      lengthM / 2,
      Geodesic.STANDARD | Geodesic.LONG_UNROLL,
    );
    return crs.fromLonLat(Float64Array.of(end.lon2 ?? NaN, end.lat2 ?? NaN));
  };
  return [walk(-90, widthM)[0]!, walk(180, heightM)[1]!, walk(90, widthM)[0]!, walk(0, heightM)[1]!];
}

/** The distance from each of x, y, … to the next. */
export function stepLengthsM(crs: Crs, line: Float64Array): Float64Array {
  const lonLats = crs.toLonLat(line);
  const pairs = new Float64Array(2 * (line.length - 2));
  for (let index = 0; index < line.length - 2; index += 2)
    pairs.set(lonLats.subarray(index, index + 4), 2 * index);
  return orthodromicDistances(pairs);
}
