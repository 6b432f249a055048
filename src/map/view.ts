import { boundsAround, heightOf, transformBounds, widthOf, type Bounds } from "../drawing/bounds.js";
import { frameOf } from "../drawing/marks.js";
import {
  chain,
  inverse,
  rotation,
  scaling,
  translation,
  type Matrix,
  type Point,
} from "../drawing/matrix.js";
import type { Crs } from "../geodesy/crs.js";
import { xOfMeridian } from "../geodesy/world-copies.js";
import { requestError } from "../print-error.js";
import { POINTS_PER_INCH, RADIANS_PER_DEGREE } from "../units.js";
import { nominalFraming } from "./nominal-framing.js";
import { onSheet } from "./sheet-projection.js";
import { trueFraming } from "./true-framing.js";
import type { ZoomLevels } from "./zoom-levels.js";

export interface ViewRequest {
  /** Names the map in errors. */
  readonly place: string;
  /** The system of `extent`, and of the sheet unless that has its own. */
  readonly crs: Crs;
  readonly sheet?: Crs | "auto";
  /** Once `crs` is the sheet's: the system that the request gives its coordinates in. */
  readonly mapCrs?: Crs;
  /** The sheet is stereographic around its centre, which may give up a little for the corners' sake. */
  readonly sharesScaleError?: boolean;
  readonly widthPt: number;
  readonly heightPt: number;
  readonly dpi: number;
  readonly extent:
    { readonly centre: Point; readonly scaleDenominator: number } | { readonly bounds: Bounds };
  /** Turns the content clockwise. */
  readonly rotationDeg: number;
  readonly zoomLevels?: ZoomLevels;
  /** Widen bounds to the frame's shape instead of stretching them. */
  readonly adjustsBounds: boolean;
  readonly isTrueScale: boolean;
  /** It is then ordinary for a layer to miss it. */
  readonly isAtlasPage?: boolean;
}

export type ViewFrame = Omit<ViewRequest, "extent">;

/** What lies in the frame before it is rotated, and at what scale. */
export interface Framing {
  readonly centre: Point;
  /** From offsets in the CRS to offsets on paper. */
  readonly toPaperOffset: Matrix;
  /** What the map is said to be: the true one with true scale, else MapFish Print's nominal one. */
  readonly scaleDenominator: number;
  /** On the ground at the centre, going east. */
  readonly groundScaleDenominator: number;
  /** CRS units to an output pixel, by which tile levels are chosen. */
  readonly resolution: number;
}

/** The one transform from CRS to paper. Layers, scalebar and scale text all read it, so they agree. */
export interface View
  extends Pick<ViewRequest, "widthPt" | "heightPt" | "dpi" | "isAtlasPage">, Omit<Framing, "toPaperOffset"> {
  /** The sheet's system, which `centre`, `bounds` and `toPaper` are in. */
  readonly crs: Crs;
  /** The system that the request gives its coordinates in. */
  readonly mapCrs: Crs;
  /** The sheet runs over the edge of a world that repeats, and layers continue there. */
  readonly wraps: boolean;
  readonly widthPx: number;
  readonly heightPx: number;
  readonly rotationRad: number;
  /** From the CRS to points in the frame. */
  readonly toPaper: Matrix;
  /** Of the frame before it is rotated. */
  readonly bounds: Bounds;
}

const LEAST_ROTATION_RAD = 1e-8;
/** Beyond this, a double no longer holds a position to a hundredth of a pixel. */
const MOST_PIXELS_FROM_ORIGIN = 2 ** 46;

/** Rounds as MapFish Print does, noise included, so that 120 pt at 300 dpi are 501 px in both. */
export function pixelsAcross(lengthPt: number, dpi: number): number {
  return Math.ceil(lengthPt * (dpi / POINTS_PER_INCH));
}

