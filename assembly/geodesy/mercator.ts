// Web Mercator (EPSG:3857), two points at a time.
import { latitudeAt, northingAt, prepareLatitudes, prepareNorthings } from "./mercator-tables";
import { both, times, wrapDegrees } from "./vector-math";
import { EQUATORIAL_RADIUS_M } from "./wgs84";

const METRES_PER_DEGREE = (EQUATORIAL_RADIUS_M * Math.PI) / 180;
const DEGREES_PER_METRE = 180 / Math.PI / EQUATORIAL_RADIUS_M;
/** The world's east edge rounds to a hair over 180°, and must not come out as its west edge. */
const LAST_UNWRAPPED_DEG = 180 + 1e-9;
/** The poles lie at infinity. This keeps Antarctica a polygon, closed far off any sheet. */
const FARTHEST_DRAWN_LATITUDE_DEG = 89.9999;
/** Published data sets overshoot the poles by their rounding. */
const FARTHEST_TOLERATED_LATITUDE_DEG = 90.001;

function wrapLongitudes(degrees: v128): v128 {
  const isOnWorld = f64x2.le(f64x2.abs(degrees), both(LAST_UNWRAPPED_DEG));
  return i64x2.all_true(isOnWorld) ? degrees : v128.bitselect(degrees, wrapDegrees(degrees), isOnWorld);
}

function withSignOf(magnitude: v128, signed: v128): v128 {
  return v128.or(magnitude, v128.and(signed, i64x2.splat(i64.MIN_VALUE)));
}

function storePoints(points: usize, east: v128, north: v128, isValid: v128): void {
  const validEast = v128.bitselect(east, both(NaN), isValid);
  const validNorth = v128.bitselect(north, both(NaN), isValid);
  v128.store(points, f64x2.shuffle(validEast, validNorth, 0, 2));
  v128.store(points, f64x2.shuffle(validEast, validNorth, 1, 3), 16);
}

/** x, y in metres to longitude, latitude in degrees. */
export function mercatorInverse(results: usize, points: usize, count: i32): void {
  prepareLatitudes();
  for (let index = 0; index < count; index += 2, points += 32, results += 32) {
    const x = f64x2.shuffle(v128.load(points), v128.load(points, 16), 0, 2);
    const y = f64x2.shuffle(v128.load(points), v128.load(points, 16), 1, 3);
    const longitude = inline.always(wrapLongitudes(times(x, DEGREES_PER_METRE)));
    const latitude = withSignOf(inline.always(latitudeAt(f64x2.abs(y))), y);
    const isValid = v128.and(f64x2.eq(longitude, longitude), f64x2.eq(y, y));
    inline.always(storePoints(results, longitude, latitude, isValid));
  }
}

/** Longitude, latitude in degrees to x, y in metres. A pole has an infinite y. */
export function mercatorForward(results: usize, points: usize, count: i32): void {
  prepareNorthings();
  for (let index = 0; index < count; index += 2, points += 32, results += 32) {
    const longitude = f64x2.shuffle(v128.load(points), v128.load(points, 16), 0, 2);
    const latitude = f64x2.shuffle(v128.load(points), v128.load(points, 16), 1, 3);
    const x = times(inline.always(wrapLongitudes(longitude)), METRES_PER_DEGREE);
    const polewardDeg = f64x2.abs(latitude);
    const isPole = f64x2.eq(polewardDeg, both(90));
    const northing = v128.bitselect(both(Infinity), inline.always(northingAt(polewardDeg)), isPole);
    const isValid = v128.and(f64x2.eq(x, x), f64x2.le(polewardDeg, both(90)));
    inline.always(storePoints(results, x, withSignOf(northing, latitude), isValid));
  }
}

/** For drawing: a shape across the antimeridian stays in one piece, and one that reaches a pole stays finite. */
export function mercatorForwardUnwrapped(results: usize, points: usize, count: i32): void {
  prepareNorthings();
  for (let index = 0; index < count; index += 2, points += 32, results += 32) {
    const longitude = f64x2.shuffle(v128.load(points), v128.load(points, 16), 0, 2);
    const latitude = f64x2.shuffle(v128.load(points), v128.load(points, 16), 1, 3);
    const x = times(longitude, METRES_PER_DEGREE);
    const polewardDeg = f64x2.abs(latitude);
    const northing = inline.always(northingAt(f64x2.pmin(both(FARTHEST_DRAWN_LATITUDE_DEG), polewardDeg)));
    const isValid = v128.and(
      f64x2.lt(f64x2.abs(x), both(Infinity)),
      f64x2.le(polewardDeg, both(FARTHEST_TOLERATED_LATITUDE_DEG)),
    );
    inline.always(storePoints(results, x, withSignOf(northing, latitude), isValid));
  }
}
