// Cuts segments into dashes for pen.ts.
import { height, width } from "./coverage";
import { liftPen, strokeSegment } from "./pen";

let lengths: usize = 0;
let count = 0;
let period: f64 = 0;
let offset: f64 = 0;
let reach: f64 = 0;
/** The dash or gap in hand, and what is left of it. */
let index = 0;
let left: f64 = 0;

function lengthAt(place: i32): f64 {
  return load<f32>(lengths + (place << 2));
}

/** An even number of floats: on, off, on, off, … `reachPx` is how far the pen paints from its path. */
export function chooseDashes(pattern: usize, patternCount: i32, phase: f64, reachPx: f64): void {
  lengths = pattern;
  count = patternCount;
  reach = reachPx;
  period = 0;
  for (let place = 0; place < count; place++) period += lengthAt(place);
  offset = phase - floor(phase / period) * period;
}

export function restartDashes(): void {
  index = 0;
  left = lengthAt(0);
  if (offset > 0) skip(offset);
}

function nextDash(): void {
  index = index + 1 == count ? 0 : index + 1;
  left = lengthAt(index);
}

function skip(distance: f64): void {
  liftPen();
  distance -= floor(distance / period) * period;
  while (distance > left) {
    distance -= left;
    nextDash();
  }
  left -= distance;
}

/** The work follows the part of the segment that is near the surface, however long the rest is. */
export function dashSegment(x: f64, y: f64, dx: f64, dy: f64, length: f64, join: i32): void {
  const toLeft = (-reach - x) / dx;
  const toRight = (width + reach - x) / dx;
  const toTop = (-reach - y) / dy;
  const toBottom = (height + reach - y) / dy;
  let done = max<f64>(0, max(min(toLeft, toRight), min(toTop, toBottom)));
  const end = min(length, min(max(toLeft, toRight), max(toTop, toBottom)));
  if (!(done < end)) {
    skip(length);
    return;
  }
  if (done > 0) skip(done);
  while (done < end) {
    const step = min(left, end - done);
    if ((index & 1) == 0) strokeSegment(x + dx * done, y + dy * done, dx, dy, step, join);
    if (step < left) {
      left -= step;
      break;
    }
    done += step;
    liftPen();
    nextDash();
  }
  if (end < length) skip(length - end);
}
