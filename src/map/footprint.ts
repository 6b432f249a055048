// How a view lies in any coordinate system: from paper to it, back, and the box around all that shows.
import {
  boundsOfCoordinates,
  centreOf,
  contains,
  boundsAround,
  grown,
  heightOf,
  intersection,
  latticeOver,
  transformBounds,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { frameOf } from "../drawing/marks.js";
import { finitePoints, inverse, transformPoints, type Point } from "../drawing/matrix.js";
import { isSameSystem, reproject, type Crs } from "../geodesy/crs.js";
import { wrapAround, xOfMeridian } from "../geodesy/world-copies.js";
import { POINTS_PER_INCH } from "../units.js";
import type { View } from "./view.js";

/** x, y, … to new x, y, … A point with no place on the other side gives NaN. */
export type Conversion = (points: Float64Array) => Float64Array;

export interface Footprint {
  /** On a sheet across the antimeridian, x runs past the edge of the world. */
  readonly bounds: Bounds;
  /** Units to an output pixel, by which tile levels are chosen. */
  readonly resolution: number;
  /** The same for each axis. */
  readonly resolutions: Point;
}

const OUTLINE_SAMPLES = 33;
const RESOLUTION_SAMPLES = 9;

/** Whether one matrix, `view.toPaper`, leads from the system to paper. */
export function liesFlat(crs: Crs, view: View): boolean {
  return isSameSystem(crs, view.crs) && !view.wraps;
}

/** Gives x in the system's own copy of the world. */
export function fromPaper(crs: Crs, view: View): Conversion {
  const sheet = view.crs;
  const toSheet = inverse(view.toPaper);
  const [intoSheetWorld, intoWorld] = [wrapperOf(sheet), wrapperOf(crs)];
  const tolerance = Math.max(view.resolution, 1 / sheet.metresPerUnit);
  return (points) => {
    const given = transformPoints(toSheet, points);
    if (isSameSystem(crs, sheet)) return view.wraps ? intoWorld(given) : given;
    const onSheet = view.wraps ? intoSheetWorld(given) : given;
    const converted = intoWorld(reproject(onSheet, sheet, crs).slice());
    // Beyond its outline a projection gives believable nonsense, which only the way back shows up.
    const back = intoSheetWorld(reproject(converted, crs, sheet).slice());
    for (let index = 0; index < back.length; index += 2) {
      const miss =
        Math.abs(back[index]! - onSheet[index]!) + Math.abs(back[index + 1]! - onSheet[index + 1]!);
      if (!(miss < tolerance)) converted.fill(NaN, index, index + 2);
    }
    return converted;
  };
}

/** Takes x in any copy of the world. */
export function toPaper(crs: Crs, view: View): Conversion {
  const longitudeDeg = middleLongitudeDeg(view);
  const intoWorld = wrapperOf(crs, longitudeDeg);
  const { worldWidth } = view.crs;
  const middleX = view.wraps ? view.centre[0] : worldWidth && xOfMeridian(view.crs);
  return (points) => {
    const onSheet = reproject(intoWorld(points.slice()), crs, view.crs);
    return transformPoints(view.toPaper, worldWidth ? wrapAround(onSheet, middleX!, worldWidth) : onSheet);
  };
}

function wrapperOf(crs: Crs, longitudeDeg?: number): Conversion {
  const { worldWidth } = crs;
  if (worldWidth === undefined) return (points) => points;
  const middleX = xOfMeridian(crs, longitudeDeg);
  return (points) => wrapAround(points, middleX, worldWidth);
}

/** The sheet's world is cut opposite this meridian. */
function middleLongitudeDeg({ crs, centre, wraps }: View): number {
  return wraps ? crs.toLonLat(Float64Array.of(centre[0], 0))[0]! : crs.centralLongitudeDeg;
}

/** Each takes thousands of projections, and every layer of a sheet asks for the same few. */
const footprintsByView = new WeakMap<View, Map<string, Footprint | undefined>>();

/** Undefined if nothing on the sheet has a place in the system. */
export function footprintIn(crs: Crs, view: View, marginPt = 0): Footprint | undefined {
  const known = footprintsByView.get(view) ?? new Map<string, Footprint | undefined>();
  const key = `${marginPt} ${crs.identity}`;
  if (!known.has(key)) footprintsByView.set(view, known.set(key, measuredFootprint(crs, view, marginPt)));
  return known.get(key);
}

function measuredFootprint(crs: Crs, view: View, marginPt: number): Footprint | undefined {
  const frame = grown(frameOf(view), marginPt);
  if (isSameSystem(crs, view.crs)) {
    const { resolution } = view;
    const [a, b, c, d] = view.toPaper;
    const pointsPerPixel = POINTS_PER_INCH / view.dpi;
    return {
      bounds: transformBounds(inverse(view.toPaper), frame),
      resolution,
      resolutions: [pointsPerPixel / Math.hypot(a, b), pointsPerPixel / Math.hypot(c, d)],
    };
  }
  const resolutions = usualResolutions(crs, view);
  if (!resolutions) return undefined;
  const bounds = grown(boundsOfFrame(crs, view, frame), 2 * resolutions[0], 2 * resolutions[1]);
  return { bounds: withinOneWorld(bounds, crs), resolution: Math.min(...resolutions), resolutions };
}

/** The footprint with a margin, but never more than once round the world. */
export function surroundingsIn(crs: Crs, view: View, marginPt: number): Bounds | undefined {
  const bounds = footprintIn(crs, view, marginPt)?.bounds;
  if (!bounds || !crs.worldWidth || !isSameSystem(crs, view.crs)) return bounds;
  const middleX = view.wraps ? view.centre[0] : xOfMeridian(crs);
  return intersection(bounds, boundsAround([middleX, 0], crs.worldWidth, Infinity));
}

function boundsOfFrame(crs: Crs, view: View, frame: Bounds): Bounds {
  const poles = toPaper(view.crs, view)(view.crs.fromLonLat(Float64Array.of(0, 90, 0, -90)));
  // Latitude peaks sharply where the frame comes nearest to a pole, and a lattice would miss that.
  const nearPoles = finitePoints(poles).map((value, index) =>
    index % 2 === 0
      ? Math.max(frame.minX, Math.min(value, frame.maxX))
      : Math.max(frame.minY, Math.min(value, frame.maxY)),
  );
  const lattice = latticeOver(frame, OUTLINE_SAMPLES);
  const convert = fromPaper(crs, view);
  const onLattice = convert(lattice);
  const isPartlyOffEarth = onLattice.some(Number.isNaN);
  const samples = finitePoints(Float64Array.of(...onLattice, ...convert(nearPoles)));

  const { worldWidth } = crs;
  if (worldWidth === undefined) {
    const bounds = boundsOfCoordinates(samples);
    // The outline runs somewhere between the samples.
    const share = isPartlyOffEarth ? 1 / 8 : 1 / OUTLINE_SAMPLES ** 2;
    return grown(bounds, share * widthOf(bounds), share * heightOf(bounds));
  }

  const [southY, northY] = yOfPoles(crs);
  const wholeWorld = (middleX: number, minY: number, maxY: number): Bounds => ({
    minX: middleX - worldWidth / 2,
    minY,
    maxX: middleX + worldWidth / 2,
    maxY,
  });
  if (isPartlyOffEarth) return wholeWorld(xOfMeridian(crs, middleLongitudeDeg(view)), southY, northY);

  const centreX = convert(Float64Array.from(centreOf(frame)))[0]!;
  const { minX, minY, maxX, maxY } = boundsOfCoordinates(wrapAround(samples, centreX, worldWidth));
  const [hasNorthPole, hasSouthPole] = [0, 2].map(
    (index) =>
      !view.crs.worldWidth && contains(frame, boundsAround([poles[index]!, poles[index + 1]!], 0, 0)),
  );
  if (hasNorthPole || hasSouthPole)
    return wholeWorld(xOfMeridian(crs), hasSouthPole ? southY : minY, hasNorthPole ? northY : maxY);
  const bulge = 1 / OUTLINE_SAMPLES ** 2;
  const bounds = grown({ minX, minY, maxX, maxY }, bulge * (maxX - minX), bulge * (maxY - minY));
  const isAllRound = maxX - minX > worldWidth * (1 - 2 / OUTLINE_SAMPLES);
  return isAllRound
    ? wholeWorld(xOfMeridian(crs, middleLongitudeDeg(view)), bounds.minY, bounds.maxY)
    : bounds;
}

/** A centimetre short of them, since many projections cannot reach them. */
function yOfPoles(crs: Crs): Point {
  const [, southY = NaN, , northY = NaN] = crs.fromLonLat(Float64Array.of(0, 1e-7 - 90, 0, 90 - 1e-7));
  return [southY, northY];
}

function withinOneWorld(bounds: Bounds, crs: Crs): Bounds {
  const { worldWidth } = crs;
  if (worldWidth === undefined) return bounds;
  const [southY, northY] = yOfPoles(crs);
  const excess = Math.max(widthOf(bounds) - worldWidth, 0) / 2;
  return {
    minX: bounds.minX + excess,
    minY: Math.max(bounds.minY, southY),
    maxX: bounds.maxX - excess,
    maxY: Math.min(bounds.maxY, northY),
  };
}

/** The median over the sheet. On most sheets that is the centre's, but the centre may be a pole. */
function usualResolutions(crs: Crs, view: View): Point | undefined {
  const convert = fromPaper(crs, view);
  const lattice = latticeOver(frameOf(view), RESOLUTION_SAMPLES);
  const pixelPt = POINTS_PER_INCH / view.dpi;
  const [here, right, below] = [-1, 0, 1].map((axis) =>
    convert(lattice.map((value, index) => (index % 2 === axis ? value + pixelPt : value))),
  ) as [Float64Array, Float64Array, Float64Array];
  const steps = here.map((value, index) => Math.hypot(right[index]! - value, below[index]! - value));
  const [x, y] = [0, 1].map((axis) => {
    const sorted = steps.filter((step, index) => index % 2 === axis && step > 0).sort();
    return sorted[sorted.length >> 1];
  });
  return x && y ? [x, y] : undefined;
}
