import type { Matrix, Point } from "./matrix.js";

/** An upright rectangle, in the units of whatever holds it. */
export interface Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** Holds nothing, and leaves a union as it is. */
export const NO_BOUNDS: Bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };

export function boundsAt(x: number, y: number, width: number, height: number): Bounds {
  return { minX: x, minY: y, maxX: x + width, maxY: y + height };
}

export function boundsAround([x, y]: Point, width: number, height: number): Bounds {
  return { minX: x - width / 2, minY: y - height / 2, maxX: x + width / 2, maxY: y + height / 2 };
}

/** Of x, y, x, y, … */
export function boundsOfCoordinates(coordinates: ArrayLike<number>): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let index = 0; index < coordinates.length; index += 2) {
    minX = Math.min(minX, coordinates[index]!);
    maxX = Math.max(maxX, coordinates[index]!);
    minY = Math.min(minY, coordinates[index + 1]!);
    maxY = Math.max(maxY, coordinates[index + 1]!);
  }
  return { minX, minY, maxX, maxY };
}

export const widthOf = (bounds: Bounds): number => bounds.maxX - bounds.minX;
export const heightOf = (bounds: Bounds): number => bounds.maxY - bounds.minY;

export function centreOf({ minX, minY, maxX, maxY }: Bounds): Point {
  return [(minX + maxX) / 2, (minY + maxY) / 2];
}

/** Also true of bounds that hold NaN. */
export function isEmpty(bounds: Bounds): boolean {
  return !(bounds.minX < bounds.maxX && bounds.minY < bounds.maxY);
}

export function overlaps(a: Bounds, b: Bounds): boolean {
  return a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY;
}

export function contains(outer: Bounds, inner: Bounds): boolean {
  return (
    outer.minX <= inner.minX &&
    inner.maxX <= outer.maxX &&
    outer.minY <= inner.minY &&
    inner.maxY <= outer.maxY
  );
}

export function intersection(a: Bounds, b: Bounds): Bounds {
  return {
    minX: Math.max(a.minX, b.minX),
    minY: Math.max(a.minY, b.minY),
    maxX: Math.min(a.maxX, b.maxX),
    maxY: Math.min(a.maxY, b.maxY),
  };
}

export function union(a: Bounds, b: Bounds): Bounds {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}

export function grown({ minX, minY, maxX, maxY }: Bounds, marginX: number, marginY = marginX): Bounds {
  return { minX: minX - marginX, minY: minY - marginY, maxX: maxX + marginX, maxY: maxY + marginY };
}

export function roundedOutward({ minX, minY, maxX, maxY }: Bounds): Bounds {
  return { minX: Math.floor(minX), minY: Math.floor(minY), maxX: Math.ceil(maxX), maxY: Math.ceil(maxY) };
}

export function cornersOf({ minX, minY, maxX, maxY }: Bounds): Point[] {
  return [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
  ];
}

/** The box around the transformed rectangle. */
export function transformBounds(matrix: Matrix, { minX, minY, maxX, maxY }: Bounds): Bounds {
  const a = matrix[0],
    b = matrix[1],
    c = matrix[2],
    d = matrix[3];
  return {
    minX: Math.min(a * minX, a * maxX) + Math.min(c * minY, c * maxY) + matrix[4],
    minY: Math.min(b * minX, b * maxX) + Math.min(d * minY, d * maxY) + matrix[5],
    maxX: Math.max(a * minX, a * maxX) + Math.max(c * minY, c * maxY) + matrix[4],
    maxY: Math.max(b * minX, b * maxX) + Math.max(d * minY, d * maxY) + matrix[5],
  };
}

export function shifted({ minX, minY, maxX, maxY }: Bounds, byX: number, byY: number): Bounds {
  return { minX: minX + byX, minY: minY + byY, maxX: maxX + byX, maxY: maxY + byY };
}

/** Evenly spaced points from corner to corner, row by row, as x, y, x, y, … */
export function latticeOver(bounds: Bounds, pointsPerSide: number): Float64Array {
  const points = new Float64Array(2 * pointsPerSide ** 2);
  for (let index = 0; index < pointsPerSide ** 2; index++) {
    points[2 * index] = bounds.minX + (widthOf(bounds) * (index % pointsPerSide)) / (pointsPerSide - 1);
    points[2 * index + 1] =
      bounds.minY + (heightOf(bounds) * Math.floor(index / pointsPerSide)) / (pointsPerSide - 1);
  }
  return points;
}

/** Row by row. The last column and row may be cut short. */
export function cutIntoCells(bounds: Bounds, width: number, height: number): Bounds[] {
  const cells: Bounds[] = [];
  for (let y = bounds.minY; y < bounds.maxY; y += height) {
    for (let x = bounds.minX; x < bounds.maxX; x += width)
      cells.push(intersection(boundsAt(x, y, width, height), bounds));
  }
  return cells;
}
