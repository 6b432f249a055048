// MapFish Print's framing, unchanged. Clients that correct the scale themselves rely on getting just this.
import { boundsAround, centreOf, heightOf, isEmpty, widthOf, type Bounds } from "../drawing/bounds.js";
import { scaling, type Point } from "../drawing/matrix.js";
import type { Crs } from "../geodesy/crs.js";
import { eastwardScaleFactor, extentByGeodesics, widthAtLatitudeM } from "../geodesy/ground.js";
import { requestError, type PrintError } from "../print-error.js";
import { METRES_PER_INCH, METRES_PER_POINT } from "../units.js";
import type { Framing, ViewRequest } from "./view.js";
import { snapScale, type ZoomLevels } from "./zoom-levels.js";

export function nominalFraming(request: ViewRequest, widthPx: number): Framing {
  const { crs, widthPt, heightPt, dpi } = request;
  const asked = requestedBounds(request);
  const bounds = request.adjustsBounds ? grownToShape(asked, widthPt / heightPt) : asked;
  const centre = centreOf(bounds);
  const widthM = nominalWidthM(crs, bounds);
  if (isEmpty(bounds) || !(widthM > 0 && widthM < Infinity)) throw offEarthError(request);

  const resolution = widthM / (crs.metresPerUnit * widthPx);
  // By the pixels, whose count is rounded up, so a little under the scale that was asked for.
  const scaleDenominator = widthM / ((widthPx * METRES_PER_INCH) / dpi);
  return {
    centre,
    toPaperOffset: scaling(widthPt / widthOf(bounds), -heightPt / heightOf(bounds)),
    scaleDenominator,
    groundScaleDenominator: scaleDenominator / eastwardScaleFactor(crs, centre, resolution),
    resolution,
  };
}

export function offEarthError({ place, crs }: Pick<ViewRequest, "place" | "crs">): PrintError {
  const order = crs.isNorthFirst ? `; ${crs.code} has north first unless longitudeFirst is true` : "";
  return requestError(
    place,
    `this view has no place on Earth in ${crs.code}`,
    `Check the scale, and that center or bbox is in that system${order}`,
  );
}

function requestedBounds(request: ViewRequest): Bounds {
  const { crs, extent, zoomLevels, widthPt } = request;
  if ("centre" in extent) {
    const { centre, scaleDenominator } = extent;
    return boundsAtScale(
      request,
      centre,
      zoomLevels ? snapped(crs, centre, scaleDenominator, zoomLevels) : scaleDenominator,
    );
  }
  if (!zoomLevels) return extent.bounds;
  const centre = centreOf(extent.bounds);
  const denominator = nominalWidthM(crs, extent.bounds) / (widthPt * METRES_PER_POINT);
  return boundsAtScale(request, centre, snapped(crs, centre, denominator, zoomLevels));
}

function snapped(crs: Crs, centre: Point, denominator: number, zoomLevels: ZoomLevels): number {
  const unitsPerPoint = (denominator * METRES_PER_POINT) / crs.metresPerUnit;
  const factor = zoomLevels.isGeodetic ? eastwardScaleFactor(crs, centre, unitsPerPoint) : 1;
  return snapScale(denominator / factor, zoomLevels) * factor;
}

function boundsAtScale({ crs, widthPt, heightPt }: ViewRequest, centre: Point, denominator: number): Bounds {
  const [widthM, heightM] = [
    widthPt * METRES_PER_POINT * denominator,
    heightPt * METRES_PER_POINT * denominator,
  ];
  if (crs.kind !== "degrees")
    return boundsAround(centre, widthM / crs.metresPerUnit, heightM / crs.metresPerUnit);
  const [minX, minY, maxX, maxY] = extentByGeodesics(crs, centre, widthM, heightM);
  return { minX, minY, maxX, maxY };
}

function nominalWidthM(crs: Crs, bounds: Bounds): number {
  if (crs.kind !== "degrees") return widthOf(bounds) * crs.metresPerUnit;
  const degreesPerUnit = 360 / crs.worldWidth!;
  return widthAtLatitudeM(0, widthOf(bounds) * degreesPerUnit, centreOf(bounds)[1] * degreesPerUnit);
}

function grownToShape(bounds: Bounds, widthPerHeight: number): Bounds {
  const [width, height] = [widthOf(bounds), heightOf(bounds)];
  return boundsAround(
    centreOf(bounds),
    Math.max(width, height * widthPerHeight),
    Math.max(height, width / widthPerHeight),
  );
}
