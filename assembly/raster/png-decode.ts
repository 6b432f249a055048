import { premultiply } from "./alpha";
import {
  FILTER_AVERAGE,
  FILTER_NONE,
  FILTER_PAETH,
  FILTER_SUB,
  FILTER_UP,
  average,
  paeth,
} from "./png-filters";
import { ROWS_AT_ONCE, unfilterPixels } from "./png-unfilter";

/**
 * Turns inflated PNG rows into pixels: RGBA at 32 bits a pixel, RGB at 24, and indices into a palette of
 * finished pixels at 8 or fewer. `above` holds the previous unfiltered row (zeros at the top) and is left
 * ready for the next call. It and `scratch` have room for a row of pixels. Returns false on an unknown filter.
 */
export function decodePngRows(
  target: usize,
  filtered: usize,
  width: i32,
  height: i32,
  bitsPerPixel: i32,
  palette: usize,
  above: usize,
  scratch: usize,
): bool {
  const rowBytes = (width * bitsPerPixel + 7) >> 3;
  if (bitsPerPixel > 8) {
    for (let y = 0; y < height; y += ROWS_AT_ONCE) {
      const rows = min(ROWS_AT_ONCE, height - y);
      const pixels = target + ((y * width) << 2);
      if (!unfilterPixels(pixels, filtered + y * (rowBytes + 1), width, rows, bitsPerPixel >> 3, above))
        return false;
      memory.copy(above, pixels + (((rows - 1) * width) << 2), width << 2);
      if (bitsPerPixel == 32) premultiply(pixels, pixels, rows * width);
    }
    return true;
  }

  let previous = above;
  let current = scratch;
  for (let y = 0; y < height; y++, filtered += rowBytes + 1, target += width << 2) {
    const filter = <i32>load<u8>(filtered);
    if (filter > FILTER_PAETH) return false;
    if (filter == FILTER_NONE || filter == FILTER_UP)
      unfilterWholeRow(current, filtered + 1, previous, rowBytes, filter);
    else unfilterByByte(current, filtered + 1, previous, rowBytes, filter);
    lookUp(target, current, width, bitsPerPixel, palette);

    const finished = current;
    current = previous;
    previous = finished;
  }
  if (previous != above) memory.copy(above, previous, rowBytes);
  return true;
}

function unfilterWholeRow(row: usize, filtered: usize, above: usize, rowBytes: i32, filter: i32): void {
  const aboveMask = i8x16.splat(filter == FILTER_UP ? -1 : 0);
  for (let offset = 0; offset < rowBytes; offset += 16) {
    const predicted = v128.and(v128.load(above + offset), aboveMask);
    v128.store(row + offset, i8x16.add(v128.load(filtered + offset), predicted));
  }
}

function unfilterByByte(row: usize, filtered: usize, above: usize, rowBytes: i32, filter: i32): void {
  let left = i8x16.splat(0);
  let corner = left;
  for (let offset = 0; offset < rowBytes; offset++) {
    const up = v128.load32_zero(above + offset);
    if (filter == FILTER_AVERAGE) left = inline.always(average(left, up));
    else if (filter != FILTER_SUB) left = inline.always(paeth(left, up, corner));
    left = i8x16.add(v128.load32_zero(filtered + offset), left);
    corner = up;
    v128.store8_lane(row + offset, left, 0);
  }
}

function lookUp(target: usize, row: usize, width: i32, bitsPerPixel: i32, palette: usize): void {
  if (bitsPerPixel == 8) {
    // May run three pixels into the next row.
    for (let x = 0; x < width; x += 4, target += 16) {
      const indices = load<u32>(row + x);
      store<u32>(target, load<u32>(palette + ((indices & 0xff) << 2)));
      store<u32>(target, load<u32>(palette + ((indices >> 6) & 0x3fc)), 4);
      store<u32>(target, load<u32>(palette + ((indices >> 14) & 0x3fc)), 8);
      store<u32>(target, load<u32>(palette + ((indices >> 22) & 0x3fc)), 12);
    }
    return;
  }
  const mask = (1 << bitsPerPixel) - 1;
  for (let x = 0, bit = 0; x < width; x++, bit += bitsPerPixel) {
    const index = ((<i32>load<u8>(row + (bit >> 3))) >> (8 - bitsPerPixel - (bit & 7))) & mask;
    store<u32>(target + (x << 2), load<u32>(palette + (index << 2)));
  }
}
