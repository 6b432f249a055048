import type { Bounds } from "../../drawing/bounds.js";
import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import { faded, type Stroke } from "../../drawing/marks.js";
import type { Warnings } from "../../warnings.js";

/** What turns a layer's looks into marks. */
export interface Canvas {
  /** The map's frame, in points. */
  readonly frame: Bounds;
  readonly pointsPerStyleUnit: number;
  readonly pointsPerPixel: number;
  /** Symbols and labels turn with the map. */
  readonly rotationRad: number;
  /** The layer's. It fades each fill and stroke on its own, so features show through one another. */
  readonly opacity: number;
  readonly failsOnError: boolean;
  readonly place: string;
  readonly warnings: Warnings;
  readonly fonts: FontLibrary;
}

/** MapFish Print draws all but a mark's strokes this much wider than the style says. Users' styles are tuned to that. */
export const EXTRA_STROKE_WIDTH_PX = 0.5;

export function strokeOnPaper(
  stroke: Stroke,
  { pointsPerStyleUnit, pointsPerPixel, opacity }: Canvas,
  extraWidthPx: number,
): Stroke {
  return {
    ...stroke,
    color: faded(stroke.color, opacity),
    widthPt: stroke.widthPt && stroke.widthPt * pointsPerStyleUnit + extraWidthPx * pointsPerPixel,
    dashesPt: stroke.dashesPt?.map((length) => length * pointsPerStyleUnit),
    dashOffsetPt: (stroke.dashOffsetPt ?? 0) * pointsPerStyleUnit,
  };
}
