// A route as one run of points, close enough together to be joined by straight lines on any of its sheets.
import { boundsOfCoordinates, heightOf, widthOf } from "../../drawing/bounds.js";
import type { Point } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { stepLengthsM } from "../../geodesy/ground.js";
import { joinedAcrossAntimeridian } from "../vector/antimeridian.js";
import type { Coordinates } from "../vector/feature.js";
import { densified } from "../vector/reshaping.js";

/** A step is then short enough for the distance between its ends to be its length, along a parallel too. */
const LEAST_STEPS_ACROSS_LINE = 16;
/** A line that starts this near to the end of the one before goes on with it. */
const JOINING_DISTANCE_M = 0.01;

/** A station is a place on the route: the index of a point, and a fraction of the way to the next. */
export class Route {
  readonly crs: Crs;
  readonly lastStation: number;
  readonly #points: Float64Array;
  /** The points that no line leads to from the one before. */
  readonly #afterGaps: ReadonlySet<number>;

  private constructor(crs: Crs, points: Float64Array, afterGaps: ReadonlySet<number>) {
    this.crs = crs;
    this.lastStation = points.length / 2 - 1;
    this.#points = points;
    this.#afterGaps = afterGaps;
  }

  /** Undefined if it takes more than `mostSteps` points besides the lines' own. */
  static along(lines: readonly Coordinates[], crs: Crs, stepM: number, mostSteps: number): Route | undefined {
    const points: number[] = [];
    const afterGaps = new Set<number>();
    let spareSteps = mostSteps;
    for (const given of lines) {
      const line = inShortSteps(given, crs);
      const gap = Float64Array.of(...points.slice(-2), line[0]!, line[1]!);
      if (!(stepLengthsM(crs, gap)[0]! < JOINING_DISTANCE_M)) afterGaps.add(points.length / 2);
      points.push(line[0]!, line[1]!);
      for (const [index, lengthM] of stepLengthsM(crs, line).entries()) {
        const steps = Math.ceil(lengthM / stepM) || 1;
        if ((spareSteps -= steps - 1) < 0) return undefined;
        const [x, y] = [line[2 * index]!, line[2 * index + 1]!];
        const [byX, byY] = [line[2 * index + 2]! - x, line[2 * index + 3]! - y];
        for (let step = 1; step <= steps; step++)
          points.push(x + (byX * step) / steps, y + (byY * step) / steps);
      }
    }
    return new Route(crs, Float64Array.from(points), afterGaps);
  }

  /** Whether the line breaks off between this point and the one before. */
  hasGapBefore(index: number): boolean {
    return this.#afterGaps.has(index);
  }

  pointAt(station: number): Point {
    const index = Math.floor(station);
    const [x, y, share] = [this.#points[2 * index]!, this.#points[2 * index + 1]!, station - index];
    if (share === 0) return [x, y];
    return [x + share * (this.#points[2 * index + 2]! - x), y + share * (this.#points[2 * index + 3]! - y)];
  }

  /** The points from `Math.floor(from)` to `Math.ceil(to)`, with the first and the last moved to those stations. */
  between(from: number, to: number): Float64Array {
    const points = this.#points.slice(2 * Math.floor(from), 2 * Math.ceil(to) + 2);
    points.set(this.pointAt(from));
    points.set(this.pointAt(to), points.length - 2);
    return points;
  }
}

function inShortSteps(given: Coordinates, { worldWidth }: Crs): Float64Array {
  const line = worldWidth ? joinedAcrossAntimeridian(given, worldWidth, true) : given;
  const bounds = boundsOfCoordinates(line);
  return densified(line, Math.hypot(widthOf(bounds), heightOf(bounds)) / LEAST_STEPS_ACROSS_LINE);
}
