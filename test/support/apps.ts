import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { print } from "../../src/index.js";
import { readPng } from "./pictures.js";

/** A folder with these files, for the length of a test. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "truescale test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const MAP_CONFIG = `
templates:
  main: !template
    mapExport: true
    attributes:
      map: !map { width: 100, height: 100, maxDpi: 600 }
    processors:
      - !createMap {}
`;

/** Unless the map says otherwise, one unit is one pixel, with the origin at the bottom left. */
export function mapRequest(map: object) {
  const extent = "center" in map ? {} : { bbox: [0, 0, 100, 100] };
  return { layout: "main", attributes: { map: { dpi: 72, ...extent, ...map } } };
}

export const wmsAt = (baseURL: string) => mapRequest({ layers: [{ type: "wms", baseURL, layers: ["a"] }] });

export async function printMap(map: object, files = {}, format = "png") {
  const config = folderWith({ "config.yaml": MAP_CONFIG, ...files });
  return print({ config, spec: mapRequest(map), format });
}

export async function mapPicture(map: object, files = {}) {
  const { data, warnings } = await printMap(map, files);
  return Object.assign(await readPng(data), { warnings });
}

export function feature(type: string, coordinates: unknown, properties = {}) {
  return { type: "Feature", properties, geometry: { type, coordinates } };
}

export function box(minX: number, minY: number, maxX: number, maxY: number) {
  return [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
    [minX, minY],
  ];
}

export function vectorLayer(features: unknown[], ...symbolizers: object[]) {
  return {
    type: "geojson",
    geoJson: { type: "FeatureCollection", features },
    style: { version: 2, "*": { symbolizers } },
  };
}

/** The message of the error that a promise must reject with. */
export async function failureOf(promise: Promise<unknown>) {
  const error = await promise.then(
    () => new Error("it did not fail"),
    (thrown) => thrown,
  );
  if (error.name !== "PrintError") throw error;
  return error.message as string;
}
