// Between the ground and the paper of one sheet.
import { inverse, transformPoints, type Point } from "../../drawing/matrix.js";
import { reproject, type Crs } from "../../geodesy/crs.js";
import { wrapAround, xOfMeridian } from "../../geodesy/world-copies.js";
import type { View } from "../view.js";

/** A hundredth of a pixel at 72 dpi. */
export const NEGLIGIBLE_PT = 0.01;

/** Each point goes to the copy of the world that is nearest to the sheet. */
export function onPaper({ crs, centre, toPaper }: View, points: Float64Array, from: Crs): Float64Array {
  const converted = reproject(points, from, crs);
  return transformPoints(
    toPaper,
    crs.worldWidth ? wrapAround(converted.slice(), centre[0], crs.worldWidth) : converted,
  );
}

/** As a request would give it as a centre. */
export function asCentre(point: Point, from: Crs, mapCrs: Crs): Point {
  const converted = reproject(Float64Array.from(point), from, mapCrs);
  const { worldWidth } = mapCrs;
  const [x = NaN, y = NaN] = worldWidth ? wrapAround(converted, xOfMeridian(mapCrs), worldWidth) : converted;
  return [x, y];
}

/** The centre for a sheet that is to have this spot of the paper at its middle. */
export function centreAt(view: View, spotPt: Point): Point {
  const [x = NaN, y = NaN] = transformPoints(inverse(view.toPaper), Float64Array.from(spotPt));
  return asCentre([x, y], view.crs, view.mapCrs);
}
