// A step from 179° to −179° may mean 2° eastward or 358° westward. GeoJSON says the latter; much data means the former.
import { boundsOfCoordinates, widthOf } from "../../drawing/bounds.js";
import type { Coordinates } from "./feature.js";

/** A rectangle's. With no more than these, a long step is likely a side of a box around most of the world. */
const BOX_COORDINATES = 10;
const LEAST_SURE_JUMP = 350 / 360;

/**
 * The same part, with x running on past the edge of the world where a step is meant to cross it. On a sheet
 * across the antimeridian that is any step over half the world; elsewhere only one that can hardly be otherwise.
 */
export function joinedAcrossAntimeridian(
  part: Coordinates,
  worldWidth: number,
  isOnSheet: boolean,
): Coordinates {
  if (!isOnSheet && part.length <= BOX_COORDINATES) return part;
  const leastJump = worldWidth * (isOnSheet ? 0.5 : LEAST_SURE_JUMP);
  let joined: number[] | undefined;
  let shift = 0;
  for (let index = 2; index < part.length; index += 2) {
    const step = part[index]! - part[index - 2]!;
    if (Math.abs(step) > leastJump) {
      shift -= Math.sign(step) * worldWidth;
      joined ??= Array.from(part);
    }
    if (joined) joined[index] = part[index]! + shift;
  }
  if (!joined) return part;
  const isRing = part[0] === part[part.length - 2] && part[1] === part[part.length - 1];
  // A ring around a pole would be left open, and a box or a line along the whole world would have no width.
  const isSpoiled = (isRing && shift !== 0) || widthOf(boundsOfCoordinates(joined)) < worldWidth * 1e-9;
  return isSpoiled ? part : joined;
}
