// Each kernel fills a block of at most 256 × 256 pixels from a window of source pixels.
//
// The centre of block pixel (x, y) lies at (u + x·duDx + y·duDy, v + x·dvDx + y·dvDy) in the window, where
// whole numbers are pixel corners. The caller copies into the window all that the filter can reach, so the
// loops know nothing of tiles and check no bounds. Block rows need room for a multiple of four pixels.
import { greenAndAlpha, joinHighBytes, loadChannels, redAndBlue, storeChannels } from "./pixels";

/** 16.16 fixed point: a step's rounding adds up to 0.002 px over a block. */
function fixed(value: f64): i32 {
  return <i32>nearest(value * 65536);
}

/** The first four values of a row, in fixed point. */
function firstFour(start: f64, step: f64): v128 {
  return i32x4(fixed(start), fixed(start + step), fixed(start + 2 * step), fixed(start + 3 * step));
}

function addresses(window: usize, windowStride: i32, us: v128, vs: v128): v128 {
  const rows = i32x4.mul(i32x4.shr_s(vs, 16), i32x4.splat(windowStride));
  return i32x4.add(i32x4.add(rows, i32x4.shl(i32x4.shr_s(us, 16), 2)), i32x4.splat(<i32>window));
}

export function resampleNearest(
  block: usize,
  blockStride: i32,
  width: i32,
  height: i32,
  window: usize,
  windowStride: i32,
  u: f64,
  v: f64,
  duDx: f64,
  dvDx: f64,
  duDy: f64,
  dvDy: f64,
): void {
  const uStep = i32x4.splat(fixed(4 * duDx));
  const vStep = i32x4.splat(fixed(4 * dvDx));
  for (let y = 0; y < height; y++, block += blockStride) {
    let us = firstFour(u + y * duDy, duDx);
    let vs = firstFour(v + y * dvDy, dvDx);
    for (let x = 0; x < width; x += 4, us = i32x4.add(us, uStep), vs = i32x4.add(vs, vStep)) {
      const at = inline.always(addresses(window, windowStride, us, vs));
      let pixels = v128.load32_zero(i32x4.extract_lane(at, 0));
      pixels = v128.load32_lane(i32x4.extract_lane(at, 1), pixels, 1);
      pixels = v128.load32_lane(i32x4.extract_lane(at, 2), pixels, 2);
      v128.store(block + (x << 2), v128.load32_lane(i32x4.extract_lane(at, 3), pixels, 3));
    }
  }
}

/** The fraction of each coordinate in 256ths, in both 16-bit halves of its lane. */
function fractions(coordinates: v128): v128 {
  const lowWords = i16x8.shuffle(coordinates, coordinates, 0, 0, 2, 2, 4, 4, 6, 6);
  return i16x8.shr_u(lowWords, 8);
}

