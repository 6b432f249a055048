// Circular arcs, as lines of x, y, x, y, …
import type { Point } from "../../drawing/matrix.js";
import { RADIANS_PER_DEGREE } from "../../units.js";

/** A chord of this angle strays by 0.004% of the radius: 0.02 mm on a circle that fills an A0 sheet. */
const ARC_STEP_DEG = 1;
const FULL_TURN_RAD = 2 * Math.PI;
/** The sine of an angle under which three points are in a line, as far as doubles can tell. */
const LEAST_BEND = 1e-9;

/** From `start` through `middle` to `end`, or on round to `start`. The three stay exactly where they are. */
export function arcThrough(start: Point, middle: Point, end: Point, isCircle = false): number[] {
  const isFullTurn = start[0] === end[0] && start[1] === end[1];
  const [middleX, middleY] = [middle[0] - start[0], middle[1] - start[1]];
  const [endX, endY] = [end[0] - start[0], end[1] - start[1]];
  const [middleSquared, endSquared] = [middleX ** 2 + middleY ** 2, endX ** 2 + endY ** 2];
  const turn = middleX * endY - middleY * endX;
  if (!isFullTurn && Math.abs(turn) <= LEAST_BEND * Math.sqrt(middleSquared * endSquared))
    return [...start, ...middle, ...end];

  // An arc that ends where it starts has its middle point opposite.
  const centre: Point = isFullTurn
    ? [start[0] + middleX / 2, start[1] + middleY / 2]
    : [
        start[0] + (endY * middleSquared - middleY * endSquared) / (2 * turn),
        start[1] + (middleX * endSquared - endX * middleSquared) / (2 * turn),
      ];
  const radius = Math.hypot(start[0] - centre[0], start[1] - centre[1]);
  const angleOf = ([x, y]: Point): number => Math.atan2(y - centre[1], x - centre[0]);
  const direction = turn < 0 ? -1 : 1;
  const stops = isCircle && !isFullTurn ? [start, middle, end, start] : [start, middle, end];
  const line = [...start];
  for (let index = 1; index < stops.length; index++) {
    const fromRad = angleOf(stops[index - 1]!);
    const sweepRad = (direction * (angleOf(stops[index]!) - fromRad) + FULL_TURN_RAD) % FULL_TURN_RAD;
    const steps = Math.ceil(sweepRad / (ARC_STEP_DEG * RADIANS_PER_DEGREE));
    for (let step = 1; step < steps; step++) {
      const angleRad = fromRad + (direction * sweepRad * step) / steps;
      line.push(centre[0] + radius * Math.cos(angleRad), centre[1] + radius * Math.sin(angleRad));
    }
    line.push(...stops[index]!);
  }
  return line;
}

/** The points at each step from one angle to the other. */
export function sweep(startDeg: number, endDeg: number, pointAt: (angleDeg: number) => Point): number[] {
  const sweepDeg = Math.max(-360, Math.min(endDeg - startDeg, 360));
  const steps = Math.max(1, Math.ceil(Math.abs(sweepDeg) / ARC_STEP_DEG));
  return Array.from({ length: steps + 1 }, (_, step) =>
    pointAt((startDeg + (sweepDeg * step) / steps) % 360),
  ).flat();
}
