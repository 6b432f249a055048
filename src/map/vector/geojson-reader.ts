import type { Crs } from "../../geodesy/crs.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import { limitOn, orRaise } from "../../limits.js";
import type { PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { below, errorAt, pathText, type Reading } from "../../schema-reading.js";
import { isWrittenNorthFirst, type DataContext } from "../layers/layer.js";
import { toNumber } from "../to-number.js";
import type { Feature } from "./feature.js";
import { crsText, declaredCrs, type CrsLinks } from "./geojson-crs.js";
import { GeometryBuilder, isCoordinate } from "./geometry-builder.js";
import { withoutUnplaceable } from "./misplaced-features.js";

interface GeometryType {
  readonly name: string;
  /** How many lists deep the numbers of one point, line or polygon lie. */
  readonly partDepth: number;
}

const [POINT, LINE, POLYGON] = [1, 2, 3];
const COLLECTION: GeometryType = { name: "GeometryCollection", partDepth: 0 };
const GEOMETRY_TYPES: readonly GeometryType[] = [
  { name: "Point", partDepth: POINT },
  { name: "MultiPoint", partDepth: POINT },
  { name: "LineString", partDepth: LINE },
  { name: "MultiLineString", partDepth: LINE },
  { name: "Polygon", partDepth: POLYGON },
  { name: "MultiPolygon", partDepth: POLYGON },
  COLLECTION,
];
const DESCRIBING_MEMBERS = new Set(["properties", "crs", "bbox", "links"]);
const NO_PROPERTIES: JsonObject = Object.freeze({});

/** How coordinates are written. */
interface Axes {
  readonly crs: Crs;
  readonly isNorthFirst: boolean;
}

export interface GeoJsonOptions {
  readonly links?: CrsLinks;
  /** For a `crs` that the document names. Default: the map's. */
  readonly longitudeFirst?: boolean;
}

/**
 * Reads a collection, a list of features, one feature or one geometry. As in MapFish Print, coordinates are
 * in the map's CRS and axis order unless the document names a CRS.
 */
export function readGeoJson(
  document: unknown,
  reading: Reading,
  context: DataContext,
  options: GeoJsonOptions = {},
): Feature[] {
  return withoutUnplaceable(new GeoJsonReader(reading, context, options).read(document), reading, context);
}

class GeoJsonReader {
  readonly #features: Feature[] = [];
  readonly #builder = new GeometryBuilder((problem, fix) => this.#error(problem, fix));
  /** To the value in hand. It becomes a Reading only for an error. */
  readonly #path: (string | number)[] = [];
  readonly #axesByName = new Map<string, Axes>();
  readonly #deepestNesting = limitOn("nesting");
  readonly #mostFeatures = limitOn("features");
  readonly #mapAxes: Axes;
  readonly #reading: Reading;
  readonly #context: DataContext;
  readonly #options: GeoJsonOptions;

  constructor(reading: Reading, context: DataContext, options: GeoJsonOptions) {
    this.#reading = reading;
    this.#context = context;
    this.#options = options;
    this.#mapAxes = { crs: context.crs, isNorthFirst: isWrittenNorthFirst(context.crs, context) };
  }

  read(document: unknown): Feature[] {
    this.#addFeatures(document, this.#mapAxes);
    return this.#features;
  }

  #addFeatures(item: unknown, outer: Axes): void {
    if (Array.isArray(item)) return this.#forEach(item, (member) => this.#addFeatures(member, outer));
    if (!isJsonObject(item))
      throw this.#error(`${quote(item)} is not GeoJSON`, "Give a Feature or a FeatureCollection");
    const axes = this.#axesOf(item, outer);
    const isFeature = item.type === "Feature" || "geometry" in item;
    if (!isFeature && (item.type === "FeatureCollection" || item.features)) {
      this.#warnIfMisnamed(item, "features");
      this.#path.push("features");
      this.#addFeatures(this.#list(item.features ?? []), axes);
      this.#path.pop();
      return;
    }

    if (this.#features.length === this.#mostFeatures)
      throw this.#error("the layer has too many features", orRaise("features", "Send only those on the map"));
    if (isFeature) this.#warnIfMisnamed(item, "geometry");
    if (isFeature) this.#path.push("geometry");
    const source = isFeature ? item.geometry : item;
    const geometryType = isAbsent(source) ? undefined : this.#addGeometry(source, axes);
    if (isFeature) this.#path.pop();
    const { geometry, crs } = this.#builder.take(axes.crs);
    const id = typeof item.id === "string" || typeof item.id === "number" ? String(item.id) : undefined;
    const properties = isJsonObject(item.properties) ? item.properties : NO_PROPERTIES;
    this.#features.push({ id, properties, geometryType, geometry, crs });
  }

  #addGeometry(source: unknown, outer: Axes): string {
    const geometry = isJsonObject(source) ? source : { type: source };
    const type = geometryTypeNamed(geometry.type);
    if (!type || geometry !== source) {
      const names = GEOMETRY_TYPES.map(({ name }) => name).join(", ");
      throw this.#error(
        `${quote(geometry.type)} is not a GeoJSON type`,
        `Use an object of type Feature, FeatureCollection, ${names}`,
      );
    }
    const axes = this.#axesOf(geometry, outer);
    this.#warnIfMisnamed(geometry, type === COLLECTION ? "geometries" : "coordinates");
    if (type === COLLECTION) {
      this.#path.push("geometries");
      this.#forEach(this.#list(geometry.geometries ?? []), (member) => this.#addGeometry(member, axes));
    } else {
      this.#path.push("coordinates");
      this.#addParts(geometry.coordinates ?? [], type.partDepth, axes);
    }
    this.#path.pop();
    return type.name;
  }

  /** Goes by the brackets and not by "Multi", since clients wrap a geometry once too often. */
  #addParts(coordinates: unknown, partDepth: number, axes: Axes): void {
    const list = this.#list(coordinates);
    const depth = depthOf(list, this.#deepestNesting);
    if (depth === 0) return;
    if (depth > partDepth) this.#forEach(list, (part) => this.#addParts(part, partDepth, axes));
    else if (partDepth === POINT) this.#builder.addPoint(this.#positions([list], axes), axes.crs);
    else if (partDepth === LINE) this.#builder.addLine(this.#positions(list, axes), axes.crs);
    else
      this.#builder.addPolygon(
        list.map((ring) => this.#positions(this.#list(ring ?? []), axes)),
        axes.crs,
      );
  }

  /** A member that is only left out means that there is nothing to draw. One with another name was meant to be drawn. */
  #warnIfMisnamed(object: JsonObject, member: string): void {
    if (object[member] !== undefined) return;
    const other = Object.keys(object).find(
      (key) => !DESCRIBING_MEMBERS.has(key) && typeof object[key] === "object" && object[key] !== null,
    );
    if (other === undefined) return;
    const place = pathText(this.#path) || "the document";
    const problem = `${place} has ${quote(other)} but no "${member}", so it is not drawn. Check that name and its letter case`;
    this.#context.warnings.add(this.#reading.placeOf(), problem, `no ${member}`);
  }

  #positions(positions: readonly unknown[], { isNorthFirst }: Axes): number[] {
    const coordinates = new Array<number>(2 * positions.length);
    const xIndex = isNorthFirst ? 1 : 0;
    for (let index = 0; index < positions.length; index++) {
      const position = positions[index];
      const x = Array.isArray(position) ? toNumber(position[xIndex]) : NaN;
      const y = Array.isArray(position) ? toNumber(position[1 - xIndex]) : NaN;
      if (!isCoordinate(x) || !isCoordinate(y))
        throw this.#error(
          `${quote(position)} is not a position`,
          "Give two numbers, nested as the GeoJSON type needs",
        );
      coordinates[2 * index] = x;
      coordinates[2 * index + 1] = y;
    }
    return coordinates;
  }

  #axesOf({ crs }: JsonObject, outer: Axes): Axes {
    if (!crs) return outer;
    const name = crsText(crs);
    let axes = this.#axesByName.get(name);
    if (!axes) {
      const { links = new Map(), longitudeFirst = this.#context.longitudeFirst } = this.#options;
      const found = declaredCrs(crs, links, below(this.#reading, ...this.#path, "crs"), this.#context);
      axes = found
        ? { crs: found, isNorthFirst: isWrittenNorthFirst(found, { longitudeFirst }) }
        : this.#mapAxes;
      this.#axesByName.set(name, axes);
    }
    return axes;
  }

  #forEach(list: readonly unknown[], visit: (member: unknown) => void): void {
    const step = this.#path.length;
    if (step > this.#deepestNesting)
      throw this.#error("it is nested too deeply", orRaise("nesting", "Flatten it"));
    for (let index = 0; index < list.length; index++) {
      this.#path[step] = index;
      if (list[index] !== null) visit(list[index]);
    }
    if (list.length > 0) this.#path.pop();
  }

  #list(value: unknown): unknown[] {
    if (Array.isArray(value)) return value;
    throw this.#error(
      `${quote(value)} is not a list`,
      "Check that the brackets are nested as the GeoJSON type needs",
    );
  }

  #error(problem: string, fix: string): PrintError {
    return errorAt(below(this.#reading, ...this.#path), problem, fix);
  }
}

function geometryTypeNamed(written: unknown): GeometryType | undefined {
  for (const type of GEOMETRY_TYPES) if (type.name === written) return type;
  // OpenLayers writes a ring by its own name.
  const name = typeof written === "string" ? written.toLowerCase().replace("linearring", "linestring") : "";
  return GEOMETRY_TYPES.find((type) => type.name.toLowerCase() === name);
}

/** Some writers give `{}` for no geometry. */
function isAbsent(geometry: unknown): boolean {
  return (
    !geometry || (isJsonObject(geometry) && geometry.type === undefined && Object.keys(geometry).length === 0)
  );
}

/** How many lists deep the first value lies, or 0 if there are only lists and nulls. */
function depthOf(list: readonly unknown[], most: number): number {
  for (const item of list) {
    if (item === null) continue;
    if (!Array.isArray(item) || most === 0) return 1;
    const depth = depthOf(item, most - 1);
    if (depth > 0) return depth + 1;
  }
  return 0;
}
