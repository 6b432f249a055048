// Collision avoidance among the labels of one layer.
import { boundsOfCoordinates, contains } from "../../drawing/bounds.js";
import type { TextLook } from "../styles/text-look.js";
import type { Canvas } from "../vector/canvas.js";
import { Occupancy, type Closeness, type Cover } from "./occupancy.js";
import type { Site } from "./sites.js";
import type { Spot } from "./spot.js";

/** The labels that a feature, or a group of them, asks for. */
export interface Claim {
  readonly look: TextLook;
  readonly sites: readonly Site[];
}

export interface PlacedLabel {
  readonly look: TextLook;
  readonly spot: Spot;
}

/** Why a label is left out. */
export type Obstacle = "feature" | "edge" | "label";

/**
 * First come, first served, in two rounds. The first compares upright boxes, and so keeps what MapFish Print keeps.
 * The second fits turned and curved text into the room that those boxes waste.
 */
export function placeLabels(
  claims: Iterable<Claim>,
  canvas: Canvas,
): { placed: PlacedLabel[]; obstacles: Set<Obstacle> } {
  const { frame, rotationRad, pointsPerStyleUnit } = canvas;
  const occupancy = new Occupancy(frame, rotationRad);
  const placed: PlacedLabel[] = [];
  const obstacles = new Set<Obstacle>();

  /** Says whether other labels stood in its way, and it is left out. */
  const isCrowdedOut = (
    look: TextLook,
    site: Site,
    siblings: Occupancy | undefined,
    closeness: Closeness,
  ): boolean => {
    const { conflictResolution, spaceAround, partials, minGroupDistance } = look.rules;
    const hasRoom = (cover: Cover): boolean =>
      (!conflictResolution || occupancy.isFree(cover, spaceAround * pointsPerStyleUnit, closeness)) &&
      (!siblings || siblings.isFree(cover, minGroupDistance * pointsPerStyleUnit, closeness));
    let obstacle: Obstacle = "feature";
    for (const spot of site()) {
      const cover = occupancy.coverOf(spot.quads);
      if (!partials && !spot.quads.every((quad) => contains(frame, boundsOfCoordinates(quad)))) {
        if (obstacle !== "label") obstacle = "edge";
      } else if (!hasRoom(cover)) obstacle = "label";
      else if (spot.suits?.() ?? true) {
        if (conflictResolution) occupancy.take(cover);
        siblings?.take(cover);
        placed.push({ look, spot });
        return false;
      }
    }
    obstacles.add(obstacle);
    return obstacle === "label";
  };

  const waiting: [TextLook, Site, Occupancy | undefined][] = [];
  let isAnyTurned = false;
  for (const { look, sites } of claims) {
    isAnyTurned ||= look.position.rotationDeg !== 0 || look.lift !== undefined || look.rules.followLine;
    const siblings = look.rules.minGroupDistance > 0 ? new Occupancy(frame, rotationRad) : undefined;
    for (const site of sites)
      if (isCrowdedOut(look, site, siblings, "boxes")) waiting.push([look, site, siblings]);
  }
  if (isAnyTurned) for (const [look, site, siblings] of waiting) isCrowdedOut(look, site, siblings, "shapes");
  return { placed, obstacles };
}
