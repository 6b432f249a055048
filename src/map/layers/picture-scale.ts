import type { Matrix } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { footprintIn } from "../footprint.js";
import type { View } from "../view.js";

/** How many of a picture's pixels an output pixel spans, along the axis where that is fewer. */
export function shrinkOnSheet([a, b, c, d]: Matrix, crs: Crs, view: View): number {
  const [xUnits, yUnits] = footprintIn(crs, view)?.resolutions ?? [Infinity, Infinity];
  return 1 / Math.max(Math.hypot(a / xUnits, b / yUnits), Math.hypot(c / xUnits, d / yUnits));
}