/** Two neighbouring pixels from each of two addresses. */
function loadPairs(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function weigh(a: v128, aWeight: v128, b: v128, bWeight: v128): v128 {
  return i16x8.add(i16x8.mul(a, aWeight), i16x8.mul(b, bWeight));
}

/** Four pixels a step, in 16-bit lanes. The weights sum to exactly 256, so flat colour stays as it is. */
export function resampleBilinear(
  block: usize,
  blockStride: i32,
  width: i32,
  height: i32,
  window: usize,
  windowStride: i32,
  u: f64,
  v: f64,
  duDx: f64,
  dvDx: f64,
  duDy: f64,
  dvDy: f64,
): void {
  const uStep = i32x4.splat(fixed(4 * duDx));
  const vStep = i32x4.splat(fixed(4 * dvDx));
  const half = i16x8.splat(128);
  const whole = i16x8.splat(256);
  // From corners to centres, plus half a 256th so that the fractions round.
  const shift = -0.5 + 1.0 / 512;
  for (let y = 0; y < height; y++, block += blockStride) {
    let us = firstFour(u + y * duDy + shift, duDx);
    let vs = firstFour(v + y * dvDy + shift, dvDx);
    for (let x = 0; x < width; x += 4, us = i32x4.add(us, uStep), vs = i32x4.add(vs, vStep)) {
      const at = inline.always(addresses(window, windowStride, us, vs));
      const at0 = i32x4.extract_lane(at, 0);
      const at1 = i32x4.extract_lane(at, 1);
      const at2 = i32x4.extract_lane(at, 2);
      const at3 = i32x4.extract_lane(at, 3);
      const top01 = inline.always(loadPairs(at0, at1));
      const top23 = inline.always(loadPairs(at2, at3));
      const bottom01 = inline.always(loadPairs(at0 + windowStride, at1 + windowStride));
      const bottom23 = inline.always(loadPairs(at2 + windowStride, at3 + windowStride));
      const topLeft = i32x4.shuffle(top01, top23, 0, 2, 4, 6);
      const topRight = i32x4.shuffle(top01, top23, 1, 3, 5, 7);
      const bottomLeft = i32x4.shuffle(bottom01, bottom23, 0, 2, 4, 6);
      const bottomRight = i32x4.shuffle(bottom01, bottom23, 1, 3, 5, 7);

      const right = inline.always(fractions(us));
      const down = inline.always(fractions(vs));
      const bottomRightWeight = i16x8.shr_u(i16x8.add(i16x8.mul(right, down), half), 8);
      const topRightWeight = i16x8.sub(right, bottomRightWeight);
      const bottomLeftWeight = i16x8.sub(down, bottomRightWeight);
      const topLeftWeight = i16x8.sub(i16x8.sub(whole, right), bottomLeftWeight);

      const redBlue = inline.always(
        i16x8.add(
          weigh(redAndBlue(topLeft), topLeftWeight, redAndBlue(topRight), topRightWeight),
          weigh(redAndBlue(bottomLeft), bottomLeftWeight, redAndBlue(bottomRight), bottomRightWeight),
        ),
      );
      const greenAlpha = inline.always(
        i16x8.add(
          weigh(greenAndAlpha(topLeft), topLeftWeight, greenAndAlpha(topRight), topRightWeight),
          weigh(greenAndAlpha(bottomLeft), bottomLeftWeight, greenAndAlpha(bottomRight), bottomRightWeight),
        ),
      );
      v128.store(
        block + (x << 2),
        inline.always(joinHighBytes(i16x8.add(redBlue, half), i16x8.add(greenAlpha, half))),
      );
    }
  }
}

/** The Catmull-Rom weights of four neighbours, for a point `fraction` of the way from the second to the third. */
function cubicWeights(fraction: f32): v128 {
  const t = f32x4.splat(fraction);
  let weights = f32x4.add(f32x4.mul(f32x4(-0.5, 1.5, -1.5, 0.5), t), f32x4(1, -2.5, 2, -0.5));
  weights = f32x4.add(f32x4.mul(weights, t), f32x4(-0.5, 0, 0.5, 0));
  return f32x4.add(f32x4.mul(weights, t), f32x4(0, 1, 0, 0));
}

function blendFour(a: v128, b: v128, c: v128, d: v128, weights: v128): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(a, f32x4.shuffle(weights, weights, 0, 0, 0, 0)),
      f32x4.mul(b, f32x4.shuffle(weights, weights, 1, 1, 1, 1)),
    ),
    f32x4.add(
      f32x4.mul(c, f32x4.shuffle(weights, weights, 2, 2, 2, 2)),
      f32x4.mul(d, f32x4.shuffle(weights, weights, 3, 3, 3, 3)),
    ),
  );
}

function blendRow(at: usize, weights: v128): v128 {
  return inline.always(
    blendFour(loadChannels(at), loadChannels(at + 4), loadChannels(at + 8), loadChannels(at + 12), weights),
  );
}

