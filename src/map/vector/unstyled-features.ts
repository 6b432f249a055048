// Tells users why a layer is blank although its features are on the map.
import type { LayerContext } from "../layers/layer.js";
import { isInScale, ruleMatcher, ruleScale } from "../styles/rule-matching.js";
import type { Symbolizer } from "../styles/style.js";
import type { VectorLayer } from "./draw-features.js";
import { partsOf, type Feature } from "./feature.js";
import { featuresNear } from "./nearby-features.js";

/** For a layer that left no mark. A rule that is for other scales, or for features elsewhere, is ordinary. */
export function warnIfUnstyled(
  { features, style, place }: VectorLayer,
  { view, warnings }: LayerContext,
): void {
  const shown = featuresNear(features, view, 0).filter(({ geometry }) => partsOf(geometry).length > 0);
  if (shown.length === 0) return;
  if (!style.map(ruleMatcher).some((rulesFor) => features.some((feature) => rulesFor(feature).length > 0))) {
    const fix = "Check the properties and values that it tests, and the kinds of geometry that it draws";
    return warnings.add(
      place,
      `nothing is drawn, since no rule of the style is for any of the features. ${fix}`,
    );
  }
  const scale = ruleScale(view);
  const fits = style.flatMap((pass) => {
    const rulesFor = ruleMatcher(pass.filter((rule) => isInScale(rule, scale)));
    return shown.flatMap((feature) =>
      rulesFor(feature).flatMap(({ symbolizers }) =>
        symbolizers.map((symbolizer) => canDraw(symbolizer, feature)),
      ),
    );
  });
  if (fits.length > 0 && !fits.includes(true))
    warnings.add(
      place,
      "nothing is drawn, since the features are points and their style is for lines or polygons. Add a point symbolizer",
    );
}

function canDraw(symbolizer: Symbolizer, feature: Feature): boolean {
  const { lines, polygons } = feature.geometry;
  if (symbolizer.geometryOf || lines.length + polygons.length > 0) return true;
  return ["point", "text"].includes(symbolizer(feature).kind);
}
