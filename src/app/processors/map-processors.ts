import { drawNorthArrow, northOnPaperRad } from "../../map/north-arrow.js";
import { zoomedOut } from "../../map/overview.js";
import { drawScalebar } from "../../map/scalebar/draw-scalebar.js";
import { sheetScaleOf } from "../../map/sheet-scale.js";
import { atItsPixels, createView } from "../../map/view.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import { plainValue } from "../job-value.js";
import { drawOn, layerGraphicsOf, reportScale, viewOf, viewRequestOf } from "./job-maps.js";
import { javaMapContext } from "./map-context.js";
import { defineProcessor } from "./processor.js";

export const createMap = defineProcessor({
  keys: {},
  inputs: { map: "map" },
  outputs: { mapSubReport: "plain", mapContext: "mapContext", layerGraphics: "plain" },
  async run({ map }, job) {
    const view = await viewOf(map, job);
    const drawing = await drawOn(view, map, job);
    const scale = sheetScaleOf(job.isBareImage ? atItsPixels(view) : view);
    reportScale(map.frame.place, scale, job);
    const name = job.addGraphic(drawing);
    return {
      mapSubReport: plainValue(name),
      mapContext: { kind: "mapContext", data: { view, drawing }, java: javaMapContext(view, scale) },
      layerGraphics: layerGraphicsOf(name),
    };
  },
});

export const createOverviewMap = defineProcessor({
  keys: {},
  inputs: { map: "map", overviewMap: "overviewMap" },
  outputs: { overviewMapSubReport: "plain", layerGraphics: "plain" },
  async run({ map, overviewMap }, job) {
    const overview = overviewMap.of(map);
    const { frame, extent, dpiSensitiveStyle } = overview;
    const main = await viewRequestOf(map, job);
    const mainView = createView(main);
    const source =
      overviewMap.layers.length > 0
        ? { ...overview, layers: overviewMap.layers }
        : { ...map, layers: map.layers.map((layer) => ({ ...layer, takenFrom: mainView })) };
    const view = createView(extent ? { ...frame, extent } : zoomedOut(main, frame, overviewMap.zoomFactor));
    const index = { sheets: [{ view: mainView, properties: {} }], style: overviewMap.outlineStyle };
    const name = job.addGraphic(
      await drawOn(view, { ...source, area: undefined, index, dpiSensitiveStyle, isOverview: true }, job),
    );
    reportScale(frame.place, sheetScaleOf(view), job);
    return { overviewMapSubReport: plainValue(name), layerGraphics: layerGraphicsOf(name) };
  },
});

export const createScalebar = defineProcessor({
  keys: {},
  inputs: { mapContext: "mapContext", scalebar: "scalebar" },
  outputs: { scalebarSubReport: "plain", scalebarGraphic: "plain" },
  run({ mapContext, scalebar }, job) {
    const graphic = plainValue(
      job.addGraphic(drawScalebar(scalebar, mapContext.view, job.warnings, job.fonts)),
    );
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
