// What the map shows under a request's layers: a graticule, and in Europe the default app's data.
import type { FeatureLike } from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import type BaseLayer from "ol/layer/Base.js";
import Graticule from "ol/layer/Graticule.js";
import TileLayer from "ol/layer/Tile.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import XYZ from "ol/source/XYZ.js";
import { Circle, Fill, Stroke, Style, Text } from "ol/style.js";
import TileGrid from "ol/tilegrid/TileGrid.js";

const RELIEF_EXTENT = [-1252344.27, 3757032.81, 3757032.81, 8766409.9];
const RELIEF_RESOLUTIONS = [19567.879241, 9783.939621, 4891.96981, 2445.984905];
/** Closer than this, small-scale data would only mislead. */
const CLOSEST_METRES_PER_PIXEL = 100;
const LEAST_POPULATION = 20_000;

export function backdropLayers(): BaseLayer[] {
  const tileGrid = new TileGrid({ extent: RELIEF_EXTENT, resolutions: RELIEF_RESOLUTIONS });
  const lines = new Style({ stroke: new Stroke({ color: "#3c78a8", width: 0.7 }) });
  const lakes = new Style({ stroke: lines.getStroke()!, fill: new Fill({ color: "#cfe0f2" }) });
  const borders = new Style({ stroke: new Stroke({ color: "#7a3b69", width: 0.9, lineDash: [5, 2, 1, 2] }) });
  return [
    new TileLayer({
      source: new XYZ({ url: "page/sample/relief/{z}/{x}/{y}.jpg", tileGrid, wrapX: false }),
      opacity: 0.85,
      minResolution: CLOSEST_METRES_PER_PIXEL,
    }),
    new Graticule({ strokeStyle: new Stroke({ color: "rgba(31,41,51,0.14)", width: 1 }), targetSize: 160 }),
    sampleLayer("water", (feature) => (feature.get("kind") === "lake" ? lakes : lines)),
    sampleLayer("borders", () => borders),
    sampleLayer("cities", cityStyle),
  ];
}

function sampleLayer(name: string, style: (feature: FeatureLike) => Style | undefined): BaseLayer {
  return new VectorLayer({
    source: new VectorSource({ url: `page/sample/${name}.geojson`, format: new GeoJSON() }),
    style,
    declutter: name === "cities",
    updateWhileInteracting: true,
    minResolution: CLOSEST_METRES_PER_PIXEL,
  });
}

const CITY_DOT = new Circle({
  radius: 3,
  fill: new Fill({ color: "#b3322c" }),
  stroke: new Stroke({ color: "#fff", width: 1 }),
});

function cityStyle(city: FeatureLike): Style | undefined {
  if (Number(city.get("population")) < LEAST_POPULATION) return undefined;
  const text = new Text({
    text: String(city.get("name")),
    font: "12px system-ui, sans-serif",
    offsetY: -12,
    fill: new Fill({ color: "#1f2933" }),
    stroke: new Stroke({ color: "rgba(255,255,255,0.75)", width: 3 }),
  });
  return new Style({ image: CITY_DOT, text });
}
