import { createHash } from "node:crypto";
import { z } from "zod";
import { isEmpty, NO_BOUNDS, union, type Bounds } from "../../drawing/bounds.js";
import { readGraphic } from "../../drawing/graphic.js";
import { imageFormatOf, isSvg } from "../../drawing/image-format.js";
import { frameOf } from "../../drawing/marks.js";
import { chain } from "../../drawing/matrix.js";
import type { Tile } from "../../drawing/raster.js";
import { statusError } from "../../fetch/fetcher.js";
import { describeNonImage } from "../../fetch/non-image.js";
import { provenanceOfContent, shownUrl } from "../../fetch/resource.js";
import type { Crs } from "../../geodesy/crs.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { decodeIntoTiles, gridOver, sizeOfImage, type PixelSize } from "../../raster/image-tiles.js";
import { below, errorAt, read } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { liesFlat } from "../footprint.js";
import {
  eastFirst,
  failOrWarn,
  LAYER_FIELDS,
  layerPlace,
  RASTER_LAYER_FIELDS,
  type DrawnLayer,
  type LayerContext,
  type LayerDrawer,
} from "./layer.js";
import { shrinkOnSheet } from "./picture-scale.js";
import {
  layerCrs,
  missedMap,
  placeRaster,
  shownParts,
  stretchedOver,
  type GeoRaster,
} from "./place-raster.js";

export const imageSchema = z.object({
  ...LAYER_FIELDS,
  baseURL: RASTER_LAYER_FIELDS.baseURL,
  extent: z.array(z.number()).length(4),
  style: RASTER_LAYER_FIELDS.rasterStyle,
  projection: RASTER_LAYER_FIELDS.projection,
  resampling: RASTER_LAYER_FIELDS.resampling,
  /** Has no effect, since images are recognised by content. */
  imageFormat: z.string().optional(),
});

interface ImageLayer extends Omit<z.output<typeof imageSchema>, "extent"> {
  readonly crs: Crs;
  /** East first. */
  readonly extent: Bounds;
  readonly from: Provenance;
}

const NO_CONTENT = 204;
/** A finer image is first reduced to this many pixels for each of the output's, so that memory follows the sheet. */
const MOST_KEPT_SHRINK = 3;
const LARGEST_SVG_SIDE_PX = 4096;
const PLAIN_SIZE: PixelSize = { widthPx: 1024, heightPx: 1024 };

export const drawImage: LayerDrawer = async (spec, context) => {
  const fields = read(imageSchema, spec, context.reading);
  const crs = layerCrs(fields, context);
  const [url, place] = [fields.baseURL, layerPlace(context, fields)];
  const from = provenanceOfContent(url, place);
  const layer: ImageLayer = { ...fields, crs, extent: readExtent(fields.extent, crs, context), from };
  const fail = (error: PrintError): DrawnLayer => {
    failOrWarn(error, "image", layer, context);
    return placeRaster(
      plainRaster(layer, { kind: "color", color: context.settings.imageErrorColor }),
      layer,
      context,
    );
  };

  const answer = await context.fetcher
    .fetch({ url }, { origin: "request", place })
    .catch((thrown: unknown) => {
      // A refused path or a malformed URL is no passing trouble, and always fails the job.
      if (thrown instanceof PrintError && thrown.origin === "source") return thrown;
      throw thrown;
    });
  if (answer instanceof PrintError) return fail(answer);
  if (answer.status === NO_CONTENT) return { marks: [] };
  if (answer.status !== 200) return fail(statusError(url, answer.status, { origin: "request", place }));
  if (shownParts(plainRaster(layer), context.view).length === 0) return missedMap(crs, layer, context);

  const { bytes } = answer;
  const draw = imageFormatOf(bytes) ? drawBitmap : isSvg(bytes) ? drawSvg : undefined;
  if (!draw) {
    const problem = `${shownUrl(url)} holds ${describeNonImage(bytes)}`;
    const fix = "Give a PNG, JPEG, WebP, GIF, TIFF or SVG file";
    return fail(new PrintError({ origin: from.origin, place, problem, fix }));
  }
  return draw(bytes, layer, context).catch((thrown: unknown) => {
    if (thrown instanceof PrintError) return fail(thrown);
    throw thrown;
  });
};

