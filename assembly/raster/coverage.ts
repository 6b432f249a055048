// How much of each pixel a shape covers. Every edge adds, to the cells that it crosses, the change in covered
// area that it causes; a running sum along each row then gives the exact area, whatever order the edges came in.
import { alphas, scalePixels } from "./pixels";

let target: usize = 0;
let targetStride = 0;
export let width = 0;
export let height = 0;
/** One float to the pixel. All zero between shapes. */
let cells: usize = 0;
let cellStride = 0;
/** One byte to four cells, set where an edge has been, so that the sum can leap over the rest. */
let flags: usize = 0;
let flagStride = 0;
/** For each row, the first and the last flag that is set. */
let spans: usize = 0;
let firstRow = 0;
let lastRow = -1;

function flagsPerRow(widthPx: i32): i32 {
  return ((widthPx >> 2) + 17) & ~7;
}

export function coverageBytes(widthPx: i32, heightPx: i32): i32 {
  return heightPx * (17 * flagsPerRow(widthPx) + 8);
}

/** `scratch` holds `coverageBytes` of zeros, and does so again after each `paintCoverage`. */
export function beginCoverage(pixels: usize, stride: i32, widthPx: i32, heightPx: i32, scratch: usize): void {
  target = pixels;
  targetStride = stride;
  width = widthPx;
  height = heightPx;
  flagStride = flagsPerRow(widthPx);
  cellStride = flagStride << 4;
  cells = scratch;
  flags = cells + heightPx * cellStride;
  spans = flags + heightPx * flagStride;
  firstRow = heightPx;
  lastRow = -1;
}

/** Anywhere in the plane. What lies beside the surface counts as if it lay on its side. */
export function addEdge(x1: f64, y1: f64, x2: f64, y2: f64): void {
  const top = max<f64>(min(y1, y2), 0);
  const bottom = min<f64>(max(y1, y2), height);
  if (!(top < bottom)) return;
  const sign: f64 = y2 > y1 ? 1 : -1;
  const slope = (x2 - x1) / (y2 - y1);
  let row = <i32>top;
  firstRow = min(firstRow, row);
  for (let y = top, x = x1 + (top - y1) * slope; y < bottom; row++) {
    const nextY: f64 = row + 1 < bottom ? row + 1 : bottom;
    const nextX = x1 + (nextY - y1) * slope;
    inline.always(addInRow(row, x < nextX ? x : nextX, x < nextX ? nextX : x, sign * (nextY - y)));
    x = nextX;
    y = nextY;
  }
  lastRow = max(lastRow, row - 1);
}

function addToCell(row: usize, column: i32, rise: f64, middleX: f64): void {
  const cell = row + (column << 2);
  const beyond = rise * (middleX - column);
  store<f32>(cell, load<f32>(cell) + <f32>(rise - beyond));
  store<f32>(cell, load<f32>(cell, 4) + <f32>beyond, 4);
}

function addInRow(row: i32, fromX: f64, toX: f64, rise: f64): void {
  const rowCells = cells + row * cellStride;
  const left: f64 = fromX > 0 ? (fromX < width ? fromX : width) : 0;
  const right: f64 = toX > 0 ? (toX < width ? toX : width) : 0;
  const first = <i32>left;
  const last = <i32>right;
  if (left == right || (first == last && left == fromX && right == toX)) {
    inline.always(addToCell(rowCells, first, rise, (left + right) / 2));
  } else {
    const risePerX = rise / (toX - fromX);
    if (left > fromX) addToCell(rowCells, 0, risePerX * (left - fromX), 0);
    if (right < toX) addToCell(rowCells, width, risePerX * (toX - right), width);
    for (let column = first, x = left; column <= last; column++) {
      const nextX: f64 = column < last ? column + 1 : right;
      inline.always(addToCell(rowCells, column, risePerX * (nextX - x), (x + nextX) / 2));
      x = nextX;
    }
  }
  const firstFlag = first >> 2;
  const lastFlag = (last + 1) >> 2;
  const rowFlags = flags + row * flagStride;
  for (let flag = firstFlag; flag <= lastFlag; flag++) store<u8>(rowFlags + flag, 1);
  // Both are stored so that zero means none.
  const span = spans + (row << 3);
  store<i32>(span, max(load<i32>(span), flagStride - firstFlag));
  store<i32>(span, max(load<i32>(span, 4), lastFlag + 1), 4);
}

/** Paints the edges added so far in a premultiplied colour, and forgets them. May touch three pixels past a row. */
export function paintCoverage(color: u32, isEvenOdd: bool): void {
  const colors = i32x4.splat(color);
  const zero = f32x4.splat(0);
  for (let row = firstRow; row <= lastRow; row++) {
    const span = spans + (row << 3);
    const end = load<i32>(span, 4);
    const rowFlags = flags + row * flagStride;
    const rowCells = cells + row * cellStride;
    const pixels = target + row * targetStride;
    let carried = zero;
    let isOutside = true;
    for (let flag = flagStride - load<i32>(span); flag < end; flag++) {
      if (isOutside) {
        const ahead = load<u64>(rowFlags + flag);
        flag += <i32>(ctz(ahead) >> 3) - <i32>(ahead == 0);
        if (ahead == 0 || flag >= end) continue;
      }
      const offset = flag << 4;
      let sums = v128.load(rowCells + offset);
      v128.store(rowCells + offset, zero);
      store<u8>(rowFlags + flag, 0);
      sums = f32x4.add(sums, f32x4.shuffle(zero, sums, 0, 4, 5, 6));
      sums = f32x4.add(f32x4.add(sums, f32x4.shuffle(zero, sums, 0, 1, 4, 5)), carried);
      carried = f32x4.shuffle(sums, sums, 3, 3, 3, 3);

      const levels = inline.always(levelsOf(sums, isEvenOdd));
      isOutside = i32x4.extract_lane(levels, 3) == 0;
      const isOnRow = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width - (flag << 2)));
      const shown = v128.and(levels, isOnRow);
      if (!v128.any_true(shown)) continue;
      const source = inline.always(scalePixels(colors, v128.or(shown, i32x4.shl(shown, 16))));
      const backdrop = inline.always(scalePixels(v128.load(pixels + offset), alphas(v128.not(source))));
      v128.store(pixels + offset, i8x16.add_sat_u(source, backdrop));
    }
    store<u64>(span, 0);
  }
  firstRow = height;
  lastRow = -1;
}

/** From summed windings to coverage from 0 to 255. */
function levelsOf(sums: v128, isEvenOdd: bool): v128 {
  // Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits.
  const magic = f32x4.splat(12582912);
  const halves = f32x4.sub(f32x4.add(f32x4.mul(sums, f32x4.splat(0.5)), magic), magic);
  const folded = isEvenOdd ? f32x4.sub(sums, f32x4.add(halves, halves)) : sums;
  const share = f32x4.pmin(f32x4.abs(folded), f32x4.splat(1));
  return i32x4.sub(f32x4.add(f32x4.mul(share, f32x4.splat(255)), magic), magic);
}
