// Near the antipode several geodesics join two points, and Newton's method can find the wrong one.
// The symbols are those of arc-integrals.ts.
import { arcLengthM, integrateArc, longitudeLag } from "./arc-integrals";
import { both } from "./vector-math";
import { EQUATORIAL_RADIUS_M } from "./wgs84";

/** Gives a point on a pole a direction, and moves it by less than an atom. */
const LEAST_COS_BETA = 1e-20;
const BISECTIONS = 44;

/** The angle from (x1, y1) on to (x2, y2), known to lie between 0 and π. */
function turnBetween(x1: f64, y1: f64, x2: f64, y2: f64): f64 {
  return Math.atan2(abs(x1 * y2 - y1 * x2), x1 * x2 + y1 * y2);
}

/**
 * Slow, but right for any pair. Start from the point nearer a pole, mirrored into the south, and follow a
 * geodesic until it first crosses the other's latitude northward. The longitude gained rises from 0 to π as
 * the starting azimuth does, so bisection finds the shortest geodesic.
 */
export function distanceByBisection(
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

  let low: f64 = 0;
  let high = Math.PI;
  let distanceM: f64 = NaN;
  for (let round = 0; round <= BISECTIONS; round++) {
    const alpha1 = round == BISECTIONS ? high : (low + high) / 2;
    const sinAlpha0 = cosStart * Math.sin(alpha1);
    const north1 = cosStart * Math.cos(alpha1);
    const north2 = sqrt(north1 * north1 + abs(cosSquaredGain));
    const sigma = turnBetween(north1, sinStart, north2, sinEnd);
    const omega = turnBetween(north1, sinAlpha0 * sinStart, north2, sinAlpha0 * sinEnd);
    integrateArc(both(sigma), both(sinAlpha0), both(sinStart), both(north1), both(sinEnd), both(north2));

    const shortfall = lambda - (omega - sinAlpha0 * f64x2.extract_lane(longitudeLag, 0));
    // Along the equator the longitude jumps at α₁ = 90°; this term then carries the whole difference.
    distanceM = f64x2.extract_lane(arcLengthM, 0) + EQUATORIAL_RADIUS_M * sinAlpha0 * shortfall;
    if (shortfall > 0) low = alpha1;
    else high = alpha1;
  }
  return distanceM;
}
