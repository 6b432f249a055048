import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import { reproject, type Crs } from "../../geodesy/crs.js";
import { unitOfLength } from "../../map/length-units.js";
import { inMapCrs } from "../../map/sheet-projection.js";
import type { SheetScale } from "../../map/sheet-scale.js";
import { uprightCanvas, type View } from "../../map/view.js";
import { asBoolean, asNumber, double, int, JavaObject } from "../../report/java/values.js";
import { METRES_PER_INCH, roundedDegrees } from "../../units.js";

/** A measured 1:12500 can come out a hair less, and must round as the stated one does. */
const TIE_TOLERANCE = 1e-9;

/** Two significant digits, as in MapFish Print, whose users' prints say 1:13000 for 1:12500. */
export function roundedDenominator(denominator: number): number {
  const digits = String(Math.round(denominator)).length;
  if (digits <= 2) return denominator > 1 ? Math.round(denominator) : denominator;
  const step = 10 ** (digits - 2);
  return Math.round(denominator / step + TIE_TOLERANCE) * step;
}

/** The view as templates know it: $P{mapContext}. */
export function javaMapContext(view: View, sheetScale: SheetScale | undefined): JavaObject {
  const { scaleDenominator, groundScaleDenominator, dpi, rotationRad } = view;
  const [centreX = NaN, centreY = NaN] = reproject(Float64Array.from(view.centre), view.crs, view.mapCrs);
  const canvas = uprightCanvas(view);
  const scale = new JavaObject(["Scale"], {
    getDenominator: (atDpi = double(dpi)) => double(scaleDenominator * (asNumber(atDpi).value / dpi)),
    getResolution: () => double(view.resolution),
    getUnit: () => unitName(view.crs),
    getResolutionInInches: () => double((view.resolution * view.crs.metresPerUnit) / METRES_PER_INCH),
  });
  const mapBounds = (bounds: Bounds): JavaObject =>
    new JavaObject(["MapBounds"], {
      getCenter: () => new JavaObject(["Coordinate"], { x: double(centreX), y: double(centreY) }),
      getProjection: () => view.mapCrs.code,
      toReferencedEnvelope: () => envelope(inMapCrs(bounds, view)),
    });
  return new JavaObject(["MapfishMapContext"], {
    getRoundedScaleDenominator: (geodetic = false) =>
      double(roundedDenominator(asBoolean(geodetic) ? groundScaleDenominator : scaleDenominator)),
    getGeodeticScaleDenominator: () => double(groundScaleDenominator),
    getTrueScaleDenominator: () => double(sheetScale?.trueDenominator ?? NaN),
    getLeastTrueScaleDenominator: () => double(sheetScale?.leastTrueDenominator ?? NaN),
    getGreatestTrueScaleDenominator: () => double(sheetScale?.greatestTrueDenominator ?? NaN),
    getSheetProjection: () => view.crs.code,
    getScale: () => scale,
    getCenterX: () => double(centreX),
    getCenterY: () => double(centreY),
    getDPI: () => double(dpi),
    getRotation: () => double(rotationRad),
    getRotationDegree: () => double(roundedDegrees(rotationRad)),
    getMapSize: () => size(view),
    getPaintArea: () => size(view),
    getRotatedMapSize: () => size(canvas),
    getBounds: () => mapBounds(view.bounds),
    getRotatedBounds: () => mapBounds(canvas.bounds),
    toReferencedEnvelope: () => envelope(inMapCrs(view.bounds, view)),
  });
}

/** By the name that MapFish Print's DistanceUnit prints. */
function unitName({ kind, metresPerUnit }: Crs): string {
  return kind === "degrees" ? "°" : (unitOfLength(metresPerUnit)?.symbol ?? `${metresPerUnit} m`);
}

function size({ widthPx, heightPx }: Pick<View, "widthPx" | "heightPx">): JavaObject {
  const members = {
    width: int(widthPx),
    height: int(heightPx),
    getWidth: () => double(widthPx),
    getHeight: () => double(heightPx),
  };
  return new JavaObject(["Dimension"], members);
}

function envelope(bounds: Bounds): JavaObject {
  return new JavaObject(["ReferencedEnvelope"], {
    getMinX: () => double(bounds.minX),
    getMinY: () => double(bounds.minY),
    getMaxX: () => double(bounds.maxX),
    getMaxY: () => double(bounds.maxY),
    getWidth: () => double(widthOf(bounds)),
    getHeight: () => double(heightOf(bounds)),
  });
}