function readExtent(written: readonly number[], crs: Crs, context: LayerContext): Bounds {
  const [minX = 0, minY = 0, east = 0, maxY = 0] = eastFirst(written, crs, context);
  // From 170° to −170° is a picture across the antimeridian.
  const isAcrossCut = crs.worldWidth !== undefined && minX - east > crs.worldWidth / 2;
  const extent = { minX, minY, maxX: isAcrossCut ? east + crs.worldWidth : east, maxY };
  if (!isEmpty(extent)) return extent;
  throw errorAt(
    below(context.reading, "extent"),
    "it encloses nothing",
    "Give the two least coordinates, then the two greatest",
  );
}

function plainRaster(layer: ImageLayer, tile: Tile = { kind: "blank" }, size = PLAIN_SIZE): GeoRaster {
  const source = { grid: gridOver(size), loadTile: () => Promise.resolve(tile) };
  return { source, crs: layer.crs, toCrs: stretchedOver(layer.extent, size.widthPx, size.heightPx) };
}

async function drawBitmap(bytes: Uint8Array, layer: ImageLayer, context: LayerContext): Promise<DrawnLayer> {
  const { widthPx, heightPx } = await sizeOfImage(bytes, layer.from);
  const shrink = shrinkOnSheet(stretchedOver(layer.extent, widthPx, heightPx), layer.crs, context.view);
  const kept = Math.min(1, MOST_KEPT_SHRINK / shrink);
  const outline = plainRaster(layer, undefined, {
    widthPx: Math.ceil(widthPx * kept),
    heightPx: Math.ceil(heightPx * kept),
  });
  const shown = shownParts(outline, context.view).reduce(union, NO_BOUNDS);
  const source = await decodeIntoTiles(
    bytes,
    { grid: outline.source.grid, shown, picks: layer.resampling === "nearest" },
    layer.from,
  );
  const identity = (): string => createHash("sha256").update(bytes).digest("base64");
  return placeRaster({ ...outline, source: { ...source, identity } }, layer, context);
}

async function drawSvg(bytes: Uint8Array, layer: ImageLayer, context: LayerContext): Promise<DrawnLayer> {
  const { view, warnings } = context;
  const drawing = await readGraphic(bytes, layer.from, warnings);
  const toCrs = stretchedOver(layer.extent, drawing.widthPt, drawing.heightPt);
  if (liesFlat(layer.crs, view) && !drawing.marks.some(({ kind }) => kind === "raster")) {
    const transform = chain(toCrs, view.toPaper);
    return {
      marks: [
        {
          kind: "group",
          transform,
          clip: { box: frameOf(drawing) },
          opacity: layer.opacity,
          marks: drawing.marks,
        },
      ],
    };
  }
  const wantedPx = Math.max(drawing.widthPt, drawing.heightPt) / shrinkOnSheet(toCrs, layer.crs, view);
  if (wantedPx > 2 * LARGEST_SVG_SIDE_PX)
    warnings.add(
      layer.from.place,
      `the SVG is drawn at ${LARGEST_SVG_SIDE_PX} pixels and enlarged, so it is blurred. Cut it to the part that shows`,
    );
  const { renderSvg } = await import("../../drawing/svg/read-svg.js");
  // Twice the output's resolution keeps thin lines sharp through the resampling.
  const png = await renderSvg(
    decodeText(bytes, layer.from),
    drawing,
    Math.min(Math.ceil(2 * wantedPx), LARGEST_SVG_SIDE_PX),
    layer.from,
  );
  return drawBitmap(png, layer, context);
}