export function resampleBicubic(
  block: usize,
  blockStride: i32,
  width: i32,
  height: i32,
  window: usize,
  windowStride: i32,
  u: f64,
  v: f64,
  duDx: f64,
  dvDx: f64,
  duDy: f64,
  dvDy: f64,
): void {
  for (let y = 0; y < height; y++, block += blockStride) {
    for (let x = 0; x < width; x++) {
      const sourceX = u + x * duDx + y * duDy - 0.5;
      const sourceY = v + x * dvDx + y * dvDy - 0.5;
      const column = <i32>sourceX;
      const row = <i32>sourceY;
      const across = inline.always(cubicWeights(<f32>(sourceX - column)));
      const at = window + (row - 1) * windowStride + ((column - 1) << 2);
      const channels = inline.always(
        blendFour(
          blendRow(at, across),
          blendRow(at + windowStride, across),
          blendRow(at + 2 * windowStride, across),
          blendRow(at + 3 * windowStride, across),
          cubicWeights(<f32>(sourceY - row)),
        ),
      );
      // The filter overshoots, and a premultiplied colour may not exceed its alpha.
      const alpha = f32x4.shuffle(channels, channels, 3, 3, 3, 3);
      inline.always(storeChannels(block + (x << 2), f32x4.pmin(channels, alpha)));
    }
  }
}

/**
 * The mean of the source over a box of boxWidth × boxHeight around each point, for shrinking. With a box of
 * one pixel this is the bilinear filter. Only the part of a box inside the window counts.
 */
export function resampleArea(
  block: usize,
  blockStride: i32,
  width: i32,
  height: i32,
  window: usize,
  windowStride: i32,
  u: f64,
  v: f64,
  duDx: f64,
  dvDx: f64,
  duDy: f64,
  dvDy: f64,
  boxWidth: f64,
  boxHeight: f64,
  windowHeight: i32,
): void {
  const halfBox = f64x2(boxWidth / 2, boxHeight / 2);
  const zero = f64x2.splat(0);
  const windowSize = f64x2(windowStride >> 2, windowHeight);
  for (let y = 0; y < height; y++, block += blockStride) {
    for (let x = 0; x < width; x++) {
      const centre = f64x2(u + x * duDx + y * duDy, v + x * dvDx + y * dvDy);
      const start = f64x2.pmax(f64x2.sub(centre, halfBox), zero);
      const end = f64x2.pmin(f64x2.add(centre, halfBox), windowSize);
      const isInside = i64x2.all_true(f64x2.lt(start, end));
      inline.always(
        storeChannels(block + (x << 2), isInside ? boxMean(window, windowStride, start, end) : zero),
      );
    }
  }
}

function boxMean(window: usize, windowStride: i32, start: v128, end: v128): v128 {
  const first = f64x2.floor(start);
  const past = f64x2.ceil(end);
  // The shares of the first and the last column and row that lie outside the box.
  const before = f32x4.demote_f64x2_zero(f64x2.sub(start, first));
  const after = f32x4.demote_f64x2_zero(f64x2.sub(past, end));
  const leftCut = f32x4.shuffle(before, before, 0, 0, 0, 0);
  const rightCut = f32x4.shuffle(after, after, 0, 0, 0, 0);
  const lastOffset = (<i32>f64x2.extract_lane(f64x2.sub(past, first), 0) - 1) << 2;
  const firstRow = <i32>f64x2.extract_lane(first, 1);
  const lastRow = <i32>f64x2.extract_lane(past, 1) - 1;

  let at = window + firstRow * windowStride + ((<i32>f64x2.extract_lane(first, 0)) << 2);
  let sum = f32x4.splat(0);
  for (let row = firstRow; row <= lastRow; row++, at += windowStride) {
    let pixel = inline.always(loadChannels(at));
    let rowSum = f32x4.sub(pixel, f32x4.mul(pixel, leftCut));
    for (let offset = 4; offset <= lastOffset; offset += 4) {
      pixel = inline.always(loadChannels(at + offset));
      rowSum = f32x4.add(rowSum, pixel);
    }
    let weight: f32 = 1;
    if (row == firstRow) weight -= f32x4.extract_lane(before, 1);
    if (row == lastRow) weight -= f32x4.extract_lane(after, 1);
    sum = f32x4.add(sum, f32x4.mul(f32x4.sub(rowSum, f32x4.mul(pixel, rightCut)), f32x4.splat(weight)));
  }
  const size = f64x2.sub(end, start);
  return f32x4.div(sum, f32x4.splat(<f32>(f64x2.extract_lane(size, 0) * f64x2.extract_lane(size, 1))));
}