export function createView(
  given: ViewRequest,
  pixels = {
    widthPx: pixelsAcross(given.widthPt, given.dpi),
    heightPx: pixelsAcross(given.heightPt, given.dpi),
  },
): View {
  const request = onSheet(given);
  const { crs, mapCrs = crs, widthPt, heightPt, dpi } = request;
  const { toPaperOffset, ...framing } = request.isTrueScale
    ? trueFraming(request)
    : nominalFraming(request, pixels.widthPx);
  if (!(Math.hypot(...framing.centre, 1) / framing.resolution < MOST_PIXELS_FROM_ORIGIN)) {
    throw requestError(
      request.place,
      "the view is too small for its coordinates to tell its pixels apart",
      "Check the scale, and the center or bbox",
    );
  }
  const angleRad = request.rotationDeg * RADIANS_PER_DEGREE;
  const rotationRad = Math.abs(angleRad) < LEAST_ROTATION_RAD ? 0 : angleRad;
  // Rotating after the scaling keeps the two axes' resolutions on the ground's axes.
  const upright = chain(
    translation(-framing.centre[0], -framing.centre[1]),
    toPaperOffset,
    rotation(crs.isTurnedHalfRound ? Math.PI : 0),
  );
  const toPaper = chain(upright, rotation(rotationRad), translation(widthPt / 2, heightPt / 2));
  return {
    ...framing,
    ...pixels,
    crs,
    mapCrs,
    isAtlasPage: request.isAtlasPage,
    wraps: runsOverWorldEdge(crs, transformBounds(inverse(toPaper), frameOf(request)), framing.resolution),
    widthPt,
    heightPt,
    dpi,
    rotationRad,
    toPaper,
    bounds: transformBounds(inverse(upright), boundsAround([0, 0], widthPt, heightPt)),
  };
}

/** A map of the whole world does not count: what lies past its edge is on it once already. */
function runsOverWorldEdge(crs: Crs, { minX, maxX }: Bounds, resolution: number): boolean {
  if (!crs.worldWidth || maxX - minX >= crs.worldWidth + resolution) return false;
  const middleX = xOfMeridian(crs);
  return Math.max(middleX - minX, maxX - middleX) > crs.worldWidth / 2 + resolution;
}

/**
 * For a map that is the whole picture. Its pixel count is rounded up, and stretching the frame over that
 * would spoil a true scale by up to a pixel, so the frame grows to the pixels instead.
 */
export function createPixelExactView(request: ViewRequest): View {
  const { dpi, isTrueScale, sheet } = request;
  if (!isTrueScale && !sheet) return createView(request);
  const [widthPx, heightPx] = [pixelsAcross(request.widthPt, dpi), pixelsAcross(request.heightPt, dpi)];
  const pointsPerPixel = POINTS_PER_INCH / dpi;
  return createView(
    { ...request, widthPt: widthPx * pointsPerPixel, heightPt: heightPx * pointsPerPixel },
    { widthPx, heightPx },
  );
}

/** The view as it comes out when its pixels, whose count is rounded up, are printed at its dpi. */
export function atItsPixels(view: View): View {
  const pointsPerPixel = POINTS_PER_INCH / view.dpi;
  return {
    ...view,
    widthPt: view.widthPx * pointsPerPixel,
    heightPt: view.heightPx * pointsPerPixel,
    toPaper: chain(toMapPixels(view), scaling(pointsPerPixel)),
  };
}

/** From the CRS to the map's own pixels. */
export function toMapPixels(view: View): Matrix {
  return chain(view.toPaper, scaling(view.widthPx / view.widthPt, view.heightPx / view.heightPt));
}

/** The box in the CRS around all that shows. */
export function visibleBounds(view: View): Bounds {
  return transformBounds(inverse(view.toPaper), frameOf(view));
}

/** The smallest north-up picture, at the map's resolution, that holds the rotated frame. */
export function uprightCanvas(view: View): { bounds: Bounds; widthPx: number; heightPx: number } {
  const turned = transformBounds(
    rotation(view.rotationRad),
    boundsAround([0, 0], view.widthPx, view.heightPx),
  );
  const [widthPx, heightPx] = [Math.round(widthOf(turned)), Math.round(heightOf(turned))];
  // The extent follows the rounding, so that the resolution does not.
  const visible = visibleBounds(view);
  const bounds = boundsAround(
    view.centre,
    (widthOf(visible) * widthPx) / widthOf(turned),
    (heightOf(visible) * heightPx) / heightOf(turned),
  );
  return { bounds, widthPx, heightPx };
}
