// Frames for atlases, and measuring on their sheets.
import geographiclib from "geographiclib-geodesic";
import { inverse, transformPoints } from "../../src/drawing/matrix.js";
import { findCrs, type Crs } from "../../src/geodesy/crs.js";
import type { AtlasPage } from "../../src/map/atlas/page.js";
import { createView, type View, type ViewFrame } from "../../src/map/view.js";

export const { WGS84 } = geographiclib.Geodesic;
export const METRES_PER_POINT = 0.0254 / 72;
/** At this scale a point is a metre. */
export const UNIT_SCALE = 1 / METRES_PER_POINT;
export const [WIDTH, HEIGHT] = [500, 300];

export type Options = Partial<Omit<ViewFrame, "crs" | "sheet">> & { crs?: string; sheet?: string };

export const crsOf = (name: string) => findCrs(name, { origin: "request", place: "test" });

export function frameWith({ crs = "EPSG:3857", sheet, ...more }: Options = {}): ViewFrame {
  return {
    place: "map",
    crs: crsOf(crs),
    sheet: sheet === "auto" ? "auto" : sheet ? crsOf(sheet) : undefined,
    widthPt: WIDTH,
    heightPt: HEIGHT,
    dpi: 72,
    rotationDeg: 0,
    adjustsBounds: false,
    isTrueScale: false,
    ...more,
  };
}

export const featureIn = (crs: Crs, geometry: object, properties = {}) => ({
  crs,
  properties,
  geometry: { points: [], lines: [], polygons: [], ...geometry },
});

export const withViews = (pages: AtlasPage[]) =>
  pages.map((page) => ({ ...page, view: createView(page.sheet) }));

export const onGround = (view: View, x: number, y: number) =>
  view.crs.toLonLat(transformPoints(inverse(view.toPaper), Float64Array.of(x, y)));

/** How far a place lies inside the sheet's frame. */
export function depthPt(view: View, lonLat: ArrayLike<number>) {
  const onSheet = view.crs.fromLonLat(Float64Array.from(lonLat));
  const { worldWidth } = view.crs;
  if (worldWidth) onSheet[0] -= worldWidth * Math.round((onSheet[0] - view.centre[0]) / worldWidth);
  const [x, y] = transformPoints(view.toPaper, onSheet);
  return Math.min(x, y, view.widthPt - x, view.heightPt - y) || 0;
}

/** The worst of four directions at the centre, as a share, by GeographicLib. */
export function scaleError(view: View, denominator: number) {
  const [x, y] = [view.widthPt / 2, view.heightPt / 2];
  const errors = [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -1],
  ].map(([dx, dy]) => {
    const [[lon1, lat1], [lon2, lat2]] = [onGround(view, x - dx, y - dy), onGround(view, x + dx, y + dy)];
    const paperM = 2 * Math.hypot(dx, dy) * METRES_PER_POINT;
    return Math.abs(WGS84.Inverse(lat1, lon1, lat2, lon2).s12! / paperM / denominator - 1);
  });
  return Math.max(...errors);
}

/** The ways to ask for a true scale. */
export const TRUE_FRAMES: Options[] = [
  { isTrueScale: true },
  { isTrueScale: true, crs: "CRS:84" },
  { sheet: "auto" },
  { sheet: "auto", crs: "CRS:84" },
  { sheet: "EPSG:3395", crs: "CRS:84" },
];
