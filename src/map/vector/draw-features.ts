import { frameOf, type Mark } from "../../drawing/marks.js";
import type { Crs } from "../../geodesy/crs.js";
import { POINTS_PER_INCH } from "../../units.js";
import { warnIfDatumIsLoose, type LayerContext } from "../layers/layer.js";
import { isInScale, ruleMatcher, ruleScale } from "../styles/rule-matching.js";
import type { Icon, Look, Style } from "../styles/style.js";
import type { View } from "../view.js";
import type { Canvas } from "./canvas.js";
import type { Feature, Geometry } from "./feature.js";
import { loadIcons } from "./icons.js";
import { drawLabels, type Label } from "../labels/draw-labels.js";
import { LookPainter } from "./look-painter.js";
import { featuresNear } from "./nearby-features.js";
import { projectorFor, type PaperGeometry, type Projector } from "./projector.js";

/** Room for what a style gives no size for: the text of a label, and an icon at its own size. */
const UNSIZED_REACH_PT = 288;

interface Styled {
  readonly look: Look;
  readonly geometry: Geometry;
  readonly crs: Crs;
}

export interface VectorLayer {
  readonly features: readonly Feature[];
  readonly style: Style;
  readonly opacity: number;
  readonly failsOnError: boolean;
  readonly place: string;
}

export function canvasFor({ opacity, failsOnError, place }: VectorLayer, context: LayerContext): Canvas {
  const { view, warnings, fonts } = context;
  const pointsPerPixel = POINTS_PER_INCH / view.dpi;
  return {
    frame: frameOf(view),
    pointsPerStyleUnit: context.dpiSensitiveStyle ? 1 : pointsPerPixel,
    pointsPerPixel,
    rotationRad: view.rotationRad,
    opacity,
    failsOnError,
    place,
    warnings,
    fonts,
  };
}

/** Features in their order, each by all the rules that it matches, and then the labels. */
export async function drawFeatures(layer: VectorLayer, context: LayerContext): Promise<Mark[]> {
  const { features, style, place } = layer;
  const { view, warnings } = context;
  const canvas = canvasFor(layer, context);
  for (const crs of new Set(features.map((feature) => feature.crs))) warnIfDatumIsLoose(crs, place, context);
  const styled = applyStyle(style, features, view, canvas.pointsPerStyleUnit);
  const icons = await loadIcons(iconsOf(styled.map(({ look }) => look)), canvas, context.fetcher);
  const painter = new LookPainter(canvas, icons);

  const labels: Label[] = [];
  const projectors = new Map<Crs, Projector>();
  const warnOfLoss = (): void =>
    warnings.add(
      place,
      `part of a feature has no place in ${view.crs.code} and is left out. Check its coordinates`,
      "no place",
    );
  let latest: { readonly geometry: Geometry; readonly onPaper: PaperGeometry } | undefined;
  for (const { look, geometry, crs } of styled) {
    if (!projectors.has(crs)) projectors.set(crs, projectorFor(crs, view, warnOfLoss));
    if (latest?.geometry !== geometry) latest = { geometry, onPaper: projectors.get(crs)!(geometry) };
    if (look.kind === "text") labels.push({ look, geometry: latest.onPaper.geometry });
    else painter.paint(look, latest.onPaper);
  }
  return painter.marks.concat(drawLabels(labels, canvas));
}

/** What to draw, in order. Features too far off to show are not even styled. */
function applyStyle(
  style: Style,
  features: readonly Feature[],
  view: View,
  pointsPerStyleUnit: number,
): Styled[] {
  const scale = ruleScale(view);
  const styled: Styled[] = [];
  for (const pass of style) {
    const rules = pass.filter((rule) => isInScale(rule, scale));
    const reach = rules
      .flatMap((rule) => rule.symbolizers)
      .reduce((most, each) => Math.max(most, each.reach ?? Infinity), 0);
    const rulesFor = ruleMatcher(rules);
    for (const feature of featuresNear(features, view, UNSIZED_REACH_PT + reach * pointsPerStyleUnit)) {
      for (const rule of rulesFor(feature)) {
        for (const symbolizer of rule.symbolizers) {
          const geometry = symbolizer.geometryOf ? symbolizer.geometryOf(feature) : feature.geometry;
          if (geometry) styled.push({ look: symbolizer(feature), geometry, crs: feature.crs });
        }
      }
    }
  }
  return styled;
}

export function iconsOf(looks: readonly Look[]): Set<Icon> {
  const icons = new Set<Icon>();
  const add = (icon: Icon | undefined): void => void (icon && icons.add(icon));
  for (const look of looks) {
    if (look.kind === "point") add(look.icon);
    else if (look.kind !== "text") add(look.chain?.symbol.icon);
    if (look.kind === "polygon") add(look.pattern?.symbol.icon);
  }
  return icons;
}
