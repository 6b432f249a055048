// Web Mercator (EPSG:3857), two points at a time. The public kernels have a bare loop for ordinary points, and leave
// wrapping, poles and bad rows to a second function, which gives an ordinary point the same bits.
import {
  LAST_LATITUDE_DEG,
  LAST_NORTHING_M,
  latitudeAt,
  northingAt,
  prepareLatitudes,
  prepareNorthings,
} from "./mercator-tables";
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

function isWithin(values: v128, limit: f64): v128 {
  return f64x2.le(f64x2.abs(values), both(limit));
}

/** NaN becomes the limit too, and so stays inside the tables. */
function limitedSize(values: v128, limit: f64): v128 {
  return f64x2.pmin(both(limit), f64x2.abs(values));
}

function withSignOf(magnitude: v128, signed: v128): v128 {
  return v128.or(magnitude, v128.and(signed, i64x2.splat(i64.MIN_VALUE)));
}

function wrapLongitudes(degrees: v128): v128 {
  return v128.bitselect(degrees, wrapDegrees(degrees), isWithin(degrees, LAST_UNWRAPPED_DEG));
}

function loadEast(points: usize): v128 {
  return f64x2.shuffle(v128.load(points), v128.load(points, 16), 0, 2);
}

function loadNorth(points: usize): v128 {
  return f64x2.shuffle(v128.load(points), v128.load(points, 16), 1, 3);
}

function storePoints(points: usize, east: v128, north: v128): void {
  v128.store(points, f64x2.shuffle(east, north, 0, 2));
  v128.store(points, f64x2.shuffle(east, north, 1, 3), 16);
}

function storeValidPoints(points: usize, east: v128, north: v128, isValid: v128): void {
  storePoints(points, v128.bitselect(east, both(NaN), isValid), v128.bitselect(north, both(NaN), isValid));
}

/** x, y in metres to longitude, latitude in degrees. */
export function mercatorInverse(results: usize, points: usize, count: i32): void {
  prepareLatitudes();
  for (let index = 0; index < count; index += 2, points += 32, results += 32) {
    const longitude = times(inline.always(loadEast(points)), DEGREES_PER_METRE);
    const y = inline.always(loadNorth(points));
    if (i64x2.all_true(v128.and(isWithin(longitude, LAST_UNWRAPPED_DEG), isWithin(y, LAST_NORTHING_M))))
      inline.always(storePoints(results, longitude, withSignOf(latitudeAt(f64x2.abs(y)), y)));
    else inverseAnywhere(results, longitude, y);
  }
}

function inverseAnywhere(results: usize, longitude: v128, y: v128): void {
  const latitude = withSignOf(latitudeAt(limitedSize(y, LAST_NORTHING_M)), y);
  const isValid = v128.and(isWithin(longitude, f64.MAX_VALUE), isWithin(y, Infinity));
  storeValidPoints(results, wrapLongitudes(longitude), latitude, isValid);
}

/** Longitude, latitude in degrees to x, y in metres. A pole has an infinite y. */
export function mercatorForward(results: usize, points: usize, count: i32): void {
  prepareNorthings();
  for (let index = 0; index < count; index += 2, points += 32, results += 32) {
    const longitude = inline.always(loadEast(points));
    const latitude = inline.always(loadNorth(points));
    if (
      i64x2.all_true(v128.and(isWithin(longitude, LAST_UNWRAPPED_DEG), isWithin(latitude, LAST_LATITUDE_DEG)))
    ) {
      const y = withSignOf(inline.always(northingAt(f64x2.abs(latitude))), latitude);
      inline.always(storePoints(results, times(longitude, METRES_PER_DEGREE), y));
    } else forwardAnywhere(results, longitude, latitude);
  }
}

function forwardAnywhere(results: usize, longitude: v128, latitude: v128): void {
  const x = times(wrapLongitudes(longitude), METRES_PER_DEGREE);
  const finite = northingAt(limitedSize(latitude, LAST_LATITUDE_DEG));
  const northing = v128.bitselect(finite, both(Infinity), isWithin(latitude, LAST_LATITUDE_DEG));
  const isValid = v128.and(isWithin(longitude, f64.MAX_VALUE), isWithin(latitude, 90));
  storeValidPoints(results, x, withSignOf(northing, latitude), isValid);
}

/** For drawing: a shape across the antimeridian stays in one piece, and one that reaches a pole stays finite. */
export function mercatorForwardUnwrapped(results: usize, points: usize, count: i32): void {
  prepareNorthings();
  for (let index = 0; index < count; index += 2, points += 32, results += 32) {
    const x = times(inline.always(loadEast(points)), METRES_PER_DEGREE);
    const latitude = inline.always(loadNorth(points));
    const northing = inline.always(northingAt(limitedSize(latitude, FARTHEST_DRAWN_LATITUDE_DEG)));
    const isValid = v128.and(isWithin(x, f64.MAX_VALUE), isWithin(latitude, FARTHEST_TOLERATED_LATITUDE_DEG));
    inline.always(storeValidPoints(results, x, withSignOf(northing, latitude), isValid));
  }
}
