// The scale on the ground of Web Mercator sheets, two at a time. One metre of the map covers, on WGS 84,
//
//   going east    cos φ / √(1 − e² sin²φ)
//   going north   that × (1 − e²) / (1 − e² sin²φ)
//
// Every other direction lies between the two, and both fall towards the poles. So the least is northward at
// the corner nearest a pole, and the greatest eastward at the point nearest the equator.
//
// A latitude is held as q = exp(−|northing| / radius): a step on the map is then a factor, and cos φ = 2q / (1 + q²).
import {
  add,
  both,
  cosine,
  exponential,
  findSineAndCosine,
  multiply,
  sine,
  square,
  times,
  wrapDegrees,
} from "./vector-math";
import { ECCENTRICITY_SQUARED, EQUATORIAL_RADIUS_M } from "./wgs84";

/** As far as `exponential` goes. */
const MOST_RADII = 700;

/** What `findGroundPerMetre` found. */
let eastward = f64x2.splat(0);
let northward = f64x2.splat(0);

function findGroundPerMetre(q: v128): void {
  const cosLatitude = f64x2.div(add(q, q), add(both(1), square(q)));
  const wSquared = add(both(1 - ECCENTRICITY_SQUARED), times(square(cosLatitude), ECCENTRICITY_SQUARED));
  eastward = f64x2.div(cosLatitude, f64x2.sqrt(wSquared));
  northward = multiply(eastward, f64x2.div(both(1 - ECCENTRICITY_SQUARED), wSquared));
}

function column(views: usize, index: i32): v128 {
  return f64x2.replace_lane(both(load<f64>(views + (index << 3))), 1, load<f64>(views + (index << 3), 48));
}

function storeColumns(results: usize, left: v128, right: v128, isValid: v128): void {
  const validLeft = v128.bitselect(left, both(NaN), isValid);
  const validRight = v128.bitselect(right, both(NaN), isValid);
  v128.store(results, f64x2.shuffle(validLeft, validRight, 0, 2));
  v128.store(results, f64x2.shuffle(validLeft, validRight, 1, 3), 32);
}

function isFiniteEach(values: v128): v128 {
  return f64x2.lt(f64x2.abs(values), both(Infinity));
}

/**
 * Reads longitude, latitude, nominal denominator, width and height in mm, and rotation in degrees.
 * Writes the denominators going east and going north at the centre, and the least and greatest on the sheet.
 */
export function trueScales(results: usize, views: usize, count: i32): void {
  for (let index = 0; index < count; index += 2, views += 96, results += 64) {
    const polewardDeg = f64x2.abs(column(views, 1));
    const nominal = column(views, 2);
    const widthMm = column(views, 3);
    const heightMm = column(views, 4);

    findSineAndCosine(wrapDegrees(column(views, 5)));
    const spanMm = add(multiply(widthMm, f64x2.abs(sine)), multiply(heightMm, f64x2.abs(cosine)));
    const halfSpanRadii = multiply(spanMm, times(nominal, 0.0005 / EQUATORIAL_RADIUS_M));
    const reach = exponential(f64x2.pmin(both(MOST_RADII), halfSpanRadii));

    const isPlace = v128.and(isFiniteEach(column(views, 0)), f64x2.le(polewardDeg, both(90)));
    const isScale = v128.and(isFiniteEach(nominal), f64x2.gt(nominal, both(0)));
    const isSheet = v128.and(isFiniteEach(spanMm), f64x2.ge(f64x2.pmin(widthMm, heightMm), both(0)));
    const isValid = v128.and(isPlace, v128.and(isScale, isSheet));

    findSineAndCosine(polewardDeg);
    const q = f64x2.div(f64x2.abs(cosine), add(both(1), sine));
    findGroundPerMetre(q);
    const east = eastward;
    const north = northward;
    // On a tiny sheet, rounding could put the centre outside the range.
    findGroundPerMetre(f64x2.div(q, reach));
    const least = f64x2.pmin(northward, north);
    findGroundPerMetre(f64x2.pmin(multiply(q, reach), both(1)));
    const greatest = f64x2.pmax(eastward, east);

    inline.always(storeColumns(results, multiply(east, nominal), multiply(north, nominal), isValid));
    inline.always(storeColumns(results + 16, multiply(least, nominal), multiply(greatest, nominal), isValid));
  }
}
