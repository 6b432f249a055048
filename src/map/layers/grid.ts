import { below, read } from "../../schema-reading.js";
import { footprintIn } from "../footprint.js";
import { gridFeatures, gridValues } from "../grid/grid-geometry.js";
import { drawGridLabels } from "../grid/grid-labels.js";
import { gridSchema } from "../grid/grid-options.js";
import { builtInGridStyle } from "../grid/grid-style.js";
import { labelWriter } from "../grid/label-text.js";
import { resolveStyle } from "../styles/resolve-style.js";
import { drawFeatures } from "../vector/draw-features.js";
import { requestError } from "../../print-error.js";
import { failOrWarn } from "./layer-images.js";
import { layerPlace, type LayerDrawer } from "./layer.js";
import { layerCrs } from "./place-raster.js";

export const drawGrid: LayerDrawer = async (spec, context) => {
  const { view, reading, settings } = context;
  const options = read(gridSchema, spec, reading);
  const place = layerPlace(context, options);
  const crs = layerCrs(options, context);
  const writeLabel = labelWriter(options, crs, context);
  const bounds = footprintIn(crs, view)?.bounds;
  if (!bounds) {
    const error = requestError(
      place,
      `no part of the map has a place in ${crs.code}`,
      "Check the grid's projection",
    );
    failOrWarn(error, "outside", options, context);
    return { marks: [] };
  }

  const grid = { crs, bounds, values: gridValues(options, crs, bounds, context) };
  const features = gridFeatures(grid, options.gridType, context);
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
  return { marks: marks.concat(drawGridLabels(grid, writeLabel, options, context)) };
};
