// A version 2 spec as one set of attributes for each of its pages. Errors name the places that the caller wrote.
import type { Crs } from "../../geodesy/crs.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import { limitOn, orRaise } from "../../limits.js";
import { below, errorAt, provenanceOf, read, type KeyPath, type Reading } from "../../schema-reading.js";
import { METRES_PER_POINT } from "../../units.js";
import type { Warnings } from "../../warnings.js";
import { DEFAULT_PROJECTION } from "../attributes/map-fields.js";
import type { App, Layout } from "../config/load-app.js";
import type { ValueKind } from "../job-value.js";
import { requestReading, type GivenAttributes } from "../request.js";
import { OLD_FIELD_NAMES, translateLayer } from "./layers.js";
import { mainMapOf, namesOfKind, type MainMap } from "./layout-parts.js";
import { pageSchema, specSchema, type Page, type Spec } from "./spec.js";

const TOP = requestReading(true);
const OWN_KEYS = new Set(["table", "legends", "pages"]);

/** An attribute's value, and where each path below it was written. */
interface Translated {
  readonly value: unknown;
  sourceOf(path: KeyPath): KeyPath;
}

interface GivenPage extends Page {
  readonly at: KeyPath;
  readonly keys: JsonObject;
}

export function pagesOf(root: JsonObject, app: App, layout: Layout, warnings: Warnings): GivenAttributes[] {
  const spec = read(specSchema, root, TOP);
  if (spec.pages.length > limitOn("sheets"))
    throw errorAt(
      below(TOP, "pages"),
      `there are ${spec.pages.length}`,
      orRaise("sheets", "Print fewer at once"),
    );
  const map = mainMapOf(layout);
  const srs = spec.srs ?? map?.projection ?? DEFAULT_PROJECTION;
  const crs = app.findCrs(srs, provenanceOf(below(TOP, "srs")));
  const [layers, overviewLayers] = (["layers", "overviewLayers"] as const).map((key) =>
    layersOf(spec[key], key, crs, app),
  );
  const names = (kind: ValueKind): string[] => namesOfKind(layout, kind);
  const warnUnless = (kind: ValueKind, path: KeyPath): void => {
    if (names(kind).length === 0)
      warnings.add(TOP.placeOf(path), `the layout has no ${kind} to show this in`);
  };
  if (spec.legends.length > 0) warnUnless("legend", ["legends"]);
  if (spec.layers?.length) warnUnless("map", ["layers"]);
  const legends = legendsOf(spec.legends, names("legend"));

  return sheetsOf(spec, map !== undefined).map((pages) => {
    const page = pages[0]!;
    const values = new Map<string, Translated>(legends);
    for (const { keys, at } of [{ keys: root, at: [] }, ...pages.toReversed()]) {
      for (const [name, value] of Object.entries(keys)) {
        if (value !== null && layout.attributes.has(name) && !OWN_KEYS.has(name))
          values.set(name, { value, sourceOf: (path) => [...at, name, ...path] });
      }
    }
    if (map) values.set(map.name, mapOf(page, spec, map, crs, layers));
    const [overview] = names("overviewMap");
    if (overview && overviewLayers)
      values.set(
        overview,
        withLayers({}, overviewLayers, () => [overview]),
      );

    const tablePage = pages.find(({ table }) => table);
    const [table] = names("table");
    const rows = tablePage && rowsOf(tablePage);
    if (rows?.data.length) warnUnless("table", [...tablePage!.at, "table"]);
    if (table && (rows ?? !values.has(table))) {
      const value = rows ?? (hasDefaultColumns(layout, table) ? undefined : { columns: [], data: [] });
      values.set(table, { value, sourceOf: (path) => [...(tablePage ?? page).at, "table", ...path] });
    }
    const reading: Reading = {
      ...TOP,
      placeOf: ([name = "", ...path] = []) =>
        TOP.placeOf(values.get(String(name))?.sourceOf(path) ?? [name, ...path]),
    };
    return { values: Object.fromEntries([...values].map(([name, { value }]) => [name, value])), reading };
  });
}

/** A page without a map adds its table and its fields to the map page before it, or else to the first. */
function sheetsOf(spec: Spec, hasMap: boolean): GivenPage[][] {
  const pages = spec.pages.map((keys, index): GivenPage => {
    const at = ["pages", index];
    return { ...read(pageSchema, keys, below(TOP, ...at)), keys, at };
  });
  const isSheet = ({ showMap, table, center, bbox }: GivenPage): boolean =>
    !hasMap || (showMap && Boolean(center ?? bbox ?? !table));
  const sheets = pages.filter(isSheet).map((page) => [page]);
  if (sheets.length === 0)
    throw errorAt(below(TOP, "pages"), "no page shows the map", "Give one a center and a scale, or a bbox");
  let sheetsSoFar = 0;
  for (const page of pages) {
    if (isSheet(page)) sheetsSoFar++;
    else {
      const sheet = sheets[Math.max(sheetsSoFar - 1, 0)]!;
      if (page.table && sheet.some(({ table }) => table))
        throw errorAt(
          below(TOP, ...page.at, "table"),
          "this is a second table for one map page",
          "Join the tables, or give this page a map of its own",
        );
      sheet.push(page);
    }
  }
  return sheets;
}

interface Layers {
  /** The first is on top. */
  readonly list: readonly unknown[];
  sourceOf(path: KeyPath): KeyPath;
}

