import { drawMap } from "../../map/draw-map.js";
import type { DataContext } from "../../map/layers/layer.js";
import { drawNorthArrow, northOnPaperRad } from "../../map/north-arrow.js";
import { drawScalebar } from "../../map/scalebar/draw-scalebar.js";
import { sheetScaleOf } from "../../map/sheet-scale.js";
import { atItsPixels, createPixelExactView, createView, type View } from "../../map/view.js";
import { zoomToFeatures } from "../../map/zoom-to-features.js";
import { int, JavaObject } from "../../report/java/values.js";
import { below } from "../../schema-reading.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import { plainValue, type MapRequest } from "../job-value.js";
import { javaMapContext } from "./map-context.js";
import { defineProcessor, type Job } from "./processor.js";

function dataContextOf({ frame, reading, longitudeFirst }: MapRequest, job: Job): DataContext {
  return {
    crs: frame.crs,
    findCrs: job.findCrs,
    reading: below(reading, "layers"),
    longitudeFirst,
    fetcher: job.fetcher.snapshot(),
    warnings: job.warnings,
  };
}

async function viewOf(map: MapRequest, job: Job): Promise<View> {
  const { frame, extent, layers } = map;
  const request =
    "zoomType" in extent
      ? await zoomToFeatures(frame, extent, layers, dataContextOf(map, job))
      : { ...frame, extent };
  return job.isBareImage ? createPixelExactView(request) : createView(request);
}

export const createMap = defineProcessor({
  keys: {},
  inputs: { map: "map" },
  outputs: { mapSubReport: "plain", mapContext: "mapContext", layerGraphics: "plain" },
  async run({ map }, job) {
    const { layers, dpiSensitiveStyle } = map;
    const view = await viewOf(map, job);
    const drawing = await drawMap(layers, {
      ...dataContextOf(map, job),
      view,
      settings: job.layerSettings,
      dpiSensitiveStyle,
    });
    const scale = sheetScaleOf(job.isBareImage ? atItsPixels(view) : view);
    if (scale) job.scales.push({ map: map.frame.place, ...scale });
    const name = job.addGraphic(drawing);
    return {
      mapSubReport: plainValue(name),
      mapContext: { kind: "mapContext", data: { view, drawing }, java: javaMapContext(view, scale) },
      // All layers are one graphic here.
      layerGraphics: plainValue(new JavaObject(["List"], { size: () => int(1), get: () => name })),
    };
  },
});

export const createScalebar = defineProcessor({
  keys: {},
  inputs: { mapContext: "mapContext", scalebar: "scalebar" },
  outputs: { scalebarSubReport: "plain", scalebarGraphic: "plain" },
  run({ mapContext, scalebar }, job) {
    const graphic = plainValue(job.addGraphic(drawScalebar(scalebar, mapContext.view, job.warnings)));
    return { scalebarSubReport: graphic, scalebarGraphic: graphic };
  },
});

export const createNorthArrow = defineProcessor({
  keys: {},
  inputs: { map: "map", northArrow: "northArrow" },
  outputs: { northArrowSubReport: "plain", northArrowGraphic: "plain" },
  async run({ map, northArrow }, job) {
    const arrow = await drawNorthArrow(
      northArrow,
      map.frame.sheet ? northOnPaperRad(await viewOf(map, job)) : map.frame.rotationDeg * RADIANS_PER_DEGREE,
      job.fetcher,
      job.warnings,
    );
    const graphic = plainValue(job.addGraphic(arrow));
    return { northArrowSubReport: graphic, northArrowGraphic: graphic };
  },
});
