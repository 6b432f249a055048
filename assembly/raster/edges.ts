// At the edge of a source, filters see the last pixel repeated, and the result is then cut along the edge.
// Letting them see transparency instead would blur the outline of an enlarged picture.
import { scalePixels } from "./pixels";
import { fillRectangle } from "./rectangles";

/** Repeats the outermost pixels of the filled part (left to right, top to bottom) over the whole window. */
export function extendEdges(
  window: usize,
  width: i32,
  height: i32,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
): void {
  const stride = width << 2;
  for (let y = top; y < bottom; y++) {
    const row = window + y * stride;
    fillRectangle(row, stride, left, 1, load<u32>(row + (left << 2)));
    fillRectangle(row + (right << 2), stride, width - right, 1, load<u32>(row + ((right - 1) << 2)));
  }
  for (let y = 0; y < top; y++) memory.copy(window + y * stride, window + top * stride, stride);
  for (let y = bottom; y < height; y++)
    memory.copy(window + y * stride, window + (bottom - 1) * stride, stride);
}

/**
 * Clears what lies beyond a straight edge, anti-aliased. The centre of pixel (x, y) is
 * distance + x·perColumn + y·perRow pixels inside it.
 */
export function fadeOutside(
  pixels: usize,
  stride: i32,
  width: i32,
  height: i32,
  distance: f64,
  perColumn: f64,
  perRow: f64,
): void {
  for (let y = 0; y < height; y++, pixels += stride) {
    for (let x = 0; x < width; x++) {
      const coverage = distance + x * perColumn + y * perRow + 0.5;
      if (coverage >= 1) continue;
      const address = pixels + (x << 2);
      if (coverage <= 0) store<u32>(address, 0);
      else
        v128.store32_lane(
          address,
          scalePixels(v128.load32_zero(address), i16x8.splat(<i16>(coverage * 255 + 0.5))),
          0,
        );
    }
  }
}
