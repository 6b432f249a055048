// What a print adds on top of a map's layers: an area of interest, and the outlines of other maps.
import type { Mark } from "../drawing/marks.js";
import type { Reading } from "../schema-reading.js";
import type { LayerContext } from "./layers/layer.js";
import { resolveOverlayStyle, type OverlayStyleName } from "./styles/resolve-style.js";
import { drawFeatures } from "./vector/draw-features.js";
import type { Feature } from "./vector/feature.js";

export interface OverlayStyle {
  /** As a layer's style is given. */
  readonly reference: string | undefined;
  readonly fallback: OverlayStyleName;
  readonly reading: Reading;
}

export async function drawOverlay(
  features: readonly Feature[],
  { reference, fallback, reading }: OverlayStyle,
  context: LayerContext,
): Promise<Mark> {
  const style = await resolveOverlayStyle(reference, fallback, features, { ...context, reading });
  const failsOnError = context.settings.failOnError;
  const layer = { features, style, opacity: 1, failsOnError, place: reading.placeOf() };
  return { kind: "group", marks: await drawFeatures(layer, context) };
}
