import type { JsonObject } from "../../json.js";
import { requestError } from "../../print-error.js";
import { below, read } from "../../schema-reading.js";
import { footprintIn } from "../footprint.js";
import { gridFeatures, gridValues } from "../grid/grid-geometry.js";
import { drawGridLabels } from "../grid/grid-labels.js";
import { gridSchema } from "../grid/grid-options.js";
import { builtInGridStyle } from "../grid/grid-style.js";
import { labelWriter } from "../grid/label-text.js";
import { resolveStyle } from "../styles/resolve-style.js";
import { drawFeatures } from "../vector/draw-features.js";
import type { View } from "../view.js";
import { failOrWarn, layerPlace, type DrawnLayer, type LayerContext } from "./layer.js";
import { layerCrs } from "./place-raster.js";

/**
 * An overview that takes a grid from its map shows that map's lines, over the same ground, as in MapFish Print.
 * The labels stay on the map's own frame.
 */
export async function drawGrid(
  spec: JsonObject,
  context: LayerContext,
  takenFrom?: View,
): Promise<DrawnLayer> {
  const { reading, settings } = context;
  const onMap = { ...context, view: takenFrom ?? context.view };
  const options = read(gridSchema, spec, reading);
  const place = layerPlace(context, options);
  const crs = layerCrs(options, context);
  const writeLabel = labelWriter(options, crs, context);
  const bounds = footprintIn(crs, onMap.view)?.bounds;
  if (!bounds) {
    const error = requestError(
      place,
      `no part of the map has a place in ${crs.code}`,
      "Check the grid's projection",
    );
    failOrWarn(error, "outside", options, context);
    return { marks: [] };
  }

  const grid = { crs, bounds, values: gridValues(options, crs, bounds, onMap) };
  const features = gridFeatures(grid, options.gridType, onMap);
  const { style: reference = "" } = options;
  const isBuiltIn =
    typeof reference === "string" &&
    /^(|default|grid)$/i.test(reference) &&
    !settings.namedStyles.has(reference);
  const style = isBuiltIn
    ? builtInGridStyle(options)
    : await resolveStyle(reference, features, { ...context, reading: below(reading, "style") });
  const failsOnError = options.failOnError ?? settings.failOnError;
  const marks = await drawFeatures(
    { features, style, opacity: options.opacity, failsOnError, place },
    context,
  );
  return { marks: takenFrom ? marks : marks.concat(drawGridLabels(grid, writeLabel, options, context)) };
}
