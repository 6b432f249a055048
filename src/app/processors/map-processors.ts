import { drawMap } from "../../map/draw-map.js";
import { drawNorthArrow } from "../../map/north-arrow.js";
import { drawScalebar } from "../../map/scalebar/draw-scalebar.js";
import { createPixelExactView, createView } from "../../map/view.js";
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
    const { fetcher, warnings, layerSettings: settings } = job;
    const { layers, longitudeFirst, dpiSensitiveStyle } = map;
    const view = job.isBareImage ? createPixelExactView(map.view) : createView(map.view);
    const reading = below(map.reading, "layers");
    const drawing = await drawMap(layers, {
      view,
      reading,
      settings,
      longitudeFirst,
      dpiSensitiveStyle,
      fetcher: fetcher.snapshot(),
      warnings,
    });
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
      map.view.rotationDeg * RADIANS_PER_DEGREE,
      job.fetcher,
      job.warnings,
    );
    const graphic = plainValue(job.addGraphic(arrow));
    return { northArrowSubReport: graphic, northArrowGraphic: graphic };
  },
});
