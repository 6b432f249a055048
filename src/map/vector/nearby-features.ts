// Picks the features that can show on a sheet, before they are styled or projected.
import { grown, heightOf, type Bounds } from "../../drawing/bounds.js";
import type { Crs } from "../../geodesy/crs.js";
import { footprintIn, liesFlat, surroundingsIn } from "../footprint.js";
import type { View } from "../view.js";
import { forEachPart, type Feature } from "./feature.js";

/** minX, minY, maxX, maxY for each feature. Kept, since every page of an atlas asks again. */
const boxesByList = new WeakMap<readonly Feature[], Float64Array>();

/** Margins are rounded up to this, so that layers whose styles differ share one footprint. */
const MARGIN_STEP_PT = 64;

/** Those that may come within `marginPt` of the frame, in their order. */
export function featuresNear(features: readonly Feature[], view: View, marginPt: number): readonly Feature[] {
  if (marginPt === Infinity) return features;
  if (!boxesByList.has(features)) boxesByList.set(features, boxesOf(features));
  const boxes = boxesByList.get(features)!;
  const windows = new Map<Crs, Bounds | undefined>();
  const roundedPt = Math.ceil(marginPt / MARGIN_STEP_PT) * MARGIN_STEP_PT;
  return features.filter(({ crs }, index) => {
    if (!windows.has(crs)) windows.set(crs, windowIn(crs, view, roundedPt));
    const window = windows.get(crs);
    if (!window) return true;
    if (boxes[4 * index + 1]! > window.maxY || boxes[4 * index + 3]! < window.minY) return false;
    const minX = boxes[4 * index]!;
    const maxX = boxes[4 * index + 2]!;
    const { worldWidth } = crs;
    // One that spans most of the world may in truth be a short one across the antimeridian.
    if (worldWidth && maxX - minX > worldWidth / 2) return true;
    const shift = worldWidth
      ? worldWidth * Math.round((window.minX + window.maxX - minX - maxX) / 2 / worldWidth)
      : 0;
    return !(minX + shift > window.maxX || maxX + shift < window.minX);
  });
}

function windowIn(crs: Crs, view: View, marginPt: number): Bounds | undefined {
  const bounds = liesFlat(crs, view)
    ? footprintIn(crs, view, marginPt)?.bounds
    : surroundingsIn(crs, view, marginPt);
  // The surroundings stop just short of the poles.
  return bounds && grown(bounds, heightOf(bounds) / 100);
}

function boxesOf(features: readonly Feature[]): Float64Array {
  const boxes = new Float64Array(4 * features.length);
  features.forEach(({ geometry }, index) => {
    let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
    forEachPart(geometry, (part) => {
      for (let at = 0; at < part.length; at += 2) {
        minX = Math.min(minX, part[at]!);
        maxX = Math.max(maxX, part[at]!);
        minY = Math.min(minY, part[at + 1]!);
        maxY = Math.max(maxY, part[at + 1]!);
      }
    });
    boxes.set([minX, minY, maxX, maxY], 4 * index);
  });
  return boxes;
}
