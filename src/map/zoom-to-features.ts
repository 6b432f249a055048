import { z } from "zod";
import {
  boundsAround,
  boundsAt,
  boundsOfCoordinates,
  centreOf,
  heightOf,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import type { Point } from "../drawing/matrix.js";
import type { Crs } from "../geodesy/crs.js";
import { wrapAround, xOfMeridian } from "../geodesy/world-copies.js";
import { quote } from "../quoting.js";
import { below, errorAt, type Reading } from "../schema-reading.js";
import { POINTS_PER_INCH } from "../units.js";
import type { DataContext } from "./layers/layer.js";
import { featuresOf, isVectorLayer } from "./layers/vector-layer.js";
import { isHidden, layerField, type MapLayer } from "./map-layer.js";
import { sheetAround } from "./sheet-projection.js";
import { boundsIn, verticesIn } from "./vector/feature.js";
import { createView, type ViewFrame, type ViewRequest } from "./view.js";

export const zoomToFeaturesSchema = z.object({
  zoomType: z.enum(["EXTENT", "CENTER"]).default("EXTENT").meta({ clientType: "ZoomType" }),
  layer: z.string().optional(),
  /** 0 sets no limit. */
  minScale: z.number().min(0).optional(),
  minMargin: z.int().min(0).default(10),
});

export interface ZoomRequest extends z.output<typeof zoomToFeaturesSchema> {
  readonly minScale: number;
  readonly reading: Reading;
}

/** What MapFish Print shows when there is nothing to zoom to. */
const FALLBACK_BOUNDS = boundsAt(0, 0, 10, 10);

/** Completes a view from the features of the map's vector layers. */
export async function zoomToFeatures(
  frame: ViewFrame,
  zoom: ZoomRequest,
  layers: readonly MapLayer[],
  context: DataContext,
): Promise<ViewRequest> {
  const shown = layers.filter((layer) => !isHidden(layer));
  const isNamed = (layer: MapLayer): boolean => String(layerField(layer, "name")) === zoom.layer;
  const chosen = shown.filter(zoom.layer === undefined ? isVectorLayer : isNamed);
  if (chosen.length > 0 && !chosen.some(isVectorLayer)) {
    throw errorAt(
      below(zoom.reading, "layer"),
      `the layer ${quote(zoom.layer)} has no features to zoom to`,
      "Name a geojson or gml layer, or leave this out",
    );
  }
  const features = (
    await Promise.all(chosen.filter(isVectorLayer).map((layer) => featuresOf(layer, context)))
  ).flat();
  const bounds = boundsIn(frame.crs, features);
  if (widthOf(bounds) >= 0) {
    const { sheet } = frame;
    if (!sheet) return viewOnto(bounds, frame, zoom);
    const vertices = verticesIn(frame.crs, features);
    const onSheet = sheetAround(vertices, middleOf(vertices, frame.crs), { ...frame, sheet });
    return viewOnto(onSheet.bounds, onSheet.frame, zoom);
  }
  const cause =
    zoom.layer !== undefined && chosen.length === 0
      ? `no visible layer is named ${quote(zoom.layer)}`
      : "there are no features";
  context.warnings.add(zoom.reading.placeOf(), `${cause}, so the map shows the origin of its coordinates`);
  return { ...frame, extent: { bounds: FALLBACK_BOUNDS } };
}

/** Features on both sides of the antimeridian have their middle there, if that makes them the narrower. */
function middleOf(vertices: Float64Array, crs: Crs): Point {
  const plain = boundsOfCoordinates(vertices);
  const { worldWidth } = crs;
  if (!worldWidth) return centreOf(plain);
  const across = boundsOfCoordinates(
    wrapAround(vertices.slice(), xOfMeridian(crs) + worldWidth / 2, worldWidth),
  );
  return centreOf(widthOf(across) < widthOf(plain) / 2 ? across : plain);
}

export function viewOnto(
  bounds: Bounds,
  frame: ViewFrame,
  { zoomType, minScale, minMargin, reading }: ZoomRequest,
): ViewRequest {
  const centre = centreOf(bounds);
  const [width, height] = [widthOf(bounds), heightOf(bounds)];
  if (zoomType === "CENTER" || width + height === 0) {
    if (minScale > 0) return { ...frame, extent: { centre, scaleDenominator: minScale } };
    throw errorAt(
      below(reading, "minScale"),
      "a view of one point cannot have the scale 0",
      "Give the denominator of the closest view, such as 5000",
    );
  }

  const tightSidePt = width * frame.heightPt > height * frame.widthPt ? frame.widthPt : frame.heightPt;
  if (2 * minMargin >= tightSidePt)
    throw errorAt(
      below(reading, "minMargin"),
      "it leaves no room for the features",
      `Give less than ${tightSidePt / 2}`,
    );
  const growth = tightSidePt / (tightSidePt - 2 * minMargin);
  const fitted = {
    ...frame,
    extent: { bounds: boundsAround(centre, width * growth, height * growth) },
    adjustsBounds: true,
  };
  const { scaleDenominator } = createView({ ...fitted, dpi: POINTS_PER_INCH, zoomLevels: undefined });
  if (scaleDenominator >= minScale && !frame.zoomLevels) return fitted;
  // Only a level that is as small a scale or smaller keeps every feature in.
  const zoomLevels = frame.zoomLevels && {
    ...frame.zoomLevels,
    strategy: "HIGHER_SCALE" as const,
    tolerance: 0,
  };
  return { ...frame, extent: { centre, scaleDenominator: Math.max(scaleDenominator, minScale) }, zoomLevels };
}
