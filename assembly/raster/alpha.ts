import { alphas, areOpaque, loadChannels, scalePixels, storeChannels } from "./pixels";

/** May run three pixels past the end. Target and source may be the same. */
export function premultiply(target: usize, source: usize, count: i32): void {
  const opaque = i32x4.splat(0xff000000);
  for (let offset = 0; offset < count << 2; offset += 16) {
    const pixels = v128.load(source + offset);
    v128.store(target + offset, inline.always(scalePixels(v128.or(pixels, opaque), alphas(pixels))));
  }
}

export function isOpaque(pixels: usize, count: i32): bool {
  const end = pixels + (count << 2);
  for (; pixels + 64 <= end; pixels += 64) {
    const first = v128.and(v128.load(pixels), v128.load(pixels, 16));
    if (!inline.always(areOpaque(v128.and(first, v128.and(v128.load(pixels, 32), v128.load(pixels, 48))))))
      return false;
  }
  for (; pixels < end; pixels += 4) if (load<u8>(pixels, 3) != 255) return false;
  return true;
}

/** In place. Returns whether every pixel is opaque. */
export function unpremultiply(pixels: usize, count: i32): bool {
  if (isOpaque(pixels, count)) return true;
  for (let first = 0; first < count; first += 4) {
    const four = v128.load(pixels + (first << 2));
    if (inline.always(areOpaque(four)) || !v128.any_true(four)) continue;
    for (let index = first; index < min(first + 4, count); index++) {
      const pixel = pixels + (index << 2);
      const alpha = load<u8>(pixel, 3);
      if (alpha == 0) continue;
      const factors = f32x4.replace_lane(f32x4.splat(255 / <f32>alpha), 3, 1);
      inline.always(storeChannels(pixel, f32x4.mul(loadChannels(pixel), factors)));
    }
  }
  return false;
}

const COLOR_BITS: u32 = 0x00ffffff;

function isVisible(pixel: usize): bool {
  return load<u8>(pixel, 3) != 0;
}

/**
 * Gives each clear pixel of a straight-alpha picture the colour of a visible one nearby. PDF viewers scale
 * colour and alpha apart, and would otherwise mix the black of clear pixels into every edge.
 */
export function bleedColors(pixels: usize, width: i32, height: i32): void {
  const stride = width << 2;
  for (let y = 0; y < height; y++, pixels += stride) {
    for (let start = 0; start < width; start++) {
      let end = start;
      while (end < width && !isVisible(pixels + (end << 2))) end++;
      for (let x = start; x < end; x++) {
        const pixel = pixels + (x << 2);
        let donor: usize = 0;
        if (y > 0 && isVisible(pixel - stride)) donor = pixel - stride;
        else if (y + 1 < height && isVisible(pixel + stride)) donor = pixel + stride;
        else if (start > 0 && (end == width || x - start < end - x)) donor = pixels + ((start - 1) << 2);
        else if (end < width) donor = pixels + (end << 2);
        else if (y > 0) donor = pixel - stride;
        store<u32>(pixel, donor ? load<u32>(donor) & COLOR_BITS : COLOR_BITS);
      }
      start = end;
    }
  }
}
