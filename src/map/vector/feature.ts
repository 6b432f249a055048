import { boundsOfCoordinates, NO_BOUNDS, union, type Bounds } from "../../drawing/bounds.js";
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

/** As `partsOf`, without the list. */
export function forEachPart({ points, lines, polygons }: Geometry, visit: (part: Coordinates) => void): void {
  for (const point of points) visit(point);
  for (const line of lines) visit(line);
  for (const rings of polygons) for (const ring of rings) visit(ring);
}

/** Enough to make a call to a projection worth its while, and little enough to stay in the cache. */
const BATCH_COORDINATES = 8192;

/** Every vertex that has a place in the system, as x, y, x, y, …, in batches that last only for the call. */
function forEachBatch(crs: Crs, features: readonly Feature[], visit: (batch: Float64Array) => void): void {
  const batch = new Float64Array(BATCH_COORDINATES);
  let length = 0;
  let batchCrs = crs;
  const flush = (): void => {
    const converted = reproject(batch.subarray(0, length), batchCrs, crs);
    let kept = 0;
    for (let index = 0; index < length; index += 2) {
      if (!Number.isFinite(converted[index]! + converted[index + 1]!)) continue;
      converted[kept++] = converted[index]!;
      converted[kept++] = converted[index + 1]!;
    }
    visit(converted.subarray(0, kept));
    length = 0;
  };
  const add = (part: Coordinates): void => {
    for (let index = 0; index < part.length; index++) {
      batch[length++] = part[index]!;
      if (length === BATCH_COORDINATES) flush();
    }
  };
  for (const feature of features) {
    if (feature.crs !== batchCrs && length > 0) flush();
    batchCrs = feature.crs;
    forEachPart(feature.geometry, add);
  }
  if (length > 0) flush();
}

/** Around every vertex that has a place in the system. */
export function boundsIn(crs: Crs, features: readonly Feature[]): Bounds {
  let bounds = NO_BOUNDS;
  forEachBatch(crs, features, (batch) => (bounds = union(bounds, boundsOfCoordinates(batch))));
  return bounds;
}

/** Every vertex that has a place in the system, as x, y, x, y, … */
export function verticesIn(crs: Crs, features: readonly Feature[]): Float64Array {
  let most = 0;
  for (const { geometry } of features) forEachPart(geometry, (part) => (most += part.length));
  const vertices = new Float64Array(most);
  let length = 0;
  forEachBatch(crs, features, (batch) => {
    vertices.set(batch, length);
    length += batch.length;
  });
  return vertices.subarray(0, length);
}
