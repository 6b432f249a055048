import { widthOf } from "../../drawing/bounds.js";
import type { JsonObject } from "../../json.js";
import type { AreaOfInterest } from "../../map/area-of-interest.js";
import { featurePages } from "../../map/atlas/feature-pages.js";
import { featuresFrom, type FeatureSource } from "../../map/atlas/feature-source.js";
import { gridPages } from "../../map/atlas/grid-pages.js";
import { indexedSheets, viewOfAll } from "../../map/atlas/page-index.js";
import type { AtlasPage } from "../../map/atlas/page.js";
import { routePages } from "../../map/atlas/route-pages.js";
import { isWrittenNorthFirst } from "../../map/layers/layer.js";
import type { OverlayStyle } from "../../map/overlay.js";
import { outlineOf } from "../../map/sheet-outline.js";
import type { Feature } from "../../map/vector/feature.js";
import { createView, type ViewRequest } from "../../map/view.js";
import { JavaObject } from "../../report/java/values.js";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import { mapValue } from "../attributes/map.js";
import { fixedScaleOf, type PagingRequest } from "../attributes/paging.js";
import { plainValue, type DataRow, type JobValue, type MapRequest, type ValueType } from "../job-value.js";
import { dataContextOf, viewOf } from "./job-maps.js";
import { NUMBER_FIELDS, numberFields, propertyFields, SHEET_FIELDS, sheetFields } from "./page-fields.js";
import { defineProcessor, type Job } from "./processor.js";

const PAGE_TYPES = new Map<string, ValueType>([
  ["map", { kind: "map" }],
  ...[...NUMBER_FIELDS, ...SHEET_FIELDS].map((name) => [name, { kind: "plain" }] as const),
]);
/** Less than this share of a page is rounding. */
const LEAST_GAP = 1e-3;

export const createMapPages = defineProcessor({
  keys: {},
  inputs: { map: "map", paging: "paging" },
  outputs: { datasource: { kind: "datasource", rowTypes: PAGE_TYPES } },
  async run({ map, paging }, job, _, table) {
    const pages = await pagesOf(map, paging, job);
    warnOfGaps(pages, paging, job);
    const rows = rowsOf(pages, map, paging, job, table.values);
    if (paging.renderPagingOverview || paging.zoomToSheets)
      table.replaceInput("map", asIndex(map, pages, paging));
    return {
      datasource: { kind: "datasource", data: rows, java: new JavaObject(["DataSourceAttributeValue"], {}) },
    };
  },
});

async function pagesOf(map: MapRequest, paging: PagingRequest, job: Job): Promise<AtlasPage[]> {
  const { perFeature, alongRoute, overlap: overlapPt, reading } = paging;
  const load = (source: FeatureSource, at: Reading): Promise<readonly Feature[]> =>
    featuresFrom(source, map.layers, { ...dataContextOf(map, job), fonts: job.fonts, reading: at });
  if (perFeature) {
    const { margin, minScale, nameProperty, sortBy, descending } = perFeature;
    const options = {
      scaleDenominator: paging.scale,
      leastDenominator: minScale,
      marginPt: margin,
      nameProperty,
      sortBy,
      isDescending: descending,
      reading: below(reading, "perFeature"),
    };
    return featurePages(await load(perFeature, options.reading), map.frame, options, job.warnings);
  }
  const shared = { scaleDenominator: fixedScaleOf(paging), overlapPt, reading };
  if (alongRoute) {
    const routeReading = below(reading, "alongRoute");
    const options = { ...shared, marginPt: alongRoute.margin, isNorthUp: alongRoute.northUp, routeReading };
    return routePages(await load(alongRoute, routeReading), map.frame, options, job.warnings);
  }
  const area = map.area?.feature ?? outlineOf(await viewOf(map, job));
  return gridPages(area, map.frame, { ...shared, isInReadingOrder: paging.readingOrder });
}

function isMapFishPaging({ readingOrder, perFeature, alongRoute }: PagingRequest): boolean {
  return !readingOrder && !perFeature && !alongRoute;
}

function rowsOf(
  pages: readonly AtlasPage[],
  map: MapRequest,
  paging: PagingRequest,
  { builtIns, warnings }: Job,
  jobValues: ReadonlyMap<string, JobValue>,
): DataRow[] {
  const propertiesOf =
    paging.perFeature &&
    propertyFields(
      pages.map(({ subject }) => subject!),
      (name) => jobValues.has(name) || builtIns.has(name),
      (problem) => warnings.add(paging.reading.placeOf(["perFeature"]), problem),
    );
  // An app made for MapFish Print may copy a value of its own, such as sheetName, into its rows.
  const appsOwn = isMapFishPaging(paging)
    ? [...jobValues].filter(([name]) => SHEET_FIELDS.includes(name))
    : [];
  return pages.map((page) => {
    const fields = [...(propertiesOf?.(page.subject!) ?? numberFields(page)), ...sheetFields(page, pages)];
    const values = new Map([
      ...fields.map(([name, value]) => [name, plainValue(value)] as const),
      ...appsOwn,
    ]);
    const pageMap = mapOf(page, map, paging);
    return { place: pageMap.frame.place, values: values.set("map", mapValue(pageMap)) };
  });
}

