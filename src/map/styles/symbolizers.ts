// Points, lines and polygons, with MapFish Print's defaults. Keys that start with "sld:" have no name in JSON.
import { BLACK, faded, type Color, type LineCap, type LineJoin, type Stroke } from "../../drawing/marks.js";
import { shapeKind } from "./shape-names.js";
import { SHAPES_BY_NAME } from "./shapes.js";
import type { StyleContext } from "./style-context.js";
import {
  COLOR,
  FRACTION,
  SIGNED,
  SIZE,
  TEXT,
  type Property,
  type StyleValues,
  type ValueKind,
} from "./style-values.js";
import type { LineLook, Look, Pattern, PointLook, PolygonLook, SymbolChain, Symbolizer } from "./style.js";

/** GeoTools bevels all but blunt corners. */
const MITER_LIMIT = 1.75;
const DOT = 0.1;
/** A finer pattern shows as a tint at best, and costs a segment for each dash. */
const SHORTEST_DASH_PATTERN = 0.2;

/** How many of its heights a long icon, anchored at one end, is allowed to reach. */
const WIDEST_SYMBOL = 8;
const SIZE_KEYS = ["strokeWidth", "pointRadius", "graphicWidth"];
const OFFSET_KEYS = [
  "graphicXOffset",
  "graphicYOffset",
  "labelXOffset",
  "labelYOffset",
  "sld:sideOffset",
  "sld:right",
  "sld:up",
];

const CAP: ValueKind<LineCap> = {
  parse: (text) => (text === "butt" || text === "round" ? text : "square"),
  advice: "Use butt, round or square",
};
const JOIN: ValueKind<LineJoin> = {
  parse: (text) => (text === "round" || text === "bevel" ? text : "miter"),
  advice: "Use miter, round or bevel",
};

function dashesFor(width: number): ValueKind<readonly number[]> {
  const gap = 2 * width;
  const named = new Map(
    Object.entries({
      solid: [],
      dot: [DOT, gap],
      dash: [gap, gap],
      dashdot: [3 * width, gap, DOT, gap],
      longdash: [4 * width, gap],
      longdashdot: [5 * width, gap, DOT, gap],
    }),
  );
  const parse = (text: string): readonly number[] | undefined => {
    const pattern = named.get(text.toLowerCase());
    const written = text.split(/[\s,]+/).map((part) => SIZE.parse(part) ?? NaN);
    const end = written.findIndex(Number.isNaN);
    if (!pattern && end === 0) return undefined;
    const lengths = pattern ?? (end < 0 ? written : written.slice(0, end));
    return lengths.reduce((sum, length) => sum + length, 0) < SHORTEST_DASH_PATTERN ? [] : lengths;
  };
  return { parse, advice: `Use one of ${[...named.keys()].join(", ")}, or lengths such as "10 3"` };
}

export function colorOf(
  values: StyleValues,
  colorKey: string,
  opacityKey: string,
  fallback: Color,
): Property<Color> {
  const color = values.get(colorKey, COLOR, fallback);
  const opacity = values.get(opacityKey, FRACTION, 1);
  return (feature) => faded(color(feature), opacity(feature));
}

function strokeOf(values: StyleValues): Property<Stroke> {
  const color = colorOf(values, "strokeColor", "strokeOpacity", BLACK);
  const width = values.get("strokeWidth", SIZE, 1);
  const cap = values.get("strokeLinecap", CAP, "butt" as const);
  const join = values.get("strokeLinejoin", JOIN, "miter" as const);
  const dashes = values.get(
    "strokeDashstyle",
    dashesFor(Number(values.literal("strokeWidth") || 1)),
    undefined,
  );
  const dashOffset = values.get("strokeDashoffset", SIGNED, 0);
  return (feature) => ({
    color: color(feature),
    widthPt: width(feature),
    cap: cap(feature),
    join: join(feature),
    miterLimit: MITER_LIMIT,
    dashesPt: dashes(feature),
    dashOffsetPt: dashOffset(feature),
  });
}

export function lineLook(values: StyleValues, chain?: Property<SymbolChain>): Property<LineLook> {
  const stroke = strokeOf(values);
  const sideOffset = values.get("sld:sideOffset", SIGNED, 0);
  return (feature) => ({
    kind: "line",
    stroke: stroke(feature),
    chain: chain?.(feature),
    sideOffset: sideOffset(feature),
  });
}

export function polygonLook(
  values: StyleValues,
  chain?: Property<SymbolChain>,
  pattern?: Property<Pattern>,
): Property<PolygonLook> {
  const [fill, outline] = [colorOf(values, "fillColor", "fillOpacity", BLACK), lineLook(values, chain)];
  const [right, up] = [values.get("sld:right", SIGNED, 0), values.get("sld:up", SIGNED, 0)];
  return (feature) => ({
    ...outline(feature),
    kind: "polygon",
    fill: fill(feature),
    pattern: pattern?.(feature),
    offset: [right(feature), -up(feature)],
  });
}

export function pointLook(
  values: StyleValues,
  context: StyleContext,
  iconKeys: readonly string[] = ["externalGraphic"],
): Property<PointLook> {
  const [fill, stroke] = [colorOf(values, "fillColor", "fillOpacity", BLACK), strokeOf(values)];
  const shape = values.get("graphicName", shapeKind(context), undefined);
  const iconUrls = iconKeys.map((key) => values.get(key, TEXT, undefined));
  const iconOpacity = values.get("graphicOpacity", FRACTION, 1);
  const radius = values.get("pointRadius", SIZE, undefined);
  // Despite its name, it sets the height.
  const height = values.get("graphicWidth", SIZE, undefined);
  const [right, down] = [values.get("graphicXOffset", SIGNED, 0), values.get("graphicYOffset", SIGNED, 0)];
  const isOffset = values.has("graphicXOffset") && values.has("graphicYOffset");
  const [anchorX, anchorY] = [values.get("sld:anchorX", SIGNED, 0.5), values.get("sld:anchorY", SIGNED, 0.5)];
  const rotationDeg = values.get("rotation", SIGNED, 0);
  return (feature) => {
    const [givenShape, givenRadius] = [shape(feature), radius(feature)];
    const urls = iconUrls.flatMap((urlOf) => urlOf(feature) ?? []);
    return {
      kind: "point",
      shape: givenShape ?? SHAPES_BY_NAME.get("circle")!,
      fill: fill(feature),
      stroke: stroke(feature),
      icon:
        urls.length > 0
          ? { urls, opacity: iconOpacity(feature), hasStandIn: givenShape !== undefined }
          : undefined,
      size: givenRadius === undefined ? height(feature) : 2 * givenRadius,
      anchor: [anchorX(feature), anchorY(feature)],
      offset: isOffset ? [right(feature), down(feature)] : [0, 0],
      rotationDeg: rotationDeg(feature),
    };
  };
}

/** `look` is built from `values`, and so is any symbol that it repeats, from `symbolValues`. */
export function symbolizerOf(
  look: Property<Look>,
  values: StyleValues,
  ...symbolValues: StyleValues[]
): Symbolizer {
  const reach = [values, ...symbolValues].reduce(
    (sum, part) => sum + WIDEST_SYMBOL * part.total(...SIZE_KEYS) + part.total(...OFFSET_KEYS),
    0,
  );
  return Object.assign(values.shared(look), { reach });
}
