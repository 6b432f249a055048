// Tells users of features that cannot be where their coordinates say.
import {
  boundsAround,
  boundsOfCoordinates,
  contains,
  overlaps,
  shifted,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { isSameSystem } from "../../geodesy/crs.js";
import { shiftsOnto } from "../../geodesy/world-copies.js";
import type { Reading } from "../../schema-reading.js";
import { footprintIn } from "../footprint.js";
import type { DataContext, LayerContext } from "../layers/layer.js";
import { boundsIn, forEachPart, type Feature } from "./feature.js";

const WORLD_IN_DEGREES = boundsAround([0, 0], 360, 180);
/** World data often overshoots a pole by a rounding error. */
const POLE_SLACK = 0.001;

/** Leaves out, with a warning, what would have to be projected from beyond a pole. */
export function withoutUnplaceable(
  features: readonly Feature[],
  reading: Reading,
  context: DataContext,
): Feature[] {
  return features.filter((feature, index) => {
    if (feature.crs.kind !== "degrees" || isSameSystem(feature.crs, context.crs) || !isPastPole(feature))
      return true;
    const problem = `feature ${index} has no place in ${context.crs.code} and is left out. Check its coordinates and their order`;
    context.warnings.add(reading.placeOf(), problem, "no place");
    return false;
  });
}

function isPastPole({ geometry, crs }: Feature): boolean {
  const limit = crs.worldWidth! / 4 + POLE_SLACK;
  let isPast = false;
  forEachPart(geometry, (part) => {
    for (let index = 1; index < part.length; index += 2) isPast ||= Math.abs(part[index]!) > limit;
  });
  return isPast;
}

/** Features off the map are ordinary. Those that look like one of the two common mistakes are not. */
export function warnIfMisplaced(
  features: readonly Feature[],
  place: string,
  { view, warnings }: LayerContext,
): void {
  const crs = features[0]?.crs;
  const visible = crs && footprintIn(crs, view)?.bounds;
  if (!visible) return;
  const shows = (bounds: Bounds): boolean =>
    shiftsOnto(bounds, visible, crs.worldWidth).some((shift) => overlaps(shifted(bounds, shift, 0), visible));
  const bounds = boundsIn(crs, features);
  if (!(widthOf(bounds) >= 0) || shows(bounds)) return;
  const { minX, minY, maxX, maxY } = bounds;
  const [south = NaN, west = NaN, north = NaN, east = NaN] = crs.toLonLat(
    Float64Array.of(minX, minY, maxX, maxY),
  );
  if (crs.kind !== "degrees" && contains(WORLD_IN_DEGREES, bounds)) {
    warnings.add(
      place,
      `no feature is on the map, and the coordinates look like degrees. Give them in ${crs.code}, or name their crs`,
    );
  } else if (shows(boundsOfCoordinates(crs.fromLonLat(Float64Array.of(west, south, east, north))))) {
    warnings.add(
      place,
      "no feature is on the map, but they would be with longitude and latitude swapped. Check longitudeFirst",
    );
  }
}
