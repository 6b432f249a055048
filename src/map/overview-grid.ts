import { below, read } from "../schema-reading.js";
import { footprintIn } from "./footprint.js";
import { gridFeatures, gridValues } from "./grid/grid-geometry.js";
import { gridSchema } from "./grid/grid-options.js";
import { builtInGridStyle } from "./grid/grid-style.js";
import { layerPlace, type DrawnLayer, type LayerContext } from "./layers/layer.js";
import { layerCrs } from "./layers/place-raster.js";
import { resolveStyle } from "./styles/resolve-style.js";
import { drawFeatures } from "./vector/draw-features.js";
import type { View } from "./view.js";

/**
 * A grid that an overview takes from its map is that map's grid: the same lines, over the same ground, as in
 * MapFish Print. It has no labels, which belong on the map's own frame.
 */
export async function drawGridOfMap(spec: unknown, map: View, context: LayerContext): Promise<DrawnLayer> {
  const { reading, settings } = context;
  const onMap = { ...context, view: map };
  const options = read(gridSchema, spec, reading);
  const crs = layerCrs(options, onMap);
  const bounds = footprintIn(crs, map)?.bounds;
  // The map itself reports that.
  if (!bounds) return { marks: [] };

  const features = gridFeatures(
    { crs, bounds, values: gridValues(options, crs, bounds, onMap) },
    options.gridType,
    onMap,
  );
  const { style: name = "", opacity, failOnError: failsOnError = settings.failOnError } = options;
  const isBuiltIn =
    typeof name === "string" && /^(|default|grid)$/i.test(name) && !settings.namedStyles.has(name);
  const style = isBuiltIn
    ? builtInGridStyle(options)
    : await resolveStyle(name, features, { ...context, reading: below(reading, "style") });
  return {
    marks: await drawFeatures(
      { features, style, opacity, failsOnError, place: layerPlace(context, options) },
      context,
    ),
  };
}
