import { alphas, areOpaque, scalePixels } from "./pixels";

function over(source: v128, backdrop: v128): v128 {
  return inline.always(i8x16.add_sat_u(source, scalePixels(backdrop, alphas(v128.not(source)))));
}

/** Paints source over target, with an opacity from 0 to 255. Touches nothing outside the rectangle. */
export function composite(
  target: usize,
  targetStride: i32,
  source: usize,
  sourceStride: i32,
  width: i32,
  height: i32,
  opacity: i32,
): void {
  const opacities = i16x8.splat(<i16>opacity);
  const rowBytes = width << 2;
  for (let row = 0; row < height; row++, target += targetStride, source += sourceStride) {
    let offset = 0;
    for (; offset + 16 <= rowBytes; offset += 16) {
      let pixels = v128.load(source + offset);
      if (!v128.any_true(pixels)) continue;
      if (opacity != 255) pixels = inline.always(scalePixels(pixels, opacities));
      if (!inline.always(areOpaque(pixels))) pixels = inline.always(over(pixels, v128.load(target + offset)));
      v128.store(target + offset, pixels);
    }
    for (; offset < rowBytes; offset += 4) {
      const pixel = scalePixels(v128.load32_zero(source + offset), opacities);
      v128.store32_lane(target + offset, over(pixel, v128.load32_zero(target + offset)), 0);
    }
  }
}

/** Keeps of each pixel the share that the mask's alpha says. May run three pixels past the end. */
export function multiplyByMask(pixels: usize, mask: usize, count: i32): void {
  for (let offset = 0; offset < count << 2; offset += 16) {
    v128.store(
      pixels + offset,
      inline.always(scalePixels(v128.load(pixels + offset), alphas(v128.load(mask + offset)))),
    );
  }
}
