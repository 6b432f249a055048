import { boundsOfCoordinates } from "../../drawing/bounds.js";
import { isSameSystem, type Crs } from "../../geodesy/crs.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below, errorAt, provenanceOf, type Reading } from "../../schema-reading.js";
import { toNumber } from "../styles/expression.js";
import { isWrittenNorthFirst, type DataContext } from "../layers/layer.js";
import { partsOf, type Coordinates, type Feature, type Geometry } from "./feature.js";

const GEOMETRY_TYPES = [
  "Point",
  "MultiPoint",
  "LineString",
  "MultiLineString",
  "Polygon",
  "MultiPolygon",
  "GeometryCollection",
];
const DEEPEST_COLLECTION = 32;
/** Far beyond the Earth in any unit, and far from overflow at any scale. */
const LARGEST_COORDINATE = 1e15;
/** World data often overshoots a pole by a rounding error. */
const POLE_SLACK = 0.001;

/**
 * Reads a collection, a list of features, one feature or one geometry. As in MapFish Print, coordinates are
 * in the map's CRS and axis order unless the document names a CRS.
 */
export function readGeoJson(document: unknown, reading: Reading, context: DataContext): Feature[] {
  const mapCrs = context.crs;
  const crs = (isJsonObject(document) && declaredCrs(document, reading, context)) || mapCrs;
  const isSwapped = isWrittenNorthFirst(crs, context);
  const features = listFeatures(document, reading).map(([item, at]) => readFeature(item, at, crs, isSwapped));
  if (isSameSystem(crs, mapCrs) || crs.kind !== "degrees") return features;

  const isPastPole = (part: Coordinates): boolean => {
    const { minY, maxY } = boundsOfCoordinates(part);
    return Math.max(-minY, maxY) > crs.worldWidth! / 4 + POLE_SLACK;
  };
  return features.filter((feature, index) => {
    if (!partsOf(feature.geometry).some(isPastPole)) return true;
    const problem = `feature ${index} has no place in ${mapCrs.code} and is left out. Check its coordinates and their order`;
    context.warnings.add(reading.placeOf(), problem, "no place");
    return false;
  });
}

function declaredCrs({ crs }: JsonObject, reading: Reading, { findCrs }: DataContext): Crs | undefined {
  if (!isJsonObject(crs)) return undefined;
  const { name, code } = isJsonObject(crs.properties) ? crs.properties : ({} as JsonObject);
  const authority = typeof crs.type === "string" && /^(EPSG|CRS)$/i.test(crs.type) ? `${crs.type}:` : "";
  const written = name ?? code;
  const text =
    typeof written === "string" || typeof written === "number"
      ? `${authority}${written}`
      : JSON.stringify(crs);
  return findCrs(text, provenanceOf(below(reading, "crs")));
}

function listFeatures(document: unknown, reading: Reading): [unknown, Reading][] {
  if (Array.isArray(document)) return document.map((item, index) => [item, below(reading, index)]);
  if (!isJsonObject(document) || (document.type !== "FeatureCollection" && !document.features))
    return [[document, reading]];
  return listFeatures(
    listAt(document.features ?? [], below(reading, "features")),
    below(reading, "features"),
  );
}

function readFeature(item: unknown, reading: Reading, crs: Crs, isSwapped: boolean): Feature {
  if (!isJsonObject(item))
    throw errorAt(reading, `${quote(item)} is not GeoJSON`, "Give a Feature or a FeatureCollection");
  const isFeature = item.type === "Feature" || "geometry" in item;
  const source = isFeature ? item.geometry : item;
  const geometry: Geometry = { points: [], lines: [], polygons: [] };
  const geometryType = source
    ? addGeometry(geometry, source, isFeature ? below(reading, "geometry") : reading, isSwapped, 0)
    : undefined;
  const id = typeof item.id === "string" || typeof item.id === "number" ? String(item.id) : undefined;
  return {
    id,
    properties: isJsonObject(item.properties) ? item.properties : {},
    geometryType,
    geometry,
    crs,
  };
}

function addGeometry(
  into: Geometry,
  source: unknown,
  reading: Reading,
  isSwapped: boolean,
  depth: number,
): string {
  const { type, coordinates, geometries } = isJsonObject(source) ? source : ({ type: source } as JsonObject);
  if (typeof type !== "string" || !GEOMETRY_TYPES.includes(type)) {
    throw errorAt(
      reading,
      `${quote(type)} is not a GeoJSON type`,
      `Use Feature, FeatureCollection, ${GEOMETRY_TYPES.join(", ")}`,
    );
  }
  if (type === "GeometryCollection") {
    if (depth === DEEPEST_COLLECTION)
      throw errorAt(reading, "collections are nested too deeply", "Flatten them");
    listAt(geometries ?? [], below(reading, "geometries")).forEach((member, index) => {
      if (member !== null)
        addGeometry(into, member, below(reading, "geometries", index), isSwapped, depth + 1);
    });
    return type;
  }

  const at = below(reading, "coordinates");
  const line = (positions: unknown): Coordinates => readPositions(listAt(positions, at), at, isSwapped);
  const given = listAt(coordinates ?? [], at);
  for (const part of type.startsWith("Multi") ? given : [given]) {
    if (listAt(part, at).length === 0) continue;
    if (type.endsWith("Point")) into.points.push(line([part]));
    else if (type.endsWith("LineString")) into.lines.push(line(part));
    else into.polygons.push(listAt(part, at).map(line));
  }
  return type;
}

function listAt(value: unknown, reading: Reading): unknown[] {
  if (Array.isArray(value)) return value;
  throw errorAt(
    reading,
    `${quote(value)} is not a list`,
    "Check that the brackets are nested as the GeoJSON type needs",
  );
}

function readPositions(positions: readonly unknown[], reading: Reading, isSwapped: boolean): Coordinates {
  const coordinates: number[] = [];
  for (const position of positions) {
    const x = Array.isArray(position) ? toNumber(position[isSwapped ? 1 : 0]) : NaN;
    const y = Array.isArray(position) ? toNumber(position[isSwapped ? 0 : 1]) : NaN;
    if (!(Math.abs(x) <= LARGEST_COORDINATE && Math.abs(y) <= LARGEST_COORDINATE)) {
      throw errorAt(
        reading,
        `${quote(position)} is not a position`,
        "Give two numbers, nested as the GeoJSON type needs",
      );
    }
    coordinates.push(x, y);
  }
  return coordinates;
}
