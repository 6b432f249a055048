import { grown, widthOf } from "../../drawing/bounds.js";
import { strokeReachPt } from "../../drawing/mark-bounds.js";
import { faded, frameOf, type Mark } from "../../drawing/marks.js";
import { PathBuilder } from "../../drawing/path.js";
import { ogcMetresPerUnit, type Crs } from "../../geodesy/crs.js";
import { OGC_METRES_PER_PIXEL, POINTS_PER_INCH } from "../../units.js";
import { warnIfDatumIsLoose, type LayerContext } from "../layers/layer.js";
import type { LineLook, PolygonLook, Style } from "../styles/style.js";
import type { View } from "../view.js";
import { strokeOnPaper, type Canvas } from "./canvas.js";
import { clipLine, clipRing } from "./clipping.js";
import { type Feature, type Geometry } from "./feature.js";
import { drawLabels, type Label } from "./labels.js";
import { PointSymbols } from "./point-symbols.js";
import { projectorFor, type Projector } from "./projector.js";

export interface VectorLayer {
  readonly features: readonly Feature[];
  readonly style: Style;
  readonly opacity: number;
  readonly failsOnError: boolean;
  readonly place: string;
}

/** Features in their order, each by all the rules that it matches, and then the labels. */
export async function drawFeatures(
  { features, style, opacity, failsOnError, place }: VectorLayer,
  context: LayerContext,
): Promise<Mark[]> {
  const { view, warnings } = context;
  const pointsPerPixel = POINTS_PER_INCH / view.dpi;
  const pointsPerStyleUnit = context.dpiSensitiveStyle ? 1 : pointsPerPixel;
  const canvas: Canvas = {
    frame: frameOf(view),
    pointsPerStyleUnit,
    pointsPerPixel,
    rotationRad: view.rotationRad,
    opacity,
    failsOnError,
    place,
    warnings,
    fonts: context.fonts,
  };
  const symbols = new PointSymbols(canvas, context.fetcher, failsOnError);
  const scale = ruleScale(view);
  const marks: Mark[] = [];
  const labels: Label[] = [];
  const projectors = new Map<Crs, Projector>();
  const warnOfLoss = (): void =>
    warnings.add(
      place,
      `part of a feature has no place in ${view.crs.code} and is left out. Check its coordinates`,
      "no place",
    );

  for (const pass of style) {
    const rules = pass.filter(({ minScale, maxScale }) => minScale <= scale && scale < maxScale);
    for (const feature of features) {
      const looks = rules.flatMap((rule) =>
        rule.matches(feature) ? rule.symbolizers.map((lookOf) => lookOf(feature)) : [],
      );
      if (looks.length === 0) continue;
      if (!projectors.has(feature.crs)) {
        warnIfDatumIsLoose(feature.crs, place, context);
        projectors.set(feature.crs, projectorFor(feature.crs, view, warnOfLoss));
      }
      const onPaper = projectors.get(feature.crs)!(feature.geometry);
      const { geometry } = onPaper;
      for (const look of looks) {
        if (look.kind === "text") {
          labels.push({ look, geometry });
          continue;
        }
        const drawn =
          look.kind === "point"
            ? await symbols.draw(look, onPaper.symbolAnchors())
            : drawOutlines(look, geometry, canvas);
        for (const mark of drawn) marks.push(mark);
      }
    }
  }
  return marks.concat(drawLabels(labels, canvas));
}

/** Not the map's scale: MapFish Print compares a rule's limits with that of its pixels on an OGC screen. */
function ruleScale(view: View): number {
  return (widthOf(view.bounds) * ogcMetresPerUnit(view.crs)) / (view.widthPx * OGC_METRES_PER_PIXEL);
}

/** A line look strokes a polygon's rings too, and a polygon look fills a line as if it were closed. */
function drawOutlines(look: LineLook | PolygonLook, { lines, polygons }: Geometry, canvas: Canvas): Mark[] {
  const stroke = strokeOnPaper(look.stroke, canvas);
  const box = grown(canvas.frame, strokeReachPt(stroke) + 1);
  const fill = look.kind === "polygon" ? faded(look.fill, canvas.opacity) : undefined;
  const path = new PathBuilder();
  for (const ring of fill ? [...polygons.flat(), ...lines] : polygons.flat()) {
    const visible = clipRing(ring, box);
    if (visible.length > 0) path.polyline(visible).close();
  }
  if (!fill) for (const piece of lines.flatMap((line) => clipLine(line, box))) path.polyline(piece);
  // Even-odd, so that holes are holes whichever way they wind.
  return path.verbs.length > 0 ? [{ kind: "path", path, fill, fillRule: "evenodd", stroke }] : [];
}
