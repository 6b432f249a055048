// How the apps' sample data is written.
import type { Coordinates } from "../src/map/vector/feature.js";

export interface SampleFeature {
  readonly properties?: object;
  readonly geometry: object;
}

/** To about 100 m. */
export function positions(coordinates: Coordinates): number[][] {
  const rounded = Array.from(coordinates, (degrees) => Number(degrees.toFixed(3)));
  return Array.from({ length: rounded.length / 2 }, (_, index) => rounded.slice(2 * index, 2 * index + 2));
}

/** In longitude and latitude, with a feature on each line. */
export function geoJsonText(features: readonly SampleFeature[]): string {
  const lines = features.map(({ properties = {}, geometry }) =>
    JSON.stringify({ type: "Feature", properties, geometry }),
  );
  const crs = JSON.stringify({ type: "name", properties: { name: "urn:ogc:def:crs:OGC:1.3:CRS84" } });
  return `{"type":"FeatureCollection","crs":${crs},"features":[\n${lines.join(",\n")}\n]}\n`;
}
