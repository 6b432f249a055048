// Arithmetic on four pixels in one vector. Red and blue go in the low bytes of 16-bit lanes, green and
// alpha in the high bytes, so splitting and joining them needs no shuffle.

export function redAndBlue(pixels: v128): v128 {
  return v128.and(pixels, i16x8.splat(0xff));
}

export function greenAndAlpha(pixels: v128): v128 {
  return i16x8.shr_u(pixels, 8);
}

/** Joins two halves whose results stand in the high bytes of their lanes. */
export function joinHighBytes(redBlue: v128, greenAlpha: v128): v128 {
  return v128.or(i16x8.shr_u(redBlue, 8), v128.andnot(greenAlpha, i16x8.splat(0xff)));
}

/** Each pixel's alpha, in both of its 16-bit lanes. */
export function alphas(pixels: v128): v128 {
  const alpha = i32x4.shr_u(pixels, 24);
  return v128.or(alpha, i32x4.shl(alpha, 16));
}

export function areOpaque(pixels: v128): bool {
  return (i8x16.bitmask(i8x16.eq(pixels, i8x16.splat(-1))) & 0x8888) == 0x8888;
}

/** Leaves round(product / 255) in the high byte, exactly. */
function over255(product: v128): v128 {
  const rounded = i16x8.add(product, i16x8.splat(128));
  return i16x8.add(rounded, i16x8.shr_u(rounded, 8));
}

/** Every channel times factor / 255. */
export function scalePixels(pixels: v128, factors: v128): v128 {
  return inline.always(
    joinHighBytes(
      over255(i16x8.mul(redAndBlue(pixels), factors)),
      over255(i16x8.mul(greenAndAlpha(pixels), factors)),
    ),
  );
}

/** One pixel as four floats. */
export function loadChannels(address: usize): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(address))));
}

/** Rounds four floats to one pixel, saturating at 0 and 255. */
export function storeChannels(address: usize, channels: v128): void {
  // Adding 1.5 × 2²³ leaves the rounded value in the low bits, far faster than a checked conversion.
  const magic = f32x4.splat(12582912);
  const whole = i32x4.sub(f32x4.add(channels, magic), magic);
  const words = i16x8.narrow_i32x4_s(whole, whole);
  v128.store32_lane(address, i8x16.narrow_i16x8_u(words, words), 0);
}
