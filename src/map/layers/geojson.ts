import { shownUrl } from "../../fetch/resource.js";
import { parseJson } from "../../json.js";
import { insideFile, provenanceOf } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import type { Given, GivenFeatures } from "../map-layer.js";
import type { Feature } from "../vector/feature.js";
import { fetchCrsLinks } from "../vector/geojson-crs.js";
import { readGeoJson } from "../vector/geojson-reader.js";
import type { DataContext } from "./layer.js";

export async function loadGeoJson(given: GivenFeatures, context: DataContext): Promise<Feature[]> {
  const { value, reading } = await documentOf(given, context);
  const links = await fetchCrsLinks(value, reading, context);
  return readGeoJson(value, reading, context, { links, longitudeFirst: given.longitudeFirst });
}

async function documentOf({ value, reading }: Given, { fetcher }: DataContext): Promise<Given> {
  if (typeof value !== "string") return { value, reading };
  if (/^\s*[{[]/.test(value)) return { value: parseJson(value, provenanceOf(reading)), reading };

  const bytes = await fetcher.read(value.trim(), provenanceOf(reading));
  const file = insideFile(reading, shownUrl(value));
  return { value: parseJson(decodeText(bytes, provenanceOf(file)), provenanceOf(file)), reading: file };
}
