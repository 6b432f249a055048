// Points, lines and polygons, with MapFish Print's defaults.
import { BLACK, faded, type Color, type LineCap, type LineJoin, type Stroke } from "../../drawing/marks.js";
import type { Path } from "../../drawing/path.js";
import { SHAPES_BY_NAME } from "./shapes.js";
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
import type { Symbolizer } from "./style.js";

/** GeoTools bevels all but blunt corners. */
const MITER_LIMIT = 1.75;
const DOT = 0.1;
/** A finer pattern shows as a tint at best, and costs a segment for each dash. */
const SHORTEST_DASH_PATTERN = 0.2;

const CAP: ValueKind<LineCap> = {
  parse: (text) => (text === "butt" || text === "round" ? text : "square"),
  advice: "Use butt, round or square",
};
const JOIN: ValueKind<LineJoin> = {
  parse: (text) => (text === "round" || text === "bevel" ? text : "miter"),
  advice: "Use miter, round or bevel",
};
const SHAPE: ValueKind<Path> = {
  parse: (text) => SHAPES_BY_NAME.get(text.trim().toLowerCase()),
  advice: `Use one of ${[...SHAPES_BY_NAME.keys()].join(", ")}`,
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
    const pattern = named.get(text.trim().toLowerCase());
    const lengths =
      pattern ??
      text
        .trim()
        .split(/[\s,]+/)
        .map((part) => SIZE.parse(part) ?? NaN);
    const total = lengths.reduce((sum, length) => sum + length, 0);
    return Number.isNaN(total) ? undefined : total < SHORTEST_DASH_PATTERN ? [] : lengths;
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

export function lineSymbolizer(values: StyleValues): Symbolizer {
  const stroke = strokeOf(values);
  return (feature) => ({ kind: "line", stroke: stroke(feature) });
}

export function polygonSymbolizer(values: StyleValues): Symbolizer {
  const [fill, stroke] = [colorOf(values, "fillColor", "fillOpacity", BLACK), strokeOf(values)];
  return (feature) => ({ kind: "polygon", fill: fill(feature), stroke: stroke(feature) });
}

export function pointSymbolizer(values: StyleValues): Symbolizer {
  const [fill, stroke] = [colorOf(values, "fillColor", "fillOpacity", BLACK), strokeOf(values)];
  const shape = values.get("graphicName", SHAPE, SHAPES_BY_NAME.get("circle")!);
  const iconUrl = values.get("externalGraphic", TEXT, undefined);
  const iconOpacity = values.get("graphicOpacity", FRACTION, 1);
  const radius = values.get("pointRadius", SIZE, undefined);
  // Despite its name, it sets the height.
  const height = values.get("graphicWidth", SIZE, undefined);
  const [right, down] = [values.get("graphicXOffset", SIGNED, 0), values.get("graphicYOffset", SIGNED, 0)];
  const isOffset = values.has("graphicXOffset") && values.has("graphicYOffset");
  const rotationDeg = values.get("rotation", SIGNED, 0);
  return (feature) => {
    const [url, givenRadius] = [iconUrl(feature), radius(feature)];
    return {
      kind: "point",
      shape: shape(feature),
      fill: fill(feature),
      stroke: stroke(feature),
      icon: url === undefined ? undefined : { url, opacity: iconOpacity(feature) },
      size: givenRadius === undefined ? height(feature) : 2 * givenRadius,
      offset: isOffset ? [right(feature), down(feature)] : [0, 0],
      rotationDeg: rotationDeg(feature),
    };
  };
}
