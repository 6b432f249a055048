// In degrees and in cylindrical projections the world repeats along x, so one place has many coordinates.
import type { Crs } from "./crs.js";

/** The x of a meridian, in a system that repeats. */
export function xOfMeridian(crs: Crs, longitudeDeg = crs.centralLongitudeDeg): number {
  return crs.fromLonLat(Float64Array.of(longitudeDeg, 0))[0]!;
}

/** A rounding error's share of the world: 4 mm. */
const HAIR = 1e-10;

/**
 * Moves each x, in place, into the copy of the world around `middleX`. A point on that copy's edge stays on
 * its own side and moves a hair inward, so that no later conversion takes it for the other edge.
 */
export function wrapAround(points: Float64Array, middleX: number, worldWidth: number): Float64Array {
  const halfWidth = worldWidth * (0.5 - HAIR);
  for (let index = 0; index < points.length; index += 2) {
    const offset = points[index]! - middleX;
    if (Math.abs(offset) <= halfWidth) continue;
    const copies = Math.sign(offset) * Math.ceil(Math.abs(offset) / worldWidth - 0.5 - HAIR);
    points[index] = middleX + Math.max(-halfWidth, Math.min(offset - copies * worldWidth, halfWidth));
  }
  return points;
}

/** Whatever is wider than this is no geometry of the Earth, and is not repeated for ever. */
const MOST_COPIES = 3;

/** The shifts along x, in whole worlds, under which one span meets another. Without a world, just 0. */
export function shiftsOnto(
  span: { readonly minX: number; readonly maxX: number },
  target: { readonly minX: number; readonly maxX: number },
  worldWidth: number | undefined,
): number[] {
  if (worldWidth === undefined) return [0];
  const first = Math.ceil((target.minX - span.maxX) / worldWidth);
  const last = Math.floor((target.maxX - span.minX) / worldWidth);
  return Array.from(
    { length: Math.min(last - first + 1, MOST_COPIES) },
    (_, copy) => (first + copy) * worldWidth,
  );
}