function layersOf(given: unknown[] | undefined, key: string, crs: Crs, { oldApi }: App): Layers | undefined {
  if (!given) return undefined;
  const list = given.map((layer, index) =>
    translateLayer(layer, { crs, oldApi, reading: below(TOP, key, index) }),
  );
  const isReversed = oldApi.layersFirstIsBaseLayer;
  return {
    list: isReversed ? list.toReversed() : list,
    sourceOf: ([index, field, ...rest]) => [
      key,
      ...(typeof index === "number" ? [isReversed ? list.length - 1 - index : index] : []),
      ...(field === undefined ? [] : [OLD_FIELD_NAMES.get(field) ?? field, ...rest]),
    ],
  };
}

function withLayers(
  fields: JsonObject,
  layers: Layers | undefined,
  sourceOf: Layers["sourceOf"],
): Translated {
  return {
    value: { ...fields, layers: layers?.list },
    sourceOf: (path) => (layers && path[0] === "layers" ? layers.sourceOf(path.slice(1)) : sourceOf(path)),
  };
}

function mapOf(page: GivenPage, spec: Spec, map: MainMap, crs: Crs, layers?: Layers): Translated {
  const { center, bbox, at } = page;
  if (!center && !bbox)
    throw errorAt(below(TOP, ...at), "it does not say what to show", "Give center and scale, or bbox");
  const isTrueScale = page.geodetic ?? spec.geodetic ?? map.isTrueScale;
  const unitsAtScaleOne = [map.widthPt, map.heightPt].map(
    (sidePt = NaN) => (sidePt * METRES_PER_POINT) / crs.metresPerUnit,
  );
  const isByBox = bbox !== undefined && !(center && page.scale);
  const scale = isByBox
    ? Math.max(...unitsAtScaleOne.map((units, axis) => Math.abs(bbox[axis + 2]! - bbox[axis]!) / units))
    : page.scale;
  let extent: JsonObject = isByBox ? { bbox } : { center, scale };
  // Version 2 takes a degree to be equally long everywhere, and its clients outline the page that way.
  if (crs.kind === "degrees" && !isTrueScale && !isByBox && scale && map.widthPt && map.heightPt) {
    const corner = (sign: number): number[] =>
      unitsAtScaleOne.map((units, axis) => center![axis]! + (sign * units * scale) / 2);
    extent = { bbox: [...corner(-1), ...corner(1)] };
  }
  const fields = {
    ...extent,
    projection: spec.srs,
    longitudeFirst: true,
    dpi: page.dpi ?? spec.dpi,
    rotation: 0 - page.rotation,
    useGeodeticCalculations: isTrueScale,
    useNearestScale: false,
    useAdjustBounds: true,
  };
  const shown = layers && { ...layers, list: layers.list.map((layer) => hiddenOutsideRange(layer, scale)) };
  return withLayers(fields, shown, (path) => {
    if (path[0] === "projection") return ["srs"];
    return path[0] === "dpi" && page.dpi === undefined ? path : [...at, ...path];
  });
}

function hiddenOutsideRange(layer: unknown, scale = NaN): unknown {
  if (!isJsonObject(layer)) return layer;
  const isOutside =
    scale < Number(layer.minScaleDenominator ?? 0) || scale > Number(layer.maxScaleDenominator ?? Infinity);
  return isOutside ? { ...layer, opacity: 0 } : layer;
}

/** One for each of the layout's legends, and the last takes all that remain. */
function legendsOf(legends: readonly unknown[], names: readonly string[]): [string, Translated][] {
  return names.slice(0, legends.length).map((name, index) => {
    const classes = legends.slice(index, index < names.length - 1 ? index + 1 : undefined).map(withIconList);
    const sourceOf = (path: KeyPath): KeyPath =>
      classes.length === 1
        ? ["legends", index, ...path]
        : ["legends", ...(path.length > 1 ? [index + Number(path[1]), ...path.slice(2)] : [])];
    return [name, { value: classes.length === 1 ? classes[0] : { classes }, sourceOf }];
  });
}

/** A legend or one of its classes may have one `icon` in place of `icons`. */
function withIconList(legend: unknown): unknown {
  const listed = (node: unknown): unknown =>
    isJsonObject(node) && node.icon && !node.icons ? { ...node, icons: [node.icon] } : node;
  const hasClasses = isJsonObject(legend) && Array.isArray(legend.classes);
  return listed(hasClasses ? { ...legend, classes: (legend.classes as unknown[]).map(listed) } : legend);
}

/** The headings are keys of the page. Clients send one empty cell for no table. */
function rowsOf({ table, keys }: GivenPage): { columns: string[]; data: string[][] } | undefined {
  const textOf = (object: JsonObject, name: string): string => {
    const value = (Object.hasOwn(object, name) ? object[name] : undefined) ?? "";
    return typeof value === "string" ? value : JSON.stringify(value);
  };
  const { columns, data: records } = table!;
  const data = records
    .filter((record) => Object.keys(record).length > 0)
    .map((record) => columns.map((name) => textOf(record, name)));
  if (columns.length === 1 && data.length === 1 && data[0]![0] === "") return undefined;
  return { columns: columns.map((name) => textOf(keys, name)), data };
}

function hasDefaultColumns({ attributes }: Layout, name: string): boolean {
  const { clientParams } = attributes.get(name)!.capabilities as { clientParams: { columns: JsonObject } };
  return clientParams.columns.default !== undefined;
}
