// Geodesic distance on WGS 84, two pairs at a time: Newton's method finds the longitude ω on the auxiliary
// sphere that gives the longitude λ on the ellipsoid. The symbols are those of arc-integrals.ts.
import { distanceByAzimuth } from "./antipodal";
import { arcLengthM, integrateArc, longitudeLag } from "./arc-integrals";
import {
  add,
  angleOf,
  both,
  cosine,
  findSineAndCosine,
  multiply,
  sine,
  square,
  subtract,
  times,
  wrapDegrees,
} from "./vector-math";
import { EQUATORIAL_RADIUS_M, FLATTENING } from "./wgs84";

const RADIANS_PER_DEGREE = Math.PI / 180;
/** Within 2° of the antipode. Geodesics cross one another within 0.6° of it. */
const ANTIPODAL_COS_SIGMA = -0.9994;
/** A miss of δ in longitude leaves an error of about a·δ² / (2 sin σ): this keeps it near 10 nm. */
const MISS_SQUARED_PER_SIN_SIGMA = 3e-15;
const MOST_ROUNDS = 8;

/** Reads lon1, lat1, lon2, lat2 in degrees and writes metres. */
export function orthodromicDistances(distances: usize, pairs: usize, count: i32): void {
  for (let index = 0; index < count; index += 2, pairs += 64, distances += 16) {
    const startA = v128.load(pairs);
    const endA = v128.load(pairs, 16);
    const startB = v128.load(pairs, 32);
    const endB = v128.load(pairs, 48);
    const latitude1 = f64x2.shuffle(startA, startB, 1, 3);
    const latitude2 = f64x2.shuffle(endA, endB, 1, 3);
    const longitude1 = wrapDegrees(f64x2.shuffle(startA, startB, 0, 2));
    const longitude2 = wrapDegrees(f64x2.shuffle(endA, endB, 0, 2));
    const lambdaDeg = f64x2.abs(wrapDegrees(subtract(longitude2, longitude1)));

    const areOnEarth = v128.and(
      f64x2.le(f64x2.abs(latitude1), both(90)),
      f64x2.le(f64x2.abs(latitude2), both(90)),
    );
    const isValid = v128.and(areOnEarth, f64x2.eq(lambdaDeg, lambdaDeg));
    const metres = solve(
      v128.and(latitude1, isValid),
      v128.and(latitude2, isValid),
      v128.and(lambdaDeg, isValid),
    );
    v128.store(distances, v128.bitselect(metres, both(NaN), isValid));
  }
}

/** What turns the sine and cosine just found into those of the reduced latitude: tan β = (1 − f) tan φ. */
function reducedLatitudeFactor(): v128 {
  return f64x2.div(both(1), f64x2.sqrt(add(square(times(sine, 1 - FLATTENING)), square(cosine))));
}

function solve(latitude1Deg: v128, latitude2Deg: v128, lambdaDeg: v128): v128 {
  findSineAndCosine(latitude1Deg);
  const factor1 = reducedLatitudeFactor();
  const sinBeta1 = multiply(times(sine, 1 - FLATTENING), factor1);
  const cosBeta1 = multiply(f64x2.abs(cosine), factor1);
  findSineAndCosine(latitude2Deg);
  const factor2 = reducedLatitudeFactor();
  const sinBeta2 = multiply(times(sine, 1 - FLATTENING), factor2);
  const cosBeta2 = multiply(f64x2.abs(cosine), factor2);
  const cosCos = multiply(cosBeta1, cosBeta2);
  const cosSin = multiply(cosBeta1, sinBeta2);
  const sinCos = multiply(sinBeta1, cosBeta2);

  let excessDeg = both(0); // ω − λ
  let metres = both(0);
  let isSolved = i64x2.splat(0);
  let isAntipodal = i64x2.splat(0);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    findSineAndCosine(add(lambdaDeg, excessDeg));
    const cosOmega = cosine;
    // The spherical triangle of the pole and the two points gives sin σ times the direction at the start.
    const east = multiply(cosBeta2, sine);
    const north = subtract(cosSin, multiply(sinCos, cosOmega));
    const sinSigma = f64x2.sqrt(add(square(east), square(north)));
    const cosSigma = add(multiply(sinBeta1, sinBeta2), multiply(cosCos, cosOmega));
    const perSinSigma = f64x2.div(both(1), f64x2.pmax(sinSigma, both(1e-15)));
    const sinAlpha0 = multiply(multiply(cosBeta1, east), perSinSigma);
    const north1 = multiply(multiply(cosBeta1, north), perSinSigma);
    // Carried along the arc, not found anew: on a short line, rounding in the two must cancel.
    const north2 = subtract(multiply(north1, cosSigma), multiply(sinBeta1, sinSigma));
    integrateArc(angleOf(sinSigma, cosSigma), sinAlpha0, sinBeta1, north1, sinBeta2, north2);

    // Moving the end along its parallel lengthens the line by a·sin α₀ per radian, which saves a round.
    const shortfall = subtract(multiply(sinAlpha0, longitudeLag), times(excessDeg, RADIANS_PER_DEGREE));
    const corrected = add(arcLengthM, times(multiply(sinAlpha0, shortfall), EQUATORIAL_RADIUS_M));
    // A solved lane keeps its value, so that a result does not depend on the pair beside it.
    metres = v128.bitselect(metres, corrected, isSolved);
    if (round == 0) isAntipodal = f64x2.lt(cosSigma, both(ANTIPODAL_COS_SIGMA));
    isSolved = v128.or(isSolved, f64x2.le(square(shortfall), times(sinSigma, MISS_SQUARED_PER_SIN_SIGMA)));
    if (i64x2.all_true(v128.or(isSolved, isAntipodal))) break;

    // dλ/dω, to first order in the flattening.
    const sinAlpha0Slope = multiply(
      subtract(multiply(cosCos, cosOmega), multiply(square(sinAlpha0), cosSigma)),
      perSinSigma,
    );
    const slope = subtract(
      subtract(both(1), times(square(sinAlpha0), FLATTENING)),
      multiply(longitudeLag, sinAlpha0Slope),
    );
    excessDeg = add(excessDeg, f64x2.div(shortfall, times(slope, RADIANS_PER_DEGREE)));
  }

  const solvedLanes = i64x2.bitmask(v128.andnot(isSolved, isAntipodal));
  for (let index = 0; index < 2; index++) {
    if (solvedLanes & (1 << index)) continue;
    const lambda = lane(lambdaDeg, index) * RADIANS_PER_DEGREE;
    const slow = distanceByAzimuth(
      lane(sinBeta1, index),
      lane(cosBeta1, index),
      lane(sinBeta2, index),
      lane(cosBeta2, index),
      lambda,
    );
    metres = index == 0 ? f64x2.replace_lane(metres, 0, slow) : f64x2.replace_lane(metres, 1, slow);
  }
  return metres;
}

function lane(pair: v128, index: i32): f64 {
  return index == 0 ? f64x2.extract_lane(pair, 0) : f64x2.extract_lane(pair, 1);
}
