// Where a symbol or a label stands on a line or a polygon.
import type { Point } from "../../drawing/matrix.js";
import type { Coordinates, Geometry } from "./feature.js";

interface Weighted {
  readonly x: number;
  readonly y: number;
  readonly weight: number;
}

function* segments(
  line: Coordinates,
  isClosed: boolean,
): Generator<readonly [number, number, number, number]> {
  for (let index = 0; index < line.length - (isClosed ? 0 : 2); index += 2) {
    const next = (index + 2) % line.length;
    yield [line[index]!, line[index + 1]!, line[next]!, line[next + 1]!];
  }
}

function mean(parts: Iterable<Weighted>): Weighted {
  let [x, y, weight] = [0, 0, 0];
  for (const part of parts) {
    if (!part.weight) continue;
    x += part.x * part.weight;
    y += part.y * part.weight;
    weight += part.weight;
  }
  return { x: x / weight, y: y / weight, weight };
}

/** Weighted by area, holes taken out. */
function polygonCentroid(rings: readonly Coordinates[]): Weighted {
  return mean(
    rings.map((ring, index) => {
      // Triangles from the first vertex, not from the origin, which may be far enough away to cost precision.
      const [x0 = 0, y0 = 0] = [ring[0], ring[1]];
      const triangles = Array.from(segments(ring, true), ([x1, y1, x2, y2]) => ({
        x: (x0 + x1 + x2) / 3,
        y: (y0 + y1 + y2) / 3,
        weight: ((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) / 2,
      }));
      const centroid = mean(triangles);
      return { ...centroid, weight: Math.abs(centroid.weight) * (index === 0 ? 1 : -1) };
    }),
  );
}

/** Weighted by length. */
function lineCentroid(line: Coordinates): Weighted {
  return mean(
    Array.from(segments(line, false), ([x1, y1, x2, y2]) => ({
      x: (x1 + x2) / 2,
      y: (y1 + y2) / 2,
      weight: Math.hypot(x2 - x1, y2 - y1),
    })),
  );
}

/** Every point, and the centroid of the lines and of the polygons. */
export function symbolAnchors({ points, lines, polygons }: Geometry): Point[] {
  const centroids = [mean(lines.map(lineCentroid)), mean(polygons.map(polygonCentroid))].filter(
    ({ weight }) => weight > 0,
  );
  return [
    ...points.map((point): Point => [point[0]!, point[1]!]),
    ...centroids.map(({ x, y }): Point => [x, y]),
  ];
}

/** The polygon's area, and a point inside it. Undefined if it has no area. */
export function polygonAnchor(rings: readonly Coordinates[]): { area: number; point: Point } | undefined {
  const centroid = polygonCentroid(rings);
  return centroid.weight > 0 ? { area: centroid.weight, point: pointInside(rings, centroid) } : undefined;
}

/** The centroid if it is inside, else the middle of the widest stretch of the polygon at its height. */
function pointInside(rings: readonly Coordinates[], { x, y }: Weighted): Point {
  const crossings = rings
    .flatMap((ring) => [...segments(ring, true)])
    .filter(([, y1, , y2]) => y1 <= y !== y2 <= y)
    .map(([x1, y1, x2, y2]) => x1 + ((y - y1) / (y2 - y1)) * (x2 - x1))
    .sort((a, b) => a - b);
  let best = { middle: x, width: 0 };
  for (let index = 0; index + 1 < crossings.length; index += 2) {
    const [left, right] = [crossings[index]!, crossings[index + 1]!];
    if (left <= x && x <= right) return [x, y];
    if (right - left > best.width) best = { middle: (left + right) / 2, width: right - left };
  }
  return [best.middle, y];
}
