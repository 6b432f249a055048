import { shownUrl } from "../../fetch/resource.js";
import { isJsonObject, parseJson, type JsonObject } from "../../json.js";
import { insideFile, provenanceOf } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import type { Given, GivenFeatures } from "../map-layer.js";
import { toNumber } from "../to-number.js";
import type { Feature } from "../vector/feature.js";
import { fetchCrsLinks } from "../vector/geojson-crs.js";
import { readGeoJson } from "../vector/geojson-reader.js";
import { warnIfPartial, type AnswerExtent } from "../vector/partial-answer.js";
import type { DataContext } from "./layer.js";

export async function loadGeoJson(given: GivenFeatures, context: DataContext): Promise<Feature[]> {
  const { value, reading } = await documentOf(given, context);
  const links = await fetchCrsLinks(value, reading, context);
  return readGeoJson(value, reading, context, { links, longitudeFirst: given.longitudeFirst });
}

async function documentOf({ value, reading }: Given, { fetcher, warnings }: DataContext): Promise<Given> {
  if (typeof value !== "string") return { value, reading };
  if (/^\s*[{[]/.test(value)) return { value: parseJson(value, provenanceOf(reading)), reading };

  const bytes = await fetcher.read(value.trim(), provenanceOf(reading));
  const file = insideFile(reading, shownUrl(value));
  const document = parseJson(decodeText(bytes, provenanceOf(file)), provenanceOf(file));
  if (isJsonObject(document)) warnIfPartial(extentOf(document), file.placeOf(), warnings);
  return { value: document, reading: file };
}

/** In the words of a WFS, OGC API Features, GeoServer or ArcGIS. */
function extentOf(document: JsonObject): AnswerExtent {
  const { features, numberMatched, totalFeatures, links, properties } = document;
  const sentCount = Array.isArray(features) ? features.length : NaN;
  const matchedCount = toNumber(numberMatched ?? totalFeatures);
  // Some servers link to a next page from their last one too.
  const hasNext =
    Number.isNaN(matchedCount) &&
    Array.isArray(links) &&
    links.some((link) => isJsonObject(link) && link.rel === "next");
  const isCut = [document, properties].some(
    (holder) => isJsonObject(holder) && holder.exceededTransferLimit === true,
  );
  return { sentCount, matchedCount, hasMore: hasNext || isCut };
}
