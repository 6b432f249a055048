// Requests to the ready atlas app, whose sheets all look different.
import { createHash } from "node:crypto";
import { feature } from "../support/apps.js";
import { solidPng } from "../support/pictures.js";

export const sheetsAt = (...xs: number[]) => ({
  type: "FeatureCollection",
  features: xs.map((x) => feature("Point", [x * 10_000, 0], { name: `Place ${x}` })),
});

export function atlasRequest(geoJson: object | string, layers: object[], dpi = 72) {
  return {
    layout: "A4 landscape",
    attributes: {
      paging: { scale: 10_000, perFeature: { geoJson, nameProperty: "name" } },
      map: { projection: "EPSG:3857", center: [0, 0], scale: 1_000_000, dpi, layers },
      overviewMap: { layers: [] as object[] },
    },
  };
}

/** Its sheets, of 2,100 by 1,850 m, have links to their neighbours. */
export function gridOfFour(layers: object[]) {
  const map = { projection: "EPSG:3857", bbox: [0, 0, 3400, 3000], dpi: 72, layers };
  return { layout: "A4 landscape", attributes: { paging: { scale: 10_000 }, map } };
}

export const wmsLayer = (baseURL: string, more = {}) => ({ type: "wms", baseURL, layers: ["a"], ...more });

export const colorOf = (text: string) => [...createHash("sha256").update(text).digest().subarray(0, 3)];

/** Each box has a colour of its own. */
export function wmsPicture({ searchParams }: URL, alpha = 255) {
  const [width, height] = ["WIDTH", "HEIGHT"].map((name) => Number(searchParams.get(name)));
  return solidPng(width, height, [...colorOf(searchParams.get("BBOX")!), alpha]);
}
