/** x' = a·x + c·y + e and y' = b·x + d·y + f, as in SVG and PDF. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];
export type Point = readonly [x: number, y: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y: number = x): Matrix {
  return [x, 0, 0, y, 0, 0];
}

/** Clockwise on a page, whose y axis points down. */
export function rotation(angleRad: number): Matrix {
  // Quarter turns come out exact, so that what is upright stays aligned with the pixels.
  const exact = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  const cos = exact(Math.cos(angleRad));
  const sin = exact(Math.sin(angleRad));
  return [cos, sin, -sin, cos, 0, 0];
}

/** The steps in the order in which they act on a point. */
export function chain(...steps: Matrix[]): Matrix {
  return steps.reduce(
    ([a, b, c, d, e, f], next) => [
      next[0] * a + next[2] * b,
      next[1] * a + next[3] * b,
      next[0] * c + next[2] * d,
      next[1] * c + next[3] * d,
      next[0] * e + next[2] * f + next[4],
      next[1] * e + next[3] * f + next[5],
    ],
    IDENTITY,
  );
}

export function determinant([a, b, c, d]: Matrix): number {
  return a * d - b * c;
}

export function inverse(matrix: Matrix): Matrix {
  const [a, b, c, d, e, f] = matrix;
  const det = determinant(matrix);
  return [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
}

export function transformPoint([a, b, c, d, e, f]: Matrix, x: number, y: number): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** Of x, y, x, y, … */
export function transformPoints([a, b, c, d, e, f]: Matrix, points: Float64Array): Float64Array {
  const transformed = new Float64Array(points.length);
  for (let index = 0; index < points.length; index += 2) {
    transformed[index] = a * points[index]! + c * points[index + 1]! + e;
    transformed[index + 1] = b * points[index]! + d * points[index + 1]! + f;
  }
  return transformed;
}

/** True if it only scales, mirrors and shifts. */
export function isAxisAligned(matrix: Matrix): boolean {
  return matrix[1] === 0 && matrix[2] === 0;
}

/** Of x, y, x, y, …, those with a place. A projection may give NaN for one of the two and a number for the other. */
export function finitePoints(points: Float64Array): Float64Array {
  return points.filter((value, index) => Number.isFinite(value + points[index ^ 1]!));
}
