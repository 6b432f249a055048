import { drawMap } from "../../map/draw-map.js";
import { drawNorthArrow } from "../../map/north-arrow.js";
import { drawScalebar } from "../../map/scalebar/draw-scalebar.js";
import { createPixelExactView, createView } from "../../map/view.js";
import { zoomToFeatures } from "../../map/zoom-to-features.js";
import { int, JavaObject } from "../../report/java/values.js";
import { below } from "../../schema-reading.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import { plainValue } from "../job-value.js";
import { javaMapContext } from "./map-context.js";
import { defineProcessor } from "./processor.js";

export const createMap = defineProcessor({
  keys: {},
  inputs: { map: "map" },
  outputs: { mapSubReport: "plain", mapContext: "mapContext", layerGraphics: "plain" },
  async run({ map }, job) {
    const { frame, extent, layers, longitudeFirst, dpiSensitiveStyle } = map;
    const reading = below(map.reading, "layers");
    const data = {
      crs: frame.crs,
      findCrs: job.findCrs,
      reading,
      longitudeFirst,
      fetcher: job.fetcher.snapshot(),
      warnings: job.warnings,
    };
    const request =
      "zoomType" in extent ? await zoomToFeatures(frame, extent, layers, data) : { ...frame, extent };
    const view = job.isBareImage ? createPixelExactView(request) : createView(request);
    const drawing = await drawMap(layers, { ...data, view, settings: job.layerSettings, dpiSensitiveStyle });
    const name = job.addGraphic(drawing);
    return {
      mapSubReport: plainValue(name),
      mapContext: { kind: "mapContext", data: { view, drawing }, java: javaMapContext(view) },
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
      map.frame.rotationDeg * RADIANS_PER_DEGREE,
      job.fetcher,
      job.warnings,
    );
    const graphic = plainValue(job.addGraphic(arrow));
    return { northArrowSubReport: graphic, northArrowGraphic: graphic };
  },
});
