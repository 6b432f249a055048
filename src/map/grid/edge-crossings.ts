// Where a grid's lines meet the frame. The frame is walked and not the lines, so curves, the antimeridian and
// poles need no cases of their own.
import { cornersOf, grown } from "../../drawing/bounds.js";
import { frameOf } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import { fromPaper } from "../footprint.js";
import type { View } from "../view.js";
import { repeatWidth, type Grid } from "./grid-geometry.js";

export interface EdgeCrossing {
  /** 0 for a line of constant x. */
  readonly axis: 0 | 1;
  /** In the grid's system. */
  readonly position: Point;
  readonly onPaper: Point;
  /** The edge's normal and the line's direction, both of length 1 and pointing into the frame. */
  readonly normal: Point;
  readonly direction: Point;
}

const STEPS_PER_EDGE = 256;
const HALVINGS = 24;
const NUDGE_PT = 0.005;
/** A line that only grazes an edge, or lies on it, does not cross it. */
const LEAST_CROSSING_SINE = 0.02;

export function edgeCrossings({ crs, values }: Grid, view: View): EdgeCrossing[] {
  const convert = fromPaper(crs, view);
  const worldWidth = repeatWidth(crs, view);
  /** The short way, where the world repeats. */
  const difference = (axis: number, from: number, to: number): number =>
    axis === 0 && worldWidth ? to - from - Math.round((to - from) / worldWidth) * worldWidth : to - from;

  const directionAt = ([x, y]: Point, axis: number, normal: Point): Point | undefined => {
    const [left = NaN, right = NaN, above = NaN, below = NaN] = convert(
      Float64Array.of(x - NUDGE_PT, y, x + NUDGE_PT, y, x, y - NUDGE_PT, x, y + NUDGE_PT),
    ).filter((_, index) => index % 2 === axis);
    // A line runs at right angles to the way in which its coordinate grows.
    const [dx, dy] = [-difference(axis, above, below), difference(axis, left, right)];
    const inward = (dx * normal[0] + dy * normal[1]) / Math.hypot(dx, dy);
    const scale = Math.sign(inward) / Math.hypot(dx, dy);
    return Math.abs(inward) > LEAST_CROSSING_SINE ? [dx * scale, dy * scale] : undefined;
  };

  // Just inside the frame, since the world may end exactly on it.
  const corners = cornersOf(grown(frameOf(view), -2 * NUDGE_PT));
  return corners.flatMap(([startX, startY], index) => {
    const [endX, endY] = corners[(index + 1) % corners.length]!;
    const normal: Point = [Math.sign(startY - endY), Math.sign(endX - startX)];
    const pointAt = (step: number): Point => [
      startX + ((endX - startX) * step) / STEPS_PER_EDGE,
      startY + ((endY - startY) * step) / STEPS_PER_EDGE,
    ];
    const positionAt = (step: number): Float64Array => convert(Float64Array.from(pointAt(step)));
    const samples = convert(
      Float64Array.from(Array.from({ length: STEPS_PER_EDGE + 1 }, (_, step) => pointAt(step)).flat()),
    );

    const crossings: EdgeCrossing[] = [];
    for (const axis of [0, 1] as const) {
      for (const value of values[axis]) {
        for (let step = 0; step < STEPS_PER_EDGE; step++) {
          const [before, after] = [
            difference(axis, value, samples[2 * step + axis]!),
            difference(axis, value, samples[2 * step + 2 + axis]!),
          ];
          // The sign also changes on the far side of the world, with a jump.
          if (
            before < 0 === after < 0 ||
            !(Math.abs(after - before) < ((axis === 0 && worldWidth) || Infinity) / 2)
          )
            continue;
          const found = bisect(
            step,
            (middle) => difference(axis, value, positionAt(middle)[axis]!) < 0 === before < 0,
          );
          const onPaper = pointAt(found);
          const direction = directionAt(onPaper, axis, normal);
          const other = positionAt(found)[1 - axis]!;
          if (direction)
            crossings.push({
              axis,
              position: axis === 0 ? [value, other] : [other, value],
              onPaper,
              normal,
              direction,
            });
        }
      }
    }
    return crossings;
  });
}

/** Where, between `start` and `start` + 1, `isBefore` stops being true. */
function bisect(start: number, isBefore: (middle: number) => boolean): number {
  let low = start;
  for (let halving = 1; halving <= HALVINGS; halving++)
    if (isBefore(low + 2 ** -halving)) low += 2 ** -halving;
  return low;
}
