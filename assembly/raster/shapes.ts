// Fills and strokes packed shapes. src/raster/packed-shapes.ts writes them, and describes a record's words.
import { addEdge, beginCoverage, paintCoverage } from "./coverage";
import { chooseDashes, dashSegment, restartDashes } from "./dashes";
import { choosePen, closePen, liftPen, ROUND, strokeSegment } from "./pen";

const MOVE = 0;
const LINE = 1;
const CURVE = 2;
const HEADER_BYTES = 56;
const CURVE_TOLERANCE_PX = 0.02;
const MOST_CURVE_STEPS = 1000;

const FILLING = 0;
const STROKING = 1;
const DASHING = 2;

let mode = FILLING;
let join = 0;
let originX: f64 = 0;
let originY: f64 = 0;
let x: f64 = 0;
let y: f64 = 0;
let startX: f64 = 0;
let startY: f64 = 0;
let hasSegment = false;
let hasLength = false;

/** Paints records onto a surface whose top left pixel is at (left, top). */
export function paintShapes(
  pixels: usize,
  stride: i32,
  width: i32,
  height: i32,
  left: f64,
  top: f64,
  records: usize,
  byteCount: i32,
  scratch: usize,
): void {
  beginCoverage(pixels, stride, width, height, scratch);
  originX = left;
  originY = top;
  for (let record = records; record < records + byteCount; record += load<i32>(record) << 2) {
    const fillColor = load<u32>(record, 20);
    const strokeColor = load<u32>(record, 24);
    const choices = load<i32>(record, 28);
    const dashCount = load<i32>(record, 44);
    const verbCount = load<i32>(record, 48);
    const verbs = record + HEADER_BYTES + (dashCount << 2);
    if (fillColor) {
      mode = FILLING;
      trace(verbs, verbCount);
      paintCoverage(fillColor, (choices & 1) != 0);
    }
    if (strokeColor) {
      mode = dashCount > 0 ? DASHING : STROKING;
      join = (choices >> 3) & 3;
      choosePen(load<f32>(record, 32), (choices >> 1) & 3, load<f32>(record, 36));
      if (dashCount > 0)
        chooseDashes(record + HEADER_BYTES, dashCount, load<f32>(record, 40), load<f32>(record, 52));
      trace(verbs, verbCount);
      paintCoverage(strokeColor, false);
    }
  }
}

function xAt(point: usize): f64 {
  return <f64>load<f32>(point) - originX;
}

function yAt(point: usize): f64 {
  return <f64>load<f32>(point, 4) - originY;
}

function trace(verbs: usize, count: i32): void {
  let point = verbs + ((count + 3) & ~3);
  beginSubpath(0, 0);
  for (let index = 0; index < count; index++) {
    const verb = load<u8>(verbs + index);
    if (verb == MOVE) {
      endSubpath(false);
      beginSubpath(xAt(point), yAt(point));
      point += 8;
    } else if (verb == LINE) {
      lineTo(xAt(point), yAt(point), join);
      point += 8;
    } else if (verb == CURVE) {
      curveTo(point);
      point += 24;
    } else {
      lineTo(startX, startY, join);
      endSubpath(true);
      beginSubpath(startX, startY);
    }
  }
  endSubpath(false);
}

function beginSubpath(atX: f64, atY: f64): void {
  x = startX = atX;
  y = startY = atY;
  hasSegment = hasLength = false;
  if (mode == DASHING) restartDashes();
}

function endSubpath(isClosed: bool): void {
  if (mode == FILLING) addEdge(x, y, startX, startY);
  else if (isClosed && hasLength && mode == STROKING) closePen(join);
  else {
    // A line of no length still has its caps.
    if (hasSegment && !hasLength) strokeSegment(x, y, 1, 0, 0, join);
    liftPen();
  }
}

/** `joinBefore` joins it to the segment before. */
function lineTo(toX: f64, toY: f64, joinBefore: i32): void {
  if (mode == FILLING) addEdge(x, y, toX, toY);
  else {
    const length = sqrt((toX - x) * (toX - x) + (toY - y) * (toY - y));
    hasSegment = true;
    if (!(length > 1e-6)) return;
    hasLength = true;
    if (mode == DASHING) dashSegment(x, y, (toX - x) / length, (toY - y) / length, length, joinBefore);
    else strokeSegment(x, y, (toX - x) / length, (toY - y) / length, length, joinBefore);
  }
  x = toX;
  y = toY;
}

/** In n equal steps a cubic strays from its chords by at most 3/4 of its second differences over n². */
function curveTo(points: usize): void {
  const x0 = x;
  const y0 = y;
  const x1 = xAt(points);
  const y1 = yAt(points);
  const x2 = xAt(points + 8);
  const y2 = yAt(points + 8);
  const x3 = xAt(points + 16);
  const y3 = yAt(points + 16);
  const bend = max(
    abs(x0 - 2 * x1 + x2) + abs(y0 - 2 * y1 + y2),
    abs(x1 - 2 * x2 + x3) + abs(y1 - 2 * y2 + y3),
  );
  const steps = <i32>min<f64>(sqrt((0.75 * bend) / CURVE_TOLERANCE_PX), MOST_CURVE_STEPS) + 1;
  for (let step = 1; step <= steps; step++) {
    const t = <f64>step / steps;
    const s = 1 - t;
    lineTo(
      s * s * (s * x0 + 3 * t * x1) + t * t * (3 * s * x2 + t * x3),
      s * s * (s * y0 + 3 * t * y1) + t * t * (3 * s * y2 + t * y3),
      step == 1 ? join : ROUND,
    );
  }
}
