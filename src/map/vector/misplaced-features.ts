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
import type { Point } from "../../drawing/matrix.js";
import { isSameSystem, type Crs } from "../../geodesy/crs.js";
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

/**
 * MapFish Print ignores the srsName of GML whose schema it cannot get, so requests exist whose map is in the
 * features' coordinates under another system's name. That shows where the map lies outside its own system's area.
 */
export function unprojectedIfMapIsMisnamed(
  features: Feature[],
  place: string,
  { view, warnings }: LayerContext,
): Feature[] {
  const { crs: mapCrs, centre, bounds } = view;
  const crs = features.find(({ geometryType }) => geometryType)?.crs;
  if (
    !crs ||
    isSameSystem(crs, mapCrs) ||
    isInAreaOfUse(centre, mapCrs) !== false ||
    !isInAreaOfUse(centre, crs)
  )
    return features;
  const visible = footprintIn(crs, view)?.bounds;
  const extent = boundsIn(crs, features);
  if (!overlaps(extent, bounds) || (visible && overlaps(extent, visible))) return features;
  warnings.add(
    place,
    `the map lies outside the area of ${mapCrs.code} and fits the features' own coordinates, so they are not reprojected. Set its projection to ${crs.code}`,
  );
  return features.map((feature) => (feature.crs === crs ? { ...feature, crs: mapCrs } : feature));
}

/** Undefined for a system that states none. */
function isInAreaOfUse(point: Point, crs: Crs): boolean | undefined {
  if (!crs.areaOfUse) return undefined;
  const [westDeg, southDeg, eastDeg, northDeg] = crs.areaOfUse;
  const [longitudeDeg = NaN, latitudeDeg = NaN] = crs.toLonLat(Float64Array.from(point));
  const [isEastOfWest, isWestOfEast] = [longitudeDeg >= westDeg, longitudeDeg <= eastDeg];
  const isBetween = westDeg <= eastDeg ? isEastOfWest && isWestOfEast : isEastOfWest || isWestOfEast;
  return isBetween && latitudeDeg >= southDeg && latitudeDeg <= northDeg;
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
