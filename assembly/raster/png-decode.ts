import { FILTER_AVERAGE, FILTER_NONE, FILTER_PAETH, FILTER_SUB, FILTER_UP, paeth } from "./png-filters";
import { premultiply } from "./alpha";

/**
 * Turns inflated PNG rows into pixels: RGBA at 32 bits a pixel, RGB at 24, and indices into a palette of
 * finished pixels at 8 or fewer. `above` holds the previous unfiltered row (zeros at the top) and is left
 * ready for the next call; `scratch` has room for a row. Returns false on an unknown filter.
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
  const pixelBytes = max(bitsPerPixel >> 3, 1);
  let previous = above;
  let current = scratch;
  for (let y = 0; y < height; y++, filtered += rowBytes + 1, target += width << 2) {
    const filter = <i32>load<u8>(filtered);
    if (filter > FILTER_PAETH) return false;
    if (filter == FILTER_NONE || filter == FILTER_UP)
      unfilterWholeRow(current, filtered + 1, previous, rowBytes, filter);
    else unfilterByPixel(current, filtered + 1, previous, rowBytes, pixelBytes, filter);

    if (bitsPerPixel == 32) premultiply(target, current, width);
    else if (bitsPerPixel == 24) expandRgb(target, current, width);
    else lookUp(target, current, width, bitsPerPixel, palette);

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

/** Each pixel depends on the one before. Four bytes are worked, and the next pixel overwrites the spare ones. */
function unfilterByPixel(
  row: usize,
  filtered: usize,
  above: usize,
  rowBytes: i32,
  pixelBytes: i32,
  filter: i32,
): void {
  let left = i8x16.splat(0);
  let corner = left;
  for (let offset = 0; offset < rowBytes; offset += pixelBytes) {
    const up = v128.load32_zero(above + offset);
    let predicted = left;
    if (filter == FILTER_AVERAGE) {
      // The instruction rounds up, PNG rounds down.
      predicted = v128.not(i8x16.avgr_u(v128.not(left), v128.not(up)));
    } else if (filter != FILTER_SUB) {
      predicted = inline.always(paeth(left, up, corner));
    }
    left = i8x16.add(v128.load32_zero(filtered + offset), predicted);
    corner = up;
    v128.store32_lane(row + offset, left, 0);
  }
}

function expandRgb(target: usize, row: usize, width: i32): void {
  const opaque = i32x4.splat(0xff000000);
  for (let x = 0; x < width; x += 4, row += 12) {
    const bytes = v128.load(row);
    const spread = i8x16.shuffle(bytes, bytes, 0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11);
    v128.store(target + (x << 2), v128.or(spread, opaque));
  }
}

function lookUp(target: usize, row: usize, width: i32, bitsPerPixel: i32, palette: usize): void {
  if (bitsPerPixel == 8) {
    for (let x = 0; x < width; x++)
      store<u32>(target + (x << 2), load<u32>(palette + ((<i32>load<u8>(row + x)) << 2)));
    return;
  }
  const mask = (1 << bitsPerPixel) - 1;
  for (let x = 0, bit = 0; x < width; x++, bit += bitsPerPixel) {
    const index = ((<i32>load<u8>(row + (bit >> 3))) >> (8 - bitsPerPixel - (bit & 7))) & mask;
    store<u32>(target + (x << 2), load<u32>(palette + (index << 2)));
  }
}
