// The outline of a stroke, as edges for coverage.ts: forward along one side of each segment, and back along the other.
import { addEdge } from "./coverage";

export const BUTT_OR_MITER = 0;
export const ROUND = 1;
export const SQUARE_OR_BEVEL = 2;
const ARC_TOLERANCE_PX = 0.02;

let radius: f64 = 0;
let cap = 0;
/** A corner is mitred while 1 + the cosine of its turn is at least this. */
let leastMitred: f64 = 0;
let arcCos: f64 = 0;
let arcSin: f64 = 0;
/** An arc's corners stand this far out, so that its chords enclose the circle's area. */
let arcBulge: f64 = 0;

let isDown = false;
let startX: f64 = 0;
let startY: f64 = 0;
let startDx: f64 = 0;
let startDy: f64 = 0;
let startLength: f64 = 0;
let lastX: f64 = 0;
let lastY: f64 = 0;
let lastDx: f64 = 0;
let lastDy: f64 = 0;
let lastLength: f64 = 0;

export function choosePen(width: f64, capStyle: i32, miterLimit: f64): void {
  radius = width / 2;
  cap = capStyle;
  leastMitred = 2 / (miterLimit * miterLimit);
  const halfCos = max(1 - ARC_TOLERANCE_PX / radius, 0.9);
  arcBulge = 1 + (2 * (1 - halfCos)) / 3;
  arcCos = 2 * halfCos * halfCos - 1;
  arcSin = 2 * halfCos * sqrt(1 - halfCos * halfCos);
}

/** From (x, y) in the unit direction (dx, dy), joined to the segment before it unless the pen was lifted. */
export function strokeSegment(x: f64, y: f64, dx: f64, dy: f64, length: f64, join: i32): void {
  if (isDown) addJoin(x, y, dx, dy, length, join);
  else {
    isDown = true;
    startX = x;
    startY = y;
    startDx = dx;
    startDy = dy;
    startLength = length;
  }
  lastX = x + dx * length;
  lastY = y + dy * length;
  lastDx = dx;
  lastDy = dy;
  lastLength = length;
  const sideX = dy * radius;
  const sideY = -dx * radius;
  addEdge(x + sideX, y + sideY, lastX + sideX, lastY + sideY);
  addEdge(lastX - sideX, lastY - sideY, x - sideX, y - sideY);
}

export function liftPen(): void {
  if (!isDown) return;
  isDown = false;
  addCap(lastX, lastY, lastDx, lastDy);
  addCap(startX, startY, -startDx, -startDy);
}

/** The pen is back where it started. */
export function closePen(join: i32): void {
  if (isDown) addJoin(startX, startY, startDx, startDy, startLength, join);
  isDown = false;
}

function addCap(x: f64, y: f64, dx: f64, dy: f64): void {
  const aheadX = dx * radius;
  const aheadY = dy * radius;
  if (cap == ROUND) {
    addArc(x, y, aheadY, -aheadX, -aheadY, aheadX);
    return;
  }
  const endX = cap == SQUARE_OR_BEVEL ? x + aheadX : x;
  const endY = cap == SQUARE_OR_BEVEL ? y + aheadY : y;
  addEdge(x + aheadY, y - aheadX, endX + aheadY, endY - aheadX);
  addEdge(endX + aheadY, endY - aheadX, endX - aheadY, endY + aheadX);
  addEdge(endX - aheadY, endY + aheadX, x - aheadY, y + aheadX);
}

function addJoin(x: f64, y: f64, dx: f64, dy: f64, length: f64, join: i32): void {
  const turnSin = lastDx * dy - lastDy * dx;
  const turnCos = lastDx * dx + lastDy * dy;
  // The outer side, in the direction in which the outline runs there. The inner one is its mirror image.
  const turnsRight = turnSin > 0;
  const fromX = (turnsRight ? lastDy : -dy) * radius;
  const fromY = (turnsRight ? -lastDx : dx) * radius;
  const toX = (turnsRight ? dy : -lastDy) * radius;
  const toY = (turnsRight ? -dx : lastDx) * radius;
  const tipX = (fromX + toX) / (1 + turnCos);
  const tipY = (fromY + toY) / (1 + turnCos);

  if (join == ROUND) addArc(x, y, fromX, fromY, toX, toY);
  else if (join == BUTT_OR_MITER && 1 + turnCos >= leastMitred)
    addCorner(x + fromX, y + fromY, x + tipX, y + tipY, x + toX, y + toY);
  else addEdge(x + fromX, y + fromY, x + toX, y + toY);

  // Going by the inner tip takes out the overlap of the two segments, if both are long enough to hold it.
  const hasRoom = 2 * radius * abs(turnSin) < min(length, lastLength) * (1 + turnCos);
  addCorner(x - toX, y - toY, hasRoom ? x - tipX : x, hasRoom ? y - tipY : y, x - fromX, y - fromY);
}

function addCorner(x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64): void {
  addEdge(x1, y1, x2, y2);
  addEdge(x2, y2, x3, y3);
}

/** Clockwise on the page, by at most half a turn, between two offsets from a centre. */
function addArc(x: f64, y: f64, fromX: f64, fromY: f64, toX: f64, toY: f64): void {
  const lastStep = arcCos * radius * radius;
  let cornerX = x + fromX;
  let cornerY = y + fromY;
  while (fromX * toX + fromY * toY < lastStep) {
    const nextX = fromX * arcCos - fromY * arcSin;
    fromY = fromX * arcSin + fromY * arcCos;
    fromX = nextX;
    addEdge(cornerX, cornerY, x + fromX * arcBulge, y + fromY * arcBulge);
    cornerX = x + fromX * arcBulge;
    cornerY = y + fromY * arcBulge;
  }
  addEdge(cornerX, cornerY, x + toX, y + toY);
}
