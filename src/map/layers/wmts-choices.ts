// A WMTS layer that is given only by name: picks from its server's capabilities what the request leaves open.
import { z } from "zod";
import { exceptionIn } from "../../fetch/non-image.js";
import { isHttpUrl, provenanceOfContent, shownUrl } from "../../fetch/resource.js";
import { isSameSystem, type Crs } from "../../geodesy/crs.js";
import { fieldOf, type JsonObject } from "../../json.js";
import { PrintError, sourceError } from "../../print-error.js";
import { quote, quoteAll } from "../../quoting.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { rootNameOf } from "../../xml-root.js";
import { parseXml, type XmlElement } from "../../xml.js";
import { footprintIn } from "../footprint.js";
import { failOrWarn, layerPlace, type LayerContext } from "./layer.js";
import { layerCrs } from "./place-raster.js";
import { findParameter, formatQuery, parametersOf, splitUrl, withParameters } from "./query.js";
import { layerNames, offeredLayer, type OfferedLayer, type OfferedSet } from "./wmts-capabilities.js";
import { wmtsSchema, type WmtsLayer, type WmtsSource } from "./wmts-request.js";

const text = z.string().trim().min(1).optional();
export const wishesSchema = wmtsSchema.omit({ matrices: true }).extend({
  capabilitiesURL: text,
  baseURL: text,
  matrixSet: text,
  imageFormat: text,
  requestEncoding: z.enum(["KVP", "REST"]).optional(),
});

type Wishes = z.output<typeof wishesSchema>;

/** Lossless and with transparency first, since the layer may lie over others. */
const FORMAT_PREFERENCES = [/^image\/png$/i, /png/i, /webp/i, /jpe?g/i, /gif|tiff/i];
const MOST_NAMES_SHOWN = 12;

/** Every page of an atlas asks for the document, which may have megabytes. */
const documents = new WeakMap<Buffer, XmlElement>();

export function isGivenByCapabilities(spec: JsonObject): boolean {
  const baseUrl = fieldOf(spec, "baseURL");
  const isTemplate = typeof baseUrl === "string" && baseUrl.includes("{");
  return Boolean(fieldOf(spec, "capabilitiesURL")) || !(fieldOf(spec, "matrices") ?? isTemplate);
}

/** Undefined, after a warning, if the server fails. */
export async function sourceFromCapabilities(
  spec: JsonObject,
  context: LayerContext,
): Promise<WmtsSource | undefined> {
  const wishes = read(wishesSchema, spec, context.reading);
  const url = capabilitiesUrl(wishes, context.reading);
  try {
    return choose(await loadDocument(url, layerPlace(context, wishes), context), url, wishes, context);
  } catch (thrown) {
    if (!(thrown instanceof PrintError) || thrown.origin !== "source") throw thrown;
    failOrWarn(thrown, "no capabilities", wishes, context);
    return undefined;
  }
}

function capabilitiesUrl(wishes: Wishes, reading: Reading): string {
  const url = wishes.capabilitiesURL ?? wishes.baseURL;
  if (url === undefined)
    throw errorAt(
      below(reading, "baseURL"),
      "this is missing",
      "Give capabilitiesURL, or baseURL and matrices",
    );
  if (!isHttpUrl(url)) return url;
  const { path, parameters } = splitUrl(url);
  const isWhole = /\.xml$/i.test(path) || findParameter(parameters, "REQUEST") !== undefined;
  const standard = isWhole ? {} : { SERVICE: "WMTS", REQUEST: "GetCapabilities", VERSION: wishes.version };
  return withParameters(
    url,
    parametersOf(wishes.mergeableParams, wishes.customParams),
    parametersOf(standard),
  );
}

async function loadDocument(url: string, place: string, { fetcher }: LayerContext): Promise<XmlElement> {
  const bytes = await fetcher.read(url, { origin: "request", place });
  const from = provenanceOfContent(url, place);
  if (rootNameOf(bytes) !== "Capabilities") {
    const exception = exceptionIn(bytes);
    const problem = `${shownUrl(url)} sent ${exception ? `the exception ${exception}` : "something else"} instead of WMTS capabilities`;
    throw new PrintError({
      origin: from.origin,
      place,
      problem,
      fix: "Check the address, or give the layer's matrices",
    });
  }

  const document = documents.get(bytes) ?? parseXml(decodeText(bytes, from), from);
  documents.set(bytes, document);
  return document;
}

function choose(document: XmlElement, url: string, wishes: Wishes, context: LayerContext): WmtsSource {
  const notOffered = (key: keyof Wishes, offers: readonly string[]): PrintError => {
    const shown =
      quoteAll(offers.slice(0, MOST_NAMES_SHOWN)) + (offers.length > MOST_NAMES_SHOWN ? ", …" : "");
    const problem = `${shownUrl(url)} offers no ${key} ${wishes[key] ? quote(wishes[key]) : "that can be used"}`;
    return sourceError(
      layerPlace(context, wishes),
      problem,
      offers.length > 0 ? `It has ${shown}` : "Check that server",
    );
  };
  const offered = offeredLayer(document, wishes.layer);
  if (!offered) throw notOffered("layer", layerNames(document));
  const style = wishes.style || (offered.styles[0] ?? "");
  if (offered.styles.length > 0 && wishes.style && !offered.styles.includes(style))
    throw notOffered("style", offered.styles);
  const imageFormat = chooseFormat(offered.formats, wishes.imageFormat);
  if (imageFormat === undefined) throw notOffered("imageFormat", offered.formats);
  const chosen = chooseSet(offered.sets, wishes, context);
  const matrices =
    chosen?.set.matricesIn(chosen.crs, `${layerPlace(context, wishes)}, ${shownUrl(url)}`) ?? [];
  if (!chosen || matrices.length === 0)
    throw notOffered(
      "matrixSet",
      offered.sets.map(({ name }) => name),
    );
  const address = chooseAddress(offered, imageFormat, url, wishes);
  if (!address)
    throw notOffered("requestEncoding", [
      ...(offered.kvpUrl ? ["KVP"] : []),
      ...(offered.templates[0] ? ["REST"] : []),
    ]);

  warnOfUnusedDimensions(offered, wishes, context);
  const layer = {
    ...wishes,
    ...address,
    ...chooseDimensions(offered, wishes),
    style,
    imageFormat,
    matrixSet: chosen.set.name,
  };
  return { layer, crs: chosen.crs, matrices };
}

