// Framing under useGeodeticCalculations: the paper is a likeness of the ground at the centre, in every direction.
// Web Mercator is not conformal on the ellipsoid, so that takes a resolution for each axis.
import { centreOf, heightOf, transformBounds, widthOf } from "../drawing/bounds.js";
import { chain, scaling, type Matrix, type Point } from "../drawing/matrix.js";
import { extentByGeodesics, localGrounds } from "../geodesy/ground.js";
import { METRES_PER_POINT, POINTS_PER_INCH } from "../units.js";
import { offEarthError } from "./nominal-framing.js";
import { errorSharingFactor } from "./sheet-projection.js";
import type { Framing, ViewRequest } from "./view.js";
import { snapScale } from "./zoom-levels.js";

type Placement = Pick<Framing, "centre" | "toPaperOffset">;

/** As a share of the frame: a fiftieth of the error that a true scale may have. */
const NEGLIGIBLE_SHIFT = 1e-5;

export function trueFraming(request: ViewRequest): Framing {
  const { crs, extent, zoomLevels, dpi } = request;
  const centre = "centre" in extent ? extent.centre : centreOf(extent.bounds);
  const [ground] = localGrounds(crs, Float64Array.from(centre));
  if (!ground) throw offEarthError(request);

  const toGround: Matrix = [ground.acrossPerX, ground.alongPerX, 0, ground.alongPerY, 0, 0];
  const asked = askedDenominator(request, toGround);
  const scaleDenominator = zoomLevels ? snapScale(asked, zoomLevels) : asked;
  const diagonalM = Math.hypot(request.widthPt, request.heightPt) * METRES_PER_POINT * scaleDenominator;
  const groundScaleDenominator =
    scaleDenominator / (request.sharesScaleError ? errorSharingFactor(diagonalM) : 1);
  const metresPerPoint = groundScaleDenominator * METRES_PER_POINT;
  const exact = { centre, toPaperOffset: chain(toGround, scaling(1 / metresPerPoint, -1 / metresPerPoint)) };
  const placement = mapfishPlacementIfTrue(request, exact, metresPerPoint) ?? exact;
  const resolution = POINTS_PER_INCH / dpi / placement.toPaperOffset[0];
  return { ...placement, scaleDenominator, groundScaleDenominator, resolution };
}

/** Bounds are never stretched, since no ruler could agree with that: the frame takes in all of them. */
function askedDenominator({ extent, zoomLevels, widthPt, heightPt }: ViewRequest, toGround: Matrix): number {
  if ("centre" in extent) return extent.scaleDenominator;
  const onGround = transformBounds(toGround, extent.bounds);
  const byWidth = widthOf(onGround) / (widthPt * METRES_PER_POINT);
  // For snapping, MapFish Print goes by the width alone.
  return zoomLevels ? byWidth : Math.max(byWidth, heightOf(onGround) / (heightPt * METRES_PER_POINT));
}

/**
 * MapFish Print walks four geodesics from the centre. On a town map that is as good as exact, and keeping it
 * gives map servers the very same bbox. On a wide or polar map it drifts poleward and off the scale.
 */
function mapfishPlacementIfTrue(
  { crs, widthPt, heightPt }: ViewRequest,
  exact: Placement,
  metresPerPoint: number,
): Placement | undefined {
  if (crs.kind === "projected") return undefined;
  const [minX, minY, maxX, maxY] = extentByGeodesics(
    crs,
    exact.centre,
    widthPt * metresPerPoint,
    heightPt * metresPerPoint,
  );
  const [perX, , , perY] = exact.toPaperOffset;
  const edges: Point[] = [
    [((minX - exact.centre[0]) * perX) / widthPt, -0.5],
    [((maxX - exact.centre[0]) * perX) / widthPt, 0.5],
    [((minY - exact.centre[1]) * perY) / heightPt, 0.5],
    [((maxY - exact.centre[1]) * perY) / heightPt, -0.5],
  ];
  if (!edges.every(([found, wanted]) => Math.abs(found - wanted) < NEGLIGIBLE_SHIFT)) return undefined;
  return {
    centre: centreOf({ minX, minY, maxX, maxY }),
    toPaperOffset: scaling(widthPt / (maxX - minX), -heightPt / (maxY - minY)),
  };
}
