// Mercator's northing and its inverse as tables of short Taylor series: seven multiplications a point, with no
// division, logarithm or arctangent. A table is filled when it is first needed, in about a millisecond.
import { add, both, multiply, square, subtract } from "./vector-math";
import { EQUATORIAL_RADIUS_M } from "./wgs84";

const RADIANS_PER_DEGREE = Math.PI / 180;
/** A row is one cache line. Its series is used to a 100th of its radius of convergence, and 0.01⁸ is rounding. */
const TERMS = 8;
const ROW_SHIFT = 6;

/** Latitudes have a row every 2¹⁷ m, so that the distance from a row is exact. */
const METRES_PER_ROW: f64 = 131072;
/** At 38 radii the latitude is 90° to the last bit. */
const LAST_LATITUDE_ROW = 1850;
export const LAST_NORTHING_M = METRES_PER_ROW * LAST_LATITUDE_ROW;
const LATITUDES = memory.data((LAST_LATITUDE_ROW + 1) << ROW_SHIFT, 64);

/**
 * Northings crowd towards the pole, where they go to infinity: there is a row for each distance from the pole
 * that has 7 significant bits. The leading bits of that double are then the row's key.
 */
const KEY_SHIFT = 52 - 6;
/** The last double below 90, by 2⁻⁴⁶. */
export const LAST_LATITUDE_DEG: f64 = 90 - 1.0 / 70368744177664;
const FIRST_KEY = (1023 - 46) << 6;
/** The equator: 90 = 2⁶ + 26. */
const LAST_KEY = ((1023 + 6) << 6) + 26;
const NORTHINGS = memory.data((LAST_KEY - FIRST_KEY + 1) << ROW_SHIFT, 64);

const SLOPE_SERIES = memory.data(TERMS * 8, 8);
const TANGENT_SERIES = memory.data(TERMS * 8, 8);

function term(series: usize, n: i32): f64 {
  return load<f64>(series + (n << 3));
}

/**
 * Both functions have a slope s with s′ = sign·s·t and t′ = s², which gives each term from those before it:
 * s and t are sec and tan for the northing, sech and tanh for the latitude.
 */
function fillRow(row: usize, value: f64, s: f64, t: f64, sign: f64, inputUnit: f64, outputUnit: f64): void {
  store<f64>(row, value);
  store<f64>(SLOPE_SERIES, s);
  store<f64>(TANGENT_SERIES, t);
  let unit = outputUnit;
  for (let n = 1; n < TERMS; n++) {
    unit *= inputUnit;
    store<f64>(row + (n << 3), (unit * term(SLOPE_SERIES, n - 1)) / n);
    let slopeByTangent: f64 = 0;
    let slopeSquared: f64 = 0;
    for (let k = 0; k < n; k++) {
      slopeByTangent += term(SLOPE_SERIES, k) * term(TANGENT_SERIES, n - 1 - k);
      slopeSquared += term(SLOPE_SERIES, k) * term(SLOPE_SERIES, n - 1 - k);
    }
    store<f64>(SLOPE_SERIES + (n << 3), (sign * slopeByTangent) / n);
    store<f64>(TANGENT_SERIES + (n << 3), slopeSquared / n);
  }
}

let hasLatitudes = false;
export function prepareLatitudes(): void {
  if (hasLatitudes) return;
  hasLatitudes = true;
  for (let index = 0; index <= LAST_LATITUDE_ROW; index++) {
    const radii = (METRES_PER_ROW * index) / EQUATORIAL_RADIUS_M;
    const sinh = Math.sinh(radii);
    const sech = 1 / Math.cosh(radii);
    const row = LATITUDES + (index << ROW_SHIFT);
    const latitudeDeg = Math.atan(sinh) / RADIANS_PER_DEGREE;
    fillRow(row, latitudeDeg, sech, sinh * sech, -1, 1 / EQUATORIAL_RADIUS_M, 1 / RADIANS_PER_DEGREE);
  }
}

let hasNorthings = false;
export function prepareNorthings(): void {
  if (hasNorthings) return;
  hasNorthings = true;
  for (let key = FIRST_KEY; key <= LAST_KEY; key++) {
    const colatitudeDeg = reinterpret<f64>(i64(key) << KEY_SHIFT);
    // Only the smaller of the two angles keeps its digits in radians.
    const tan =
      colatitudeDeg < 45
        ? 1 / Math.tan(colatitudeDeg * RADIANS_PER_DEGREE)
        : Math.tan((90 - colatitudeDeg) * RADIANS_PER_DEGREE);
    const row = NORTHINGS + ((key - FIRST_KEY) << ROW_SHIFT);
    const northingM = EQUATORIAL_RADIUS_M * Math.asinh(tan);
    fillRow(row, northingM, sqrt(1 + tan * tan), tan, 1, RADIANS_PER_DEGREE, EQUATORIAL_RADIUS_M);
  }
}

/** WebAssembly cannot gather, so the lanes take a row's even and odd terms, which lie side by side. */
function sumEvenAndOdd(row: usize, offsetSquared: v128): v128 {
  const high = add(v128.load(row, 32), multiply(v128.load(row, 48), offsetSquared));
  return multiply(add(v128.load(row, 16), multiply(high, offsetSquared)), offsetSquared);
}

/** `rows` holds a row's number in the low half of each lane. */
function sumSeries(table: usize, rows: v128, offset: v128): v128 {
  const rowA = table + (i32x4.extract_lane(rows, 0) << ROW_SHIFT);
  const rowB = table + (i32x4.extract_lane(rows, 2) << ROW_SHIFT);
  const squares = square(offset);
  const tailA = inline.always(sumEvenAndOdd(rowA, f64x2.shuffle(squares, squares, 0, 0)));
  const tailB = inline.always(sumEvenAndOdd(rowB, f64x2.shuffle(squares, squares, 1, 1)));
  const headA = v128.load(rowA);
  const headB = v128.load(rowB);
  const odd = add(f64x2.shuffle(headA, headB, 1, 3), f64x2.shuffle(tailA, tailB, 1, 3));
  // The row's own value comes last, so that only one rounding is of its size.
  return add(
    f64x2.shuffle(headA, headB, 0, 2),
    add(f64x2.shuffle(tailA, tailB, 0, 2), multiply(odd, offset)),
  );
}

/** In degrees, for northings from 0 to `LAST_NORTHING_M`. */
export function latitudeAt(northingM: v128): v128 {
  // A double this large counts in rows, so the sum is rounded to one and has its number in the low bits.
  const rounder = both(METRES_PER_ROW * 4503599627370496);
  const rows = add(northingM, rounder);
  return inline.always(sumSeries(LATITUDES, rows, subtract(northingM, subtract(rows, rounder))));
}

/** In metres, for latitudes from 0 to `LAST_LATITUDE_DEG`. */
export function northingAt(latitudeDeg: v128): v128 {
  const halfKey = i64x2.splat(i64(1) << (KEY_SHIFT - 1));
  const keys = i64x2.shr_u(i64x2.add(subtract(both(90), latitudeDeg), halfKey), KEY_SHIFT);
  const offsetDeg = subtract(latitudeDeg, subtract(both(90), i64x2.shl(keys, KEY_SHIFT)));
  return inline.always(sumSeries(NORTHINGS - (FIRST_KEY << ROW_SHIFT), keys, offsetDeg));
}
