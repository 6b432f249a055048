import { cornersOf, type Bounds } from "./bounds.js";
import type { Matrix } from "./matrix.js";

/** Move, line, cubic curve, close. */
export type Verb = "M" | "L" | "C" | "Z";

export const COORDINATES_PER_VERB: Readonly<Record<Verb, number>> = { M: 2, L: 2, C: 6, Z: 0 };

export interface Path {
  readonly verbs: readonly Verb[];
  /** x, y, x, y, … for all verbs in turn. */
  readonly coordinates: readonly number[];
}

/** How far along its tangent a cubic's control point lies, to draw a quarter of a unit circle. */
const QUARTER_CIRCLE_HANDLE = (4 / 3) * (Math.SQRT2 - 1);

export class PathBuilder implements Path {
  readonly verbs: Verb[] = [];
  readonly coordinates: number[] = [];

  moveTo(x: number, y: number): this {
    this.verbs.push("M");
    this.coordinates.push(x, y);
    return this;
  }

  lineTo(x: number, y: number): this {
    this.verbs.push("L");
    this.coordinates.push(x, y);
    return this;
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    this.verbs.push("C");
    this.coordinates.push(x1, y1, x2, y2, x, y);
    return this;
  }

  quadraticTo(controlX: number, controlY: number, x: number, y: number): this {
    const [fromX = 0, fromY = 0] = this.coordinates.slice(-2);
    const towards = (end: number, control: number): number => end + (2 / 3) * (control - end);
    const [x1, y1] = [towards(fromX, controlX), towards(fromY, controlY)];
    return this.curveTo(x1, y1, towards(x, controlX), towards(y, controlY), x, y);
  }

  close(): this {
    this.verbs.push("Z");
    return this;
  }

  /** Adds x, y, x, y, … as one open line. */
  polyline(coordinates: ArrayLike<number>): this {
    for (let index = 0; index < coordinates.length; index += 2) {
      this.verbs.push(index === 0 ? "M" : "L");
      this.coordinates.push(coordinates[index]!, coordinates[index + 1]!);
    }
    return this;
  }

  append(path: Path): this {
    for (const verb of path.verbs) this.verbs.push(verb);
    for (const coordinate of path.coordinates) this.coordinates.push(coordinate);
    return this;
  }
}

export function polylinePath(...coordinates: number[]): Path {
  return new PathBuilder().polyline(coordinates);
}

export function polygonPath(...coordinates: number[]): Path {
  return new PathBuilder().polyline(coordinates).close();
}

export function rectanglePath(bounds: Bounds): Path {
  return polygonPath(...cornersOf(bounds).flat());
}

export function roundedRectanglePath(bounds: Bounds, radiusX: number, radiusY = radiusX): Path {
  const { minX, minY, maxX, maxY } = bounds;
  const [rx, ry] = [Math.min(radiusX, (maxX - minX) / 2), Math.min(radiusY, (maxY - minY) / 2)];
  const [hx, hy] = [rx * (1 - QUARTER_CIRCLE_HANDLE), ry * (1 - QUARTER_CIRCLE_HANDLE)];
  return new PathBuilder()
    .moveTo(maxX - rx, minY)
    .curveTo(maxX - hx, minY, maxX, minY + hy, maxX, minY + ry)
    .lineTo(maxX, maxY - ry)
    .curveTo(maxX, maxY - hy, maxX - hx, maxY, maxX - rx, maxY)
    .lineTo(minX + rx, maxY)
    .curveTo(minX + hx, maxY, minX, maxY - hy, minX, maxY - ry)
    .lineTo(minX, minY + ry)
    .curveTo(minX, minY + hy, minX + hx, minY, minX + rx, minY)
    .close();
}

export function ellipsePath(bounds: Bounds): Path {
  return roundedRectanglePath(bounds, Infinity);
}

export function transformCoordinates([a, b, c, d, e, f]: Matrix, coordinates: ArrayLike<number>): number[] {
  const transformed: number[] = [];
  for (let index = 0; index < coordinates.length; index += 2) {
    const x = coordinates[index]!;
    const y = coordinates[index + 1]!;
    transformed.push(a * x + c * y + e, b * x + d * y + f);
  }
  return transformed;
}

export function transformPath(matrix: Matrix, path: Path): Path {
  return { verbs: path.verbs, coordinates: transformCoordinates(matrix, path.coordinates) };
}

/** As the `d` of an SVG path. */
export function svgPathData({ verbs, coordinates }: Path, decimals = 2): string {
  const steps = 10 ** decimals;
  let data = "";
  let next = 0;
  for (const verb of verbs) {
    data += verb;
    for (const end = next + COORDINATES_PER_VERB[verb]; next < end; next++)
      data += `${Math.round(coordinates[next]! * steps) / steps} `;
  }
  return data;
}
