import { quote } from "../../quoting.js";
import { METRES_PER_INCH, POINTS_PER_INCH } from "../../units.js";
import type { LayerContext } from "../layers/layer.js";
import type { Feature } from "../vector/feature.js";
import { builtInStyle, defaultStyleName } from "./default-styles.js";
import { readJsonStyle } from "./json-style.js";
import { readSld } from "./sld/read-sld.js";
import { jtsReady } from "./spatial/jts-loader.js";
import { findStyle, giveUp } from "./style-source.js";
import type { Style } from "./style.js";

export type OverlayStyleName = "overview-map" | "paging-overview-layer";

/**
 * A style given in place, by a name from the config, or by its URL. A default goes by the data, whatever name
 * asked for it. `context.reading` stands at the style.
 */
export async function resolveStyle(
  reference: unknown,
  features: readonly Feature[],
  context: LayerContext,
): Promise<Style> {
  const geometryType = sharedGeometryType(features);
  const name = defaultStyleName(geometryType) ?? "geometry";
  return (await givenStyle(reference ?? geometryType, context)) ?? defaultStyle(name, name, context);
}

/** For what a print draws over the layers. There, a default style does go by its name. */
export async function resolveOverlayStyle(
  reference: string | undefined,
  fallback: OverlayStyleName,
  features: readonly Feature[],
  context: LayerContext,
): Promise<Style> {
  const asked = reference || fallback;
  const name = defaultStyleName((context.settings.namedStyles.get(asked) ?? asked).trim()) ?? fallback;
  const geometryName = defaultStyleName(sharedGeometryType(features)) ?? "geometry";
  return (await givenStyle(asked, context)) ?? defaultStyle(name, geometryName, context);
}

async function givenStyle(reference: unknown, layerContext: LayerContext): Promise<Style | undefined> {
  const source = await findStyle(reference, layerContext);
  if (!source) return undefined;
  const context = { ...layerContext, ...source };
  const style =
    "json" in context
      ? (readJsonStyle(context.json, context) ??
        giveUp(`JSON styles have no version ${quote(context.json.version)}`, context))
      : readSld(context.passes, { ...context, styleUnitsPerMetre: styleUnitsPerMetre(context) });
  await jtsReady();
  return style;
}

async function defaultStyle(name: string, geometryName: string, context: LayerContext): Promise<Style> {
  const replacement = context.settings.defaultStyles?.get(name);
  const given = replacement === undefined ? undefined : await givenStyle(replacement, context);
  return given ?? readJsonStyle(builtInStyle(name, geometryName), context)!;
}

function styleUnitsPerMetre({ view, dpiSensitiveStyle }: LayerContext): number {
  return (dpiSensitiveStyle ? POINTS_PER_INCH : view.dpi) / METRES_PER_INCH / view.groundScaleDenominator;
}

function sharedGeometryType(features: readonly Feature[]): string {
  let shared: string | undefined;
  for (const { geometryType } of features) {
    shared ??= geometryType;
    if (geometryType !== undefined && geometryType !== shared) return "Geometry";
  }
  return shared ?? "Geometry";
}
