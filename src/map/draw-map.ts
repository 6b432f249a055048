import { frameOf, type Drawing, type Mark } from "../drawing/marks.js";
import { recoveringAsync } from "../faults.js";
import { fieldOf, isJsonObject } from "../json.js";
import type { PrintError } from "../print-error.js";
import { quote } from "../quoting.js";
import { below, errorAt, type Reading } from "../schema-reading.js";
import { drawGeoTiff } from "./layers/geotiff.js";
import { drawGrid } from "./layers/grid.js";
import { drawImage } from "./layers/image.js";
import type { DrawnLayer, LayerContext, LayerDrawer } from "./layers/layer.js";
import { drawOsm } from "./layers/osm.js";
import { drawKaMap, drawKaMapCache, drawTileCache, drawTms } from "./layers/tile-caches.js";
import { drawVectorLayer, isVectorLayer, VECTOR_TYPES } from "./layers/vector-layer.js";
import { drawTiledWms, drawWms } from "./layers/wms.js";
import { drawWmts } from "./layers/wmts.js";
import { isHidden, typeOf, type MapLayer } from "./map-layer.js";
import { withRasterStyle } from "./styles/raster-style.js";

const DRAWERS_BY_TYPE = new Map<string, LayerDrawer>([
  ["geotiff", drawGeoTiff],
  ["grid", drawGrid],
  ["image", drawImage],
  ["kamap", drawKaMap],
  ["kamapcache", drawKaMapCache],
  ["osm", drawOsm],
  ["tilecache", drawTileCache],
  ["tiledwms", drawTiledWms],
  ["tms", drawTms],
  ["wms", drawWms],
  ["wmts", drawWmts],
]);

/** Draws a map's layers, the first on top. */
export async function drawMap(layers: readonly MapLayer[], context: LayerContext): Promise<Drawing> {
  const { widthPt, heightPt, widthPx, heightPx } = context.view;
  const box = frameOf(context.view);
  const drawn = await Promise.all(
    layers.map((layer) =>
      recoveringAsync(() => drawLayer(layer, { ...context, reading: layer.given.reading }), { marks: [] }),
    ),
  );

  const marks: Mark[] = [];
  for (const layer of drawn.toReversed()) {
    if ("marks" in layer) {
      if (layer.marks.length > 0) marks.push({ kind: "group", marks: layer.marks });
      continue;
    }
    // Rasters that lie directly on one another become one, which a PDF stores as one image.
    const beneath = marks.at(-1);
    const shared = beneath?.kind === "raster" ? beneath.raster.layers : [];
    if (shared.length > 0) marks.pop();
    marks.push({ kind: "raster", box, raster: { widthPx, heightPx, layers: [...shared, ...layer.rasters] } });
  }
  return { widthPt, heightPt, marks: [{ kind: "group", clip: { box }, marks }] };
}

async function drawLayer(layer: MapLayer, context: LayerContext): Promise<DrawnLayer> {
  const {
    given: { value },
    rewrites = [],
  } = layer;
  if (!isJsonObject(value)) throw unknownLayerError(value, context.reading);
  if (isHidden(layer)) return { marks: [] };
  if (isVectorLayer(layer)) return drawVectorLayer(layer, context);
  const spec = rewrites.reduce((earlier, rewrite) => rewrite(earlier, context.view), value);
  const draw = DRAWERS_BY_TYPE.get(typeOf(spec));
  if (draw) return withRasterStyle(await draw(spec, context, layer.takenFrom), spec, context);
  throw unknownLayerError(spec, context.reading);
}

export function unknownLayerError(spec: unknown, reading: Reading): PrintError {
  if (!isJsonObject(spec))
    return errorAt(reading, `${quote(spec)} is not a layer`, "Give an object with a type");
  const type = fieldOf(spec, "type");
  return errorAt(
    below(reading, "type"),
    type === undefined ? "this is missing" : `the layer type ${quote(type)} is not supported`,
    `Use one of ${[...VECTOR_TYPES, ...DRAWERS_BY_TYPE.keys()].sort().join(", ")}`,
  );
}
