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
import { featuresOfLayers } from "./draw-map.js";
import type { DataContext } from "./layers/layer.js";
import { sheetAround } from "./sheet-projection.js";
import { verticesIn } from "./vector/feature.js";
import { createView, type ViewFrame, type ViewRequest } from "./view.js";

export const zoomToFeaturesSchema = z.object({
  zoomType: z.enum(["EXTENT", "CENTER"]).default("EXTENT").meta({ clientType: "ZoomType" }),
  layer: z.string().optional(),
  minScale: z.number().positive().optional(),
  minMargin: z.int().min(0).default(10),
});

export interface ZoomRequest extends z.output<typeof zoomToFeaturesSchema> {
  readonly minScale: number;
  readonly reading: Reading;
}

/** What MapFish Print shows when there is nothing to zoom to. */
const FALLBACK_BOUNDS = boundsAt(0, 0, 10, 10);

/** Completes a view from the features of the map's vector layers. `context.reading` stands at the layers. */
export async function zoomToFeatures(
  frame: ViewFrame,
  zoom: ZoomRequest,
  layers: readonly unknown[],
  context: DataContext,
): Promise<ViewRequest> {
  const featureLists = await featuresOfLayers(layers, zoom.layer, context);
  if (zoom.layer !== undefined && featureLists.length === 0) {
    throw errorAt(
      below(zoom.reading, "layer"),
      `no geojson layer is named ${quote(zoom.layer)}`,
      "Give one that name, or leave this out",
    );
  }
  const vertices = verticesIn(frame.crs, featureLists.flat());
  if (vertices.length > 0) {
    const { sheet } = frame;
    if (!sheet) return viewOnto(boundsOfCoordinates(vertices), frame, zoom);
    const onSheet = sheetAround(vertices, middleOf(vertices, frame.crs), { ...frame, sheet });
    return viewOnto(onSheet.bounds, onSheet.frame, zoom);
  }
  context.warnings.add(
    zoom.reading.placeOf(),
    "there are no features, so the map shows the origin of its coordinates",
  );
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
  if (zoomType === "CENTER" || width + height === 0)
    return { ...frame, extent: { centre, scaleDenominator: minScale } };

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