function chooseFormat(formats: readonly string[], wish: string | undefined): string | undefined {
  if (wish)
    return formats.find((format) =>
      [wish, `image/${wish}`].some((name) => name.toLowerCase() === format.toLowerCase()),
    );
  return FORMAT_PREFERENCES.flatMap((preference) => formats.filter((format) => preference.test(format)))[0];
}

/** A set in the sheet's own system needs no warping. Of the others, Web Mercator is the likeliest to cover the map. */
function chooseSet(
  sets: readonly OfferedSet[],
  wishes: Wishes,
  context: LayerContext,
): { set: OfferedSet; crs: Crs } | undefined {
  const { view } = context;
  const stated = wishes.projection ? layerCrs(wishes, context) : undefined;
  const usable = sets
    .filter(({ name }) => (wishes.matrixSet ?? name) === name)
    .flatMap((set) => {
      const crs = knownCrs(set.crsName, context) ?? (wishes.matrixSet ? stated : undefined);
      return crs ? [{ set, crs }] : [];
    });
  const preferences = [
    (crs: Crs): boolean => isSameSystem(crs, stated ?? view.crs),
    (crs: Crs): boolean => isSameSystem(crs, context.crs),
    (crs: Crs): boolean => crs.kind === "web-mercator" && footprintIn(crs, view) !== undefined,
    (crs: Crs): boolean => footprintIn(crs, view) !== undefined,
  ];
  for (const isPreferred of preferences) {
    const found = usable.find(({ crs }) => isPreferred(crs));
    if (found) return found;
  }
  return usable[0];
}

function knownCrs(name: string, context: LayerContext): Crs | undefined {
  try {
    return context.findCrs(name, { origin: "source", place: name });
  } catch (thrown) {
    if (thrown instanceof PrintError) return undefined;
    throw thrown;
  }
}

function chooseAddress(
  { templates, kvpUrl, dimensions }: OfferedLayer,
  imageFormat: string,
  documentUrl: string,
  wishes: Wishes,
): Pick<WmtsLayer, "baseURL" | "requestEncoding"> | undefined {
  const template = templates.find(({ format }) => format === imageFormat)?.url;
  // A template with no place for a dimension, as GeoServer's, would print the default whatever is asked for.
  const losesDimension = dimensions.some(
    ({ name }) => !template?.toLowerCase().includes(`{${name.toLowerCase()}}`),
  );
  const requestEncoding =
    wishes.requestEncoding ?? (kvpUrl && (!template || losesDimension) ? "KVP" : "REST");
  const written = requestEncoding === "KVP" ? kvpUrl : template;
  if (written === undefined) return undefined;
  const withBraces = (url: string): string => url.replace(/%7B|%7D/gi, decodeURIComponent);
  const isRemote = isHttpUrl(documentUrl);
  const url =
    isRemote && URL.canParse(written, documentUrl) ? withBraces(new URL(written, documentUrl).href) : written;
  // A server's document may not lead into the app's own files.
  if (isRemote && !isHttpUrl(url)) return undefined;
  const extra = requestEncoding === "REST" ? parametersOf(wishes.mergeableParams, wishes.customParams) : [];
  const query = formatQuery(extra);
  return { baseURL: query ? `${url}${url.includes("?") ? "&" : "?"}${query}` : url, requestEncoding };
}

function chooseDimensions(
  { dimensions }: OfferedLayer,
  wishes: Wishes,
): Pick<WmtsLayer, "dimensions" | "dimensionParams"> {
  const given = parametersOf(wishes.dimensionParams);
  const offered = new Set(dimensions.map(({ name }) => name.toLowerCase()));
  const unlisted = wishes.dimensions.filter((name) => !offered.has(name.toLowerCase()));
  const values = dimensions.flatMap(({ name, fallback }) => {
    const value = findParameter(given, name) ?? fallback;
    return value === undefined ? [] : [[name, value] as const];
  });
  return {
    dimensions: [...dimensions.map(({ name }) => name), ...unlisted],
    dimensionParams: { ...wishes.dimensionParams, ...Object.fromEntries(values) },
  };
}

/** The server's default would be printed in place of what was asked for. */
function warnOfUnusedDimensions({ dimensions }: OfferedLayer, wishes: Wishes, context: LayerContext): void {
  const offered = dimensions.map(({ name }) => name);
  const sent = new Set([...offered, ...wishes.dimensions].map((name) => name.toLowerCase()));
  const fix =
    offered.length > 0 ? `Use one of ${quoteAll(offered)}` : "List it in dimensions to send it anyway";
  for (const name of Object.keys(wishes.dimensionParams)) {
    if (sent.has(name.toLowerCase())) continue;
    context.warnings.add(
      layerPlace(context, wishes),
      `the layer has no dimension ${quote(name)}, so its value has no effect. ${fix}`,
    );
  }
}
