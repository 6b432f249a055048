import { frameOf, type Drawing, type Mark } from "../drawing/marks.js";
import { isJsonObject, type JsonObject } from "../json.js";
import { quote } from "../quoting.js";
import { below, errorAt } from "../schema-reading.js";
import { drawGeoJson, featuresOf } from "./layers/geojson.js";
import { drawGeoTiff } from "./layers/geotiff.js";
import { drawGrid } from "./layers/grid.js";
import { drawImage } from "./layers/image.js";
import type { DataContext, DrawnLayer, LayerContext, LayerDrawer } from "./layers/layer.js";
import { drawOsm } from "./layers/osm.js";
import { drawTiledWms, drawWms } from "./layers/wms.js";
import { drawWmts } from "./layers/wmts.js";
import type { Feature } from "./vector/feature.js";

const DRAWERS_BY_TYPE = new Map<string, LayerDrawer>([
  ["geojson", drawGeoJson],
  ["vector", drawGeoJson],
  ["geotiff", drawGeoTiff],
  ["grid", drawGrid],
  ["image", drawImage],
  ["osm", drawOsm],
  ["tiledwms", drawTiledWms],
  ["wms", drawWms],
  ["wmts", drawWmts],
]);

/** Clients send hidden layers with this opacity or less, often unfinished. */
const HIDDEN_OPACITY = 0.001;

/** Draws a request's layers, the first on top. `context.reading` stands at the list. */
export async function drawMap(layers: readonly unknown[], context: LayerContext): Promise<Drawing> {
  const { widthPt, heightPt, widthPx, heightPx } = context.view;
  const box = frameOf(context.view);
  const drawn = await Promise.all(
    layers.map((spec, index) => drawLayer(spec, { ...context, reading: below(context.reading, index) })),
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

/** The features of each vector layer, or of those with the given name. */
export function featuresOfLayers(
  layers: readonly unknown[],
  name: string | undefined,
  context: DataContext,
): Promise<Feature[][]> {
  return Promise.all(
    layers.flatMap((spec, index) => {
      const isWanted =
        isJsonObject(spec) &&
        drawerOf(spec) === drawGeoJson &&
        !isHidden(spec) &&
        (name === undefined || spec.name === name);
      return isWanted ? [featuresOf(spec, { ...context, reading: below(context.reading, index) })] : [];
    }),
  );
}

async function drawLayer(spec: unknown, context: LayerContext): Promise<DrawnLayer> {
  if (!isJsonObject(spec))
    throw errorAt(context.reading, `${quote(spec)} is not a layer`, "Give an object with a type");
  if (isHidden(spec)) return { marks: [] };
  const draw = drawerOf(spec);
  if (draw) return draw(spec, context);
  const problem =
    spec.type === undefined ? "this is missing" : `the layer type ${quote(spec.type)} is not supported`;
  throw errorAt(
    below(context.reading, "type"),
    problem,
    `Use one of ${[...DRAWERS_BY_TYPE.keys()].join(", ")}`,
  );
}

function drawerOf({ type }: JsonObject): LayerDrawer | undefined {
  return typeof type === "string" ? DRAWERS_BY_TYPE.get(type.toLowerCase()) : undefined;
}

function isHidden({ opacity }: JsonObject): boolean {
  const value = typeof opacity === "string" ? parseFloat(opacity) : opacity;
  return typeof value === "number" && Math.abs(value) <= HIDDEN_OPACITY;
}
