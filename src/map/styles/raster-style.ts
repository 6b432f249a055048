// Of a raster style, only the opacity is acted on.
import { fieldOf, type JsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below } from "../../schema-reading.js";
import { childrenNamed, type XmlElement } from "../../xml.js";
import type { DrawnLayer, LayerContext } from "../layers/layer.js";
import { typeOf } from "../map-layer.js";
import { isInScale, ruleScale } from "./rule-matching.js";
import { faultAt, skip } from "./sld/document.js";
import { scaleLimitsOf } from "./sld/read-sld.js";
import type { StyleContext } from "./style-context.js";
import { findStyle } from "./style-source.js";
import { FRACTION } from "./style-values.js";

/** The layer, faded as its raster style says. `context.reading` stands at the layer. */
export async function withRasterStyle(
  layer: DrawnLayer,
  spec: JsonObject,
  context: LayerContext,
): Promise<DrawnLayer> {
  if (!("rasters" in layer)) return layer;
  // A WMTS layer's `style` is the server's business.
  const hasOwnStyle = /^(image|geotiff)$/.test(typeOf(spec)) && fieldOf(spec, "style");
  const key = hasOwnStyle ? "style" : "rasterStyle";
  const opacity = await opacityOf(fieldOf(spec, key) ?? "raster", {
    ...context,
    reading: below(context.reading, key),
  });
  if (opacity === 1) return layer;
  return {
    ...layer,
    rasters: layer.rasters.map((raster) => ({ ...raster, opacity: raster.opacity * opacity })),
  };
}

async function opacityOf(reference: unknown, layerContext: LayerContext): Promise<number> {
  const replacement = layerContext.settings.defaultStyles?.get("raster") ?? "";
  const source = (await findStyle(reference, layerContext)) ?? (await findStyle(replacement, layerContext));
  if (!source) return 1;
  const context = { ...layerContext, reading: source.reading };
  const rules = "passes" in source ? source.passes.flatMap((pass) => childrenNamed(pass, "Rule")) : [];
  const rasterRules = rules.filter((rule) => childrenNamed(rule, "RasterSymbolizer").length > 0);
  const scale = ruleScale(context.view);
  const [symbolizer, ...others] = rasterRules
    .filter((rule) => isInScale(scaleLimitsOf(rule, context), scale))
    .flatMap((rule) => rule.children.filter(({ name }) => !name.endsWith("ScaleDenominator")))
    .sort((a, b) => Number(b.name === "RasterSymbolizer") - Number(a.name === "RasterSymbolizer"));
  for (const other of others) skip(other, context);
  if (symbolizer) return readOpacity(symbolizer, context);
  if (rasterRules.length > 0) return 0;
  context.warnings.add(
    context.reading.placeOf(),
    "the style has no RasterSymbolizer, so the image is drawn unchanged",
  );
  return 1;
}

function readOpacity(symbolizer: XmlElement, context: StyleContext): number {
  let opacity = 1;
  for (const child of symbolizer.children) {
    if (child.name === "Opacity") {
      const { text } = child.children[0] ?? child;
      opacity = FRACTION.parse(text) ?? NaN;
      if (Number.isNaN(opacity))
        throw faultAt(child, context, `${quote(text)} cannot be used as an opacity`, FRACTION.advice);
    } else if (child.name !== "Geometry" && (child.children.length > 0 || child.text.trim()))
      skip(child, context);
  }
  return opacity;
}
