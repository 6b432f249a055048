// Moves a view from the system that its coordinates are given in to the one that it is drawn in.
import {
  boundsOfCoordinates,
  centreOf,
  contains,
  latticeOver,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { finitePoints, type Point } from "../drawing/matrix.js";
import { findCrs, isSameSystem, reproject, WGS84, type Crs, type CrsFinder } from "../geodesy/crs.js";
import { wrappedDeg } from "../geodesy/crs/definition.js";
import { wrapAround, xOfMeridian } from "../geodesy/world-copies.js";
import { requestError, type Provenance } from "../print-error.js";
import { offEarthError } from "./nominal-framing.js";
import type { View, ViewFrame, ViewRequest } from "./view.js";

const OUTLINE_SAMPLES = 17;
/** Each round moves the projection's centre to the middle of what the last one made of the points. */
const CENTRING_ROUNDS = 3;
/** Half of the 0.05% that a true scale may be off. */
const MOST_SHIFT = 2.5e-4;

export function findSheet(
  name: string | undefined,
  from: Provenance,
  findNamed: CrsFinder,
): ViewFrame["sheet"] {
  if (!name) return undefined;
  return name.trim().toLowerCase() === "auto" ? "auto" : findNamed(name, from);
}

/** The same view, with `crs` and `extent` in the sheet's system. */
export function onSheet(request: ViewRequest): ViewRequest {
  const { extent, sheet } = request;
  if (!sheet) return request;
  const points =
    "centre" in extent ? Float64Array.from(extent.centre) : latticeOver(extent.bounds, OUTLINE_SAMPLES);
  const middle = "centre" in extent ? extent.centre : centreOf(extent.bounds);
  const { frame, bounds } = sheetAround(points, middle, { ...request, sheet });
  return { ...frame, extent: "centre" in extent ? { ...extent, centre: centreOf(bounds) } : { bounds } };
}

/** The frame in the sheet's system, and the box there around some points of the map's. */
export function sheetAround(
  points: Float64Array,
  middle: Point,
  { sheet, ...given }: ViewFrame & Required<Pick<ViewFrame, "sheet">>,
): { frame: ViewFrame; bounds: Bounds } {
  const mapCrs = given.crs;
  const boundsIn = (crs: Crs): Bounds => {
    const bounds = boundsOfReprojected(points, middle, mapCrs, crs);
    if (widthOf(bounds) >= 0) return bounds;
    throw requestError(
      `${given.place}.sheetProjection`,
      `this view has no place in ${crs.code}`,
      'Choose a system that covers it, or "auto"',
    );
  };
  const centredOn = (crs: Crs, point: Point): Crs => {
    const [longitudeDeg = NaN, latitudeDeg = NaN] = crs.toLonLat(Float64Array.from(point));
    if (!(Math.abs(latitudeDeg) <= 90 && Number.isFinite(longitudeDeg))) throw offEarthError(given);
    return conformalAround(longitudeDeg, latitudeDeg, given.place);
  };

  // The box of an outline that is bent has no shape worth stretching to.
  const frame = { ...given, mapCrs, adjustsBounds: true };
  if (sheet !== "auto") return { frame: { ...frame, crs: sheet }, bounds: boundsIn(sheet) };
  let crs = centredOn(mapCrs, middle);
  for (let round = 0; round < CENTRING_ROUNDS && points.length > 2; round++)
    crs = centredOn(crs, centreOf(boundsIn(crs)));
  return { frame: { ...frame, crs, isTrueScale: true, sharesScaleError: true }, bounds: boundsIn(crs) };
}

/** A box of the sheet's system as the box around it in the map's. */
export function inMapCrs(bounds: Bounds, { crs, mapCrs }: View): Bounds {
  if (isSameSystem(crs, mapCrs)) return bounds;
  const poles = [-90, 90].map((latitudeDeg) => crs.fromLonLat(Float64Array.of(0, latitudeDeg)));
  const pole = poles.find((point) => contains(bounds, boundsOfCoordinates(point)));
  const points = Float64Array.of(...latticeOver(bounds, OUTLINE_SAMPLES), ...(pole ?? []));
  const box = boundsOfReprojected(points, centreOf(bounds), crs, mapCrs);
  if (!pole || !mapCrs.worldWidth) return box;
  const minX = xOfMeridian(mapCrs) - mapCrs.worldWidth / 2;
  return { ...box, minX, maxX: minX + mapCrs.worldWidth };
}

/** The box stays in one piece around `middle`, across the antimeridian too. */
function boundsOfReprojected(points: Float64Array, middle: Point, from: Crs, to: Crs): Bounds {
  const converted = finitePoints(reproject(points, from, to));
  const middleX = reproject(Float64Array.from(middle), from, to)[0]!;
  return boundsOfCoordinates(to.worldWidth ? wrapAround(converted, middleX, to.worldWidth) : converted);
}

/** Of all conformal projections, the stereographic varies least over a disc, so at any rotation. */
function conformalAround(longitudeDeg: number, latitudeDeg: number, place: string): Crs {
  // The double stereographic has no slope in its scale at the centre, but cannot stand on a pole.
  const [method, originDeg] =
    Math.abs(latitudeDeg) > 89.9 ? ["stere", 90 * Math.sign(latitudeDeg)] : ["sterea", latitudeDeg];
  return findCrs(
    `+proj=${method} +lat_0=${originDeg.toFixed(9)} +lon_0=${wrappedDeg(longitudeDeg).toFixed(9)} +k=1 +datum=WGS84`,
    {
      origin: "request",
      place,
    },
  );
}

/**
 * A stereographic sheet enlarges its corners. Where they would pass half the tolerance, the whole sheet is
 * reduced by up to as much, as UTM's 0.9996 does, so that the centre and the corners share the error.
 */
export function errorSharingFactor(diagonalM: number): number {
  const cornerExcess = (diagonalM / (4 * WGS84.equatorialRadiusM)) ** 2;
  return 1 - Math.max(0, Math.min(cornerExcess - MOST_SHIFT, MOST_SHIFT));
}
