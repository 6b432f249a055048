// MapFish Print's built-in styles.
import { z } from "zod";
import type { JsonObject } from "../../json.js";

const DEFAULT_SYMBOLIZERS: Readonly<Record<string, JsonObject>> = {
  point: { type: "point", graphicName: "square", fillColor: "#808080" },
  line: { type: "line", strokeWidth: 2 },
  polygon: { type: "polygon", fillColor: "#C0C0C0", strokeWidth: 2 },
};
const OVERVIEW_LOOK = { fillColor: "#0000FF", fillOpacity: 0.2, strokeColor: "#0000FF", strokeWidth: 2 };
const OVERVIEW_SYMBOLIZERS: Readonly<Record<string, JsonObject>> = {
  point: { type: "point", graphicName: "circle", pointRadius: 5, ...OVERVIEW_LOOK },
  line: { type: "line", strokeColor: "#0000FF", strokeWidth: 2 },
  polygon: { type: "polygon", ...OVERVIEW_LOOK },
};
const PAGE_INDEX_SYMBOLIZERS: readonly JsonObject[] = [
  { type: "line", strokeColor: "#808080", strokeWidth: 1.5 },
  { type: "text", label: "[name]", fontSize: 10, haloColor: "#FFFFFF", haloRadius: 1 },
];

const NAMES_AND_ALIASES = Object.entries({
  point: /^(multi)?point$/i,
  line: /^((multi)?line(string)?|linearring)$/i,
  polygon: /^(multi)?poly(gon)?$/i,
  geometry: /^((multi)?geom(etry)?|geometrycollection)$/i,
  raster: /^raster$/i,
  "overview-map": /^overview-map$/i,
  "paging-overview-layer": /^paging-overview-layer$/i,
});

/** The one name for all the aliases of a built-in style. Undefined for any other text. */
export function defaultStyleName(alias: string): string | undefined {
  return NAMES_AND_ALIASES.find(([, aliases]) => aliases.test(alias))?.[0];
}

/** Both are names that `defaultStyleName` gives. */
export function builtInStyle(name: string, geometryName: string): JsonObject {
  const [table, key] =
    name === "overview-map" ? [OVERVIEW_SYMBOLIZERS, geometryName] : [DEFAULT_SYMBOLIZERS, name];
  const symbolizers = name === "paging-overview-layer" ? PAGE_INDEX_SYMBOLIZERS : [table[key] ?? table.point];
  return { version: 2, "*": { symbolizers } };
}

/** The config's `defaultStyle`: a style reference or a JSON style, under the name or an alias of a built-in one. */
export const defaultStylesSchema = z
  .record(z.string(), z.unknown())
  .refine(
    (styles) => Object.keys(styles).every(defaultStyleName),
    `Use the names ${NAMES_AND_ALIASES.map(([name]) => name).join(", ")}`,
  )
  .transform(
    (styles) => new Map(Object.entries(styles).map(([alias, style]) => [defaultStyleName(alias)!, style])),
  )
  .optional();
