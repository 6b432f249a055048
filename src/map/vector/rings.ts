// Lines and rings, as x, y, x, y, …
import { cornersOf, type Bounds } from "../../drawing/bounds.js";
import type { Coordinates } from "./feature.js";

/** Positive if the ring runs clockwise on paper. */
export function signedArea(ring: Coordinates): number {
  let sum = 0;
  for (let index = 2; index + 3 < ring.length; index += 2) {
    sum +=
      (ring[index]! - ring[0]!) * (ring[index + 3]! - ring[1]!) -
      (ring[index + 2]! - ring[0]!) * (ring[index + 1]! - ring[1]!);
  }
  return sum / 2;
}

export function reversed(line: Coordinates): number[] {
  return Array.from(line, (_, index) => line[(line.length - 1 - index) ^ 1]!);
}

/** For filling by winding, where a hole has to run against its outer ring. */
export function wound(ring: Coordinates, isClockwise: boolean): Coordinates {
  return signedArea(ring) > 0 === isClockwise ? ring : reversed(ring);
}

/** A ring as a line that ends where it starts. */
export function backToStart(ring: Coordinates): number[] {
  return ring.length > 0 ? [...Array.from(ring), ring[0]!, ring[1]!] : [];
}

export function boxRing(bounds: Bounds): number[] {
  return backToStart(cornersOf(bounds).flat());
}
