// Where a grid's lines and points are, in its own coordinate system.
import type { Bounds } from "../../drawing/bounds.js";
import type { Crs } from "../../geodesy/crs.js";
import { shiftsOnto, xOfMeridian } from "../../geodesy/world-copies.js";
import { below, errorAt } from "../../schema-reading.js";
import { liesFlat, toPaper } from "../footprint.js";
import { isWrittenNorthFirst, type LayerContext } from "../layers/layer.js";
import type { Feature } from "../vector/feature.js";
import type { View } from "../view.js";
import type { GridOptions } from "./grid-options.js";

export interface Grid {
  readonly crs: Crs;
  /** Around all that shows. Across the antimeridian, x runs past the edge of the world, as do the values. */
  readonly bounds: Bounds;
  /** The x of each line that runs north, and the y of each that runs east. */
  readonly values: readonly [xs: readonly number[], ys: readonly number[]];
}

/** One line to the millimetre on the largest sheets. */
const MOST_LINES_PER_AXIS = 2000;
const MOST_POINTS = 100_000;
/** Of a step: what rounding may do to a line that lies exactly on a limit. */
const HAIR = 1e-9;

/** The width after which x repeats on this sheet, if it does. */
export function repeatWidth(crs: Crs, view: View): number | undefined {
  return liesFlat(crs, view) ? undefined : crs.worldWidth;
}

export function gridValues(
  options: GridOptions,
  crs: Crs,
  bounds: Bounds,
  context: LayerContext,
): Grid["values"] {
  const { reading, view } = context;
  const [spacing, origin, counts] = [options.spacing, options.origin, options.numberOfLines].map((pair) =>
    isWrittenNorthFirst(crs, context) ? pair?.toReversed() : pair,
  );
  if (!spacing === !counts)
    throw errorAt(
      reading,
      `the grid has ${spacing ? "both spacing and" : "neither spacing nor"} numberOfLines`,
      "Give one of the two",
    );
  if (spacing && !origin)
    throw errorAt(
      below(reading, "origin"),
      "this is missing",
      "Give a point that two lines cross at, such as [0, 0]",
    );

  const valuesAlong = (axis: 0 | 1): number[] => {
    const [min, max] = axis === 0 ? [bounds.minX, bounds.maxX] : [bounds.minY, bounds.maxY];
    const count = spacing ? Math.floor((max - min) / spacing[axis]!) : counts![axis]!;
    if (!(count <= MOST_LINES_PER_AXIS)) {
      const fix = spacing ? `Give a wider spacing, in the units of ${crs.code}` : "Ask for fewer";
      const problem = `the grid would have ${count} lines one way, and ${MOST_LINES_PER_AXIS} are the most`;
      throw errorAt(below(reading, spacing ? "spacing" : "numberOfLines"), problem, fix);
    }
    if (!spacing)
      return Array.from({ length: count }, (_, index) => min + ((max - min) * (index + 1)) / (count + 1));
    const [start, step] = [origin![axis]!, spacing[axis]!];
    const worldWidth = axis === 0 ? repeatWidth(crs, view) : undefined;
    if (!worldWidth) return multiples(start, step, min, max);
    // Each copy of the world counts from its own origin, since the spacing need not divide 360°.
    const west = xOfMeridian(crs) - worldWidth / 2;
    return shiftsOnto({ minX: west, maxX: west + worldWidth }, bounds, worldWidth).flatMap((shift) =>
      multiples(start + shift, step, Math.max(min, west + shift), Math.min(max, west + shift + worldWidth)),
    );
  };
  return [valuesAlong(0), valuesAlong(1)];
}

/** From `min` up to, but not at, `max`. */
function multiples(origin: number, step: number, min: number, max: number): number[] {
  const [first, end] = [Math.ceil((min - origin) / step - HAIR), Math.ceil((max - origin) / step - HAIR)];
  return Array.from({ length: end - first }, (_, index) => origin + (first + index) * step);
}

export function gridFeatures(
  { crs, bounds, values: [xs, ys] }: Grid,
  type: GridOptions["gridType"],
  { reading, view }: LayerContext,
): Feature[] {
  const { minX, minY, maxX, maxY } = bounds;
  if (type === "LINES") {
    const drawnXs = xs.flatMap((x) => placesOfLine(x, crs, bounds, view));
    return [...drawnXs.map((x) => [x, minY, x, maxY]), ...ys.map((y) => [minX, y, maxX, y])].map((line) => ({
      properties: {},
      geometryType: "LineString",
      crs,
      geometry: { points: [], lines: [line], polygons: [] },
    }));
  }
  if (xs.length * ys.length > MOST_POINTS) {
    const problem = `the grid would have ${xs.length * ys.length} points, and ${MOST_POINTS} are the most`;
    throw errorAt(reading, problem, "Give a wider spacing, or a smaller numberOfLines");
  }
  // Around a pole the box has no western edge.
  const inner = xs.filter((x) => x > minX || repeatWidth(crs, view));
  const crossings = inner.flatMap((x) => ys.filter((y) => y > minY).map((y) => [x, y]));
  const onPaper = toPaper(crs, view)(Float64Array.from(crossings.flat()));
  return crossings
    .filter((_, index) => Number.isFinite(onPaper[2 * index]))
    .map((point) => ({
      properties: {},
      geometryType: "Point",
      crs,
      geometry: { points: [point], lines: [], polygons: [] },
    }));
}

/** On a sheet of the whole world, the meridian along which it is cut is both the left and the right outline. */
function placesOfLine(x: number, crs: Crs, { minX, minY, maxX, maxY }: Bounds, view: View): number[] {
  const worldWidth = repeatWidth(crs, view);
  if (!worldWidth) return [x];
  const margin = worldWidth * HAIR;
  if (x > minX + margin || maxX - minX < worldWidth - margin) return [x];
  const [west, east, y] = [minX + margin, maxX - margin, (minY + maxY) / 2];
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = toPaper(crs, view)(Float64Array.of(west, y, east, y));
  // Around a pole the two are one line.
  return Math.hypot(x2 - x1, y2 - y1) < 1 ? [west] : [west, east];
}
