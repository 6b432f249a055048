// Lengths on the ground, for points given in a CRS.
import geographiclib from "geographiclib-geodesic";
import { orthodromicDistances } from "../kernels/geodesy.js";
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

/** Undefined where the CRS has no place on Earth. */
export function localGround(crs: Crs, [x, y]: Position): LocalGround | undefined {
  const step = STEP_M / crs.metresPerUnit;
  const directions = [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -1],
  ] as const;
  const ends = directions.flatMap(([dx, dy]) => [x - dx * step, y - dy * step, x + dx * step, y + dy * step]);
  const lengths = orthodromicDistances(crs.toLonLat(Float64Array.from(ends))).map(
    (metres) => metres / (2 * step),
  );
  const [perX = NaN, perY = NaN, rising = NaN, falling = NaN] = lengths;
  if (!(perX > 0 && perY > 0) || !survivesRoundTrip(crs, [x, y])) return undefined;

  // The two diagonals of a parallelogram differ by four times the dot product of its sides.
  const shear = (rising ** 2 - falling ** 2) / (4 * perY);
  const alongPerX = Math.abs(shear) < LEAST_SHEAR * perX ? 0 : shear;
  return { acrossPerX: Math.sqrt(perX ** 2 - alongPerX ** 2), alongPerX, alongPerY: perY };
}

/** Far outside a projection's area, proj4 returns believable nonsense. */
function survivesRoundTrip(crs: Crs, [x, y]: Position): boolean {
  if (crs.kind !== "projected") return true;
  const [backX = NaN, backY = NaN] = crs.fromLonLat(crs.toLonLat(Float64Array.of(x, y)));
  return Math.hypot(backX - x, backY - y) * crs.metresPerUnit < 1;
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
