// Lines and rings moved sideways, on paper, where y points down.
import type { Coordinates, Geometry } from "./feature.js";
import { signedArea } from "./rings.js";

/** A corner whose point would lie further out than this many offsets is cut off. */
const LONGEST_CORNER = 2;

/** Lines move to their left, and polygons grow. */
export function offsetGeometry({ points, lines, polygons }: Geometry, distance: number): Geometry {
  const outwards = (ring: Coordinates, index: number): Coordinates =>
    offsetLine(ring, signedArea(ring) > 0 === (index === 0) ? distance : -distance, true);
  return {
    points,
    lines: lines.map((line) => offsetLine(line, distance, false)),
    polygons: polygons.map((rings) => rings.map(outwards)),
  };
}

function offsetLine(line: Coordinates, distance: number, isRing: boolean): Coordinates {
  const segments: { x: number; y: number; leftX: number; leftY: number; length: number }[] = [];
  for (let index = 0; index < line.length - (isRing ? 0 : 2); index += 2) {
    const [x, y, next] = [line[index]!, line[index + 1]!, (index + 2) % line.length];
    const length = Math.hypot(line[next]! - x, line[next + 1]! - y);
    if (length > 0)
      segments.push({
        x,
        y,
        leftX: (line[next + 1]! - y) / length,
        leftY: (x - line[next]!) / length,
        length,
      });
  }
  const last = segments.at(-1);
  if (!last) return line;

  const moved: number[] = [];
  segments.forEach((after, index) => {
    const before = segments[index - 1] ?? (isRing ? last : after);
    const { x, y } = after;
    const closeness = 1 + before.leftX * after.leftX + before.leftY * after.leftY;
    const turn = before.leftX * after.leftY - before.leftY * after.leftX;
    // On the inside of a corner the two sides cross, unless one of them ends before that.
    const sidesCross =
      turn * distance < 0 && Math.abs(turn * distance) <= closeness * Math.min(before.length, after.length);
    if (sidesCross || closeness >= 2 / LONGEST_CORNER ** 2) {
      const stretch = distance / closeness;
      moved.push(x + (before.leftX + after.leftX) * stretch, y + (before.leftY + after.leftY) * stretch);
    } else
      for (const { leftX, leftY } of [before, after]) moved.push(x + leftX * distance, y + leftY * distance);
  });
  if (isRing) moved.push(moved[0]!, moved[1]!);
  else
    moved.push(
      line[line.length - 2]! + last.leftX * distance,
      line[line.length - 1]! + last.leftY * distance,
    );
  return moved;
}
