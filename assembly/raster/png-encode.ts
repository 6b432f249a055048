import { FILTER_PAETH, FILTER_SUB, paeth } from "./png-filters";

/** The bytes before a packed row, which stand for the zero pixel to its left. */
const LEAD = 16;

/**
 * Turns straight-alpha pixels into filtered rows as PNG and PDF store them: 4 channels give RGBA,
 * 3 RGB and 1 the alpha alone. The first row refers to none above it, so strips can be made in any order.
 * `scratch` has room for two rows of pixels and 64 bytes more for each.
 */
export function encodePngRows(
  target: usize,
  pixels: usize,
  width: i32,
  height: i32,
  channels: i32,
  scratch: usize,
): void {
  const rowBytes = width * channels;
  let current = scratch + LEAD;
  let previous = current + (width << 2) + 64;
  v128.store(current - LEAD, i8x16.splat(0));
  v128.store(previous - LEAD, i8x16.splat(0));
  for (let y = 0; y < height; y++, pixels += width << 2, target += rowBytes + 1) {
    if (channels == 1) packAlpha(current, pixels, width);
    else if (channels == 3) packColor(current, pixels, width);
    else memory.copy(current, pixels, rowBytes);

    store<u8>(target, y == 0 ? FILTER_SUB : FILTER_PAETH);
    for (let offset = 0; offset < rowBytes; offset += 16) {
      let predicted = v128.load(current + offset - channels);
      if (y > 0) {
        predicted = inline.always(
          paeth(predicted, v128.load(previous + offset), v128.load(previous + offset - channels)),
        );
      }
      v128.store(target + offset, i8x16.sub(v128.load(current + offset), predicted), 1);
    }

    const finished = current;
    current = previous;
    previous = finished;
  }
}

/** As TIFF's predictor 2 stores them, in 3 or 4 channels: the Sub filter, with no byte that names it. */
export function encodeTiffRows(
  target: usize,
  pixels: usize,
  width: i32,
  height: i32,
  channels: i32,
  scratch: usize,
): void {
  const rowBytes = width * channels;
  const row = scratch + LEAD;
  v128.store(scratch, i8x16.splat(0));
  for (let y = 0; y < height; y++, pixels += width << 2, target += rowBytes) {
    if (channels == 3) packColor(row, pixels, width);
    else memory.copy(row, pixels, rowBytes);
    for (let offset = 0; offset < rowBytes; offset += 16)
      v128.store(target + offset, i8x16.sub(v128.load(row + offset), v128.load(row + offset - channels)));
  }
}

function packAlpha(target: usize, pixels: usize, width: i32): void {
  for (let x = 0; x < width; x += 4) {
    const four = v128.load(pixels + (x << 2));
    v128.store32_lane(
      target + x,
      i8x16.shuffle(four, four, 3, 7, 11, 15, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
      0,
    );
  }
}

function packColor(target: usize, pixels: usize, width: i32): void {
  for (let x = 0; x < width; x += 4) {
    const four = v128.load(pixels + (x << 2));
    v128.store(target + x * 3, i8x16.shuffle(four, four, 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
  }
}
