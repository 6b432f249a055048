// Published print clients, and the OpenLayers that they read. They are written for bundlers, so the test bundles this.
export * as geoblocks from "@geoblocks/mapfishprint";
export * as terrestris from "@terrestris/mapfish-print-manager";
export { Feature, Map, View } from "ol";
export { LineString, Point } from "ol/geom.js";
export * as layer from "ol/layer.js";
export { ImageWMS, OSM, TileWMS, Vector, WMTS, XYZ } from "ol/source.js";
export * as style from "ol/style.js";
export { default as WmtsGrid } from "ol/tilegrid/WMTS.js";
