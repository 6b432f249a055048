// Elementary functions of two doubles at once, which WebAssembly lacks. Each reduces its argument to a small
// interval and sums a Taylor series there, good to about 2e-16.

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function subtract(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function multiply(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function square(a: v128): v128 {
  return f64x2.mul(a, a);
}

export function times(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

/** c0 + c1·x + c2·x² + c3·x³, in two halves that the processor can work side by side. */
function cubic(x: v128, c0: f64, c1: f64, c2: f64, c3: f64): v128 {
  return inline.always(add(add(both(c0), times(x, c1)), multiply(square(x), add(both(c2), times(x, c3)))));
}

/** What `findSineAndCosine` found. A function has one result. */
export let sine = f64x2.splat(0);
export let cosine = f64x2.splat(0);

/** Takes degrees, which reduce to ±45° exactly: a right angle has a cosine of 0, not nearly 0. */
export function findSineAndCosine(degrees: v128): void {
  const quarters = f64x2.nearest(times(degrees, 1.0 / 90));
  const x = times(subtract(degrees, times(quarters, 90)), Math.PI / 180);
  const x2 = square(x);
  const x8 = square(square(x2));
  const sinTail = inline.always(
    add(
      cubic(x2, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880),
      multiply(x8, cubic(x2, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000)),
    ),
  );
  const cosTail = inline.always(
    add(
      cubic(x2, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320),
      multiply(x8, cubic(x2, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000)),
    ),
  );
  const sin = add(x, multiply(multiply(x, x2), sinTail));
  const cos = add(both(1), multiply(x2, cosTail));

  const quadrant = wholeNumberBits(quarters);
  const isOdd = i64x2.shr_s(i64x2.shl(quadrant, 63), 63);
  const sineSign = i64x2.shl(i64x2.shr_u(quadrant, 1), 63);
  const cosineSign = v128.xor(sineSign, i64x2.shl(quadrant, 63));
  sine = v128.xor(v128.bitselect(cos, sin, isOdd), sineSign);
  cosine = v128.xor(v128.bitselect(sin, cos, isOdd), cosineSign);
}

/** Adding 1.5 × 2⁵² leaves a whole number in the low bits of the double, in two's complement. */
function wholeNumberBits(whole: v128): v128 {
  return add(whole, both(6755399441055744));
}

const TAN_1_16TH_PI = 0.198912367379658;
const TAN_2_16THS_PI = 0.41421356237309503;
const TAN_3_16THS_PI = 0.6681786379192989;

/** The angle of the point (x, y) from 0 to π, for y ≥ 0 and away from the origin. */
export function angleOf(y: v128, x: v128): v128 {
  const absX = f64x2.abs(x);
  const isSteep = f64x2.gt(y, absX);
  const short = v128.bitselect(absX, y, isSteep);
  const long = v128.bitselect(y, absX, isSteep);

  // Turn back by 0, π/8 or π/4, whichever leaves least.
  const pastFirst = f64x2.gt(short, times(long, TAN_1_16TH_PI));
  const pastSecond = f64x2.gt(short, times(long, TAN_3_16THS_PI));
  const turn = add(v128.and(both(Math.PI / 8), pastFirst), v128.and(both(Math.PI / 8), pastSecond));
  const tanTurn = v128.bitselect(both(1), v128.and(both(TAN_2_16THS_PI), pastFirst), pastSecond);
  const t = f64x2.div(subtract(short, multiply(long, tanTurn)), add(long, multiply(short, tanTurn)));

  const t2 = square(t);
  const t8 = square(square(t2));
  const high = inline.always(
    add(
      cubic(t2, -1.0 / 11, 1.0 / 13, -1.0 / 15, 1.0 / 17),
      multiply(t8, add(both(-1.0 / 19), times(t2, 1.0 / 21))),
    ),
  );
  const tail = inline.always(add(cubic(t2, -1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9), multiply(t8, high)));
  const octant = add(turn, add(t, multiply(multiply(t, t2), tail)));

  const quadrant = v128.bitselect(subtract(both(Math.PI / 2), octant), octant, isSteep);
  return v128.bitselect(subtract(both(Math.PI), quadrant), quadrant, f64x2.lt(x, both(0)));
}

/** For |x| up to 700. The error is relative, and grows with |x|. */
export function exponential(x: v128): v128 {
  const doublings = f64x2.nearest(times(x, Math.LOG2E));
  const r = subtract(x, times(doublings, Math.LN2));
  const r4 = square(square(r));
  const high = inline.always(
    add(cubic(r, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600), times(r4, 1.0 / 6227020800)),
  );
  const middle = inline.always(
    add(cubic(r, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320), multiply(r4, high)),
  );
  const tail = inline.always(add(cubic(r, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24), multiply(r4, middle)));
  const powerOfTwo = i64x2.shl(i64x2.add(wholeNumberBits(doublings), i64x2.splat(1023)), 52);
  return multiply(add(both(1), multiply(r, tail)), powerOfTwo);
}

/** Beyond it, a multiple of 360 may not be a double. */
const MOST_PLAIN_DEGREES = 1e15;

/** Into −180 to 180, without rounding. Infinity gives NaN. */
export function wrapDegrees(degrees: v128): v128 {
  const isHuge = f64x2.gt(f64x2.abs(degrees), both(MOST_PLAIN_DEGREES));
  if (v128.any_true(isHuge)) {
    const remainders = f64x2(f64x2.extract_lane(degrees, 0) % 360, f64x2.extract_lane(degrees, 1) % 360);
    degrees = v128.bitselect(remainders, degrees, isHuge);
  }
  return subtract(degrees, times(f64x2.nearest(times(degrees, 1.0 / 360)), 360));
}
