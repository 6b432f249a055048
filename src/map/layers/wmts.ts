import { ogcMetresPerUnit } from "../../geodesy/crs.js";
import type { JsonObject } from "../../json.js";
import { read } from "../../schema-reading.js";
import { OGC_METRES_PER_PIXEL } from "../../units.js";
import { footprintIn } from "../footprint.js";
import { eastFirst, type LayerContext, type LayerDrawer } from "./layer.js";
import { layerCrs, missedMap } from "./place-raster.js";
import { drawTileMatrix } from "./tile-matrix.js";
import { isGivenByCapabilities, sourceFromCapabilities } from "./wmts-choices.js";
import { tileUrls, wmtsSchema, type WmtsMatrix, type WmtsSource } from "./wmts-request.js";

export const drawWmts: LayerDrawer = async (spec, context) => {
  const source = isGivenByCapabilities(spec)
    ? await sourceFromCapabilities(spec, context)
    : sourceInRequest(spec, context);
  if (!source) return { marks: [] };
  const { layer, crs, matrices } = source;
  const wanted = footprintIn(crs, context.view)?.resolution;
  if (!wanted) return missedMap(crs, layer, context);
  const resolutionOf = ({ scaleDenominator }: WmtsMatrix): number =>
    (scaleDenominator * OGC_METRES_PER_PIXEL) / ogcMetresPerUnit(crs);
  const matrix = matrices.reduce((best, candidate) =>
    Math.abs(resolutionOf(candidate) - wanted) < Math.abs(resolutionOf(best) - wanted) ? candidate : best,
  );

  const { topLeft, limits, tileSize: tileSizePx } = matrix;
  const [columns = 0, rows = 0] = matrix.matrixSize;
  const urlOf = tileUrls(layer, matrix.identifier, context.reading);
  const resolution = resolutionOf(matrix);
  return drawTileMatrix(
    { crs, topLeft, isPlacedByCorner: true, resolution, tileSizePx, columns, rows, limits, urlOf },
    layer,
    context,
  );
};

function sourceInRequest(spec: JsonObject, context: LayerContext): WmtsSource {
  const layer = read(wmtsSchema, spec, context.reading);
  const crs = layerCrs(layer, context);
  const matrices = layer.matrices.map(({ topLeftCorner, ...matrix }): WmtsMatrix => {
    const [left = 0, top = 0] = eastFirst(topLeftCorner, crs, context);
    return { ...matrix, topLeft: [left, top] };
  });
  return { layer, crs, matrices };
}
