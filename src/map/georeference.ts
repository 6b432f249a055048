// A view as files state it.
import { boundsAt, cornersOf, type Bounds } from "../drawing/bounds.js";
import type { Georeference, NamedSystem, TiePoint } from "../drawing/georeference.js";
import { frameOf } from "../drawing/marks.js";
import {
  chain,
  IDENTITY,
  inverse,
  scaling,
  transformPoint,
  translation,
  type Matrix,
  type Point,
} from "../drawing/matrix.js";
import type { Crs } from "../geodesy/crs.js";
import { WGS84_DATUM, wrappedDeg, type Definition } from "../geodesy/crs/definition.js";
import { epsgNumberOf, fromGreenwich, WEB_MERCATOR_WKT, writeWkt } from "../geodesy/crs/write-wkt.js";
import { xOfMeridian } from "../geodesy/world-copies.js";
import { listedGeoKeys, userDefinedGeoKeys } from "../raster/geotiff/write-geo-keys.js";
import type { View } from "./view.js";

const WEB_MERCATOR: NamedSystem = {
  isGeographic: false,
  wkt: WEB_MERCATOR_WKT,
  epsgCode: 3857,
  geoKeys: listedGeoKeys(3857, false),
};
const WGS84_DEGREES: Definition = {
  code: "EPSG:4326",
  datum: WGS84_DATUM,
  primeMeridianDeg: 0,
  unitSize: 1,
  axes: "en",
};
const SWAP_AXES: Matrix = [0, 1, 1, 0, 0, 0];

/** Of the frame's sides. Readers extend from the tie points, which enlarges their errors by as much. */
const TIE_RECTANGLE_SHARES = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16];
const MOST_TIE_ERROR_PT = 0.001;

export function georeferenceOf(view: View, isOverview: boolean): Georeference {
  const { system, fromCrs } = namedSystemOf(view.crs);
  return {
    frame: frameOf(view),
    system,
    toSystem: chain(inverse(view.toPaper), fromCrs),
    tiePoints: tiePointsOf(view),
    isOverview,
  };
}

function namedSystemOf(crs: Crs): { system: NamedSystem; fromCrs: Matrix } {
  if (crs.kind === "web-mercator") return { system: WEB_MERCATOR, fromCrs: IDENTITY };
  const given = crs.definition ?? WGS84_DEGREES;
  const axes = given.codeAxes ?? given.axes;
  const definition = fromGreenwich({ ...given, axes });
  const isGeographic = !definition.projection;
  // GeoTIFF states no angles, so there a projected system keeps its code whatever its meridian is.
  const listedCode = epsgNumberOf((isGeographic ? definition : given).code);
  const system = {
    isGeographic,
    wkt: writeWkt(definition),
    epsgCode: epsgNumberOf(definition.code),
    geoKeys: listedCode ? listedGeoKeys(listedCode, isGeographic) : userDefinedGeoKeys(definition),
  };
  if (isGeographic)
    return { system, fromCrs: chain(scaling(given.unitSize), translation(given.primeMeridianDeg, 0)) };
  return { system, fromCrs: axes === "sw" ? SWAP_AXES : IDENTITY };
}

/**
 * A reader projects the tie points and fits a matrix to them. So where a corner is off the Earth or across
 * the antimeridian, a smaller rectangle that is not still places the whole map.
 */
function tiePointsOf(view: View): TiePoint[] | undefined {
  const { crs, centre, widthPt, heightPt } = view;
  const worlds = crs.worldWidth ? Math.round((centre[0] - xOfMeridian(crs)) / crs.worldWidth) : 0;
  const toPaper = chain(translation(worlds * (crs.worldWidth ?? 0), 0), view.toPaper);
  const tiesOf = (rectangle: Bounds): TiePoint[] | undefined => {
    const { minX, minY, maxX, maxY } = rectangle;
    const corners: Point[] = [
      [minX, maxY],
      [minX, minY],
      [maxX, minY],
      [maxX, maxY],
    ];
    const ties = corners.flatMap((corner) => tieAt(corner, toPaper, crs) ?? []);
    return ties.length === corners.length ? ties : undefined;
  };
  for (const share of TIE_RECTANGLE_SHARES) {
    const [spareXPt, spareYPt] = [widthPt * (1 - share), heightPt * (1 - share)];
    const middle: Point = [spareXPt / 2, spareYPt / 2];
    for (const [x, y] of [middle, ...cornersOf(boundsAt(0, 0, spareXPt, spareYPt))]) {
      const ties = tiesOf(boundsAt(x, y, widthPt * share, heightPt * share));
      if (ties) return ties;
    }
  }
  return undefined;
}

/** Undefined unless its longitude and latitude lead back to the point. */
function tieAt(point: Point, toPaper: Matrix, crs: Crs): TiePoint | undefined {
  const position = Float64Array.from(transformPoint(inverse(toPaper), ...point));
  const [unwrappedDeg = NaN, latitudeDeg = NaN] = crs.datum?.toDegrees(position) ?? crs.toLonLat(position);
  const longitudeDeg = wrappedDeg(unwrappedDeg);
  const degrees = Float64Array.of(longitudeDeg, latitudeDeg);
  const [x = NaN, y = NaN] = crs.datum?.fromDegrees(degrees) ?? crs.fromLonLat(degrees);
  const [xPt, yPt] = transformPoint(toPaper, x, y);
  const leadsBack = Math.hypot(xPt - point[0], yPt - point[1]) < MOST_TIE_ERROR_PT;
  return leadsBack && Math.abs(latitudeDeg) <= 90 ? { point, longitudeDeg, latitudeDeg } : undefined;
}
