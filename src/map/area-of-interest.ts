import { z } from "zod";
import { centreOf, grown, heightOf, widthOf } from "../drawing/bounds.js";
import { frameOf, type Mark } from "../drawing/marks.js";
import { PathBuilder } from "../drawing/path.js";
import { parseJson } from "../json.js";
import { below, errorAt, provenanceOf, type Reading } from "../schema-reading.js";
import type { DataContext, LayerContext } from "./layers/layer.js";
import { drawOverlay, type OverlayStyle } from "./overlay.js";
import { clipRing } from "./vector/clipping.js";
import { partsOf, type Feature, type Geometry } from "./vector/feature.js";
import { readGeoJson } from "./vector/geojson-reader.js";
import { projectorFor } from "./vector/projector.js";
import { boundsOfGeometry, geometryIn, rejoined } from "./vector/reshaping.js";
import { wound } from "./vector/rings.js";
import type { ViewFrame, ViewRequest } from "./view.js";

export const areaDisplaySchema = z.enum(["RENDER", "CLIP", "NONE"]);

export const areaOfInterestSchema = z.object({
  /** GeoJSON that is given as an object arrives as its text. */
  area: z.string(),
  display: areaDisplaySchema.default("RENDER").meta({ clientType: "AoiDisplay" }),
  style: z.string().optional(),
  /** Has no effect, since vectors always stay vectors. */
  renderAsSvg: z.boolean().optional(),
});

export interface AreaOfInterest {
  /** All of the GeoJSON, as one. */
  readonly feature: Feature;
  readonly display: z.output<typeof areaDisplaySchema>;
  readonly style: OverlayStyle;
  readonly reading: Reading;
}

/** `context.reading` stands at the areaOfInterest. */
export function readAreaOfInterest(
  { area, display, style }: z.output<typeof areaOfInterestSchema>,
  context: DataContext,
): AreaOfInterest {
  const { reading } = context;
  if (style !== undefined && display !== "RENDER")
    throw errorAt(
      below(reading, "style"),
      `an area whose display is ${display} is not drawn`,
      "Remove the style, or make the display RENDER",
    );
  const at = below(reading, "area");
  const features = readGeoJson(parseJson(area, provenanceOf(at)), at, context);
  // Each feature may name a system of its own.
  const first = features.find(({ geometry }) => partsOf(geometry).length > 0);
  if (!first) throw errorAt(at, "the area has no coordinates", "Give a GeoJSON geometry, such as a Polygon");
  const parts = features.map((feature) => geometryIn(first.crs, feature));
  const geometry: Geometry = {
    points: parts.flatMap(({ points }) => points),
    lines: parts.flatMap(({ lines }) => lines),
    polygons: parts.flatMap(({ polygons }) => polygons),
  };
  return {
    feature: { ...first, geometry },
    display,
    style: { reference: style, fallback: "overview-map", reading: below(reading, "style") },
    reading,
  };
}

/** For a map that says nothing else about what to show. */
export function viewOfArea(
  { feature, reading }: AreaOfInterest,
  frame: ViewFrame,
  scale?: number,
): ViewRequest {
  const whole = frame.isTrueScale || frame.sheet ? rejoined(feature) : feature;
  const bounds = boundsOfGeometry(geometryIn(frame.crs, whole));
  const [width, height] = [widthOf(bounds), heightOf(bounds)];
  // A level line has no shape to be stretched to the frame's.
  if (width + height !== 0)
    return { ...frame, extent: { bounds }, adjustsBounds: frame.adjustsBounds || width * height === 0 };
  if (scale !== undefined) return { ...frame, extent: { centre: centreOf(bounds), scaleDenominator: scale } };
  throw errorAt(below(reading, "area"), "one point does not say how much to show", "Give the map a scale");
}

/** What shows of the layers' marks. */
export function clippedToArea(
  marks: readonly Mark[],
  { feature, display, reading }: AreaOfInterest,
  { view, warnings }: LayerContext,
): readonly Mark[] {
  if (display !== "CLIP") return marks;
  if (feature.geometry.polygons.length === 0)
    throw errorAt(
      below(reading, "area"),
      "a map cannot be clipped to points or lines",
      "Give a Polygon or a MultiPolygon, or another display than CLIP",
    );
  const warnOfLoss = (): void =>
    warnings.add(
      reading.placeOf(),
      `part of the area has no place in ${view.crs.code}. Check its coordinates`,
    );
  const { polygons } = projectorFor(feature.crs, view, warnOfLoss)(feature.geometry).geometry;
  const box = grown(frameOf(view), 1);
  const path = new PathBuilder();
  for (const rings of polygons) {
    for (const [index, ring] of rings.entries()) {
      const visible = clipRing(ring, box);
      // Holes wind against their polygons. Even-odd would also cut out where two polygons overlap.
      if (visible.length > 0) path.polyline(wound(visible, index === 0)).close();
    }
  }
  return path.verbs.length > 0 ? [{ kind: "group", clip: { path, rule: "nonzero" }, marks }] : [];
}

/** Polygons, lines and points apart, since each has a default look of its own. */
export async function drawArea(
  { feature, display, style }: AreaOfInterest,
  context: LayerContext,
): Promise<Mark[]> {
  if (display !== "RENDER") return [];
  const { points, lines, polygons } = feature.geometry;
  const none: Geometry = { points: [], lines: [], polygons: [] };
  const kinds: Feature[] = [
    { ...feature, geometryType: "MultiPolygon", geometry: { ...none, polygons } },
    { ...feature, geometryType: "MultiLineString", geometry: { ...none, lines } },
    { ...feature, geometryType: "MultiPoint", geometry: { ...none, points } },
  ];
  const present = kinds.filter(({ geometry }) => partsOf(geometry).length > 0);
  return Promise.all(present.map((kind) => drawOverlay([kind], style, context)));
}
