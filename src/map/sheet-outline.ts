// Where one map lies on another.
import { boundsOfCoordinates } from "../drawing/bounds.js";
import { frameOf } from "../drawing/marks.js";
import { inverse, transformPoints, translation } from "../drawing/matrix.js";
import { isSameSystem, LON_LAT, type Crs } from "../geodesy/crs.js";
import { shiftsOnto, xOfMeridian } from "../geodesy/world-copies.js";
import type { JsonObject } from "../json.js";
import { fromPaper, liesFlat } from "./footprint.js";
import type { Feature } from "./vector/feature.js";
import { densified } from "./vector/reshaping.js";
import { boxRing } from "./vector/rings.js";
import type { View } from "./view.js";

/** A side that is bent by a tenth of its length is then drawn to a 40,000th of it. */
const STEPS_PER_SIDE = 64;
/** Beyond it, a line that is straight in degrees curls too much to stand for a step. */
const POLAR_LATITUDE_DEG = 85;

interface Ring {
  readonly crs: Crs;
  readonly points: Float64Array;
}

/** The ground that a map shows, in the map's own system. */
export function outlineOf(sheet: View): Feature {
  const { crs, points } = ownRing(sheet);
  return polygons(crs, [points], {});
}

/** The ground that `sheet` shows, as a feature that is fit to be drawn on `view`. */
export function outlineOn(view: View, sheet: View, properties: JsonObject): Feature {
  const { crs, points } = ringFor(view, sheet);
  const { worldWidth } = crs;
  if (!worldWidth || !liesFlat(crs, view)) return polygons(crs, [points], properties);
  // What runs over one edge of a map of the world comes in at the other.
  const middleX = xOfMeridian(crs);
  const reach = worldWidth / 2 - view.resolution / 2;
  const world = { minX: middleX - reach, maxX: middleX + reach };
  const shifts = new Set([0, ...shiftsOnto(boundsOfCoordinates(points), world, worldWidth)]);
  const copies = [...shifts].map((shift) => transformPoints(translation(shift, 0), points));
  return polygons(crs, copies, properties);
}

function polygons(crs: Crs, rings: Float64Array[], properties: JsonObject): Feature {
  const geometry = { points: [], lines: [], polygons: rings.map((ring) => [ring]) };
  return { crs, properties, geometryType: "Polygon", geometry };
}

function frameRing(sheet: View): Float64Array {
  return Float64Array.from(boxRing(frameOf(sheet)));
}

function ownRing(sheet: View): Ring {
  return { crs: sheet.crs, points: transformPoints(inverse(sheet.toPaper), frameRing(sheet)) };
}

/** A system that does not repeat knows no antimeridian to be cut at, so its ring goes by way of degrees. */
function ringFor(view: View, sheet: View): Ring {
  if (sheet.crs.worldWidth || isSameSystem(sheet.crs, view.crs)) return ownRing(sheet);
  const stepPt = Math.max(sheet.widthPt, sheet.heightPt) / STEPS_PER_SIDE;
  const points = fromPaper(LON_LAT, sheet)(densified(frameRing(sheet), stepPt));
  if (points.some(Number.isNaN)) return ownRing(sheet);
  for (let index = 2; index < points.length; index += 2)
    points[index]! -= 360 * Math.round((points[index]! - points[index - 2]!) / 360);

  const { minY: southDeg, maxY: northDeg } = boundsOfCoordinates(points);
  const [firstDeg, lastDeg] = [points[0]!, points.at(-2)!];
  const surroundsPole = Math.abs(lastDeg - firstDeg) > 180;
  const isPolar = surroundsPole || Math.max(northDeg, -southDeg) > POLAR_LATITUDE_DEG;
  if (isPolar && !view.crs.worldWidth) return ownRing(sheet);
  if (!surroundsPole) return { crs: LON_LAT, points };
  const poleDeg = 90 * Math.sign(northDeg + southDeg);
  const closed = Float64Array.of(...points, lastDeg, poleDeg, firstDeg, poleDeg, firstDeg, points[1]!);
  return { crs: LON_LAT, points: closed };
}
