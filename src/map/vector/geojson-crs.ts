// The `crs` member of the 2008 GeoJSON specification, and its older forms.
import { shownUrl } from "../../fetch/resource.js";
import type { Crs } from "../../geodesy/crs.js";
import { parseCodeName } from "../../geodesy/crs/names.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import { limitOn } from "../../limits.js";
import { PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { errorAt, provenanceOf, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import type { DataContext } from "../layers/layer.js";

/** The text behind each link, by its href. */
export type CrsLinks = ReadonlyMap<string, string>;

/** Each is a request to a server, and no real document has more than a few. */
const MOST_LINKS = 32;
/** How WKT and a PROJ string begin. */
const DEFINITION = /^\s*(\w+CR?S\s*[[(]|\+\w|proj=)/i;

/** A name or a definition, or the address of one. */
export function crsText(crs: unknown): string {
  if (typeof crs === "string") return crs;
  const { type, properties } = isJsonObject(crs) ? crs : ({} as JsonObject);
  const { name, code, urn, href } = isJsonObject(properties) ? properties : ({} as JsonObject);
  const written = (isLink(crs) ? href : undefined) ?? name ?? code ?? urn;
  if (typeof written !== "string" && typeof written !== "number") return JSON.stringify(crs);
  const needsAuthority =
    typeof type === "string" && /^(EPSG|CRS)$/i.test(type) && !String(written).includes(":");
  return needsAuthority ? `${type}:${written}` : String(written);
}

function isLink(crs: unknown): boolean {
  return isJsonObject(crs) && typeof crs.type === "string" && crs.type.toLowerCase() === "link";
}

/** An OGC address is a name, and what lies behind it is neither WKT nor a PROJ string. */
function mustBeFetched(crs: unknown): boolean {
  return isLink(crs) && !parseCodeName(crsText(crs));
}

/** Done beforehand, so that reading need never wait. */
export async function fetchCrsLinks(
  document: unknown,
  reading: Reading,
  { fetcher }: DataContext,
): Promise<CrsLinks> {
  const hrefs = new Set<string>();
  const deepestNesting = limitOn("nesting");
  const search = (item: unknown, depth: number): void => {
    if (typeof item !== "object" || item === null || depth > deepestNesting) return;
    if (Array.isArray(item)) return item.forEach((member) => search(member, depth + 1));
    const { crs, features, geometry, geometries } = item as JsonObject;
    if (mustBeFetched(crs)) hrefs.add(crsText(crs));
    search(features ?? geometry ?? geometries, depth + 1);
  };
  search(document, 0);
  if (hrefs.size > MOST_LINKS)
    throw errorAt(reading, `it links to ${hrefs.size} coordinate systems`, `Link to at most ${MOST_LINKS}`);
  const from = { origin: reading.origin, place: reading.placeOf(["crs"]) };
  const texts = [...hrefs].map(async (href) => {
    const text = decodeText(await fetcher.read(href, from), from);
    // An error would quote it, and it might be a page that the caller has no right to read.
    if (DEFINITION.test(text) || parseCodeName(text.trim())) return [href, text] as const;
    const problem = `${quote(shownUrl(href))} holds no coordinate system`;
    throw new PrintError({ ...from, problem, fix: "Link to WKT or a PROJ string" });
  });
  return new Map(await Promise.all(texts));
}

/** Undefined for a name that nobody knows, which MapFish Print takes to mean the map's system. */
export function declaredCrs(
  crs: unknown,
  links: CrsLinks,
  reading: Reading,
  context: DataContext,
): Crs | undefined {
  const text = crsText(crs);
  if (mustBeFetched(crs)) {
    const definition = links.get(text);
    if (definition !== undefined) return context.findCrs(definition, provenanceOf(reading));
    throw errorAt(reading, "a link is not followed here", "Name the system, such as EPSG:2056");
  }
  try {
    return context.findCrs(text, provenanceOf(reading));
  } catch (thrown) {
    if (!(thrown instanceof PrintError && thrown.problem.endsWith("is not known"))) throw thrown;
    const problem = `the coordinate system ${quote(text)} is not known, so the features are taken to be in ${context.crs.code}`;
    context.warnings.add(reading.placeOf(), `${problem}. ${thrown.fix}`);
    return undefined;
  }
}
