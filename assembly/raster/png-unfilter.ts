// Unfilters RGB and RGBA rows. A pixel depends on those to its left and above it, so one row gives a vector no
// work to share. Four rows do, if each runs one pixel behind the row above.
import { FILTER_AVERAGE, FILTER_PAETH, FILTER_SUB, FILTER_UP, average, paeth } from "./png-filters";

export const ROWS_AT_ONCE = 4;

/**
 * Turns one to four filtered rows into pixels with straight alpha. `above` holds the row before them as such
 * pixels. Returns false on an unknown filter.
 */
export function unfilterPixels(
  target: usize,
  filtered: usize,
  width: i32,
  rowCount: i32,
  pixelBytes: i32,
  above: usize,
): bool {
  const rowBytes = width * pixelBytes + 1;
  const filters = i32x4(
    load<u8>(filtered),
    rowCount > 1 ? load<u8>(filtered + rowBytes) : 0,
    rowCount > 2 ? load<u8>(filtered + 2 * rowBytes) : 0,
    rowCount > 3 ? load<u8>(filtered + 3 * rowBytes) : 0,
  );
  if (v128.any_true(i32x4.gt_u(filters, i32x4.splat(FILTER_PAETH)))) return false;
  const isAverage = i32x4.eq(filters, i32x4.splat(FILTER_AVERAGE));
  const isPaeth = i32x4.eq(filters, i32x4.splat(FILTER_PAETH));
  // Paeth's predictor is also that of None, Sub and Up, if it sees only the neighbour that they use.
  const seesLeft = v128.or(isPaeth, i32x4.eq(filters, i32x4.splat(FILTER_SUB)));
  const seesUp = v128.or(isPaeth, i32x4.eq(filters, i32x4.splat(FILTER_UP)));
  const alpha = i32x4.splat(pixelBytes == 3 ? 0xff000000 : 0);

  // From a lane's pixel to the next lane's. A lane without a row reads what the one before it does.
  const lag = rowBytes - pixelBytes;
  const second: usize = min(1, rowCount - 1) * lag;
  const third: usize = min(2, rowCount - 1) * lag;
  const fourth: usize = min(3, rowCount - 1) * lag;
  const targetLag: usize = (width - 1) << 2;
  const fullSteps: u32 = rowCount == ROWS_AT_ONCE ? max(width - 3, 0) : 0;
  let left = i32x4.splat(0);
  let corner = left;
  filtered++;
  for (let x = 0; x < width + rowCount - 1; x++, filtered += pixelBytes, target += 4) {
    let residue = v128.load32_lane(filtered + second, v128.load32_zero(filtered), 1);
    residue = v128.load32_lane(filtered + fourth, v128.load32_lane(filtered + third, residue, 2), 3);
    const up = i32x4.shuffle(v128.load32_splat(above + (x << 2)), left, 3, 4, 5, 6);
    const chosen = inline.always(
      paeth(v128.and(left, seesLeft), v128.and(up, seesUp), v128.and(corner, isPaeth)),
    );
    left = i8x16.add(residue, v128.bitselect(inline.always(average(left, up)), chosen, isAverage));
    corner = up;
    const pixels = v128.or(left, alpha);
    if (<u32>(x - 3) < fullSteps) {
      v128.store32_lane(target, pixels, 0);
      v128.store32_lane(target + targetLag, pixels, 1);
      v128.store32_lane(target + 2 * targetLag, pixels, 2);
      v128.store32_lane(target + 3 * targetLag, pixels, 3);
      continue;
    }
    const lanes = i32x4(0, 1, 2, 3);
    const isInRow = i32x4.lt_u(i32x4.sub(i32x4.splat(x), lanes), i32x4.splat(width));
    const live = i32x4.bitmask(v128.and(isInRow, i32x4.lt_s(lanes, i32x4.splat(rowCount))));
    if (live & 1) v128.store32_lane(target, pixels, 0);
    if (live & 2) v128.store32_lane(target + targetLag, pixels, 1);
    if (live & 4) v128.store32_lane(target + 2 * targetLag, pixels, 2);
    if (live & 8) v128.store32_lane(target + 3 * targetLag, pixels, 3);
    left = v128.and(left, isInRow);
  }
  return true;
}
