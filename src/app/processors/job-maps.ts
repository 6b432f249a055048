// What every processor that makes a map does.
import type { Drawing } from "../../drawing/marks.js";
import { drawSheet, type SheetContent } from "../../map/draw-sheet.js";
import type { DataContext, LayerContext } from "../../map/layers/layer.js";
import type { SheetScale } from "../../map/sheet-scale.js";
import { createPixelExactView, createView, type View, type ViewRequest } from "../../map/view.js";
import { zoomToFeatures } from "../../map/zoom-to-features.js";
import { int, JavaObject } from "../../report/java/values.js";
import { below } from "../../schema-reading.js";
import { plainValue, type JobValue, type MapRequest } from "../job-value.js";
import type { Job } from "./processor.js";

type LayerSource = Pick<MapRequest, "frame" | "reading" | "longitudeFirst">;

export function dataContextOf({ frame, reading, longitudeFirst }: LayerSource, job: Job): DataContext {
  return {
    crs: frame.crs,
    findCrs: job.findCrs,
    reading: below(reading, "layers"),
    longitudeFirst,
    fetcher: job.fetcher.snapshot(),
    warnings: job.warnings,
  };
}

export async function viewRequestOf(map: MapRequest, job: Job): Promise<ViewRequest> {
  const { frame, extent, layers } = map;
  return "zoomType" in extent
    ? zoomToFeatures(frame, extent, layers, dataContextOf(map, job))
    : { ...frame, extent };
}

export async function viewOf(map: MapRequest, job: Job): Promise<View> {
  const request = await viewRequestOf(map, job);
  return job.isBareImage ? createPixelExactView(request) : createView(request);
}

type StyledMap = LayerSource & Pick<MapRequest, "dpiSensitiveStyle">;

export function layerContextOf(view: View, map: StyledMap, job: Job): LayerContext {
  const { dpiSensitiveStyle } = map;
  return {
    ...dataContextOf(map, job),
    view,
    settings: job.layerSettings,
    fonts: job.fonts,
    dpiSensitiveStyle,
  };
}

export function drawOn(view: View, map: StyledMap & SheetContent, job: Job): Promise<Drawing> {
  return drawSheet(map, layerContextOf(view, map, job));
}

/** How often each place is in a list, which is too long in an atlas to search for every map. */
const countsByScales = new WeakMap<Job["scales"], Map<string, number>>();

/** An attribute that is drawn again, as one overview is for two maps, is numbered from the second time on. */
export function reportScale(place: string, scale: SheetScale | undefined, { scales }: Job): void {
  if (!scale) return;
  const counts = countsByScales.get(scales) ?? new Map<string, number>();
  const count = (counts.get(place) ?? 0) + 1;
  countsByScales.set(scales, counts.set(place, count));
  scales.push({ ...scale, map: count > 1 ? `${place} (${count})` : place });
}

/** All layers are one graphic here. */
export function layerGraphicsOf(graphicName: string): JobValue {
  return plainValue(new JavaObject(["List"], { size: () => int(1), get: () => graphicName }));
}
