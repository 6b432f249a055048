// Where a label may stand at a point or in a polygon, the best first.
import type { Point } from "../../drawing/matrix.js";
import type { Coordinates } from "../vector/feature.js";
import { displacementsPt, straightSpot, type Lettering, type Spot } from "./spot.js";

const SAMPLES_PER_LINE = 10;
const EIGHTH_TURN_RAD = Math.PI / 4;
const CENTRE: Point = [0.5, 0.5];
const NO_OFFSET: Point = [0, 0];

/** Right and up, in eight directions on ever wider circles, each anticlockwise from the given one. */
function* offsetsAround(lettering: Lettering, [right, up]: Point): Generator<Point> {
  const firstEighth = Math.round(Math.atan2(up, right) / EIGHTH_TURN_RAD);
  for (const radiusPt of displacementsPt(lettering)) {
    for (let eighth = firstEighth; eighth < firstEighth + 8; eighth++)
      yield [radiusPt * Math.cos(eighth * EIGHTH_TURN_RAD), radiusPt * Math.sin(eighth * EIGHTH_TURN_RAD)];
  }
}

export function* spotsAtPoint(lettering: Lettering, point: Point): Generator<Spot> {
  yield straightSpot(lettering, point);
  for (const offsetPt of offsetsAround(lettering, lettering.offsetPt)) {
    for (const anchor of anchorsFacingBack(offsetPt[0]))
      yield straightSpot({ ...lettering, anchor, offsetPt }, point);
  }
}

/** A label that has moved aside turns its near end to its point, so as not to cover it. */
function anchorsFacingBack(rightPt: number): Point[] {
  const shares = [0.5, 0, 1];
  const isAboveOrBelow = Math.abs(rightPt) < 1e-6;
  return shares.map((share) => (isAboveOrBelow ? [share, 0.5] : [rightPt > 0 ? 0 : 1, share]));
}

export function* spotsInPolygon(
  lettering: Lettering,
  point: Point,
  rings: readonly Coordinates[],
  goodnessOfFit: number,
): Generator<Spot> {
  const fitted = (moved: Lettering): Spot => {
    const spot = straightSpot(moved, point);
    const suits = (): boolean => {
      const samples = spot.samples(SAMPLES_PER_LINE);
      return samples.filter((sample) => isInside(rings, sample)).length / samples.length >= goodnessOfFit;
    };
    return goodnessOfFit > 0 ? { ...spot, suits } : spot;
  };
  const start = lettering.reachPt > 0 ? { ...lettering, anchor: CENTRE, offsetPt: NO_OFFSET } : lettering;
  yield fitted(start);
  for (const offsetPt of offsetsAround(lettering, NO_OFFSET)) yield fitted({ ...start, offsetPt });
}

/** Even-odd, as polygons are filled. */
function isInside(rings: readonly Coordinates[], [x, y]: Point): boolean {
  let isIn = false;
  for (const ring of rings) {
    for (let index = 0, before = ring.length - 2; index < ring.length; before = index, index += 2) {
      const y1 = ring[before + 1]!;
      const y2 = ring[index + 1]!;
      if (y1 <= y === y2 <= y) continue;
      if (x < ring[before]! + ((y - y1) / (y2 - y1)) * (ring[index]! - ring[before]!)) isIn = !isIn;
    }
  }
  return isIn;
}
