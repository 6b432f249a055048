import { reproject, type Crs } from "../../geodesy/crs.js";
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
  /** GeoJSON's `id`, or GML's `gml:id` or `fid`. */
  readonly id?: string;
  readonly properties: JsonObject;
  /** The GeoJSON name, or undefined if the feature has no geometry. */
  readonly geometryType?: string;
  readonly geometry: Geometry;
  /** The system that the geometry is in, east first. */
  readonly crs: Crs;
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

export function partsOf({ points, lines, polygons }: Geometry): Coordinates[] {
  return [...points, ...lines, ...polygons.flat()];
}

/** Every vertex that has a place in the system, as x, y, x, y, … */
export function verticesIn(crs: Crs, features: readonly Feature[]): Float64Array {
  const vertices: number[] = [];
  for (const feature of features) {
    for (const part of partsOf(feature.geometry)) {
      const converted = feature.crs === crs ? part : reproject(Float64Array.from(part), feature.crs, crs);
      for (let index = 0; index < converted.length; index++)
        if (!Number.isNaN(converted[index])) vertices.push(converted[index]!);
    }
  }
  return Float64Array.from(vertices);
}