/** The layers stay the same objects, by which their features are read only once. */
function mapOf({ sheet, number, subject }: AtlasPage, map: MapRequest, paging: PagingRequest): MapRequest {
  const { extent, ...frame } = sheet;
  const scale = "centre" in extent ? extent.scaleDenominator : paging.scale;
  const turned = paging.alongRoute && { rotation: frame.rotationDeg };
  return {
    ...map,
    frame: { ...frame, place: `${frame.place}, page ${number}`, isAtlasPage: true },
    extent,
    area: areaOnPage(map.area, subject, paging),
    index: undefined,
    fields: { ...map.fields, ...extentFields(extent, map), ...turned, scale },
  };
}

/** A page's own feature or route takes the place of the map's area, if the paging says how to show one. */
function areaOnPage(
  area: AreaOfInterest | undefined,
  subject: Feature | undefined,
  { aoiDisplay, aoiStyle, reading }: PagingRequest,
): AreaOfInterest | undefined {
  const style: OverlayStyle = {
    reference: aoiStyle,
    fallback: "overview-map",
    reading: below(reading, "aoiStyle"),
  };
  if (aoiDisplay === "CLIP" && subject?.geometry.polygons.length === 0)
    throw errorAt(
      below(reading, "aoiDisplay"),
      "a map cannot be clipped to points or lines",
      "Use RENDER, or only features that are polygons",
    );
  if (subject && (aoiDisplay ?? aoiStyle) !== undefined)
    return {
      feature: subject,
      display: aoiDisplay ?? "RENDER",
      style,
      reading: below(reading, "aoiDisplay"),
    };
  return (
    area && {
      ...area,
      display: aoiDisplay ?? area.display,
      style: aoiStyle === undefined ? area.style : style,
    }
  );
}

/** As a request would give the extent. */
function extentFields(extent: ViewRequest["extent"], map: MapRequest): JsonObject {
  const written = (x: number, y: number): number[] =>
    isWrittenNorthFirst(map.frame.crs, map) ? [y, x] : [x, y];
  if ("centre" in extent) return { center: written(...extent.centre), bbox: undefined };
  const { minX, minY, maxX, maxY } = extent.bounds;
  return { center: undefined, bbox: [...written(minX, minY), ...written(maxX, maxY)] };
}

function asIndex(map: MapRequest, pages: readonly AtlasPage[], paging: PagingRequest): MapRequest {
  const { renderPagingOverview, pagingOverviewStyle, zoomToSheets, reading } = paging;
  const sheets = indexedSheets(pages, !isMapFishPaging(paging));
  const style: OverlayStyle = {
    reference: pagingOverviewStyle,
    fallback: "paging-overview-layer",
    reading: below(reading, "pagingOverviewStyle"),
  };
  const indexed = renderPagingOverview ? { ...map, index: { sheets, style } } : map;
  if (!zoomToSheets) return indexed;
  const zoomed = viewOfAll(
    sheets.map(({ view }) => view),
    map.frame,
  );
  if (!zoomed)
    throw errorAt(
      below(reading, "zoomToSheets"),
      "the map's projection cannot show all sheets at once",
      "Turn it off, and give the map a center and a scale",
    );
  const { extent, ...frame } = zoomed;
  return { ...indexed, frame, extent };
}

/** Nominal pages snap after the grid is laid out, as in MapFish Print, and may then be too small for their cells. */
function warnOfGaps(
  pages: readonly AtlasPage[],
  { overlap, reading }: PagingRequest,
  { warnings }: Job,
): void {
  const leavesGap = ({ sheet }: AtlasPage): boolean => {
    if (!sheet.zoomLevels || !("bounds" in sheet.extent)) return false;
    const shownShare = widthOf(createView(sheet).bounds) / widthOf(sheet.extent.bounds);
    return shownShare < 1 - overlap / Math.max(sheet.widthPt, sheet.heightPt) - LEAST_GAP;
  };
  if (pages.some(leavesGap))
    warnings.add(
      reading.placeOf(["scale"]),
      "the pages snap to a closer zoom level, which leaves gaps between them. Give one of the map's zoomLevels, or set its useNearestScale to false",
    );
}
