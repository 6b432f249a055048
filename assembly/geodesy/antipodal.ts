// Near the antipode several geodesics join two points, and solving for the sphere's longitude can find the wrong
// one. Here the unknown is the starting azimuth instead. The symbols are those of arc-integrals.ts.
import { arcLengthM, integrateArc, longitudeLag } from "./arc-integrals";
import { angleOf, both, cosine, findSineAndCosine, sine } from "./vector-math";
import { EQUATORIAL_RADIUS_M, FLATTENING } from "./wgs84";

const DEGREES_PER_RADIAN = 180 / Math.PI;
/** Gives a point on a pole a direction, and moves it by less than an atom. */
const LEAST_COS_BETA = 1e-20;
/** Less than a nanometre from the equator. */
const EQUATORIAL_SIN_BETA = 1e-16;
/** Near the antipode a miss of δ in longitude leaves an error of at most a·δ² / 2πf: this keeps it under 10 nm. */
const MISS_SQUARED = 2.5e-17;
/** Most pairs take three. A round that does not halve the miss is followed by one that halves the bracket. */
const MOST_ROUNDS = 160;
const MOST_GUESS_ROUNDS = 30;

/**
 * Half way round, a geodesic passes sin α₁ west of the antipode, in units of πf·cos²β₁ and to first order in f.
 * So it meets a point `west` and `south` of there k units earlier, where west = (1 + k) sin α₁, south = −k cos α₁.
 */
function unitsBeforeHalfWay(west: f64, south: f64): f64 {
  let k = max(south, west - 1);
  for (let round = 0; round < MOST_GUESS_ROUNDS && k > 0; round++) {
    const sinSquared = (west / (1 + k)) * (west / (1 + k));
    const cosSquared = (south / k) * (south / k);
    // Their sum must be 1. It is convex in k and starts too high, so Newton's steps never overshoot.
    const step = (sinSquared + cosSquared - 1) / (2 * (sinSquared / (1 + k) + cosSquared / k));
    k += step;
    if (step < 1e-3 * k) break;
  }
  return k;
}

/** The azimuth less 90° of the great circle to where the end lies on the sphere, by that model. */
function guessSouthOfEastDeg(sinStart: f64, cosStart: f64, sinEnd: f64, cosEnd: f64, lambda: f64): f64 {
  const unit = Math.PI * FLATTENING * cosStart;
  const westRad = abs(Math.PI - lambda);
  const sinSouth = abs(sinStart * cosEnd + cosStart * sinEnd);
  const k = unitsBeforeHalfWay(westRad / unit, sinSouth / (unit * cosStart));
  if (k == 0) return DEGREES_PER_RADIAN * Math.acos(westRad / unit);
  // Half of π − ω.
  findSineAndCosine(both((DEGREES_PER_RADIAN * westRad * k) / (2 + 2 * k)));
  const chord = 2 * cosEnd * f64x2.extract_lane(sine, 0);
  const southward = sinSouth + sinStart * chord * f64x2.extract_lane(sine, 0);
  return DEGREES_PER_RADIAN * Math.atan2(southward, abs(chord * f64x2.extract_lane(cosine, 0)));
}

/**
 * Start from the point nearer a pole, mirrored into the south, and follow a geodesic until it first crosses the
 * other's latitude northward. The longitude gained rises from 0 to π as the starting azimuth does, so a bracket
 * keeps Newton's method on the shortest geodesic.
 */
export function distanceByAzimuth(
  sinBeta1: f64,
  cosBeta1: f64,
  sinBeta2: f64,
  cosBeta2: f64,
  lambda: f64,
): f64 {
  // Sines tell latitudes apart near the equator, cosines near the poles.
  const cosSquaredGain =
    cosBeta1 < 0.7
      ? (cosBeta2 - cosBeta1) * (cosBeta2 + cosBeta1)
      : (sinBeta1 - sinBeta2) * (sinBeta1 + sinBeta2);
  const swap = cosSquaredGain < 0;
  const mirror: f64 = (swap ? sinBeta2 : sinBeta1) > 0 ? -1 : 1;
  const sinStart = mirror * (swap ? sinBeta2 : sinBeta1);
  const sinEnd = mirror * (swap ? sinBeta1 : sinBeta2);
  const cosStart = max(swap ? cosBeta2 : cosBeta1, LEAST_COS_BETA);
  // Along the equator the longitude jumps from 0 to (1 − f)π at α₁ = 90°, so no azimuth would do.
  if (-sinStart < EQUATORIAL_SIN_BETA && lambda <= (1 - FLATTENING) * Math.PI)
    return EQUATORIAL_RADIUS_M * lambda;

  // Counted from east, since near the equator everything happens within a hair of it.
  let southOfEastDeg = guessSouthOfEastDeg(sinStart, cosStart, sinEnd, swap ? cosBeta1 : cosBeta2, lambda);
  let lowDeg: f64 = -90;
  let highDeg: f64 = 90;
  let lastMiss = Infinity;
  let distanceM: f64 = NaN;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    findSineAndCosine(both(southOfEastDeg));
    const sinAlpha0 = cosStart * abs(f64x2.extract_lane(cosine, 0));
    const north1 = -cosStart * f64x2.extract_lane(sine, 0);
    const north2 = sqrt(north1 * north1 + abs(cosSquaredGain));

    // σ and ω, each as the turn from one end's direction to the other's. The tiny term makes no turn 0, not NaN.
    const cross = abs(north1 * sinEnd - sinStart * north2);
    const norths = north1 * north2 + 1e-300;
    const sines = sinStart * sinEnd;
    const turns = angleOf(
      f64x2(cross, sinAlpha0 * cross),
      f64x2(norths + sines, norths + sinAlpha0 * sinAlpha0 * sines),
    );
    const sigma = f64x2.extract_lane(turns, 0);
    const omega = f64x2.extract_lane(turns, 1);
    integrateArc(both(sigma), both(sinAlpha0), both(sinStart), both(north1), both(sinEnd), both(north2));

    const shortfall = lambda - (omega - sinAlpha0 * f64x2.extract_lane(longitudeLag, 0));
    distanceM = f64x2.extract_lane(arcLengthM, 0) + EQUATORIAL_RADIUS_M * sinAlpha0 * shortfall;
    if (shortfall * shortfall <= MISS_SQUARED * min(sigma, 1)) break;
    if (shortfall > 0) lowDeg = southOfEastDeg;
    else highDeg = southOfEastDeg;

    // dλ/dα₁ is the reduced length over a·cos β₂ cos α₂, here to first order in the flattening.
    const sinSigma = cross / (north1 * north1 + sinStart * sinStart);
    const slope = (sinSigma - FLATTENING * sigma * norths) / north2;
    const nextDeg = southOfEastDeg + (DEGREES_PER_RADIAN * shortfall) / slope;
    const isGaining = abs(shortfall) < lastMiss / 2 && nextDeg > lowDeg && nextDeg < highDeg;
    southOfEastDeg = isGaining ? nextDeg : (lowDeg + highDeg) / 2;
    lastMiss = isGaining ? abs(shortfall) : Infinity;
  }
  return distanceM;
}
