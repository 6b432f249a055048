import { shownUrl } from "../../fetch/resource.js";
import { isJsonObject, parseJson, type JsonObject } from "../../json.js";
import { PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { errorAt, insideFile, provenanceOf, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { parseXml } from "../../xml.js";
import type { LayerContext } from "../layers/layer.js";
import type { Feature } from "../vector/feature.js";
import { readJsonStyle } from "./json-style.js";
import { readSld } from "./sld.js";
import type { Style } from "./style.js";

const DEFAULT_SYMBOLIZERS: Readonly<Record<string, JsonObject>> = {
  point: { type: "point", graphicName: "square", fillColor: "#808080" },
  line: { type: "line", strokeWidth: 2 },
  polygon: { type: "polygon", fillColor: "#C0C0C0", strokeWidth: 2 },
};
const OVERVIEW_LOOK = { fillColor: "#0000FF", fillOpacity: 0.2, strokeColor: "#0000FF", strokeWidth: 2 };
const OVERVIEW_SYMBOLIZERS: Readonly<Record<string, JsonObject>> = {
  point: { type: "point", graphicName: "circle", pointRadius: 5, ...OVERVIEW_LOOK },
  line: { type: "line", strokeColor: "#0000FF", strokeWidth: 2 },
  polygon: { type: "polygon", ...OVERVIEW_LOOK },
};
const PAGE_INDEX_SYMBOLIZERS: readonly JsonObject[] = [
  { type: "line", strokeColor: "#808080", strokeWidth: 1.5 },
  { type: "text", label: "[name]", fontSize: 10, haloColor: "#FFFFFF", haloRadius: 1 },
];

export type OverlayStyleName = "overview-map" | "paging-overview-layer";
const OVERLAY_STYLE_NAME = /^(overview-map|paging-overview-layer)$/i;
/** Naming one of these asks for the default, which then goes by the data and not by the name. */
const DEFAULT_STYLE_NAME =
  /^(|default|(multi)?(point|line|linestring|poly|polygon|geom|geometry)|linearring|geometrycollection)$/i;

/** A style given in place, by a name from the config, or by its URL. `context.reading` stands at the style. */
export async function resolveStyle(
  reference: unknown,
  features: readonly Feature[],
  context: LayerContext,
): Promise<Style> {
  const { reading, warnings } = context;
  if (isJsonObject(reference)) return readJsonStyle(reference, reading, warnings);
  if (reference !== undefined && typeof reference !== "string") {
    throw errorAt(
      reading,
      `${quote(reference)} is not a style`,
      "Give a JSON style, SLD, the name of a style or its URL",
    );
  }
  const geometryType = sharedGeometryType(features);
  const text = textOf(reference ?? geometryType, context);
  return (await givenStyle(text, context)) ?? styleOf([DEFAULT_SYMBOLIZERS[kindOf(geometryType)]!], context);
}

/** For what a print draws over the layers. There, a default style does go by its name. */
export async function resolveOverlayStyle(
  reference: string | undefined,
  fallback: OverlayStyleName,
  features: readonly Feature[],
  context: LayerContext,
): Promise<Style> {
  const text = textOf(reference || fallback, context);
  const isOverlayName = OVERLAY_STYLE_NAME.test(text);
  const given = isOverlayName ? undefined : await givenStyle(text, context);
  if (given) return given;
  if (DEFAULT_STYLE_NAME.test(text)) return styleOf([DEFAULT_SYMBOLIZERS[kindOf(text)]!], context);
  const isOverview = (isOverlayName ? text.toLowerCase() : fallback) === "overview-map";
  const kind = kindOf(sharedGeometryType(features));
  return styleOf(isOverview ? [OVERVIEW_SYMBOLIZERS[kind]!] : PAGE_INDEX_SYMBOLIZERS, context);
}

function textOf(reference: string, { settings }: LayerContext): string {
  return (settings.namedStyles.get(reference) ?? reference).trim();
}

/** Undefined where a default has to stand in. */
async function givenStyle(text: string, context: LayerContext): Promise<Style | undefined> {
  if (/^[<{]/.test(text)) return parseStyle(text, undefined, context.reading, context);
  return DEFAULT_STYLE_NAME.test(text) ? undefined : loadStyle(text, context);
}

function kindOf(geometryName: string): string {
  return /poly/i.test(geometryName) ? "polygon" : /line/i.test(geometryName) ? "line" : "point";
}

function styleOf(symbolizers: readonly JsonObject[], { reading, warnings }: LayerContext): Style {
  return readJsonStyle({ version: 2, "*": { symbolizers } }, reading, warnings);
}

function sharedGeometryType(features: readonly Feature[]): string {
  const [type = "Geometry", ...others] = new Set(features.flatMap(({ geometryType }) => geometryType ?? []));
  return others.length > 0 ? "Geometry" : type;
}

/** Undefined if there is nothing at that address: MapFish Print then prints on in the default style. */
async function loadStyle(reference: string, context: LayerContext): Promise<Style | undefined> {
  const { reading, fetcher, warnings } = context;
  const [url = "", styleNumber] = reference.split("##");
  const field = provenanceOf(reading);
  const giveUp = (problem: string): undefined =>
    void warnings.add(
      field.place,
      `${problem}, so the default style stands in. Check the style's name or address`,
    );
  try {
    const { status, bytes } = await fetcher.fetch({ url }, field);
    if (status !== 200) return giveUp(`there is no style at ${quote(shownUrl(url))} (${status})`);
    const file = insideFile(reading, shownUrl(url));
    return parseStyle(
      decodeText(bytes, provenanceOf(file)),
      styleNumber === undefined ? undefined : Number(styleNumber),
      file,
      context,
    );
  } catch (thrown) {
    if (thrown instanceof PrintError && thrown.origin === "source") return giveUp(thrown.problem);
    throw thrown;
  }
}

function parseStyle(
  text: string,
  styleNumber: number | undefined,
  reading: Reading,
  { warnings }: LayerContext,
): Style {
  const from = provenanceOf(reading);
  if (text.trimStart().startsWith("<")) return readSld(parseXml(text, from), styleNumber, reading);
  const style = parseJson(text, from);
  if (!isJsonObject(style)) throw errorAt(reading, "this is not a style", "Give a JSON style or SLD");
  return readJsonStyle(style, reading, warnings);
}
