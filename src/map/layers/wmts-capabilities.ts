// Reads what a WMTS server offers from its capabilities document (OGC 07-057r7).
import { intersection, boundsAt, type Bounds } from "../../drawing/bounds.js";
import type { Point } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { sourceError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { attributeOf, childNamed, childrenNamed, descendants, type XmlElement } from "../../xml.js";
import { toNumber } from "../to-number.js";
import { matrixSchema, type WmtsMatrix } from "./wmts-request.js";

export interface OfferedSet {
  readonly name: string;
  readonly crsName: string;
  /** Only those that have tiles of the layer. `place` names the document in an error. */
  matricesIn(crs: Crs, place: string): WmtsMatrix[];
}

export interface OfferedLayer {
  /** The default comes first. */
  readonly styles: readonly string[];
  readonly formats: readonly string[];
  readonly dimensions: readonly { readonly name: string; readonly fallback?: string }[];
  readonly sets: readonly OfferedSet[];
  readonly templates: readonly { readonly format: string; readonly url: string }[];
  readonly kvpUrl?: string;
}

const textOf = (element: XmlElement | undefined, name: string): string =>
  childNamed(element, name)?.text.trim() ?? "";
const nameOf = (element: XmlElement): string => textOf(element, "Identifier");
const contents = (document: XmlElement, name: string): XmlElement[] =>
  childrenNamed(childNamed(document, "Contents"), name);

export function layerNames(document: XmlElement): string[] {
  return contents(document, "Layer").map(nameOf);
}

export function offeredLayer(document: XmlElement, name: string): OfferedLayer | undefined {
  const layer = contents(document, "Layer").find((element) => nameOf(element) === name);
  if (!layer) return undefined;
  const isDefault = ({ attributes }: XmlElement): number =>
    Number(/^(true|1)$/.test(attributes.isDefault ?? ""));
  const templates = childrenNamed(layer, "ResourceURL")
    .filter(({ attributes }) => attributes.resourceType?.toLowerCase() === "tile" && attributes.template)
    .map(({ attributes: { format = "", template = "" } }) => ({ format, url: template.trim() }));
  const formats = childrenNamed(layer, "Format").map(({ text }) => text.trim());
  return {
    styles: childrenNamed(layer, "Style")
      .toSorted((a, b) => isDefault(b) - isDefault(a))
      .map(nameOf),
    formats: [...new Set([...formats, ...templates.map(({ format }) => format)])],
    dimensions: childrenNamed(layer, "Dimension").map((dimension) => ({
      name: nameOf(dimension),
      fallback: textOf(dimension, "Default") || textOf(dimension, "Value") || undefined,
    })),
    sets: childrenNamed(layer, "TileMatrixSetLink").flatMap((link) => {
      const set = contents(document, "TileMatrixSet").find(
        (element) => nameOf(element) === textOf(link, "TileMatrixSet"),
      );
      return set ? [offeredSet(set, link)] : [];
    }),
    templates,
    kvpUrl: kvpUrlOf(document),
  };
}

function kvpUrlOf(document: XmlElement): string | undefined {
  const getTile = childrenNamed(childNamed(document, "OperationsMetadata"), "Operation").find(
    ({ attributes }) => attributes.name === "GetTile",
  );
  const get = [...(getTile ? descendants(getTile) : [])].find((element) => {
    if (element.name !== "Get") return false;
    const encodings = [...descendants(element)].filter(({ name }) => name === "Value");
    return encodings.length === 0 || encodings.some(({ text }) => text.trim().toUpperCase() === "KVP");
  });
  return attributeOf(get, "href");
}

function offeredSet(set: XmlElement, link: XmlElement): OfferedSet {
  const limitsByMatrix = new Map(
    childrenNamed(childNamed(link, "TileMatrixSetLimits"), "TileMatrixLimits").map((limits) => [
      textOf(limits, "TileMatrix"),
      limits,
    ]),
  );
  const all = childrenNamed(set, "TileMatrix");
  // A matrix that the limits leave out has no tiles. Limits that name no matrix at all say nothing.
  const listed = all.filter((matrix) => limitsByMatrix.has(nameOf(matrix)));
  return {
    name: nameOf(set),
    // The standard's own examples have a colon too many, as in EPSG:6.18:3:3857, and servers copy them.
    crsName: textOf(set, "SupportedCRS").replace(/(:EPSG:)[\d.]+:\d+(:\d+)$/i, "$1$2"),
    matricesIn: (crs, place) =>
      (listed.length > 0 ? listed : all).map((matrix) =>
        readMatrix(matrix, limitsByMatrix.get(nameOf(matrix)), crs, place),
      ),
  };
}

function readMatrix(
  element: XmlElement,
  limits: XmlElement | undefined,
  crs: Crs,
  place: string,
): WmtsMatrix {
  const numberOf = (name: string): number => toNumber(textOf(element, name));
  const { data, error } = matrixSchema.safeParse({
    identifier: nameOf(element),
    scaleDenominator: numberOf("ScaleDenominator"),
    topLeftCorner: textOf(element, "TopLeftCorner").split(/\s+/).map(toNumber),
    tileSize: [numberOf("TileWidth"), numberOf("TileHeight")],
    matrixSize: [numberOf("MatrixWidth"), numberOf("MatrixHeight")],
  });
  if (!data) {
    const problem = `the matrix ${quote(nameOf(element))} has no usable ${String(error.issues[0]?.path[0])}`;
    throw sourceError(
      `${place}:${element.line}`,
      problem,
      "Repair the document, or give matrices in the request",
    );
  }
  const [columns = 0, rows = 0] = data.matrixSize;
  return {
    ...data,
    topLeft: cornerEastFirst(data.topLeftCorner, crs),
    limits: limits && cellsOf(limits, boundsAt(0, 0, columns, rows)),
  };
}

/** The corner is in the authority's order, except from servers whose "latitude" of −180 shows that it is not. */
function cornerEastFirst([first = 0, second = 0]: readonly number[], crs: Crs): Point {
  const [east, north] = crs.isNorthFirst ? [second, first] : [first, second];
  return crs.kind === "degrees" && north < -90 ? [north, east] : [east, north];
}

function cellsOf(limits: XmlElement, whole: Bounds): Bounds {
  const limit = (name: string, fallback: number): number => {
    const value = parseInt(textOf(limits, name), 10);
    return Number.isNaN(value) ? fallback : value;
  };
  return intersection(whole, {
    minX: limit("MinTileCol", 0),
    minY: limit("MinTileRow", 0),
    maxX: limit("MaxTileCol", Infinity) + 1,
    maxY: limit("MaxTileRow", Infinity) + 1,
  });
}
