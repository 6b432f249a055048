// Which part of the schemas each table of the manual lists.
import { readFileSync } from "node:fs";

export interface Schema {
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, Schema>>;
  readonly title?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly default?: unknown;
  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema;
  readonly required?: readonly string[];
}

/** A table has a row for each property. */
export type Table = Required<Pick<Schema, "properties">> & Pick<Schema, "required">;

function built(name: string): Schema {
  const file = new URL(`../../dist/schemas/${name}.schema.json`, import.meta.url);
  return JSON.parse(readFileSync(file, "utf8")) as Schema;
}

const [request, config] = [built("request"), built("config")];

function defined(name: string): Schema {
  const schema = request.$defs?.[name] ?? config.$defs?.[name];
  if (!schema) throw new Error(`The schemas define no ${name}.`);
  return schema;
}

const namesOf = (schema: Schema): string[] => Object.keys(schema.properties ?? {});

function fieldsOf(schema: Schema, ...path: string[]): Table {
  const { properties, required } = path.reduce((outer, key) => outer.properties?.[key] ?? {}, schema);
  if (!properties) throw new Error(`The schemas have no fields at ${path.join(".")}.`);
  return { properties, required };
}

function keeping(schema: Schema, isKept: (name: string) => boolean): Table {
  const entries = Object.entries(schema.properties ?? {}).filter(([name]) => isKept(name));
  return { properties: Object.fromEntries(entries), required: schema.required };
}

const sharedBy = (first: Schema, ...others: Schema[]): Table =>
  keeping(first, (name) => others.every((other) => namesOf(other).includes(name)));

/** The fields that those other tables do not list. */
const beyond = (schema: Schema, ...listed: Schema[]): Table =>
  keeping(schema, (name) => !listed.flatMap(namesOf).includes(name));

/** A row for each tag or type, with its own keys as the row's fields. */
function rowsOf(schemas: Readonly<Record<string, Schema>>, ...listed: Schema[]): Table {
  const entries = Object.entries(schemas).map(([name, schema]) => [name, beyond(schema, ...listed)] as const);
  return { properties: Object.fromEntries(entries) };
}

function tagsOf(kind: string): Record<string, Schema> {
  const tagged = defined(kind).anyOf?.filter(({ title }) => title?.startsWith("!")) ?? [];
  return Object.fromEntries(tagged.map((schema) => [schema.title!, schema]));
}

const LAYER_TYPES = defined("layer").properties!.type!.anyOf![0]!.enum as readonly string[];

const layer = (type: string): Schema => defined(`${type}Layer`);
const everyLayer = sharedBy(layer("osm"), ...LAYER_TYPES.map(layer));
const everyRaster = beyond(sharedBy(layer("osm"), layer("image"), layer("geotiff")), everyLayer);
const everyService = beyond(sharedBy(layer("osm"), layer("wms"), layer("wmts")), everyLayer, everyRaster);
const tileCaches = Object.fromEntries(
  ["tms", "tilecache", "kamap", "kamapcache"].map((type) => [type, layer(type)]),
);
const ownFieldsOf = (schema: Schema): Table => beyond(schema, everyLayer, everyRaster, everyService);
const everyTileCache = sharedBy(layer("tms"), ...Object.values(tileCaches));

const [attributes, processors, matchers] = [tagsOf("attribute"), tagsOf("processor"), tagsOf("matcher")];
const httpProcessors = tagsOf("httpProcessor");
const everyAttribute: Schema = { properties: { default: {} } };
const everyProcessor = sharedBy(processors["!createMap"]!, ...Object.values(processors));
const keysOfProcessor = (tag: string): Table => beyond(fieldsOf(processors[tag]!), everyProcessor);
const layout = fieldsOf(config.properties!.templates!.additionalProperties!);

export const TABLES: Readonly<Record<string, Table>> = {
  request: fieldsOf(request),
  map: fieldsOf(defined("map")),
  zoomToFeatures: fieldsOf(defined("map"), "zoomToFeatures"),
  areaOfInterest: fieldsOf(defined("map"), "areaOfInterest"),
  scalebar: fieldsOf(defined("scalebar")),
  northArrow: fieldsOf(defined("northArrow")),
  overviewMap: fieldsOf(defined("overviewMap")),
  paging: fieldsOf(defined("paging")),
  perFeature: fieldsOf(defined("paging"), "perFeature"),
  alongRoute: beyond(fieldsOf(defined("paging"), "alongRoute"), fieldsOf(defined("paging"), "perFeature")),

  "layer types": { properties: Object.fromEntries(LAYER_TYPES.map((type) => [type, {}])) },
  "every layer": everyLayer,
  "every raster layer": everyRaster,
  "every map service": everyService,
  osm: ownFieldsOf(layer("osm")),
  "every tile cache": ownFieldsOf(everyTileCache),
  "tile caches": rowsOf(tileCaches, everyTileCache),
  wmts: ownFieldsOf(layer("wmts")),
  wms: ownFieldsOf(layer("wms")),
  tiledwms: beyond(layer("tiledwms"), layer("wms")),
  image: beyond(layer("image"), everyLayer, everyRaster),
  geotiff: beyond(layer("geotiff"), everyLayer, everyRaster),
  grid: beyond(layer("grid"), everyLayer),
  "vector layers": rowsOf(
    { geojson: layer("geojson"), vector: layer("vector"), gml: layer("gml") },
    everyLayer,
  ),

  "config root": beyond(config, layout),
  "config layout": beyond(layout, config),
  "config root and layout": sharedBy(config, layout),
  attributes: rowsOf(attributes, everyAttribute),
  "!map": beyond(fieldsOf(attributes["!map"]!), everyAttribute),
  processors: beyond(rowsOf(processors, everyProcessor), rowsOf(httpProcessors)),
  "every processor": everyProcessor,
  "!createDataSource": keysOfProcessor("!createDataSource"),
  "!prepareTable": keysOfProcessor("!prepareTable"),
  "!prepareLegend": keysOfProcessor("!prepareLegend"),
  "!createLegend": keysOfProcessor("!createLegend"),
  "HTTP processors": rowsOf(httpProcessors),
  matchers: rowsOf(matchers, fieldsOf(matchers["!localMatch"]!)),
  "!proxy": fieldsOf(defined("proxy")),
  smtp: fieldsOf(config, "smtp"),
  storage: fieldsOf(config, "smtp", "storage"),
};
