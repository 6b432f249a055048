// How far our conversions are from an oracle's.
import { findCrs, reproject, type Crs } from "../../src/geodesy/crs.js";

export type Pair = readonly [number, number];

export const crsNamed = (name: string) => findCrs(name, { origin: "request", place: "projection" });

const METRES_PER_DEGREE = 111_320;

export function metresBetween([lonA, latA]: Iterable<number>, [lonB, latB]: Iterable<number>) {
  const eastDeg = lonA - lonB - 360 * Math.round((lonA - lonB) / 360);
  return METRES_PER_DEGREE * Math.hypot(eastDeg * Math.cos((latB * Math.PI) / 180), latA - latB);
}

export function eastFirst(crs: Crs, inAuthorityOrder: Pair) {
  return Float64Array.from(crs.isNorthFirst ? inAuthorityOrder.toReversed() : inAuthorityOrder);
}

export function metresOnMap(crs: Crs, ours: Float64Array, inAuthorityOrder: Pair) {
  const [x, y] = eastFirst(crs, inAuthorityOrder);
  if (crs.kind !== "degrees") return Math.hypot(ours[0] - x, ours[1] - y) * crs.metresPerUnit;
  const toDegrees = (value: number) => (value * 360) / crs.worldWidth!;
  return metresBetween(ours.map(toDegrees), [x, y].map(toDegrees));
}

/** The larger miss of the two ways between a system and degrees on its own datum. NaN if either finds no place. */
export function projectionMissM(crs: Crs, lonLat: Pair, inAuthorityOrder: Pair) {
  const base = crs.geographic();
  return Math.max(
    metresOnMap(crs, reproject(Float64Array.from(lonLat), base, crs), inAuthorityOrder),
    metresBetween(reproject(eastFirst(crs, inAuthorityOrder), crs, base), lonLat),
  );
}

export const withoutCodes = (wkt: string) => wkt.replace(/,(AUTHORITY|ID)\[[^\]]*\]/g, "");
