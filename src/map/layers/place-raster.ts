// Puts a picture that lies in any coordinate system onto the sheet.
import {
  centreOf,
  heightOf,
  intersection,
  isEmpty,
  overlaps,
  shifted,
  transformBounds,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { chain, inverse, scaling, transformPoints, translation, type Matrix } from "../../drawing/matrix.js";
import { extentOf, type Curve, type TileSource } from "../../drawing/raster.js";
import type { Crs } from "../../geodesy/crs.js";
import { shiftsOnto, wrapAround, xOfMeridian } from "../../geodesy/world-copies.js";
import { requestError } from "../../print-error.js";
import { below, provenanceOf } from "../../schema-reading.js";
import { footprintIn, fromPaper, liesFlat } from "../footprint.js";
import { toMapPixels, type View } from "../view.js";
import {
  failOrWarn,
  isWrittenNorthFirst,
  layerPlace,
  warnIfDatumIsLoose,
  type DataContext,
  type DrawnLayer,
  type LayerContext,
  type RasterLayerFields,
} from "./layer.js";

export interface GeoRaster {
  readonly source: TileSource;
  readonly crs: Crs;
  /** From the source's pixels to the system, east first. */
  readonly toCrs: Matrix;
}

type Look = Pick<RasterLayerFields, "name" | "opacity" | "resampling" | "failOnError">;

/** The system that a layer's pictures are in. */
export function layerCrs(
  { projection }: { projection?: string },
  context: DataContext,
  fallback = context.crs,
): Crs {
  return projection
    ? context.findCrs(projection, provenanceOf(below(context.reading, "projection")))
    : fallback;
}

/** From a north-up picture of this size to the system in which it fills `extent`. */
export function stretchedOver(extent: Bounds, width: number, height: number): Matrix {
  return chain(
    scaling(widthOf(extent) / width, -heightOf(extent) / height),
    translation(extent.minX, extent.maxY),
  );
}

/** Warns, or fails, if the picture misses the map. */
export function placeRaster(
  raster: GeoRaster,
  layer: Look,
  context: LayerContext,
  what?: string,
): DrawnLayer {
  const { source, crs, toCrs } = raster;
  const { view } = context;
  if (shownParts(raster, view).length === 0)
    return missedMap(crs, layer, context, what, { extent: transformBounds(toCrs, extentOf(source.grid)) });
  warnIfDatumIsLoose(crs, layerPlace(context, layer), context);
  const transform = liesFlat(crs, view) ? chain(toCrs, toMapPixels(view)) : curveOf(raster, view);
  return { rasters: [{ source, transform, opacity: layer.opacity, resampling: layer.resampling }] };
}

/** Where a layer lies that misses the map. */
interface Whereabouts {
  readonly extent: Bounds;
  /** Where it would lie if its corner were read in the other axis order. */
  readonly swapped?: Bounds;
}

export function missedMap(
  crs: Crs,
  layer: Look,
  context: LayerContext,
  what = "layer",
  whereabouts?: Whereabouts,
): DrawnLayer {
  if (context.view.isAtlasPage) {
    context.warnings.add(
      layerPlace(context, layer),
      `the ${what} does not reach a page of the atlas`,
      "off a page",
    );
    return { marks: [] };
  }
  const order = isWrittenNorthFirst(crs, context) ? "north first" : "east first";
  const hint = whereabouts && swapHint(whereabouts, crs, context.view);
  const fix = hint
    ? `Write ${crs.code} with the axes ${order}${crs.isNorthFirst ? ", or change the map's longitudeFirst" : ""}`
    : `Check its projection, and that its extent or topLeftCorner is in ${crs.code}, with the axes ${order}`;
  const error = requestError(
    layerPlace(context, layer),
    `the ${what} lies wholly outside the map${hint ? ` (${hint})` : ""}`,
    fix,
  );
  failOrWarn(error, "outside", layer, context);
  return { marks: [] };
}

function swapHint({ extent, swapped }: Whereabouts, crs: Crs, view: View): string | undefined {
  const shown = footprintIn(crs, view)?.bounds;
  if (!shown) return undefined;
  if (swapped && overlaps(swapped, shown)) return "it would fit with the axes of topLeftCorner swapped";
  const mirrored = { minX: extent.minY, minY: extent.minX, maxX: extent.maxY, maxY: extent.maxX };
  if (!overlaps(mirrored, shown)) return undefined;
  return `it would fit with the axes of ${swapped ? "" : "its extent, or of "}the map's center or bbox swapped`;
}

/** The boxes of source pixels that show: two on a sheet across the antimeridian. */
export function shownParts(
  { source, crs, toCrs }: Omit<GeoRaster, "source"> & { readonly source: Pick<TileSource, "grid"> },
  view: View,
): Bounds[] {
  const footprint = footprintIn(crs, view)?.bounds;
  if (!footprint) return [];
  const extent = extentOf(source.grid);
  return shiftsOnto(
    footprint,
    transformBounds(toCrs, extent),
    liesFlat(crs, view) ? undefined : crs.worldWidth,
  )
    .map((shift) => intersection(transformBounds(inverse(toCrs), shifted(footprint, shift, 0)), extent))
    .filter((part) => !isEmpty(part));
}

function curveOf({ source, crs, toCrs }: GeoRaster, view: View): Curve {
  const toPaper = scaling(view.widthPt / view.widthPx, view.heightPt / view.heightPx);
  const convert = fromPaper(crs, view);
  const toPixels = inverse(toCrs);
  const { worldWidth } = crs;
  const inCrs = (pixels: Float64Array): Float64Array => convert(transformPoints(toPaper, pixels));
  if (worldWidth === undefined)
    return { toSource: (pixels) => transformPoints(toPixels, inCrs(pixels)), joins: [] };

  const extent = transformBounds(toCrs, extentOf(source.grid));
  const pixelWidth = Math.hypot(toCrs[0], toCrs[2]);
  // A picture that runs over one edge of the world, such as from 0° to 360°, has a world of its own.
  const ownX = xOfMeridian(crs);
  const overhangs = [ownX - extent.minX, extent.maxX - ownX].map((reach) => reach - worldWidth / 2);
  const isAskew = Math.max(...overhangs) > pixelWidth && Math.min(...overhangs) < -pixelWidth;
  const middleX = isAskew ? centreOf(extent)[0] : ownX;
  const isOnCut = (column: number): boolean =>
    Math.abs(Math.abs(toCrs[0] * column + toCrs[4] - middleX) - worldWidth / 2) < pixelWidth;
  const isOnPole = (row: number): boolean =>
    crs.kind === "degrees" && Math.abs(toCrs[3] * row + toCrs[5]) > worldWidth / 4 - Math.abs(toCrs[3]);
  const { widthPx, heightPx } = source.grid;
  const isJoin = { left: isOnCut(0), right: isOnCut(widthPx), top: isOnPole(0), bottom: isOnPole(heightPx) };
  return {
    toSource: (pixels) => transformPoints(toPixels, wrapAround(inCrs(pixels), middleX, worldWidth)),
    joins: toCrs[2] === 0 ? (["left", "right", "top", "bottom"] as const).filter((side) => isJoin[side]) : [],
  };
}
