// A geodesic is a great circle on Bessel's auxiliary sphere, where latitude is the reduced latitude β.
// With σ the arc along that circle, α its azimuth and α₀ its azimuth at the equator:
//
//   length            s = b ∫ √(1 + e′² sin²β) dσ
//   longitude         λ = ω − sin α₀ ∫ e² / (1 + (1 − f) √(1 + e′² sin²β)) dσ,  ω being the sphere's longitude
//
// Both integrands are power series in sin²β, and since sin β = cos α₀ sin σ, the moments Kₙ = ∫ sin²ⁿβ dσ obey
//
//   2n Kₙ = (2n − 1) cos²α₀ Kₙ₋₁ − [sin²ⁿ⁻¹β cos β cos α],   K₀ = σ
//
// which has no special case at the equator or on a meridian.
import { add, both, multiply, square, subtract, times } from "./vector-math";
import { ECCENTRICITY_SQUARED, FLATTENING, POLAR_RADIUS_M, SECOND_ECCENTRICITY_SQUARED } from "./wgs84";

/** The first term left out is under 1e-10 m. */
const LAST_TERM = 6;
const LENGTH_SERIES = memory.data((LAST_TERM + 1) * 8, 8);
const LAG_SERIES = memory.data((LAST_TERM + 1) * 8, 8);
const HALF_RECIPROCALS = memory.data((LAST_TERM + 1) * 8, 8);

function term(series: usize, n: i32): f64 {
  return load<f64>(series + (n << 3));
}

/** The binomial series of the root, then the second integrand by long division. */
function expandIntegrands(): void {
  store<f64>(LENGTH_SERIES, 1);
  store<f64>(LAG_SERIES, ECCENTRICITY_SQUARED / (2 - FLATTENING));
  for (let n = 1; n <= LAST_TERM; n++) {
    store<f64>(HALF_RECIPROCALS + (n << 3), 0.5 / n);
    store<f64>(
      LENGTH_SERIES + (n << 3),
      (term(LENGTH_SERIES, n - 1) * SECOND_ECCENTRICITY_SQUARED * (1.5 - n)) / n,
    );
    let product: f64 = 0;
    for (let k = 1; k <= n; k++) product += term(LENGTH_SERIES, k) * term(LAG_SERIES, n - k);
    store<f64>(LAG_SERIES + (n << 3), (-product * (1 - FLATTENING)) / (2 - FLATTENING));
  }
}
expandIntegrands();

/** What `integrateArc` found: the length, and the integral in the formula for longitude. */
export let arcLengthM = f64x2.splat(0);
export let longitudeLag = f64x2.splat(0);

/** `north1` and `north2` are cos β cos α at the two ends. */
export function integrateArc(
  sigma: v128,
  sinAlpha0: v128,
  sinBeta1: v128,
  north1: v128,
  sinBeta2: v128,
  north2: v128,
): void {
  const cosSquaredAlpha0 = subtract(both(1), square(sinAlpha0));
  let boundary1 = multiply(sinBeta1, north1);
  let boundary2 = multiply(sinBeta2, north2);
  let moment = sigma;
  let excessLength = both(0);
  let lag = times(sigma, term(LAG_SERIES, 0));
  for (let n = 1; n <= LAST_TERM; n++) {
    const halfReciprocal = term(HALF_RECIPROCALS, n);
    moment = subtract(
      multiply(times(cosSquaredAlpha0, 1 - halfReciprocal), moment),
      times(subtract(boundary2, boundary1), halfReciprocal),
    );
    excessLength = add(excessLength, times(moment, term(LENGTH_SERIES, n)));
    lag = add(lag, times(moment, term(LAG_SERIES, n)));
    boundary1 = multiply(boundary1, square(sinBeta1));
    boundary2 = multiply(boundary2, square(sinBeta2));
  }
  arcLengthM = times(add(sigma, excessLength), POLAR_RADIUS_M);
  longitudeLag = lag;
}
