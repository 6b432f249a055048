import { boundsAround, centreOf, heightOf, widthOf } from "../drawing/bounds.js";
import type { Point } from "../drawing/matrix.js";
import { reproject } from "../geodesy/crs.js";
import { createView, type ViewFrame, type ViewRequest } from "./view.js";

/**
 * The surroundings of a map, `zoomFactor` times as wide. As in MapFish Print, that goes by what the map asked
 * for and not by the level that it snapped to. `frame.crs` is the system of the map's coordinates.
 */
export function zoomedOut(main: ViewRequest, frame: ViewFrame, zoomFactor: number): ViewRequest {
  const { extent } = main;
  const inFrameCrs = (point: Point): Point => {
    const [x = NaN, y = NaN] = reproject(Float64Array.from(point), main.crs, frame.crs);
    return [x, y];
  };
  if ("centre" in extent) {
    const scaleDenominator = extent.scaleDenominator * zoomFactor;
    return { ...frame, extent: { centre: inFrameCrs(extent.centre), scaleDenominator } };
  }

  const { bounds } = extent;
  if (frame.isTrueScale || frame.sheet || main.sheet || main.mapCrs) {
    // A wider box is not that much wider on the ground, and may reach past a pole. A scale has neither fault.
    const shown = createView({ ...main, zoomLevels: undefined });
    const isTrue = frame.isTrueScale || frame.sheet === "auto";
    const denominator = isTrue && !main.isTrueScale ? shown.groundScaleDenominator : shown.scaleDenominator;
    const reduction = zoomFactor * Math.max(main.widthPt / frame.widthPt, main.heightPt / frame.heightPt);
    return {
      ...frame,
      extent: { centre: inFrameCrs(centreOf(bounds)), scaleDenominator: denominator * reduction },
    };
  }
  const unitsPerPoint =
    zoomFactor * Math.max(widthOf(bounds) / frame.widthPt, heightOf(bounds) / frame.heightPt);
  const wider = boundsAround(centreOf(bounds), unitsPerPoint * frame.widthPt, unitsPerPoint * frame.heightPt);
  return { ...frame, extent: { bounds: wider } };
}
