export const FILTER_NONE = 0;
export const FILTER_SUB = 1;
export const FILTER_UP = 2;
export const FILTER_AVERAGE = 3;
export const FILTER_PAETH = 4;

function distance(a: v128, b: v128): v128 {
  return v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
}

/** The instruction rounds up, PNG rounds down. */
export function average(left: v128, above: v128): v128 {
  return v128.not(i8x16.avgr_u(v128.not(left), v128.not(above)));
}

/** PNG's Paeth predictor for 16 bytes at once, without widening them. */
export function paeth(left: v128, above: v128, corner: v128): v128 {
  const leftError = inline.always(distance(above, corner));
  const aboveError = inline.always(distance(left, corner));
  // The corner can win only when it lies between the other two. Its error is then the difference of theirs.
  const sameSide = i8x16.eq(i8x16.ge_u(left, corner), i8x16.ge_u(above, corner));
  const cornerError = v128.or(inline.always(distance(leftError, aboveError)), sameSide);
  const nearer = v128.bitselect(left, above, i8x16.le_u(leftError, aboveError));
  return v128.bitselect(nearer, corner, i8x16.le_u(i8x16.min_u(leftError, aboveError), cornerError));
}
