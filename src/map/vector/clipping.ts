// Geometry is cut to just beyond the frame. What lies far outside would swell a PDF, overflow the renderers'
// single-precision numbers, and be dashed for miles.
import { boundsOfCoordinates, contains, overlaps, type Bounds } from "../../drawing/bounds.js";
import type { Coordinates } from "./feature.js";
import { backToStart } from "./rings.js";

/** A side of the box: the axis that it bounds, where, and the direction of the inside. */
type Side = readonly [axis: 0 | 1, limit: number, inward: 1 | -1];

function sidesOf({ minX, minY, maxX, maxY }: Bounds): Side[] {
  return [
    [0, minX, 1],
    [0, maxX, -1],
    [1, minY, 1],
    [1, maxY, -1],
  ];
}

/** The pieces of a line that lie in the box. */
export function clipLine(line: Coordinates, box: Bounds): Coordinates[] {
  const bounds = boundsOfCoordinates(line);
  if (!overlaps(bounds, box)) return [];
  if (contains(box, bounds)) return [line];
  return sidesOf(box).reduce((pieces, side) => pieces.flatMap((piece) => piecesInside(piece, side)), [line]);
}

/** The part of a ring in the box, closed along the box's sides. Empty if there is none. */
export function clipRing(ring: Coordinates, box: Bounds): Coordinates {
  const bounds = boundsOfCoordinates(ring);
  if (!overlaps(bounds, box)) return [];
  if (contains(box, bounds)) return ring;
  // Each piece ends on the side where the next begins, so joining them follows that side.
  return sidesOf(box).reduce<Coordinates>((rest, side) => piecesInside(backToStart(rest), side).flat(), ring);
}

function piecesInside(line: Coordinates, [axis, limit, inward]: Side): number[][] {
  const pieces: number[][] = [];
  let piece: number[] | undefined;
  for (let index = 0; index < line.length; index += 2) {
    const isInside = (line[index + axis]! - limit) * inward >= 0;
    const wasInside = piece !== undefined;
    if (isInside && !piece) pieces.push((piece = []));
    if (index > 0 && isInside !== wasInside) {
      const share = (limit - line[index - 2 + axis]!) / (line[index + axis]! - line[index - 2 + axis]!);
      const other = line[index - 1 - axis]! + share * (line[index + 1 - axis]! - line[index - 1 - axis]!);
      piece!.push(axis === 0 ? limit : other, axis === 0 ? other : limit);
    }
    if (isInside) piece!.push(line[index]!, line[index + 1]!);
    else piece = undefined;
  }
  return pieces;
}
