import { widthOf } from "../../drawing/bounds.js";
import type { JsonObject } from "../../json.js";
import type { AreaOfInterest } from "../../map/area-of-interest.js";
import { layOutAtlas, type AtlasPage } from "../../map/atlas/atlas.js";
import type { SheetIndex } from "../../map/draw-sheet.js";
import { isWrittenNorthFirst } from "../../map/layers/layer.js";
import { outlineOf } from "../../map/sheet-outline.js";
import { createView, type ViewRequest } from "../../map/view.js";
import { int, JavaObject } from "../../report/java/values.js";
import { below } from "../../schema-reading.js";
import { mapValue } from "../attributes/map.js";
import type { PagingRequest } from "../attributes/paging.js";
import { plainValue, type DataRow, type MapRequest, type ValueType } from "../job-value.js";
import { viewOf } from "./job-maps.js";
import { defineProcessor, type Job } from "./processor.js";

const PAGE_TYPES = new Map<string, ValueType>([
  ["map", { kind: "map" }],
  ...["name", "left", "right", "top", "bottom"].map((name) => [name, { kind: "plain" }] as const),
]);
/** Less than this share of a page is rounding. */
const LEAST_GAP = 1e-3;

export const createMapPages = defineProcessor({
  keys: {},
  inputs: { map: "map", paging: "paging" },
  outputs: { datasource: { kind: "datasource", rowTypes: PAGE_TYPES } },
  async run({ map, paging }, job, _, table) {
    const { scale: scaleDenominator, overlap: overlapPt, reading } = paging;
    const area = map.area?.feature ?? outlineOf(await viewOf(map, job));
    const pages = layOutAtlas(area, map.frame, { scaleDenominator, overlapPt, reading });
    warnOfGaps(pages, paging, job);
    if (paging.renderPagingOverview) table.replaceInput("map", { ...map, index: indexOf(pages, paging) });
    const rows = pages.map((page) => rowOf(page, map, paging));
    return {
      datasource: { kind: "datasource", data: rows, java: new JavaObject(["DataSourceAttributeValue"], {}) },
    };
  },
});

function rowOf({ sheet, number, neighbours }: AtlasPage, map: MapRequest, paging: PagingRequest): DataRow {
  const { extent, ...frame } = sheet;
  const place = `${frame.place}, page ${number}`;
  // The layers stay the same objects, by which their features are read only once.
  const page: MapRequest = {
    ...map,
    frame: { ...frame, place, isAtlasPage: true },
    extent,
    area: map.area && areaOnPages(map.area, paging),
    index: undefined,
    fields: { ...map.fields, ...extentFields(extent, map), scale: paging.scale },
  };
  const numbers = Object.entries({ name: number, ...neighbours });
  const values = new Map(numbers.map(([name, value]) => [name, plainValue(int(value))]));
  return { place, values: values.set("map", mapValue(page)) };
}

function areaOnPages(area: AreaOfInterest, { aoiDisplay, aoiStyle, reading }: PagingRequest): AreaOfInterest {
  return {
    ...area,
    display: aoiDisplay ?? area.display,
    style:
      aoiStyle === undefined
        ? area.style
        : { ...area.style, reference: aoiStyle, reading: below(reading, "aoiStyle") },
  };
}

/** As a request would give the extent. */
function extentFields(extent: ViewRequest["extent"], map: MapRequest): JsonObject {
  const written = (x: number, y: number): number[] =>
    isWrittenNorthFirst(map.frame.crs, map) ? [y, x] : [x, y];
  if ("centre" in extent) return { center: written(...extent.centre), bbox: undefined };
  const { minX, minY, maxX, maxY } = extent.bounds;
  return { center: undefined, bbox: [...written(minX, minY), ...written(maxX, maxY)] };
}

/** As in MapFish Print, it shows the grid as it is laid out, before any page snaps to a zoom level. */
function indexOf(pages: readonly AtlasPage[], { pagingOverviewStyle, reading }: PagingRequest): SheetIndex {
  return {
    sheets: pages.map(({ sheet, number }) => ({
      view: createView({ ...sheet, zoomLevels: undefined }),
      properties: { name: String(number) },
    })),
    style: {
      reference: pagingOverviewStyle,
      fallback: "paging-overview-layer",
      reading: below(reading, "pagingOverviewStyle"),
    },
  };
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
