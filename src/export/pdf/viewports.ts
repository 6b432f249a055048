// Geospatial viewports (ISO 32000-2, 12.9 and 12.10).
import { PDFString } from "pdf-lib";
import { heightOf, transformBounds, widthOf } from "../../drawing/bounds.js";
import { transformPoint, type Point } from "../../drawing/matrix.js";
import type { PrintedPage } from "../../drawing/printed.js";
import { mainMapOf, mapsOn, type PlacedMap } from "../placed-maps.js";
import type { ObjectLiteral } from "./pdf-file.js";

/** GDAL takes the viewport of this name, and else the largest. */
const MAIN_MAP_NAME = "Map Layers";

/** In painting order, since a viewer takes the last that holds a point. Undefined if there is none. */
export function viewportsOf(page: PrintedPage): ObjectLiteral[] | undefined {
  const maps = mapsOn(page);
  const main = mainMapOf(maps);
  const viewports = maps
    .map((map, index) => {
      const name = `${map.georeference.isOverview ? "Overview map" : "Map"} ${index + 1}`;
      return viewportOf(map, map === main ? MAIN_MAP_NAME : name, page.heightPt);
    })
    .filter((viewport) => viewport !== undefined);
  return viewports.length > 0 ? viewports : undefined;
}

function viewportOf(map: PlacedMap, name: string, pageHeightPt: number): ObjectLiteral | undefined {
  const { frame, system, tiePoints } = map.georeference;
  if (!tiePoints) return undefined;
  const box = transformBounds(map.toPage, frame);
  // PDF's y axis points up.
  const inUnitSquare = ([x, y]: Point): number[] =>
    [(x - box.minX) / widthOf(box), (box.maxY - y) / heightOf(box)].map(withoutNoise);
  const { minX, minY, maxX, maxY } = map.visible;
  const outline: Point[] = [
    [minX, maxY],
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
  ];
  return {
    Type: "Viewport",
    Name: PDFString.of(name),
    BBox: [box.minX, pageHeightPt - box.maxY, box.maxX, pageHeightPt - box.minY].map(withoutNoise),
    Measure: {
      Type: "Measure",
      Subtype: "GEO",
      Bounds: outline.flatMap(inUnitSquare),
      LPTS: tiePoints.flatMap(({ point }) => inUnitSquare(transformPoint(map.toPage, ...point))),
      GPTS: tiePoints
        .flatMap(({ latitudeDeg, longitudeDeg }) => [latitudeDeg, longitudeDeg])
        .map(withoutNoise),
      GCS: {
        Type: system.isGeographic ? "GEOGCS" : "PROJCS",
        EPSG: system.epsgCode,
        WKT: PDFString.of(system.wkt.replace(/[()\\]/g, "\\$&")),
      },
    },
  };
}

/** In degrees, this keeps a micrometre. */
function withoutNoise(value: number): number {
  return Number(value.toFixed(11));
}
