// A WMS layer's fields, and the GetMap request for one picture of it.
import { z } from "zod";
import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { ResourceRequest } from "../../fetch/resource.js";
import type { Crs } from "../../geodesy/crs.js";
import { roundedDegrees } from "../../units.js";
import type { View } from "../view.js";
import { RASTER_LAYER_FIELDS } from "./layer.js";
import {
  findParameter,
  formatQuery,
  mergeParameters,
  parametersOf,
  splitUrl,
  withParameters,
  type Parameter,
} from "./query.js";

export const wmsSchema = z.object({
  ...RASTER_LAYER_FIELDS,
  layers: z.array(z.string()).min(1),
  styles: z.array(z.string()).default([]),
  version: z.enum(["1.0.0", "1.1.0", "1.1.1", "1.3.0"]).default("1.1.1"),
  imageFormat: z.string().default("image/png"),
  serverType: z.enum(["mapserver", "geoserver", "qgisserver"]).optional(),
  useNativeAngle: z.boolean().default(true),
  method: z.enum(["GET", "POST"]).default("GET"),
  mergeableParams: z.record(z.string(), z.unknown()).default({}),
});

export type WmsLayer = z.output<typeof wmsSchema>;

/** A longer value is a filter or a style. */
const LONGEST_KEY = 1000;

export function getMap(
  layer: WmsLayer,
  crs: Crs,
  view: View,
  bounds: Bounds,
  pixels: Bounds,
  isTurnedByServer: boolean,
): ResourceRequest {
  const { path, parameters } = splitUrl(layer.baseURL);
  const extra = mergeParameters(parameters, parametersOf(layer.mergeableParams, layer.customParams));
  // Clients often give the version here, and it decides the axis order.
  const version = findParameter(extra, "VERSION") ?? layer.version;
  const { minX, minY, maxX, maxY } = bounds;
  const preferences = parametersOf({
    STYLES: layer.layers.map((_, index) => layer.styles[index]?.trim() ?? "").join(","),
    FORMAT: layer.imageFormat.includes("/") ? layer.imageFormat : `image/${layer.imageFormat}`,
    ...(isTurnedByServer && { ANGLE: roundedDegrees(view.rotationRad) }),
  });
  const essentials = parametersOf({
    SERVICE: "WMS",
    REQUEST: version === "1.0.0" ? "map" : "GetMap",
    VERSION: version,
    ...(version === "1.0.0" && { WMTVER: version }),
    LAYERS: layer.layers.join(","),
    [version === "1.3.0" ? "CRS" : "SRS"]: crs.code,
    BBOX: (version === "1.3.0" && (crs.isCodeNorthFirst ?? crs.isNorthFirst)
      ? [minY, minX, maxY, maxX]
      : [minX, minY, maxX, maxY]
    ).join(","),
    WIDTH: widthOf(pixels),
    HEIGHT: heightOf(pixels),
  });
  const all = mergeParameters(preferences, extra, resolutionParameters(layer, view, extra), essentials);
  if (layer.method === "POST") return { url: path, form: formatQuery(all) };
  // A key in the address is often for a gateway, which never reads a body.
  const inAddress = all.filter(
    (parameter) => parameters.includes(parameter) && parameter[1].length <= LONGEST_KEY,
  );
  const form = formatQuery(all.filter((parameter) => !inAddress.includes(parameter)));
  return { url: `${path}?${formatQuery(all)}`, asPost: { url: withParameters(path, inAddress), form } };
}

/** Tells the server the dpi, so that its symbols keep their size on paper, unless the request already does. */
function resolutionParameters(
  { serverType }: WmsLayer,
  view: View,
  extra: readonly Parameter[],
): Parameter[] {
  const dpi = String(Math.round(view.dpi));
  if (serverType === undefined) return [];
  if (serverType === "geoserver") {
    const options = findParameter(extra, "FORMAT_OPTIONS");
    return options?.includes("dpi:")
      ? []
      : [["FORMAT_OPTIONS", options ? `${options};dpi:${dpi}` : `dpi:${dpi}`]];
  }
  const name = serverType === "mapserver" ? "MAP_RESOLUTION" : "DPI";
  return findParameter(extra, name) === undefined ? [[name, dpi]] : [];
}
