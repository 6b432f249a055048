// Prepares geometry to be measured in another system than its own.
import { boundsOfCoordinates, centreOf, heightOf, NO_BOUNDS, union, widthOf } from "../../drawing/bounds.js";
import type { Bounds } from "../../drawing/bounds.js";
import { translation } from "../../drawing/matrix.js";
import { transformCoordinates } from "../../drawing/path.js";
import { isSameSystem, reproject, type Crs } from "../../geodesy/crs.js";
import { wrapAround, xOfMeridian } from "../../geodesy/world-copies.js";
import { mapCoordinates, partsOf, type Coordinates, type Feature, type Geometry } from "./feature.js";

const STEPS_ACROSS_GEOMETRY = 512;

export function boundsOfGeometry(geometry: Geometry): Bounds {
  return partsOf(geometry).map(boundsOfCoordinates).reduce(union, NO_BOUNDS);
}

/** The same line, with no segment longer than `longestStep`. */
export function densified(line: Coordinates, longestStep: number): Float64Array {
  const points = Array.from(line).slice(0, 2);
  for (let index = 2; index < line.length; index += 2) {
    const [x, y] = [line[index - 2]!, line[index - 1]!];
    const [byX, byY] = [line[index]! - x, line[index + 1]! - y];
    const steps = Math.ceil(Math.hypot(byX, byY) / longestStep);
    for (let step = 1; step < steps; step++) points.push(x + (byX * step) / steps, y + (byY * step) / steps);
    points.push(line[index]!, line[index + 1]!);
  }
  return Float64Array.from(points);
}

/** Bent as it has to be, and in one piece across the antimeridian. A vertex with no place there gives NaN. */
export function geometryIn(crs: Crs, { geometry, crs: from }: Pick<Feature, "geometry" | "crs">): Geometry {
  if (isSameSystem(from, crs)) return geometry;
  const bounds = boundsOfGeometry(geometry);
  const step = Math.hypot(widthOf(bounds), heightOf(bounds)) / STEPS_ACROSS_GEOMETRY;
  const middleX = reproject(Float64Array.from(centreOf(bounds)), from, crs)[0]!;
  return mapCoordinates(geometry, (part) => {
    const converted = reproject(densified(part, step), from, crs);
    return crs.worldWidth ? wrapAround(converted, middleX, crs.worldWidth) : converted;
  });
}

/** Moves the western parts a world east, if they are the other half of something cut at the antimeridian. */
export function rejoined(feature: Feature): Feature {
  const { crs, geometry } = feature;
  if (!crs.worldWidth) return feature;
  const [middleX, eastward] = [xOfMeridian(crs), translation(crs.worldWidth, 0)];
  const moved = mapCoordinates(geometry, (part) =>
    boundsOfCoordinates(part).maxX < middleX ? transformCoordinates(eastward, part) : part,
  );
  const isNarrower = widthOf(boundsOfGeometry(moved)) < widthOf(boundsOfGeometry(geometry)) / 2;
  return isNarrower ? { ...feature, geometry: moved } : feature;
}
