import { boundsOfCoordinates, NO_BOUNDS, union, type Bounds } from "../../drawing/bounds.js";
import type { JsonObject } from "../../json.js";

/** x, y, x, y, … */
export type Coordinates = ArrayLike<number>;

/** Any geometry, collections included, as its simple parts. */
export interface Geometry {
  readonly points: Coordinates[];
  readonly lines: Coordinates[];
  /** Each is its outer ring and then its holes. */
  readonly polygons: Coordinates[][];
}

export interface Feature {
  readonly properties: JsonObject;
  /** The GeoJSON name, or undefined if the feature has no geometry. */
  readonly geometryType?: string;
  /** In the map's CRS. */
  readonly geometry: Geometry;
}

export function mapCoordinates(
  { points, lines, polygons }: Geometry,
  change: (part: Coordinates) => Coordinates,
): Geometry {
  return {
    points: points.map(change),
    lines: lines.map(change),
    polygons: polygons.map((rings) => rings.map(change)),
  };
}

export function boundsOfFeatures(features: readonly Feature[]): Bounds {
  return features
    .flatMap(({ geometry: { points, lines, polygons } }) => [...points, ...lines, ...polygons.flat()])
    .map(boundsOfCoordinates)
    .reduce(union, NO_BOUNDS);
}
